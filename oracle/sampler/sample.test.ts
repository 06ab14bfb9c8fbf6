import { describe, expect, it } from "vitest";
import { greys, viewOfScene } from "../../test-support/oracle-scenes.js";
import { golden } from "./sample.js";

const at = (scene, point = {}) => golden(viewOfScene(scene), { coord: [0.5, 0.5], ...point });
const near = (values) => values.map((value) => expect.closeTo(value, 4));
const flat = (color) => [{ size: [1, 1, 1], color }];

describe("filters", () => {
  const uploads = [greys([2, 2, 1], [0, 1, 0.5, 0.25])];

  it("NEAREST takes the texel that holds the point, and LINEAR weighs four", () => {
    const point = { coord: [0.375, 0.625] };
    expect(at({ uploads }, point)[0]).toBe(0.5);
    // α = 1/4, β = 3/4
    expect(at({ uploads, state: { MAG_FILTER: "LINEAR" } }, point)[0]).toBe(1 / 16 + (9 / 16) * 0.5 + (3 / 16) * 0.25);
  });

  it("λ = 0 magnifies, and anything above minifies", () => {
    const scene = { uploads, state: { MIN_FILTER: "LINEAR" } };
    expect([at(scene, { lod: 0 })[0], at(scene, { lod: 0.01 })[0]]).toEqual([0.25, 0.4375]);
  });

  it("a gather goes round from i0 j1", () => {
    expect(at({ uploads, lookup: { fn: "gather" } })).toEqual([0.5, 0.25, 1, 0]);
  });

  it("an offset counts texels, and q divides the position", () => {
    expect(at({ uploads, lookup: { fn: "lod", offset: [-1, 0] } }, { coord: [0.25, 0.25] })[0]).toBe(1);
    expect(at({ uploads, lookup: { fn: "lod", proj: true } }, { coord: [3, 1], q: 4 })[0]).toBe(1);
  });

  it("a rectangle's coordinates count texels", () => {
    expect(at({ uploads, target: "TEXTURE_RECTANGLE" }, { coord: [1.5, 0.5] })[0]).toBe(1);
  });

  it("the layer is rounded to even, clamped and never blended", () => {
    const layers = [greys([1, 3, 1], [0, 1, 2])];
    const scene = { target: "TEXTURE_1D_ARRAY", uploads: layers, state: { MAG_FILTER: "LINEAR" } };
    expect([-3, 0.5, 0.6, 1.5, 9].map((layer) => at(scene, { coord: [0.5, layer] })[0])).toEqual([0, 0, 1, 2, 2]);
  });
});

describe("comparison", () => {
  const compared = (format, depth, func, ref) => {
    const state = { COMPARE_MODE: "COMPARE_REF_TO_TEXTURE", COMPARE_FUNC: func };
    return at({ format, uploads: flat([depth, 0, 0, 0]), sampler: "shadow", state }, { ref })[0];
  };

  it.each([
    ["LEQUAL", [1, 1, 0]],
    ["GEQUAL", [0, 1, 1]],
    ["LESS", [1, 0, 0]],
    ["GREATER", [0, 0, 1]],
    ["EQUAL", [0, 1, 0]],
    ["NOTEQUAL", [1, 0, 1]],
    ["ALWAYS", [1, 1, 1]],
    ["NEVER", [0, 0, 0]],
  ])("%s gives %j for a reference below, at and above the depth", (func, expected) => {
    expect([0.25, 0.5, 0.75].map((ref) => compared("DEPTH_COMPONENT32F", 0.5, func, ref))).toEqual(expected);
  });

  it("clamps the reference for fixed-point depth alone", () => {
    expect(compared("DEPTH_COMPONENT16", 1, "EQUAL", 1.5)).toBe(1);
    expect(compared("DEPTH_COMPONENT32F", 1, "EQUAL", 1.5)).toBe(0);
  });

  it("is undefined when the sampler's type and the mode disagree", () => {
    expect(at({ format: "DEPTH_COMPONENT16", sampler: "shadow" })[0]).toBeNaN();
    expect(at({ format: "DEPTH_COMPONENT16", state: { COMPARE_MODE: "COMPARE_REF_TO_TEXTURE" } })[0]).toBeNaN();
  });
});

describe("channels", () => {
  const color = [0.2, 0.4, 0.6, 0.8];

  it.each([
    ["R8", [0.2, 0, 0, 1]],
    ["RG8", [0.2, 0.4, 0, 1]],
    ["RGB8", [0.2, 0.4, 0.6, 1]],
    ["ALPHA", [0, 0, 0, 0.8]],
    ["LUMINANCE", [0.2, 0.2, 0.2, 1]],
    ["LUMINANCE_ALPHA", [0.2, 0.2, 0.2, 0.8]],
    ["INTENSITY", [0.2, 0.2, 0.2, 0.2]],
  ])("%s expands a texel and the border alike, to %j", (format, expected) => {
    expect(at({ format, uploads: flat(color) })).toEqual(near(expected));
    const state = { WRAP_S: "CLAMP_TO_BORDER", BORDER_COLOR: color };
    expect(at({ format, state }, { coord: [-1, 0.5] })).toEqual(near(expected));
  });

  it("each swizzle reads the expanded, unswizzled colour", () => {
    const state = { SWIZZLE_R: "GREEN", SWIZZLE_G: "RED", SWIZZLE_B: "ALPHA", SWIZZLE_A: "ZERO" };
    expect(at({ format: "RG8", uploads: flat(color), state })).toEqual(near([0.4, 0.2, 1, 0]));
  });

  it("sRGB is decoded on both parts of its curve, and alpha is not", () => {
    const uploads = flat([10 / 255, 0.2, 1, 0.2]);
    expect(at({ format: "SRGB8_ALPHA8", uploads })).toEqual(near([0.003035, 0.033105, 1, 0.2]));
  });

  it("a border out of range is clamped in GL 3.3 and ES 3.2, and undefined in GL 4.5", () => {
    const state = { WRAP_S: "CLAMP_TO_BORDER", BORDER_COLOR: [2, 0, 0, 0] };
    const red = (api) => at({ api, format: "RGBA8", state }, { coord: [-1, 0.5] })[0];
    expect(["gl-3.3-core", "es-3.2", "gl-4.5-core"].map(red)).toEqual([1, 1, Number.NaN]);
  });

  it("the stencil index comes in red", () => {
    const state = { DEPTH_STENCIL_TEXTURE_MODE: "STENCIL_INDEX" };
    const scene = { api: "es-3.1", format: "DEPTH24_STENCIL8", uploads: flat([0.2, 77, 0, 0]), sampler: "uint", state };
    expect(at(scene)).toEqual([77, 0, 0, 1]);
  });
});
