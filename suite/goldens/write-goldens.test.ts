import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { widestProfile } from "../../oracle/gl/profile.js";
import { scratchFile, scratchFolder } from "../../test-support/scratch-files.js";
import { selectCases } from "../runner/select.js";
import { errorRows, errorSummaryCsv, errorTableCsv } from "./error-table.js";
import { profileText, resolveSubject, usualSubject } from "./profile-file.js";
import { writeGoldens } from "./write-goldens.js";

const api = apiNamed("es-3.0");
const bind = { op: "bindTexture", target: "TEXTURE_2D", texture: 1 };
const set = (pname, value, form = "i") => ({ op: "set", on: { target: "TEXTURE_2D" }, form, pname, values: [value] });

function contents(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path, readFileSync(join(folder, path), "latin1")]));
}

describe("writeGoldens", () => {
  it("writes the same bytes every time, and leaves other files alone", async () => {
    const cases = selectCases(api, { filter: ["wrap.2d.repeat.*"] });
    const [first, second] = [scratchFolder(), scratchFolder()];
    writeFileSync(join(second, "mine.png"), "mine");
    for (const folder of [first, second, second]) await writeGoldens(usualSubject(api), cases, folder);
    expect(Object.keys(contents(first))).toContain("wrap.2d.repeat.linear.png");
    expect(contents(second)).toEqual({ ...contents(first), "mine.png": "mine" });
  });

  it("gives files from which the golden can be rendered again", async () => {
    const folder = scratchFolder();
    await writeGoldens(usualSubject(api), selectCases(api, { filter: ["wrap.2d.repeat.nearest"] }), folder);
    const [json, png] = [JSON.parse, PNG.sync.read].map((parse) => (path) => parse(readFileSync(join(folder, path))));
    const [{ steps, uploads, draws }] = json("index.json");
    const [texture, golden] = [png(uploads[0].png), png(draws[0].png)];
    const rendered = json(steps).steps[draws[0].step].points.flatMap(({ coord: [s, t] }) => {
      const [x, y] = [(s - Math.floor(s)) * texture.width, (t - Math.floor(t)) * texture.height].map(Math.floor);
      return [...texture.data.subarray(4 * (y * texture.width + x)).subarray(0, 4)];
    });
    expect(rendered).toHaveLength(4 * draws[0].points);
    expect([...golden.data.subarray(0, rendered.length)]).toEqual(rendered);
    expect(draws[0].values).toBeUndefined();
  });

  it("numbers draws, shares textures, and keeps exact and undefined values beside the PNG", async () => {
    const upload = {
      op: "upload",
      target: "TEXTURE_2D",
      format: "RG16I",
      size: [1, 1, 1],
      color: [-32768, 1000, 0, 0],
    };
    const points = [{ coord: [0, 0] }, { coord: [5, 5] }];
    const probe = { op: "probe", target: "TEXTURE_2D", unit: 0, sampler: "int", lookup: { fn: "fetch" }, points };
    const filters = [set("TEXTURE_MIN_FILTER", "NEAREST"), set("TEXTURE_MAG_FILTER", "NEAREST")];
    const steps = () => [bind, upload, ...filters, probe, upload, probe];
    const folder = scratchFolder();
    const counts = await writeGoldens(usualSubject(api), [{ id: "own", rules: [], level: "quick", steps }], folder);
    expect(counts).toEqual({ cases: 1, skipped: 0, goldens: 2, textures: 1, calls: 2 });
    expect([...PNG.sync.read(readFileSync(join(folder, "own.draw2.png"))).data]).toEqual([
      0, 131, 128, 128, 0, 0, 0, 0,
    ]);
    expect(JSON.parse(contents(folder)["own.draw1.values.json"])).toEqual([[-32768, 1000, 0, 1], Array(4).fill(null)]);
  });
});

describe("the error table", () => {
  const profile = widestProfile(apiNamed("gl-4.5-core"));

  it("has errors, warnings and what is read back", () => {
    const steps = [bind, set("TEXTURE_SWIZZLE_R", "LINEAR"), set("TEXTURE_MIN_LOD", 0.123456, "f")];
    expect(
      errorTableCsv(errorRows(profile, "own", steps))
        .split("\n")
        .slice(1),
    ).toEqual([
      "own,1,glTexParameteri,GL_TEXTURE_2D,GL_TEXTURE_SWIZZLE_R,GL_LINEAR,false,GL_INVALID_ENUM,GL_INVALID_OPERATION,GL_RED,error.value,GL 4.5 §8.10",
      expect.stringMatching(/^own,2,glTexParameterf,.*,0\.123456,false,GL_NO_ERROR,,0\.12345\d+,set\.value,/),
      "",
    ]);
  });

  it("is summed up without combinations that were never tried", () => {
    const calls = [
      ["LINEAR", "i"],
      ["LINEAR", "f"],
      ["NEAREST", "i"],
    ].map((call) => set("TEXTURE_MAG_FILTER", ...call));
    const lines = errorSummaryCsv(errorRows(profile, "own", calls))
      .trim()
      .split("\n")
      .slice(1);
    expect(lines.map((line) => line.split(",").slice(1, 4))).toEqual([
      ["GL_LINEAR", "GL_TEXTURE_2D", "glTexParameterf glTexParameteri"],
      ["GL_NEAREST", "GL_TEXTURE_2D", "glTexParameteri"],
    ]);
  });
});

describe("a profile file", () => {
  it("reads back as it was written", () => {
    const subject = usualSubject(api);
    expect(resolveSubject(undefined, scratchFile("profile.json", profileText(subject)))).toEqual(subject);
  });

  it.each([
    [{ api: "es-2.0", extensions: [] }, "The API is es-3.0, but"],
    [{ api: "es-3.0" }, "extensions is missing"],
    [{ api: "es-3.0", extensions: [], reports: "gl-2.1" }, "cannot report gl-2.1"],
    [{ api: "es-3.0", extensions: [], limits: { maxLodbias: 4 } }, /unknown key "maxLodbias".*maxLodBias/],
  ])("is refused as %j", (file, cause) => {
    expect(() => resolveSubject("es-3.0", scratchFile("profile.json", JSON.stringify(file)))).toThrow(cause);
  });
});
