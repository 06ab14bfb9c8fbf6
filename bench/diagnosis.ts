// Measures how often the first finding names an injected fault: `node diagnosis.js API FAULTS [SEED]`.
import { apiNamed } from "../oracle/gl/apis.js";
import { makeProfile } from "../oracle/gl/profile.js";
import { faultsOf } from "../suite/faults/catalogue.js";
import { sampleOf } from "../suite/random.js";
import { DEFAULT_DIAGNOSE_SECONDS } from "../suite/runner/run.js";
import { diagnosisTrials } from "./diagnosis-trial.js";

const [name = "gl-4.5-core", count = "50", seed = "1"] = process.argv.slice(2);
const api = apiNamed(name);
const visible = faultsOf(makeProfile(api)).filter(({ unseen }) => !unseen);
const trial = diagnosisTrials(api, "default");
const faults = sampleOf(visible, Number(count), Number(seed));
let right = 0;
for (const fault of faults) {
  const { findings, isRight } = await trial(fault, DEFAULT_DIAGNOSE_SECONDS);
  right += Number(isRight);
  if (!isRight) console.log(`${fault.id}: ${findings[0]?.fault ?? "no fault named"}. ${findings[0]?.diagnosis}`);
}
console.log(`${name}: the first finding is right for ${right} of ${faults.length} faults.`);
