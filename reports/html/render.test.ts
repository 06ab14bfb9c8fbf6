import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { faultyRun, HOSTILE_TEXT, sampleCase, sampleRun } from "../../test-support/sample-results.js";
import { shortenPoint, sideOfBounds } from "./payload.js";
import { renderHtml } from "./render.js";
import { headline } from "./words.js";

describe("the verdict", () => {
  const known = { baseline: "baseline.csv", changes: [], stale: [], flaky: [] };
  const failing = [sampleCase("wrap.a", "fail"), sampleCase("wrap.b", "timeout")];

  test.each([
    ["pass", "No failures", sampleRun()],
    ["pass", "Nothing unexpected", sampleRun({ cases: failing, gate: known })],
    ["fail", "2 failures", sampleRun({ cases: failing })],
    ["fail", "7 unexpected results", faultyRun({ incomplete: "--bail" })],
    ["warn", "No driver was tested", sampleRun({ driverTested: false })],
    ["warn", "No verdict: the run is incomplete", sampleRun({ incomplete: "interrupted" })],
    ["warn", "No verdict: no case ran", sampleRun({ cases: [sampleCase("wrap.a", "skip")] })],
  ])("is %s: %s", (tone, title, run) => {
    expect(headline(run)).toMatchObject({ tone, title });
  });

  test("and its caveats can be read without the script", () => {
    const html = renderHtml([faultyRun({ injected: "swap-s-t", incomplete: "interrupted", driverTested: false })]);
    for (const text of [
      "7 unexpected results",
      "swap-s-t was injected",
      "missing: interrupted",
      "No driver was tested",
    ]) {
      expect(html.slice(html.indexOf("<main"), html.indexOf("</main>"))).toContain(text);
    }
  });
});

test("hostile text adds no tag and no control character to the file", () => {
  const driver = { vendor: HOSTILE_TEXT, renderer: HOSTILE_TEXT, version: HOSTILE_TEXT };
  const hostile = renderHtml([sampleRun({ driver, api: HOSTILE_TEXT, texproofVersion: HOSTILE_TEXT })]);
  expect(hostile.split("<").length).toBe(renderHtml([sampleRun()]).split("<").length);
  expect(hostile).not.toMatch(/(?!\n)[\p{Cc}\p{Cf}\p{Zl}]/u);
});

test("rounding never moves a value into or out of its bounds", () => {
  const offset = fc.tuple(fc.double({ min: -1, max: 1, noNaN: true }), fc.integer({ min: 0, max: 15 }));
  fc.assert(
    fc.property(fc.double({ min: -300, max: 300, noNaN: true }), offset, (bound, [size, decades]) => {
      const actual = [bound + size / 10 ** decades];
      const point = { at: "", expected: [bound], low: [bound], high: [bound + 1e-6], actual, verdict: "fail" };
      expect(sideOfBounds(shortenPoint(point), 0)).toBe(sideOfBounds(point, 0));
    }),
  );
});

test("rounding keeps integer texels exact", () => {
  const point = { at: "", expected: [4294967295], actual: [-2147483647], verdict: "undefined" };
  expect(shortenPoint(point)).toEqual(point);
});

test("4,000 cases with 300 probes of 32 to 256 lookups, all noise, stay under 5 MB", () => {
  let state = 1;
  const noise = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const point = () => {
    const expected = Array.from({ length: 4 }, noise);
    return {
      at: `s = ${noise().toFixed(4)}, t = ${noise().toFixed(4)}`,
      expected,
      low: expected.map((value) => value - noise() / 100),
      high: expected.map((value) => value + noise() / 100),
      actual: expected.map(noise),
      verdict: "fail",
    };
  };
  const detail = (index) => ({
    calls: [],
    probe: { width: 16, range: [0, 1], points: Array.from({ length: 32 * (1 + (index % 8)) }, point) },
  });
  const cases = Array.from({ length: 4000 }, (_, index) =>
    sampleCase(`wrap.case_${index}`, "fail", { seconds: noise(), detail: index < 300 ? detail(index) : undefined }),
  );
  expect(Buffer.byteLength(renderHtml([sampleRun({ cases })]))).toBeLessThan(5_000_000);
});

test("there is no report of no runs", () => {
  expect(() => renderHtml([])).toThrow("at least one run");
});
