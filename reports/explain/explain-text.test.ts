import { expect, it } from "vitest";
import { PRECISIONS } from "../../oracle/bounds/precision.js";
import { apiNamed } from "../../oracle/gl/apis.js";
import type { Point, Step } from "../../oracle/steps.js";
import { allCases } from "../../suite/cases/index.js";
import { caseNamed } from "../../suite/runner/select.js";
import { explainText } from "./explain-text.js";

const options = { api: apiNamed("gl-4.5-core"), precision: PRECISIONS.default };
const explain = (steps: Step[], more = {}) =>
  explainText({ id: "made.up", rules: ["wrap.repeat"], level: "quick", steps: () => steps }, { ...options, ...more });

function scene(settings: object, points: Point[], { levels = 3, ...probe }: Record<string, unknown> = {}) {
  const on = { target: "TEXTURE_2D" };
  return [
    { op: "bindTexture", ...on, texture: 1 },
    { op: "upload", ...on, format: "RGBA8", size: [4, 4, 1], levels, color: [0.2, 0.4, 0.6, 0.8] },
    ...Object.entries(settings).map(([name, value]) => {
      return { op: "set", on, form: "fv", pname: `TEXTURE_${name}`, values: [value].flat(), role: "setup" };
    }),
    { op: "probe", ...on, unit: 0, sampler: "float", lookup: { fn: "grad" }, points, ...probe },
  ] as Step[];
}

it("works from the derivatives to the swizzled colour, with sections", () => {
  const settings = {
    MIN_FILTER: "LINEAR_MIPMAP_LINEAR",
    WRAP_T: "CLAMP_TO_BORDER",
    BORDER_COLOR: [1, 1, 1, 1],
    LOD_BIAS: -0.5,
    MAX_LOD: 0.25,
    SWIZZLE_R: "ALPHA",
  };
  const text = explain(scene(settings, [{ coord: [-0.0625, 1], dx: [0.5, 0], dy: [0, 0.25] }]));
  for (const line of [
    "wrap.repeat (GL 4.5 §8.14.2)",
    "Scale factor (GL 4.5 §8.14.1)",
    "ρ = 2, the longer of the two; an implementation may use 2 to 3",
    "λ' = λ base + bias = 0.5",
    "MAX_LOD 0.25] = 0.25",
    "minified, with MIN_FILTER LINEAR_MIPMAP_LINEAR",
    "level 0 with weight 0.75 and level 1 with weight 0.25",
    "u = -0.25 of 4: i = -1, 0 → 3, 0 (WRAP_S REPEAT) with weights 0.75, 0.25",
    "v = 2 of 2: j = 1, 2 → 1, 2 (WRAP_T CLAMP_TO_BORDER) with weights 0.5, 0.5",
    "0.2813 × (3, 4) of level 0: the border, (1, 1, 1, 1)",
    "the weighted sum is (0.6, 0.7, 0.8, 0.9)",
    "the result shows the stored (A, G, B, A)",
    "golden  (0.9, 0.7, 0.8, 0.9)",
  ])
    expect(text).toContain(line);
});

it("says why a texture is incomplete, and why a result is undefined", () => {
  const points = [{ coord: [0, 0] }];
  expect(explain(scene({}, points, { levels: 1 }))).toMatch(/Incomplete \(GL 4.5 §8.17\)\n +level 1 is missing/);
  const crossed = explain(scene({ MIN_LOD: 2, MAX_LOD: 1 }, points));
  expect(crossed).toContain("MIN_LOD is above MAX_LOD");
  expect(crossed).not.toContain("golden");
  expect(explain(scene({}, [{ coord: [9, 0] }], { lookup: { fn: "fetch" } }))).toContain("texel is out of range");
});

it("prefers a point that wraps, unless another is asked for", () => {
  const steps = scene({}, [{ coord: [0.5, 0.5] }, { coord: [1.25, 0.5] }]);
  expect(explain(steps)).toContain("point 2 of 2");
  expect(explain(steps, { point: 1 })).toContain("at (0.5, 0.5)");
  expect(() => explain(steps, { point: 3 })).toThrow("draw 1 has 2 points");
  expect(() => explain(steps, { draw: 2 })).toThrow("the case has 1 draw.");
  expect(() => explain(steps.slice(0, 2), { draw: 1 })).toThrow("draws nothing");
});

it("gives the errors and answers that calls must have", () => {
  const text = explainText(caseNamed(options.api, "error.swizzle_rgba.2d.neighbour"), options);
  expect(text).toMatch(/GL_TEXTURE_SWIZZLE_RGBA.*→ GL_INVALID_ENUM \(\S+, GL 4.5 §8.10\)/);
  const query: Step = { op: "get", on: { target: "TEXTURE_2D" }, form: "iv", pname: "TEXTURE_WRAP_S" };
  expect(explain([query])).toContain("→ returns GL_REPEAT");
});

it.each(["gl-3.3-core", "es-1.1"])("explains a case of each rule of %s", (name) => {
  const api = apiNamed(name);
  const byRule = new Map(allCases(api).map((each) => [each.rules[0], each]));
  for (const testCase of byRule.values()) {
    const text = explainText(testCase, { ...options, api });
    expect(text, testCase.id).not.toMatch(/NaN(?!\)|\})|\[object/);
    if (text.includes("Working for")) expect(text, testCase.id).toMatch(/\n {2}(Result|Undefined)/);
  }
});
