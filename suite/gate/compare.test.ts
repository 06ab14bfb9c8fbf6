import { expect, it } from "vitest";
import { sampleCase, sampleRun } from "../../test-support/sample-results.js";
import { changeOf, exitCodeOf, gateOutcome, SKIPPED_BY_LIST } from "./compare.js";

const baselineOf = (statuses) => ({ statuses: new Map(Object.entries(statuses)), records: new Map() });
const [NEW, FIXED, SKIPPED, CHANGED] = ["new-failure", "unexpected-pass", "now-skipped", "changed-failure"];
const SAME = undefined;

it.each([
  [undefined, [SAME, SAME, NEW, NEW, SAME]],
  ["pass", [SAME, SAME, NEW, NEW, SKIPPED]],
  ["warn", [SAME, SAME, NEW, NEW, SKIPPED]],
  ["fail", [FIXED, FIXED, SAME, CHANGED, SKIPPED]],
  ["timeout", [FIXED, FIXED, CHANGED, CHANGED, SKIPPED]],
  ["skip", [FIXED, FIXED, NEW, NEW, SAME]],
])("compares pass, warn, fail, crash and skip with a baseline of %s", (expected, kinds) => {
  const baseline = expected && baselineOf({ a: expected });
  const statuses = ["pass", "warn", "fail", "crash", "skip"];
  expect(statuses.map((status) => changeOf(sampleCase("a", status), baseline)?.kind)).toEqual(kinds);
});

it("sees no change in a case that --skips kept from running", () => {
  expect(changeOf(sampleCase("a", "skip", { message: SKIPPED_BY_LIST }), baselineOf({ a: "fail" }))).toBeUndefined();
});

it("sorts cases into changes, flakes and stale ids", () => {
  const cases = [
    sampleCase("recovered", "pass", { flaky: "fail" }),
    sampleCase("broken-twice", "crash", { flaky: "fail" }),
    sampleCase("listed.fails", "fail"),
    sampleCase("listed.passes"),
    sampleCase("fixed"),
  ];
  const baseline = baselineOf({ fixed: "fail", gone: "fail", "not-selected": "fail" });
  const options = { baseline, baselinePath: "b.csv", flakes: [/^listed/], isKnownId: (id) => id !== "gone" };
  expect(gateOutcome(cases, options)).toStrictEqual({
    baseline: "b.csv",
    changes: [
      { id: "broken-twice", kind: NEW, actual: "crash" },
      { id: "fixed", kind: FIXED, expected: "fail", actual: "pass" },
    ],
    stale: ["gone"],
    flaky: ["listed.fails", "recovered"],
  });
});

it.each([
  [["pass", "warn", "skip"], undefined, 0],
  [["pass", "fail"], undefined, 1],
  [["fail"], "--bail", 1],
  [["pass"], "interrupted", 2],
  [["skip"], undefined, 2],
  [[], undefined, 2],
])("gives %j, incomplete: %s, the exit code %d", (statuses, incomplete, code) => {
  expect(exitCodeOf(sampleRun({ cases: statuses.map((status) => sampleCase(status, status)), incomplete }))).toBe(code);
});
