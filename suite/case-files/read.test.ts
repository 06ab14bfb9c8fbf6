import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { scratchFile } from "../../test-support/scratch-files.js";
import { sequenceOf } from "../fuzz/sequence.js";
import { runSuite } from "../runner/run.js";
import { referenceSession } from "../runner/session.js";
import { caseFileCases } from "./cases.js";
import { MAX_STEPS, readCaseFile } from "./read.js";
import { caseFileText } from "./write.js";

const SAMPLE = "fixtures/formats/case-file.json";
const BIND = { op: "bindTexture", texture: 1 };

/** Step n is on line n + 1. */
const fileOf = (...steps) =>
  scratchFile("My case.json", `{ "steps": [\n${steps.map((step) => JSON.stringify(step)).join(",\n")}\n] }`);
const rewritten = (path) => {
  const stored = readCaseFile(path);
  return caseFileText({ ...stored, steps: stored.steps() });
};

async function statusOf(path, more = {}) {
  const files = caseFileCases([path]);
  const results = await runSuite({ target: "reference", api: files.api, diagnose: 0, ...more }, files.casesFor);
  return results.cases[0].status;
}

describe("stored case files", () => {
  it("opens the sample, and writes it back unchanged", () => {
    expect(readCaseFile(SAMPLE)).toMatchObject({ id: "sample.sampler_wrap", api: "es-3.0" });
    expect(rewritten(SAMPLE)).toBe(readFileSync(SAMPLE, "utf8"));
  });

  it("runs the sample and the example of the docs, which pass without a fault and fail with one", async () => {
    const example = /```json\n(.*?)```/s.exec(readFileSync("docs/case-files.md", "utf8"))[1];
    for (const path of [SAMPLE, scratchFile("mirror.json", example)]) {
      expect(await statusOf(path)).toBe("pass");
      expect(await statusOf(path, { inject: "wrap_t.ignored" })).toBe("fail");
    }
  });

  it("reads back whatever the fuzzer makes", () => {
    const { capabilities } = referenceSession(apiNamed("gl-4.6-compat"));
    for (let index = 0; index < 20; index++) {
      const steps = sequenceOf(capabilities, 5, index);
      const path = scratchFile("case.json", caseFileText({ id: "a", rules: [], steps }));
      const single = (_, value) => (typeof value === "number" ? `${Math.fround(value)}` : value);
      const plain = (some) => JSON.parse(JSON.stringify(some, single));
      expect(plain(readCaseFile(path).steps())).toEqual(plain(steps));
    }
  });

  it("keeps numbers that JSON lacks", () => {
    const values = [Number.NaN, Infinity, -Infinity, -0];
    const steps = [{ op: "set", on: { target: "TEXTURE_2D" }, form: "fv", pname: "TEXTURE_BORDER_COLOR", values }];
    const path = scratchFile("case.json", caseFileText({ id: "a", rules: [], steps }));
    expect(readCaseFile(path).steps()).toEqual(steps);
  });

  it("reads UTF-16 with CRLF, and lower case, as the same", () => {
    const text = readFileSync(SAMPLE, "utf8");
    const utf16 = scratchFile("a.json", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
    expect(rewritten(utf16)).toBe(text);
    expect(readCaseFile(scratchFile("b.json", text.toLowerCase())).steps()).toEqual(readCaseFile(SAMPLE).steps());
  });
});

describe("hand-written case files", () => {
  it("fills in what follows from the earlier steps", () => {
    const stored = readCaseFile(
      fileOf(
        { op: "activeTexture", unit: 2 },
        { op: "bind_texture", target: "gl_texture_2d_array", texture: 1 },
        { op: "upload", format: "depth_component16", size: [4, 2], levels: "all" },
        { op: "set", pname: "compare_mode", values: "0x884E" },
        { op: "set", pname: "border_color", values: [1, 0, 0, 1] },
        { op: "probe", points: [[0.1, 0.5, 0]] },
      ),
    );
    const target = "TEXTURE_2D_ARRAY";
    expect(stored.id).toBe("file.my_case");
    expect(stored.steps().slice(2)).toEqual([
      { op: "upload", target, format: "DEPTH_COMPONENT16", size: [4, 2, 1], levels: 3 },
      { op: "set", on: { target }, form: "i", pname: "TEXTURE_COMPARE_MODE", values: [0x884e] },
      { op: "set", on: { target }, form: "fv", pname: "TEXTURE_BORDER_COLOR", values: [1, 0, 0, 1] },
      {
        op: "probe",
        target,
        unit: 2,
        sampler: "shadow",
        lookup: { fn: "implicit" },
        points: [{ coord: [Math.fround(0.1), 0.5, 0] }],
      },
    ]);
  });

  it.each([
    [{ op: "uplaod" }, 'step 2: "op" does not know "uplaod". Did you mean "upload"?'],
    [{ size: 4 }, 'step 2: "op" is missing.'],
    [7, "must be an object in braces, not 7."],
    [{ op: "upload", size: 4, levles: 2 }, 'step 2 (upload): unknown key "levles". Did you mean "levels"?'],
    [{ op: "upload", size: 4, Size: 4 }, '"size" is given twice.'],
    [{ op: "upload", size: [4, -1] }, 'an item of "size" must be a whole number from 0 to 16384, not -1.'],
    [{ op: "upload", size: [16384, 16384] }, "the uploads pass the limit of 2097152 texels"],
    [{ op: "get", pname: "WRAPP_T" }, 'Did you mean "TEXTURE_WRAP_T"?'],
    [{ op: "set", pname: "WRAP_T", values: "GL_REPEET" }, 'Did you mean "REPEAT"?'],
    [{ op: "set", pname: "MAX_LEVEL", form: "i", values: 1.5 }, "must be a whole number"],
    [{ op: "set", pname: "BORDER_COLOR", values: [1, 0, 0] }, '"values" takes 4 items, not 3.'],
    [{ op: "get", pname: "WRAP_T", on: { texture: 1, sampler: 1 } }, "exactly one of"],
    [{ op: "probe", points: [[0, 0, 0]] }, "in point 1, TEXTURE_2D takes 2 coordinates, not 3."],
    [{ op: "probe", points: [[0, "NaN"]] }, "must be a number that fits a 32-bit float"],
    [{ op: "probe", target: "3D", lookup: "gather", points: [[0, 0, 0]] }, "no GL has this lookup on TEXTURE_3D"],
    [{ op: "bindSampler", sampler: 3 }, "there is no sampler 3"],
  ])("names the line and step of %j", (step, message) => {
    const path = fileOf(BIND, step);
    expect(() => readCaseFile(path)).toThrow(`${path}:3: step 2`);
    expect(() => readCaseFile(path)).toThrow(message);
  });

  it.each([
    [{ schemaVersion: 2, moves: [] }, "reads version 1 of case files, not 2"],
    [{ schemaVersion: 1, cases: [] }, "looks like a results file"],
    [{ api: "es-3.3", steps: [BIND] }, 'Did you mean "es-3.'],
    [{ rules: "wrap.repeet", steps: [BIND] }, 'Did you mean "wrap.repeat"?'],
    [{ id: "a, b", steps: [BIND] }, 'the id "a, b"'],
    [{}, '"steps" is missing'],
    [[BIND], "a case file must be an object"],
  ])("refuses %j", (content, message) => {
    expect(() => readCaseFile(scratchFile("case.json", JSON.stringify(content)))).toThrow(message);
  });

  it("refuses too many steps", () => {
    expect(() => readCaseFile(fileOf(...Array(MAX_STEPS + 1).fill(BIND)))).toThrow("from 1 to 10000 items");
  });
});

describe("caseFileCases", () => {
  it("refuses two files with one id", () => {
    expect(() => caseFileCases([fileOf(BIND), fileOf(BIND)])).toThrow("both have the id file.my_case");
  });

  it("refuses what is an error on this target, and skips what the target lacks", async () => {
    const unbound = fileOf({ op: "upload", size: [2, 2] }, { op: "get", pname: "WRAP_S" });
    expect(await statusOf(unbound, { api: "es-2.0" })).toBe("pass");
    await expect(statusOf(unbound, { api: "webgl-1" })).rejects.toThrow("step 1 (upload): WebGL has no default");
    expect(await statusOf(SAMPLE, { api: "webgl-1" })).toBe("skip");
  });
});
