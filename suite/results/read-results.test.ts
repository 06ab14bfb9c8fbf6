import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { faultyRun, sampleCase, sampleProbe, sampleRun } from "../../test-support/sample-results.js";
import { scratchFile } from "../../test-support/scratch-files.js";
import { packageFile } from "../package-files.js";
import { readResults } from "./read-results.js";

const FOLDER = packageFile("fixtures", "formats");
const SAMPLE = readFileSync(`${FOLDER}/results.json`, "utf8");
const read = (text) => readResults(scratchFile("results.json", text));

it("opens the stored sample of version 1, by its folder", () => {
  expect(readResults(FOLDER)).toEqual(JSON.parse(SAMPLE));
});

it("keeps fields that a later texproof adds", () => {
  expect(read(JSON.stringify({ ...faultyRun(), added: 1 }))).toEqual({ ...faultyRun(), added: 1 });
});

it("accepts the NaN that a driver may return", () => {
  const probe = sampleProbe();
  const detail = { calls: [], probe: { ...probe, points: [{ ...probe.points[0], actual: [Number.NaN, 0, 0, 1] }] } };
  const results = read(JSON.stringify(sampleRun({ cases: [sampleCase("a.b", "fail", { detail })] })));
  expect(results.cases[0].detail.probe.points[0].actual).toEqual([null, 0, 0, 1]);
});

it("names the line of a wrong value", () => {
  const line = SAMPLE.split("\n").findIndex((text) => text.includes('"status":"warn"')) + 1;
  expect(() => read(SAMPLE.replace('"status":"warn"', '"status":"ok"'))).toThrow(
    `results.json:${line}: cases[2].status must be one of`,
  );
});

it.each([
  ['{"schemaVersion": 2}', /schema version 2.*Install a newer texproof/],
  ['{"name": "a package"}', /not texproof results/],
  [SAMPLE.slice(0, -10), /cut short/],
  [SAMPLE.replace('"gate"', '"other"'), /gate is missing/],
  [SAMPLE.replace('{"id":"filter.2d.linear"', '{"id":"filter.2d.nearest"'), /filter\.2d\.nearest appears twice/],
  [JSON.stringify(sampleRun({ shard: { index: 3, count: 2 } })), /greater than shard\.count/],
])("refuses damaged or foreign results (%#)", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
