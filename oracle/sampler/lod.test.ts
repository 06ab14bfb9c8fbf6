import { expect, it } from "vitest";
import { viewOfScene } from "../../test-support/oracle-scenes.js";
import { golden } from "./sample.js";

/** Level n of a 16 × 8 mipmap holds n / 4, so that a result tells the level, or the blend of two. */
const uploads = [0, 1, 2, 3, 4].map((level) => ({
  level,
  size: [16 >> level, Math.max(1, 8 >> level), 1],
  color: [level / 4, 0, 0, 1],
}));

function levelAt(fn, point, state = {}, scene = {}) {
  const filters = { MIN_FILTER: "NEAREST_MIPMAP_LINEAR" };
  const view = viewOfScene({ uploads, lookup: { fn }, state: { ...filters, ...state }, ...scene });
  return 4 * golden(view, { coord: [0.5, 0.5], ...point })[0];
}

it("takes ρ from the longer derivative, in texels of the base level", () => {
  expect(levelAt("grad", { dx: [3 / 16, 4 / 8], dy: [1 / 16, 0] })).toBeCloseTo(Math.log2(5));
  expect(levelAt("implicit", { dx: [1 / 16, 0], dy: [0, -1] })).toBe(3);
  expect(levelAt("grad", { dx: [0.5, 0], dy: [0, 0] }, { BASE_LEVEL: 1 })).toBe(1 + 2);
});

it.each([
  [{ LOD_BIAS: 0.75 }, 1, 1.75],
  [{ LOD_BIAS: 5 }, 0.5, 2.5],
  [{ LOD_BIAS: -5 }, 3, 1],
  [{ LOD_BIAS: 2, MAX_LOD: 1.5 }, 1, 1.5],
  [{ MIN_LOD: 1.25 }, -4, 1.25],
  [{ BASE_LEVEL: 2, MAX_LOD: 0.5 }, 3, 2.5],
  [{ BASE_LEVEL: 2 }, -1, 2],
  [{ MAX_LEVEL: 2 }, 2.5, 2],
  [{}, 9, 4],
  [{ MIN_FILTER: "LINEAR", BASE_LEVEL: 1 }, 2, 1],
  [{ MIN_FILTER: "NEAREST_MIPMAP_NEAREST" }, 1.5, 1],
  [{ MIN_FILTER: "LINEAR_MIPMAP_NEAREST" }, 1.51, 2],
  [{ MIN_LOD: 2, MAX_LOD: 1 }, 1, Number.NaN],
])("with %j an explicit LOD of %d reads level %d", (state, lod, level) => {
  expect(levelAt("lod", { lod }, state)).toBe(level);
});

it("adds the biases of texture, unit and shader", () => {
  const more = [{ op: "unitBias", bias: 0.5 }];
  expect(levelAt("bias", { dx: [2 / 16, 0], dy: [0, 0], lod: 1 }, { LOD_BIAS: -0.25 }, { more })).toBe(2.25);
});

it("clamps the levels of an immutable texture to those that it has", () => {
  const immutable = [{ size: [16, 8, 1], levels: 3, via: "storage" }];
  const state = { MIN_FILTER: "NEAREST_MIPMAP_NEAREST", BASE_LEVEL: 7, MAX_LEVEL: 1 };
  expect(viewOfScene({ uploads: immutable, state })).toMatchObject({ base: 2, last: 2, incomplete: undefined });
});

it.each([
  ["gl-2.1", 0],
  ["es-2.0", 0],
  ["es-3.0", 0.25],
  ["gl-4.6-core", 0.25],
])("in %s, LINEAR with NEAREST_MIPMAP_LINEAR reads level %d at λ = 0.25", (api, level) => {
  expect(levelAt("lod", { lod: 0.25 }, { MAG_FILTER: "LINEAR" }, { api, format: "RGBA" })).toBeCloseTo(level, 2);
});
