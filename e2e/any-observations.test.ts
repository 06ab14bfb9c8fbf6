// Whatever a driver answers, the judge, the messages and the reports must hold.
import fc from "fast-check";
import { expect, it } from "vitest";
import { apiNamed } from "../oracle/gl/apis.js";
import { GL } from "../oracle/gl/enums.js";
import { summaryText } from "../reports/terminal.js";
import { writeReports } from "../reports/write-reports.js";
import { allCases } from "../suite/cases/index.js";
import { internalErrorsOf } from "../suite/gate/notices.js";
import { randomSource, sampleOf } from "../suite/random.js";
import { readResults } from "../suite/results/read-results.js";
import { judgeSession } from "../suite/runner/run.js";
import { referenceSession } from "../suite/runner/session.js";
import { HOSTILE_TEXT } from "../test-support/sample-results.js";
import { scratchFolder } from "../test-support/scratch-files.js";

const APIS = ["gl-1.1", "gl-2.1", "gl-4.5-compat", "es-2.0", "es-3.2", "webgl-2"].map(apiNamed);
const NUMBERS = [0, -0, 1, -1, 0.5, 255, 2 ** 31, -(2 ** 31), 2 ** 32 - 1, 1e38, 1e-40, NaN, Infinity, -Infinity];
const ENUMS = [GL.INVALID_ENUM, GL.INVALID_VALUE, GL.INVALID_OPERATION, GL.OUT_OF_MEMORY, GL.REPEAT, GL.LINEAR, 0xdead];

/** The reference, with about `share` of its answers replaced by anything that an adapter could hand on. */
function garbled(api, seed, share) {
  const random = randomSource(seed);
  const pick = (items) => items[Math.floor(random() * items.length)];
  const number = () => pick([pick(NUMBERS), pick(ENUMS), random()]);
  const words = (given) => given.map((word) => pick([word, null, number()]));
  const forms = [
    (seen) => ({ ...seen, errors: pick([undefined, [pick(ENUMS)], [pick(ENUMS), pick(ENUMS)]]) }),
    (seen) => ({ ...seen, words: seen.words && words(seen.words), state: seen.state?.map(words) }),
    (seen) => ({ ...seen, colors: seen.colors?.map(number) }),
    (seen) => ({ ...seen, colors: seen.colors?.map(random) }),
    (seen) => ({ ...seen, colors: seen.colors?.toReversed() }),
    () => ({ obstacle: pick([HOSTILE_TEXT, "glTexParameteri is missing"]) }),
  ];
  const garble = (seen) => (random() < (seen.colors ? 0.7 : share) ? pick(forms)(seen) : seen);
  const loss = () => ({
    kind: pick(["crash", "timeout"]),
    detail: HOSTILE_TEXT,
    output: pick(["", HOSTILE_TEXT]),
    exact: true,
  });
  return answering(api, (outcome) =>
    random() < 0.05 ? { loss: loss() } : { ...outcome, observations: outcome.observations.map(garble) },
  );
}

function answering(api, answer) {
  const reference = referenceSession(api);
  const changed = (job) => job && { ...job, done: (outcome) => job.done(answer(outcome)) };
  return {
    ...reference,
    execute: (workload) => reference.execute({ ...workload, job: (at) => changed(workload.job(at)) }),
  };
}

async function expectWholeReports(session, cases) {
  const results = await judgeSession(session, { diagnose: 0 }, cases);
  expect(internalErrorsOf(results)).toEqual([]);
  const folder = scratchFolder();
  writeReports(results, folder);
  expect(summaryText(results, { folder, color: false })).not.toContain("\u001b");
  const statuses = (run) => run.cases.map(({ status }) => status);
  expect(statuses(readResults(folder))).toEqual(statuses(results));
  expect(results.cases).toHaveLength(cases.length);
  return statuses(results);
}

it("judges and reports arbitrary observations", async () => {
  const drivers = fc.tuple(fc.constantFrom(...APIS), fc.noBias(fc.nat()), fc.constantFrom(0.02, 0.2, 1));
  const property = fc.asyncProperty(drivers, async ([api, seed, share]) => {
    const statuses = await expectWholeReports(garbled(api, seed, share), sampleOf(allCases(api), 50, seed));
    expect(statuses).toContain("fail");
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.TEXPROOF_TEST_RUNS ?? 10), endOnFailure: true });
});

it("reports a cube map that lacks a face and is sampled anyway", async () => {
  const api = apiNamed("es-2.0");
  const grey = (seen) => ({ ...seen, colors: seen.colors?.map(() => 0.4) });
  const session = answering(api, (outcome) => ({ ...outcome, observations: outcome.observations.map(grey) }));
  const cases = allCases(api).filter(({ id }) => id.startsWith("complete.cube."));
  expect(await expectWholeReports(session, cases)).toContain("fail");
});
