import { dirname } from "node:path";
import { expect, it } from "vitest";
import { apiNamed } from "../oracle/gl/apis.js";
import { explainedRun } from "../test-support/sample-findings.js";
import { scratchFile } from "../test-support/scratch-files.js";
import { namedCase } from "./one-case.js";

const stored = (): string => dirname(scratchFile("results.json", JSON.stringify(explainedRun())));

it("takes a finding by its number in the report, which is not its place in the file", () => {
  const named = namedCase({ finding: 2, results: stored() });
  expect(named).toMatchObject({ api: "es-3.2", title: expect.stringContaining("does not mirror") });
  expect(named.on(apiNamed("es-3.2")).steps()).toHaveLength(2);
});

it("refuses a finding that the run lacks, and two ways to name the calls", () => {
  expect(() => namedCase({ finding: 9, results: stored() })).toThrow(/no finding 9: .* has 4/);
  expect(() => namedCase({ id: "a", finding: 1 })).toThrow("only one");
});
