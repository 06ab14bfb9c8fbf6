import { expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { usualLimits } from "../../oracle/gl/limits.js";
import { makeProfile } from "../../oracle/gl/profile.js";
import { queryLimits } from "../runner/query-limits.js";
import { idealCapabilities } from "./capabilities.js";
import { route } from "./route.js";

const routed = (limits, steps) => route(idealCapabilities(makeProfile(apiNamed("gl-4.5-compat"), [], limits)), steps);
const upload = (target, size, level = 0) => ({ op: "upload", target, format: "RGBA8", size, level });
const probe = (lookup, more = {}) => ({
  ...{ op: "probe", target: "TEXTURE_2D", unit: 0, sampler: "float", lookup, points: [{ coord: [0, 0] }] },
  ...more,
});
const push = { op: "pushAttrib" };

it.each([
  ["maxTextureSize", 64, 63, "MAX_TEXTURE_SIZE", [upload("TEXTURE_2D", [16, 8, 1], 2)]],
  ["max3DSize", 32, 16, "MAX_3D_TEXTURE_SIZE", [upload("TEXTURE_3D", [4, 4, 32])]],
  ["maxCubeSize", 32, 16, "MAX_CUBE_MAP_TEXTURE_SIZE", [upload("TEXTURE_CUBE_MAP_ARRAY", [32, 32, 66])]],
  ["maxRectangleSize", 13, 8, "MAX_RECTANGLE_TEXTURE_SIZE", [upload("TEXTURE_RECTANGLE", [13, 6, 1])]],
  ["maxLayers", 3, 2, "MAX_ARRAY_TEXTURE_LAYERS", [upload("TEXTURE_1D_ARRAY", [16, 3, 1], 1)]],
  ["minTexelOffset", -8, -7, "MIN_PROGRAM_TEXEL_OFFSET", [probe({ fn: "lod", offset: [7, -8] })]],
  ["maxTexelOffset", 7, 6, "MAX_PROGRAM_TEXEL_OFFSET", [probe({ fn: "fetch", offset: [7, -8] })]],
  ["minGatherOffset", -2, -1, "MIN_PROGRAM_TEXTURE_GATHER_OFFSET", [probe({ fn: "gather", offset: [3, -2] })]],
  ["maxGatherOffset", 3, 2, "MAX_PROGRAM_TEXTURE_GATHER_OFFSET", [probe({ fn: "gather", offset: [3, -2] })]],
  ["fragmentUnits", 2, 1, "MAX_TEXTURE_IMAGE_UNITS", [probe({ fn: "lod" }, { companion: 1 })]],
  ["maxViewport", 64, 32, "MAX_VIEWPORT_DIMS", [probe({ fn: "lod" })]],
  ["maxAttribDepth", 2, 1, "MAX_ATTRIB_STACK_DEPTH", [push, push, { op: "popAttrib" }, push]],
])("runs a case at %s, and skips it beyond", (name, enough, tooLittle, query, steps) => {
  expect(routed({ [name]: enough }, steps)).toEqual(steps);
  expect(routed({ [name]: tooLittle }, steps)).toEqual({
    reason: `needs a ${query} of ${enough}, and it is ${tooLittle}`,
  });
});

it("moves a case to the units that the context has", () => {
  const on = (unit, companion) => [{ op: "activeTexture", unit }, probe({ fn: "lod" }, { unit, companion })];
  expect(routed({ units: 8 }, on(15, 7))).toEqual(on(7, 6));
  expect(routed({ units: 8 }, on(15, 2))).toEqual(on(7, 2));
  expect(routed({ units: 2 }, on(15, 7))).toEqual({ reason: "needs 16 texture units" });
  const fixed = (unit) => [probe({ fn: "implicit", stage: "fixed" }, { unit })];
  expect(routed({ fixedUnits: 2 }, fixed(3))).toEqual(fixed(1));
});

it("asks only for the limits that the version has, and takes its minimum for no answer", async () => {
  const ask = async (api, answers) => {
    const asked = [];
    const answer = async (names) => names.map((name) => asked.push(name) && answers[name]);
    return { asked, limits: await queryLimits(answer, makeProfile(apiNamed(api))) };
  };
  expect((await ask("gl-1.1", {})).asked).toEqual(["MAX_TEXTURE_SIZE", "MAX_VIEWPORT_DIMS", "MAX_ATTRIB_STACK_DEPTH"]);
  expect((await ask("gl-1.3", { MAX_TEXTURE_SIZE: 256, MAX_3D_TEXTURE_SIZE: 0 })).limits).toMatchObject({
    ...{ maxTextureSize: 256, max3DSize: 16, maxCubeSize: 16, units: 2, fixedUnits: 2 },
  });
  expect(
    (await ask("es-3.0", { MIN_PROGRAM_TEXEL_OFFSET: -32, MAX_VERTEX_TEXTURE_IMAGE_UNITS: 0 })).limits,
  ).toMatchObject({
    ...{ maxTextureSize: 2048, max3DSize: 256, maxLayers: 256, minTexelOffset: -32, maxTexelOffset: 7 },
    ...{ units: 32, vertexUnits: 0, fragmentUnits: 16 },
  });
});

it("lets the one size of an older profile file stand for every target", () => {
  expect(usualLimits({ maxTextureSize: 64 })).toMatchObject({ max3DSize: 64, maxCubeSize: 64, maxRectangleSize: 64 });
});
