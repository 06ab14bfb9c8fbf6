import { expect, it } from "vitest";
import { explainedRun } from "../test-support/sample-findings.js";
import { briefly, leadingCase, listFindings } from "./findings.js";
import { renderHtml } from "./html/render.js";
import { renderMarkdown } from "./markdown.js";
import { summaryText } from "./terminal.js";
import { trackerText } from "./tracker-text.js";

const run = { ...explainedRun(), storedAt: "out" };
const order = (results) => listFindings(results).map(({ number, group, impact }) => `${number} ${group} ${impact}`);

it("lists things to fix by impact, then pedantic ones, then warnings", () => {
  expect(order(run)).toEqual(["1 fix crash", "2 fix common", "3 pedantic pedantic", "4 warning rare"]);
});

it("puts first what is new against a baseline, even if it is pedantic", () => {
  const changes = run.gate.changes.filter(({ id }) => id.startsWith("errors"));
  const gated = { ...run, gate: { ...run.gate, baseline: "known.csv", changes } };
  expect(order(gated)).toEqual(["1 fix pedantic", "2 fix crash", "3 fix common", "4 warning rare"]);
});

it("leads with a case that no other bug breaks", () => {
  const [wrap, other] = [run.findings[2], run.findings[3]];
  const overlapping = { ...run, findings: [wrap, { ...other, cases: wrap.cases.slice(0, -1) }] };
  expect(leadingCase(overlapping, listFindings(overlapping)[1])?.id).toBe(wrap.cases.at(-1));
});

it("opens the terminal, Markdown and a page without scripts with the list, and folds the pedantic away", () => {
  const [terminal, markdown] = [summaryText(run, { color: false }), renderMarkdown(run)];
  const list = /2 things to fix.*1\. .*The driver crashed.*cause not known.*2\. .*does not mirror.*got texel 3/s;
  for (const text of [terminal, markdown]) expect(text.split("Topic")[0]).toMatch(list);
  expect(terminal).toContain("1 pedantic finding (1 case)");
  expect(terminal).not.toContain("negative base level");
  expect(markdown).toMatch(/<details><summary>1 pedantic finding<\/summary>\n\n3\. \*\*A negative base level/);
  expect(renderHtml([run])).toMatch(/<ol><li>The driver crashed[^<]*<\/li><li>MIRRORED[^<]*<\/li><\/ol>/);
});

it("gives a bug tracker the driver, calls, values, rule and command, and admits an unknown cause", () => {
  const [crash, mirror] = listFindings(run).map((finding) => trackerText(run, finding));
  expect(mirror).toMatch(/does not mirror.*Example rasterizer.*glBindTexture.*got texel 3.*§8\.17\.2.*the filter/s);
  expect(mirror).toContain("npx texproof repro --finding 2 --results out --target egl");
  expect(crash).toMatch(/^What was seen \(its cause is not known\).*assertion `level < count' failed/s);
});

it("shortens a message to what was expected and what came back", () => {
  const values = "With texture at (0.5, 1), expected (0.2) but got (0.4).";
  expect(briefly(`1 of 4 points are wrong. State: BORDER_COLOR (0.9, 1). ${values} See GL 1.5 §3.8.8.`)).toBe(values);
});
