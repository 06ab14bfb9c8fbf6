import type { Api } from "../oracle/gl/apis.js";
import type { Level } from "../suite/cases/family.js";
import { casesAt } from "../suite/cases/index.js";
import { diagnose } from "../suite/diagnosis/findings.js";
import { faultNamed } from "../suite/faults/catalogue.js";
import type { Fault } from "../suite/faults/fault.js";
import { applyEdits } from "../suite/faults/fault.js";
import { selftestStandard } from "../suite/faults/selftest.js";
import { type Bench, benchFor, simulate } from "../suite/faults/simulate.js";
import { referenceObservations } from "../suite/observation.js";
import type { Finding } from "../suite/results/results.js";
import { conclude } from "../suite/runner/attempt.js";
import { Ledger } from "../suite/runner/ledger.js";

export interface DiagnosisTrial {
  readonly findings: readonly Finding[];
  /** The first finding names the fault, or one that accounts for the same cases and would fail no other. */
  readonly isRight: boolean;
}

/** Gives a function that diagnoses a run of an ideal GL with one fault. */
export function diagnosisTrials(api: Api, level: Level): (fault: Fault, seconds: number) => Promise<DiagnosisTrial> {
  const standard = selftestStandard(api);
  const { profile } = standard.capabilities;
  const benches = casesAt(api, level).flatMap((each) => benchFor(standard, each) ?? []);
  return async (fault, seconds) => {
    const ledger = new Ledger(benches.length);
    const passing: Bench[] = [];
    for (const bench of benches) {
      if ((simulate(standard, bench, fault) ?? "pass") === "pass") {
        passing.push(bench);
        continue;
      }
      const { steps, select } = applyEdits(bench.plan.steps, fault.edits(bench.trace));
      const trial = { ...bench.plan, observations: select(referenceObservations(profile, steps)) };
      ledger.record(bench.testCase, { ...conclude(standard, bench.testCase, trial, 0), detail: undefined });
    }
    const results = ledger.sorted();
    const passed = passing.map(({ testCase }) => testCase);
    const findings = await diagnose(standard, { results, evidence: ledger.evidence, passed }, { seconds });
    const [first] = findings;
    const named = first?.fault === undefined ? undefined : faultNamed(profile, first.fault);
    const isAlike = (other: Fault): boolean =>
      results.every(({ id, status }) => status !== "fail" || first.cases.includes(id)) &&
      passing.every((bench) => simulate(standard, bench, other) !== "fail");
    return { findings, isRight: named !== undefined && (named.id === fault.id || isAlike(named)) };
  };
}
