import { describe, expect, it } from "vitest";
import { isDefined } from "../../oracle/bounds/allowed.js";
import { apiNamed } from "../../oracle/gl/apis.js";
import { widestProfile } from "../../oracle/gl/profile.js";
import { BORDER, bind, set } from "../cases/calls.js";
import { casesAt } from "../cases/index.js";
import { sampleOf } from "../random.js";
import { Canvas } from "./canvas.js";
import { idealCapabilities } from "./capabilities.js";
import { viewsOf } from "./fit-images.js";
import { LACKS } from "./lacks.js";
import { lower } from "./lower.js";
import { route } from "./route.js";

const api = apiNamed("gl-1.5");
const ideal = idealCapabilities(widestProfile(api));
const without = (...names) => ({ ...ideal, unusable: new Map(names.map((name) => [name, `${name} is missing`])) });
const cases = sampleOf(casesAt(api, "default"), 250, 1);
const routedCases = (capabilities) =>
  cases.map((each) => route(capabilities, each.steps(), each)).filter((steps) => Array.isArray(steps));

describe("a routed case", () => {
  it.each([
    ["glVertex2f", "glTexCoord2f", "glTexCoord4f", "glMultiTexCoord4f"],
    ["glBegin", "glEnd", "glActiveTexture", "glClientActiveTexture"],
    ["glTexParameteri", "glTexParameterfv", "glGetTexParameteriv"],
    ["glDeleteTextures", "glGetError", "glPixelStorei", "glClear", "glPushAttrib"],
  ])("calls no function that is missing, such as %s", (...names) => {
    const capabilities = without(...names);
    const canvas = new Canvas(capabilities);
    const routed = routedCases(capabilities);
    const calls = [...canvas.prelude(), ...routed.flatMap((steps) => lower(capabilities, canvas, steps).calls)];
    expect(routed.length).toBeGreaterThan(0.6 * cases.length);
    expect(names.filter((name) => calls.some(([called]) => called === name))).toEqual([]);
  });

  it("has only images of the sizes that the GL takes, and is as complete as it was", () => {
    const capabilities = { ...ideal, images: { sizes: { least: 8, square: true } } };
    const drawing = cases.filter(({ id }) => /^(wrap|filter|lod|level|combo)\./.test(id));
    const pairs = drawing.map((each) => [route(ideal, each.steps()), route(capabilities, each.steps())]);
    const fitted = pairs.filter((pair) => pair.every(Array.isArray));
    expect(fitted.length).toBeGreaterThan(0.6 * drawing.length);
    const state = (steps) =>
      viewsOf(ideal.profile, steps).map((view) => [!view.incomplete, isDefined(view, view.probe.points[0])]);
    for (const [before, after] of fitted) {
      const flat = after.filter(({ op, target, level }) => op === "upload" && target !== "TEXTURE_1D" && !level);
      expect(flat.filter(({ size }) => size[0] !== size[1] || size[0] < 8)).toEqual([]);
      expect(state(after)).toEqual(state(before));
    }
  });
});

describe("a border colour that no function can set", () => {
  const on = { target: "TEXTURE_2D" };
  const steps = (mode) => [
    bind("TEXTURE_2D", 1),
    { op: "upload", target: "TEXTURE_2D", format: "RGBA", size: [4, 4, 1] },
    set(on, "TEXTURE_MIN_FILTER", "LINEAR"),
    set(on, "TEXTURE_WRAP_S", mode),
    set(on, "TEXTURE_BORDER_COLOR", BORDER),
    { op: "probe", ...on, unit: 0, sampler: "float", lookup: { fn: "implicit" }, points: [{ coord: [0, 0.5] }] },
  ];
  const capabilities = without("glTexParameterfv", "glTexParameteriv");

  it("is left out where no draw shows it", () => {
    expect(route(capabilities, steps("REPEAT"))).toHaveLength(5);
  });

  it("blocks steps that show it, unless their case is about something else", () => {
    expect(route(capabilities, steps("CLAMP"))).toMatchObject({ lacks: "glTexParameterfv" });
    expect(route(capabilities, steps("CLAMP"), { id: "wrap.x", rules: ["wrap.clamp"] })).toHaveLength(5);
  });
});

it("pads the rows of an image to four bytes for a GL without glPixelStorei", () => {
  const capabilities = without("glPixelStorei");
  const upload = { op: "upload", target: "TEXTURE_2D", format: "RGB", size: [2, 2, 1], color: [1, 1, 1, 1] };
  const { calls } = lower(capabilities, new Canvas(capabilities), [upload]);
  const row = [255, 255, 255, 255, 255, 255, 0, 0];
  expect([...calls[0].at(-1)]).toEqual([...row, ...row]);
});

it("draws a target that shaders lack in fixed function, but not in the case that is there to fail for it", () => {
  const lack = { name: "1D in shaders", reason: "needs it", caseId: "api.draw.1d" };
  const lacks = new Map([[LACKS.lookup("TEXTURE_1D"), lack]]);
  const capabilities = { ...idealCapabilities(widestProfile(apiNamed("gl-2.1"))), lacks };
  const probe = (fn) => [{ op: "probe", target: "TEXTURE_1D", unit: 0, sampler: "float", lookup: { fn }, points: [] }];
  expect(route(capabilities, probe("implicit"))[0].lookup.stage).toBe("fixed");
  expect(route(capabilities, probe("bias"))).toEqual({ reason: "needs it", lacks: lack.name });
  expect(route(capabilities, probe("implicit"), { id: lack.caseId, rules: [] })).toEqual(probe("implicit"));
});
