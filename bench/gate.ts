// Measures whether the gate can be believed. docs/gate.md has the figures.
//   node dist/bench/gate.js steady    an unchanged softpipe against its baseline, again and again
//   node dist/bench/gate.js masking   further faults in front of a baselined llvmpipe

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { makeProfile } from "../oracle/gl/profile.js";
import { faultsOf } from "../suite/faults/catalogue.js";
import { updateBaseline } from "../suite/gate/baseline.js";
import { exitCodeOf } from "../suite/gate/compare.js";
import { mergeResults } from "../suite/gate/merge.js";
import { randomSource } from "../suite/random.js";
import { isFailure, type RunResults } from "../suite/results/results.js";
import { openSession } from "../suite/runner/open-session.js";
import { judgeSession, type RunOptions, runSuite } from "../suite/runner/run.js";
import { withFaults } from "../test-support/with-faults.js";

const KNOWN_FAULTS = 3;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    count: { type: "string" },
    seed: { type: "string", default: "1" },
    api: { type: "string" },
  },
});
const onMesa = (driver: string, api: string): RunOptions => ({
  target: "egl",
  api: values.api ?? api,
  diagnose: 0,
  env: { GALLIUM_DRIVER: driver, LIBGL_ALWAYS_SOFTWARE: "1" },
});

async function steady(baseline: string): Promise<boolean> {
  const options = onMesa("softpipe", "es-3.1");
  const first = await runSuite(options);
  updateBaseline(baseline, first);
  const gated = (more: RunOptions): Promise<RunResults> => runSuite({ ...options, baseline, jobs: 1, ...more });
  const ways: Record<string, () => Promise<RunResults>> = {
    "one job": () => gated({}),
    "two jobs": () => gated({ jobs: 2 }),
    "three shards": async () =>
      mergeResults([await gated({ shard: "1/3" }), await gated({ shard: "2/3" }), await gated({ shard: "3/3" })]),
  };
  let holds = true;
  for (let round = 1; round <= Number(values.count ?? 10); round++) {
    for (const [way, run] of Object.entries(ways)) {
      const results = await run();
      const differing = results.cases.filter(({ status }, index) => status !== first.cases[index].status);
      const code = exitCodeOf(results);
      const flaky = results.cases.flatMap(({ id, flaky: status }) => (status ? `${id} (${status})` : []));
      console.log(
        `${round}, ${way}: exit code ${code}, ${differing.length} other statuses, flaky: ${flaky.join(", ") || "none"}`,
      );
      holds &&= code === 0 && differing.length === 0;
    }
  }
  return holds;
}

async function masking(baseline: string): Promise<boolean> {
  // The faults are those of the version reported. The cases of a lower one would not reach them all.
  const options = onMesa("llvmpipe", "es-3.2");
  const session = await openSession(options);

  const random = randomSource(Number(values.seed));
  // As in selftest, which has checked only for the API without extensions which faults can be seen.
  const shuffled = faultsOf(makeProfile(session.api))
    .flatMap(({ id, unseen }) => (unseen ? [] : { id, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ id }) => id);
  const known = shuffled.slice(0, KNOWN_FAULTS);
  const further = shuffled.slice(KNOWN_FAULTS, KNOWN_FAULTS + Number(values.count ?? 50));
  const run = (faults: string[], more: RunOptions): Promise<RunResults> =>
    judgeSession(withFaults(session, faults), { ...options, ...more });

  updateBaseline(baseline, await run(known, {}));
  const unchanged = exitCodeOf(await run(known, { baseline }));
  console.log(`Baselined: ${known.join(", ")}. With no further fault, exit code ${unchanged}.`);
  let caught = 0;
  for (const fault of further) {
    const isWorse = ({ gate }: RunResults): boolean => gate.changes.some(({ actual }) => isFailure(actual));
    // Most show at once. The first change may be a fix, though, where two faults cancel.
    let results = await run([...known, fault], { baseline, level: "quick", bail: true });
    if (!isWorse(results)) results = await run([...known, fault], { baseline });
    const change = results.gate.changes.find(({ actual }) => isFailure(actual));
    console.log(`${fault}: ${change ? `${change.kind} in ${change.id}` : "MISSED"}`);
    caught += Number(isWorse(results));
  }
  console.log(`${caught} of ${further.length} further faults made the gate report something worse.`);
  return unchanged === 0 && caught === further.length;
}

const folder = mkdtempSync(join(tmpdir(), "texproof-gate-"));
try {
  const measure = new Map([
    ["steady", steady],
    ["masking", masking],
  ]).get(positionals[0]);
  if (!measure) console.error("Usage: node dist/bench/gate.js steady|masking [--count N] [--seed N] [--api API]");
  process.exitCode = measure ? Number(!(await measure(join(folder, "baseline.csv")))) : 2;
} finally {
  rmSync(folder, { recursive: true });
}
