import { stripVTControlCharacters } from "node:util";
import { expect, it } from "vitest";
import { hostileRun } from "../test-support/hostile-run.js";
import { faultyRun, sampleRun } from "../test-support/sample-results.js";
import { summaryText } from "./terminal.js";

const plain = (results) => summaryText(results, { color: false });

it("shows the driver, topics, causes, changes and report, and ends with the counts", () => {
  const text = summaryText(faultyRun(), { folder: "out", color: false });
  expect(text).toContain("Driver: Example rasterizer");
  expect(text).toMatch(/^wrap +12 +- +6 +- +-$/m);
  expect(text).toContain("This fault predicts every wrong lookup");
  expect(text).toContain("wrap.2d.mirrored_repeat.linear: 32 of 128 lookups");
  expect(text).toContain("swizzle.2d.repeat.linear (unexpected pass: expected fail, got pass)");
  expect(text).toContain("wrap.2d.renamed");
  expect(text).toContain("6 cases: needs GL_EXT_texture_border_clamp");
  expect(text).toMatch(/Report: out.report\.html\n144 cases in 6\.2 s: .* 7 fail, .*7 unexpected results\.$/);
});

it("says plainly when a run proves less than it seems to", () => {
  expect(plain(sampleRun())).toMatch(/Nothing unexpected\.$/);
  expect(plain(sampleRun({ driverTested: false }))).toContain("No driver was tested");
  expect(plain(sampleRun({ incomplete: "interrupted" }))).toMatch(/incomplete: interrupted.*No verdict/s);
  expect(plain(sampleRun({ cases: [] }))).toContain("no case was selected");
});

it("says the same in colour", () => {
  const colored = summaryText(faultyRun(), { color: true });
  expect(colored).toContain("\x1b[31m");
  expect(stripVTControlCharacters(colored)).toBe(plain(faultyRun()));
});

it("stays short and inert with thousands of hostile failures", () => {
  const lines = plain(hostileRun(5000)).split("\n");
  expect(lines.length).toBeLessThan(100);
  expect(lines).toContain("  ... and 4980 more");
  expect(lines.filter((line) => /^\s*::|##\[|[\p{Cc}\p{Cf}]/u.test(line))).toEqual([]);
});
