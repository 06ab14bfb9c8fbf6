import { describe, expect, it } from "vitest";
import { oracleFor } from "./index.js";

const gl = oracleFor("gl-4.5-core");
const NEAREST = { TEXTURE_MIN_FILTER: "NEAREST", TEXTURE_MAG_FILTER: "NEAREST" };
const reds = (...values) => values.flatMap((red) => [red, 0, 0, 1]);
const pair = { size: [2, 1], levels: [reds(0.25, 0.75), reds(0.5)], parameters: NEAREST };
const having = (parameters, more = {}) => ({ ...pair, parameters: { ...NEAREST, ...parameters }, ...more });
const FIRST = { coord: [0.25, 0.5] };

describe("sample", () => {
  it("takes texels as they are, however large or fine", () => {
    const texture = having({}, { format: "GL_RGBA32F", levels: [new Float32Array(reds(1000.125, 0))] });
    expect(gl.sample(texture, FIRST)).toEqual([1000.125, 0, 0, 1]);
  });

  it("takes enums as numbers", () => {
    expect(gl.sample(having({ GL_TEXTURE_WRAP_S: 0x812f }, { target: 0x0de1 }), { coord: [1.25, 0] })[0]).toBe(0.75);
  });

  it("finds λ from derivatives, and clamps the bias to the given limit", () => {
    const texture = having({ TEXTURE_MIN_FILTER: "NEAREST_MIPMAP_LINEAR" });
    expect(gl.sample(texture, { ...FIRST, dx: [1, 0], dy: [0, 0] })[0]).toBe(0.5);
    const biased = having({ TEXTURE_MIN_FILTER: "NEAREST_MIPMAP_LINEAR", TEXTURE_LOD_BIAS: 4 });
    expect(gl.sample(biased, { ...FIRST, lod: -3.5 })[0]).toBe(0.25);
    expect(oracleFor("gl-4.5-core", { maxLodBias: 16 }).sample(biased, { ...FIRST, lod: -3.5 })[0]).toBe(0.375);
  });

  it("orders a cube's faces as GL does, and rounds the layer of an array", () => {
    const levels = [reds(0, 0.1, 0.2, 0.3, 0.4, 0.5)];
    const cube = having({}, { target: "TEXTURE_CUBE_MAP", size: [1, 1], levels });
    expect(gl.sample(cube, { coord: [0, -1, 0] })[0]).toBe(0.3);
    const array = having({}, { target: "TEXTURE_2D_ARRAY", size: [1, 1, 6], levels });
    expect(gl.sample(array, { coord: [0, 0, 3.7] })[0]).toBe(0.4);
  });

  it("compares depths", () => {
    const depth = having({ TEXTURE_COMPARE_MODE: "COMPARE_REF_TO_TEXTURE" }, { format: "DEPTH_COMPONENT32F" });
    expect([0.2, 0.3].map((ref) => gl.sample(depth, { ...FIRST, ref })[0])).toEqual([1, 0]);
    expect(() => gl.sample(depth, FIRST)).toThrow("needs a ref");
  });

  it("gives an integer texture an integer border", () => {
    const parameters = { TEXTURE_WRAP_S: "CLAMP_TO_BORDER", TEXTURE_BORDER_COLOR: [-5, 6, 7, 8] };
    const texture = having(parameters, { format: "RGBA8I", levels: [reds(1, 2)] });
    expect(gl.sample(texture, { coord: [-1, 0] })).toEqual([-5, 6, 7, 8]);
  });

  it.each([
    ["Level 0 must be 8 finite numbers", having({}, { levels: [[1, 2, 3]] }), FIRST],
    ["size must be whole numbers", having({}, { size: [2, 0] }), FIRST],
    ["coord must be 2 finite numbers", pair, { coord: [Number.NaN, 0] }],
    ["dy must be 2", pair, { ...FIRST, dx: [0, 0] }],
    ["not both", pair, { ...FIRST, lod: 1, dx: [0, 0], dy: [0, 0] }],
    ['no enum "REPAET"', having({ TEXTURE_WRAP_S: "REPAET" }), FIRST],
    ["refuses TEXTURE_WRAP_S CLAMP with INVALID_ENUM", having({ TEXTURE_WRAP_S: "CLAMP" }), FIRST],
    ["TEXTURE_BORDER_COLOR must be 4", having({ TEXTURE_BORDER_COLOR: 1 }), FIRST],
    ["LUMINANCE is no format", having({}, { format: "LUMINANCE" }), FIRST],
    ["undefined: MIN_LOD is above MAX_LOD", having({ TEXTURE_MIN_LOD: 2, TEXTURE_MAX_LOD: 1 }), FIRST],
  ])("throws: %s", (message, texture, lookup) => {
    expect(() => gl.sample(texture, lookup)).toThrow(message);
  });
});

describe("errors", () => {
  it.each([
    [{ function: "glTexParameterf", pname: "TEXTURE_BASE_LEVEL", value: -1 }, "INVALID_VALUE"],
    [{ function: "glTexParameteri", target: 0x1234, pname: "TEXTURE_WRAP_S", value: "REPEAT" }, "INVALID_ENUM"],
    [{ function: "glTextureParameteri", target: "TEXTURE_RECTANGLE", pname: 0x813c, value: 1 }, "INVALID_OPERATION"],
    [{ function: "glSamplerParameterfv", pname: "TEXTURE_BORDER_COLOR", value: [0, 0, 0, 1] }, "NO_ERROR"],
    [{ function: "glGetSamplerParameteriv", pname: "TEXTURE_BASE_LEVEL" }, "INVALID_ENUM"],
  ])("%j gives %s", (call, code) => {
    expect(gl.errors(call)).toEqual([code]);
  });

  it("has a texture bound, which WebGL demands", () => {
    const call = { function: "glTexParameteri", pname: "TEXTURE_WRAP_S", value: "REPEAT" };
    expect(oracleFor("webgl-1").errors(call)).toEqual(["NO_ERROR"]);
  });

  it("throws for what is no call", () => {
    expect(() => gl.errors({ function: "glClear", pname: 0 })).toThrow("no setter or getter");
    expect(() => gl.errors({ function: "glTexParameteri", pname: 0 })).toThrow("needs a value");
    expect(() => oracleFor("gl-9")).toThrow('Unknown API "gl-9"');
  });
});
