import { expect, it } from "vitest";
import { faultyRun, sampleCase, sampleRun } from "../../test-support/sample-results.js";
import { splitRun } from "../../test-support/split-run.js";
import { byId, compareFindings } from "../results/order.js";
import { mergeResults } from "./merge.js";

const sample = faultyRun();
const whole = { ...sample, findings: sample.findings.toSorted(compareFindings), rules: sample.rules.toSorted(byId) };
const [first, second, third] = splitRun(whole, 3);

it.each([1, 2, 4, 256])("joins %d shards, in any order, to the results of one run", (count) => {
  expect(mergeResults(splitRun(whole, count).reverse())).toStrictEqual(whole);
});

it("stays incomplete when a shard is", () => {
  expect(mergeResults([first, { ...second, incomplete: "interrupted" }, third]).incomplete).toBe(
    "shard 2/3: interrupted",
  );
});

it.each([
  [[first, third], /missing shard 2\/3/],
  [[first, second, second, third], /shard 2\/3 is repeated: input 2 and input 3/],
  [[first, splitRun(whole, 2)[1]], /one of 3 shards, but input 2 is one of 2/],
  [[first, whole], /input 2 is a whole run/],
  [[first, second, { ...third, cases: first.cases }], /more than one shard/],
  [[], /no results/],
])("refuses a wrong set of shards (%#)", (runs, message) => {
  expect(() => mergeResults(runs)).toThrow(message);
});

it.each([
  ["drivers", { driver: { ...whole.driver, version: "other" } }],
  ["APIs", { api: "es-2.0" }],
  ["levels", { level: "full" }],
  ["precisions", { precision: "other" }],
  ["injected faults", { injected: "some-fault" }],
  ["filters", { inputs: { filters: ["wrap.*"] } }],
  ["baselines", { inputs: { filters: [], baseline: "1a2b3c" } }],
  ["skip lists", { inputs: { filters: [], skips: "1a2b3c" } }],
  ["texproof versions", { texproofBuild: "1a2b3c" }],
  ["texproof versions", { texproofVersion: "9.0.0" }],
])("refuses different %s", (what, difference) => {
  expect(() => mergeResults([first, second, { ...third, ...difference }])).toThrow(`different ${what}`);
});

it("tells apart drivers whose long names differ only at the end", () => {
  const named = (run, end) => ({ ...run, driver: { ...run.driver, renderer: `${"x".repeat(150)} ${end}` } });
  expect(() => mergeResults([named(first, "one"), named(second, "two")])).toThrow(/x one.*x two/);
});

const finding = (id, fields) => ({ title: `Seen in ${id}`, status: "fail", cases: [id], ...fields });
const shardsWith = (findings) =>
  findings.map((each, at) =>
    sampleRun({
      shard: { index: at + 1, count: findings.length },
      cases: [sampleCase(each.cases[0], "fail")],
      findings: [each],
    }),
  );

it("joins findings of one cause, with the worst impact and whatever picture a shard has", () => {
  const picture = { caption: "A tile", source: "driver", right: "", wrong: "" };
  const { findings } = mergeResults(
    shardsWith([
      finding("a", { cause: "wrap", impact: "rare", picture }),
      finding("b", { cause: "wrap", impact: "common" }),
      finding("c", { cause: "lod", impact: "rare" }),
    ]),
  );
  expect(findings).toMatchObject([
    { cause: "wrap", impact: "common", title: "Seen in b", cases: ["a", "b"], picture },
    { cause: "lod", cases: ["c"] },
  ]);
});

it.each([
  ["crash", ["d"]],
  ["common", ["a", "b", "d"]],
  ["pedantic", ["a", "b", "c", "d"]],
])("gates on %s by the impact of joined findings, and on failures of unknown impact", (failOn, ids) => {
  const shards = shardsWith([
    finding("a", { cause: "wrap", impact: "rare" }),
    finding("b", { cause: "wrap", impact: "common" }),
    finding("c", { cause: "query", impact: "pedantic" }),
    finding("d", {}),
  ]);
  const { gate } = mergeResults(shards, [], failOn);
  expect(gate.changes.map(({ id }) => id)).toEqual(ids);
  expect(gate.tolerated).toHaveLength(4 - ids.length);
});
