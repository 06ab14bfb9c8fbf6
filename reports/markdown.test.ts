import { expect, it } from "vitest";
import { hostileRun } from "../test-support/hostile-run.js";
import { faultyRun, sampleRun } from "../test-support/sample-results.js";
import { renderMarkdown } from "./markdown.js";

it("leads with the verdict, then the things to fix, changes and topics", () => {
  expect(renderMarkdown(faultyRun())).toMatch(
    /^## texproof: 7 unexpected results\n.*### 3 things to fix.*### Changes against ci\/baseline\.csv.*\| wrap \| 12 \| 0 \| 6 /s,
  );
  expect(renderMarkdown(sampleRun({ driverTested: false }))).toContain("No driver was tested");
});

it("lets no driver text become HTML, a link or a line of its own", () => {
  const unescaped = renderMarkdown(hostileRun()).replace(/\\./g, "");
  expect(unescaped).toContain("&lt;img src=x");
  expect(unescaped).not.toMatch(/[<[\]]|:\/\/|^\s*::/m);
});

it("stays under GitHub's limit of 1 MiB", () => {
  expect(Buffer.byteLength(renderMarkdown(hostileRun(5000, "\u202e".repeat(5000))))).toBeLessThan(2 ** 19);
});
