import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import yargs from "yargs";
import { renderHtml } from "../reports/html/render.js";
import { storedAt } from "../reports/stored-run.js";
import { readResults } from "../suite/results/read-results.js";
import { faultyRun, sampleRun } from "../test-support/sample-results.js";
import { scratchFile, scratchFolder } from "../test-support/scratch-files.js";
import { splitRun } from "../test-support/split-run.js";
import { mergeCommand } from "./merge.js";
import { reportCommand } from "./report.js";

afterEach(() => {
  process.exitCode = undefined;
  vi.restoreAllMocks();
});

const stored = (results) => dirname(scratchFile("results.json", JSON.stringify(results)));

function texproof(...args) {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  yargs(args).command(mergeCommand).command(reportCommand).strict().fail(false).parseSync();
  return { code: process.exitCode ?? 0, printed: log.mock.calls.join("\n") };
}

describe("merge", () => {
  it("writes the whole run and exits with its verdict", () => {
    const out = scratchFolder();
    const shards = splitRun(faultyRun(), 2).map(stored);
    expect(texproof("merge", ...shards, "--out", out)).toEqual({
      code: 1,
      printed: expect.stringContaining("144 cases"),
    });
    expect(readResults(out).cases).toEqual(faultyRun().cases);
    expect(texproof("merge", ...shards, "--out", out, "--exit-zero").code).toBe(0);
    expect(texproof("merge", ...splitRun(sampleRun(), 2).map(stored), "--out", out).code).toBe(0);
  });

  it("names the folder of a repeated shard, and writes nothing", () => {
    const out = join(scratchFolder(), "out");
    const shard = stored(splitRun(sampleRun(), 2)[0]);
    expect(() => texproof("merge", shard, shard, "--out", out)).toThrow(`repeated: ${shard}`);
    expect(existsSync(out)).toBe(false);
  });
});

describe("report", () => {
  it("rebuilds one run's reports in place, and gives no verdict", () => {
    const folder = stored(faultyRun());
    expect(texproof("report", folder).code).toBe(0);
    expect(readFileSync(join(folder, "summary.md"), "utf8")).toContain("7 unexpected results");
  });

  it("does not write beside results that have another name", () => {
    expect(() => texproof("report", scratchFile("old.json", JSON.stringify(sampleRun())))).toThrow("Give --out");
  });

  it("puts several runs in one page", () => {
    const out = scratchFolder();
    const folders = [sampleRun(), faultyRun()].map(stored);
    expect(texproof("report", ...folders, "--out", out).printed).toContain("2 runs");
    expect(readFileSync(join(out, "report.html"), "utf8")).toBe(
      renderHtml(folders.map((each) => storedAt(readResults(each), each))),
    );
  });
});
