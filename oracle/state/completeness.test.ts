import { expect, it } from "vitest";
import { setSteps, viewOfScene } from "../../test-support/oracle-scenes.js";
import { golden } from "../sampler/sample.js";

const mipmapped = { MIN_FILTER: "NEAREST_MIPMAP_NEAREST" };
const linear = { MAG_FILTER: "LINEAR" };
const edges = { WRAP_S: "CLAMP_TO_EDGE", WRAP_T: "CLAMP_TO_EDGE" };
const two = { size: [4, 4, 1], levels: 2 };
const last = { size: [1, 1, 1], level: 2 };
const npot = { format: "RGBA", uploads: [{ size: [3, 4, 1], levels: 3 }] };
const faces = (count) => Array.from({ length: count }, (_, face) => ({ face, size: [2, 2, 1] }));
const sampler = (state) => [
  { op: "createSampler", sampler: 1 },
  { op: "bindSampler", unit: 0, sampler: 1 },
  ...setSteps({ sampler: 1 }, state),
];

// biome-ignore format: a table
it.each([
  ["no image", { uploads: [] }, "base"],
  ["no image at the base level", { state: { BASE_LEVEL: 1 } }, "base"],
  ["a whole mipmap", { uploads: [two, last], state: mipmapped }, undefined],
  ["a missing level", { uploads: [two], state: mipmapped }, "mipmap"],
  ["a missing level above the maximum", { uploads: [two], state: { ...mipmapped, MAX_LEVEL: 1 } }, undefined],
  ["a level of the wrong size", { uploads: [two, { ...last, size: [2, 1, 1] }], state: mipmapped }, "mipmap"],
  ["a level of another format", { uploads: [two, { ...last, format: "RGBA8" }], state: mipmapped }, "mipmap"],
  ["a level with another border", { uploads: [two, { ...last, border: 1 }], state: mipmapped }, "mipmap"],
  ["base above maximum, with mipmaps", { uploads: [two, last], state: { ...mipmapped, BASE_LEVEL: 1, MAX_LEVEL: 0 } }, "mipmap"],
  ["base above maximum, without", { uploads: [two], state: { BASE_LEVEL: 1, MAX_LEVEL: 0 } }, undefined],
  ["six faces", { target: "TEXTURE_CUBE_MAP", uploads: faces(6) }, undefined],
  ["five faces", { target: "TEXTURE_CUBE_MAP", uploads: faces(5) }, "cube"],
  ["filtered integers", { format: "RGBA8UI", state: linear }, "integer"],
  ["filtered stencil", { format: "STENCIL_INDEX8", state: linear }, "stencil"],
  ["filtered floats on the desktop", { state: linear }, undefined],
  ["filtered floats in ES", { api: "es-3.0", state: linear }, "float"],
  ["filtered floats with the extension", { api: "es-3.0 OES_texture_float_linear", state: linear }, undefined],
  ["filtered depth on the desktop", { format: "DEPTH_COMPONENT16", state: linear }, undefined],
  ["filtered depth in ES", { api: "es-3.0", format: "DEPTH_COMPONENT16", state: linear }, "depth"],
  ["a repeating odd size in ES 2.0", { ...npot, api: "es-2.0" }, "npot"],
  ["a mipmapped odd size in WebGL 1", { ...npot, api: "webgl-1", state: { ...edges, ...mipmapped } }, "npot"],
  ["a clamped odd size in ES 2.0", { ...npot, api: "es-2.0", state: edges }, undefined],
  ["a repeating odd size with the extension", { ...npot, api: "es-2.0 OES_texture_npot" }, undefined],
  ["a sampler that wants mipmaps", { more: sampler({}) }, "mipmap"],
  ["a sampler that wants none", { state: mipmapped, more: sampler({ MIN_FILTER: "LINEAR" }) }, undefined],
  ["a repeating sampler on a rectangle", { target: "TEXTURE_RECTANGLE", more: sampler({ MIN_FILTER: "LINEAR" }) }, "sampler-state"],
])("completeness with %s", (_, scene, rule) => {
  expect(viewOfScene(scene).incomplete?.rule).toBe(rule && `complete.${rule}`);
});

it("an incomplete texture is opaque black to a shader, and absent to fixed function", () => {
  const colorOf = (scene) => golden(viewOfScene({ uploads: [], ...scene }), { coord: [0, 0] });
  expect(colorOf({})).toEqual([0, 0, 0, 1]);
  expect(colorOf({ lookup: { fn: "implicit", stage: "fixed" } })).toEqual([1, 1, 1, 1]);
  expect(colorOf({ sampler: "int" })[0]).toBeNaN();
});
