import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { readBaseline } from "../suite/gate/baseline.js";
import { changeOf } from "../suite/gate/compare.js";
import { packageFile } from "../suite/package-files.js";
import { readResults } from "../suite/results/read-results.js";
import { hostileRun } from "../test-support/hostile-run.js";
import { faultyRun, sampleCase, sampleRun } from "../test-support/sample-results.js";
import { scratchFile, scratchFolder } from "../test-support/scratch-files.js";
import { renderCsv } from "./csv.js";
import { writeReports } from "./write-reports.js";

it("writes five files and deletes nothing", () => {
  const folder = dirname(scratchFile("mine.txt", ""));
  writeReports(faultyRun(), folder);
  const names = ["junit.xml", "mine.txt", "report.html", "results.csv", "results.json", "summary.md"];
  expect(readdirSync(folder).sort()).toEqual(names);
});

it.each([
  ["faulty", faultyRun()],
  ["hostile and incomplete", hostileRun()],
  ["empty", sampleRun({ cases: [] })],
])("writes results that read back, and a CSV that is their baseline: %s", (_, results) => {
  const folder = scratchFolder();
  writeReports(results, folder);
  expect(readResults(folder)).toEqual(results);
  const baseline = readBaseline(join(folder, "results.csv"));
  expect(baseline.statuses.size).toBe(results.cases.length);
  expect(results.cases.filter((result) => changeOf(result, baseline))).toEqual([]);
});

it.each(["results.json", "results.csv", "junit.xml"])("writes %s as the stored sample has it", (name) => {
  const [samples, folder] = [packageFile("fixtures", "formats"), scratchFolder()];
  writeReports(readResults(samples), folder);
  expect(readFileSync(join(folder, name), "utf8")).toBe(readFileSync(join(samples, name), "utf8"));
});

it("keeps a CSV cell from being a formula or two cells", () => {
  expect(renderCsv(sampleRun({ cases: [sampleCase('=A1;"b"')] }))).toBe('"\'=A1;""b""",Pass,0.0040\n');
});
