import { expect, it } from "vitest";
import { outcome, setSteps } from "../../test-support/oracle-scenes.js";

const target = "TEXTURE_2D";
const bind = (texture) => ({ op: "bindTexture", target, texture });
const activate = (unit) => ({ op: "activeTexture", unit });
const bindSampler = (unit, sampler) => ({ op: "bindSampler", unit, sampler });
const mark = (value, on = { target }) => setSteps(on, { MAX_LOD: value })[0];
const sampler = [{ op: "createSampler", sampler: 1 }, mark(7, { sampler: 1 }), bindSampler(0, 1)];

function parametersOn(unit, steps) {
  const probe = { op: "probe", target, unit, sampler: "float", lookup: { fn: "lod" }, points: [] };
  return outcome("gl-4.6-compat", ...steps, probe).view.parameters;
}

// biome-ignore format: a table
it.each([
  ["all units share the default texture", [activate(3), mark(5)], [5, 5]],
  ["each target has its own default texture", [mark(5, { target: "TEXTURE_3D" })], [1000, 1000]],
  ["a setter addresses the active unit", [bind(1), activate(1), bind(2), mark(5)], [1000, 5]],
  ["state goes with the object", [bind(1), mark(5), bind(2), activate(1), bind(1)], [1000, 5]],
  ["direct access ignores the binding", [bind(1), activate(1), bind(2), mark(5, { texture: 1 })], [5, 1000]],
  ["deletion unbinds on every unit", [mark(4), bind(1), activate(1), bind(1), { op: "deleteTexture", texture: 1 }], [4, 4]],
  ["a name used again starts afresh", [bind(1), mark(5), { op: "deleteTexture", texture: 1 }, bind(1)], [1000, 1000]],
  ["an upload keeps the parameters", [mark(5), { op: "upload", target, format: "RGBA8", size: [2, 2, 1] }], [5, 5]],
  ["a sampler overrides on its unit alone", [mark(5), ...sampler], [7, 5]],
  ["a shared sampler is edited for both units", [...sampler, bindSampler(1, 1), mark(8, { sampler: 1 })], [8, 8]],
  ["unbinding a sampler uncovers the texture", [...sampler, mark(5), bindSampler(0, 0)], [5, 5]],
  ["deleting a sampler unbinds it", [...sampler, { op: "deleteSampler", sampler: 1 }], [1000, 1000]],
  ["glPopAttrib restores binding and state", [bind(1), mark(5), { op: "pushAttrib" }, mark(6), bind(2), { op: "popAttrib" }], [5, 1000]],
])("%s", (_, steps, onUnits) => {
  expect([0, 1].map((unit) => parametersOn(unit, steps).TEXTURE_MAX_LOD)).toEqual(onUnits);
});

it("levels and swizzles stay the texture's under a sampler", () => {
  const steps = [...setSteps({ target }, { MAX_LEVEL: 2, SWIZZLE_R: "ONE" }), ...sampler];
  expect(parametersOn(0, steps)).toMatchObject({ TEXTURE_MAX_LEVEL: 2, TEXTURE_SWIZZLE_R: "ONE", TEXTURE_MAX_LOD: 7 });
});

it("glGenerateMipmap stops at the maximum level, and GENERATE_MIPMAP does not", () => {
  const upload = { op: "upload", target, format: "RGBA8", size: [8, 8, 1] };
  const levels = (state, ...more) =>
    outcome("gl-4.6-compat", ...setSteps({ target }, state), upload, ...more, { op: "snapshot", on: { target } }).holder
      .images.length;
  expect(levels({ MAX_LEVEL: 1 }, { op: "generateMipmap", target })).toBe(2);
  expect(levels({ MAX_LEVEL: 1, GENERATE_MIPMAP: 1 })).toBe(4);
});
