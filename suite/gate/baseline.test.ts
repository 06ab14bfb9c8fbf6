import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { sampleCase, sampleRun } from "../../test-support/sample-results.js";
import { scratchFile, scratchFolder } from "../../test-support/scratch-files.js";
import { packageFile } from "../package-files.js";
import { STATUSES } from "../results/results.js";
import { readBaseline, updateBaseline } from "./baseline.js";
import { changeOf, SKIPPED_BY_LIST } from "./compare.js";

const SAMPLE = packageFile("fixtures", "formats", "baseline.csv");
const read = (text) => Object.fromEntries(readBaseline(scratchFile("b.csv", text)).statuses);
const casesOf = (statuses) => Object.entries(statuses).map(([id, status]) => sampleCase(id, status));

const runOf = (cases) => sampleRun({ level: "default", cases: Array.isArray(cases) ? cases : casesOf(cases) });
/** Without what it was made on and what ran. */
const linesOf = (path) =>
  `${readFileSync(path, "utf8")
    .replace(/^# (texproof\.|ran |skipped ).*\n/gm, "")
    .trim()}\n`;

function updated(text, cases) {
  const path = scratchFile("b.csv", text);
  updateBaseline(path, runOf(cases));
  return linesOf(path);
}

describe("reading", () => {
  it("opens the stored sample", () => {
    expect(Object.fromEntries(readBaseline(SAMPLE).statuses)).toEqual({
      "errors.2d.base_level": "fail",
      "lod.cube.bias": "crash",
      "wrap.2d.mirrored_repeat.linear": "fail",
      "wrap.3d.mirrored_repeat.linear": "timeout",
    });
  });

  it.each([
    ["spaces and letter case", "\n  A.B , FAIL \n\n\tc.d,\tpass\t\n"],
    ["quotes", '"# a, b",,\n"a.b","Fail # why","0.1"\n,,\n "c.d" ,"Pass","0,2"'],
    ["semicolons and decimal commas", "sep=;\n# a;;\na.b;Fail;0,25\n;;\nc.d;Pass;1,5"],
    ["tabs", "a.b\tFail\t0.1\nc.d\tPass"],
    ["a title and a header", "Known failures\n\nStatus,Test name,Notes\nFail,a.b,slow\nPass,c.d"],
    ["the status first", "Fail,a.b\nPass,c.d"],
    ["joined files", "id,Status\na.b,Fail\nid,Status\nc.d,Pass\na.b,Fail"],
    ["deqp-runner's other words", "a.b,ExpectedFail\nc.d,UnexpectedImprovement(Pass)"],
    ["Windows-1252", Buffer.from("# \xa78.14\na.b,Fail # \xe9\nc.d,Pass", "latin1")],
  ])("takes %s", (_, text) => {
    expect(read(text)).toEqual({ "a.b": "fail", "c.d": "pass" });
  });

  it("takes deqp-runner's Missing for a case that gave no result", () => {
    expect(read("a.b,Missing")).toEqual({ "a.b": "skip" });
  });

  it.each([
    ["# c\na.b,Fial", /b\.csv:2: "Fial" .*Did you mean "Fail"/],
    ["a.b,Fail\n\nA.b,Pass", /:3: a\.b is Pass here but Fail on line 1/],
    ["a.b", /:1: expected "id,Status"/],
    ["a.b,Flake", /:1: .*--flakes/],
    ["wrap.*,Fail", /:1: .*not a case id/],
    ["a.b,Fail,c.d,Fail", /:1: .*more than one status/],
    ['"a.b,Fail', /:1: a quote is not closed/],
    ["a.b,Fail\n<<<<<<< HEAD", /:2: expected "id,Status"/],
  ])("refuses %j", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe("updating", () => {
  it("creates the file and its folder, with the failures in order", () => {
    const path = join(scratchFolder(), "ci", "b.csv");
    updateBaseline(path, runOf({ z: "crash", p: "pass", w: "warn", s: "skip", a: "fail", t: "timeout" }));
    expect(linesOf(path)).toBe("a,Fail\nt,Timeout\nz,Crash\n");
  });

  it("changes nothing in a sorted file when nothing has changed", () => {
    const text = readFileSync(SAMPLE, "utf8");
    expect(updated(text, { "lod.cube.bias": "crash" })).toBe(text.replace("Timeout #", "Timeout,#"));
  });

  it("moves comments with their lines, and puts no new line under one", () => {
    const text = "# top\n\n# about w\nw.b,Fail\nw.a,Fail\n# about e\ne.a,Fail\n\n# end\n";
    expect(updated(text, { "w.c": "fail", "f.a": "crash" })).toBe(
      "# top\n\n# about e\ne.a,Fail\n\nf.a,Crash\n\n# about w\nw.a,Fail\nw.b,Fail\n\nw.c,Fail\n\n# end\n",
    );
  });

  it("keeps the heading of a single list on top", () => {
    expect(updated("# known\nc,Fail\n", { d: "fail", a: "fail" })).toBe("# known\na,Fail\nc,Fail\nd,Fail\n");
  });

  it("drops a fixed failure, but no comment", () => {
    expect(updated("# why\na,Fail\n\nb,Fail # bug 7\nc,Fail,,bug 8\n", { a: "pass", b: "pass" })).toBe(
      "# why\n\nb,Pass,# bug 7\nc,Fail,# bug 8\n",
    );
  });

  it("keeps every line of a full list of results", () => {
    expect(updated("a,Fail,0.1\nb,Pass,0.2\nc,Pass,0.3\n", { a: "pass", b: "skip", c: "pass" })).toBe(
      "a,Pass\nb,Skip\nc,Pass,0.3\n",
    );
  });

  it("keeps the line of a case that --skips kept from running", () => {
    expect(updated("a,Crash\n", [sampleCase("a", "skip", { message: `${SKIPPED_BY_LIST}: ^a` })])).toBe("a,Crash\n");
  });

  it("leaves a file that it cannot read as it is", () => {
    const path = scratchFile("b.csv", "a,Wrong\n");
    expect(() => updateBaseline(path, runOf({ a: "fail" }))).toThrow("b.csv:1");
    expect(readFileSync(path, "utf8")).toBe("a,Wrong\n");
  });

  it("always gives a green gate, keeps comments and other cases, and is settled after one update", () => {
    const id = fc.constantFrom(..."abcdefgh");
    const statuses = fc.dictionary(id, fc.constantFrom(...STATUSES));
    const gaps = fc.array(fc.constantFrom("", "", "\n", "# c\n", "\n# c\n\n"), { minLength: 8, maxLength: 8 });
    const property = fc.property(statuses, gaps, statuses, (before, gap, now) => {
      const lines = Object.entries(before).map(([name, status], index) => `${gap[index]}${name},${status}\n`);
      const text = updated(lines.join(""), now);
      const baseline = readBaseline(scratchFile("b.csv", text));
      expect(casesOf(now).filter((result) => changeOf(result, baseline))).toEqual([]);
      expect(text.split("#").length).toBe(lines.join("").split("#").length);
      for (const name in before) if (!(name in now)) expect(baseline.statuses.get(name)).toBe(before[name]);
      expect(updated(text, now)).toBe(text);
    });
    fc.assert(property, { numRuns: 60, seed: 1 });
  });
});
