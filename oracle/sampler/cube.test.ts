import { expect, it } from "vitest";
import { viewOfScene } from "../../test-support/oracle-scenes.js";
import { acrossEdge, faceOf, onFace } from "./cube.js";
import { golden } from "./sample.js";

// GL 4.5 table 8.19.
it.each([
  [[4, 1, 2], 0, [0.25, 0.375]],
  [[-4, 1, 2], 1, [0.75, 0.375]],
  [[1, 4, 2], 2, [0.625, 0.75]],
  [[1, -4, 2], 3, [0.625, 0.25]],
  [[1, 2, 4], 4, [0.625, 0.25]],
  [[1, 2, -4], 5, [0.375, 0.25]],
])("direction %j lands on face %d at %j", (direction, face, position) => {
  expect([faceOf(direction), onFace(face, direction)]).toEqual([face, position]);
});

it.each([
  [-1, 1, { face: 4, i: 3, j: 1 }],
  [4, 1, { face: 5, i: 0, j: 1 }],
  [1, -1, { face: 2, i: 3, j: 2 }],
  [1, 4, { face: 3, i: 3, j: 1 }],
])("texel (%d, %d) of a 4 × 4 face +X is %j", (i, j, expected) => {
  expect(acrossEdge(0, i, j, 4)).toEqual(expected);
});

/** Face n holds n / 4. */
function faceAt(coord, api, enabled) {
  const uploads = [0, 1, 2, 3, 4, 5].map((face) => ({ face, size: [2, 2, 1], color: [face / 4, 0, 0, 1] }));
  const state = { MAG_FILTER: "LINEAR", WRAP_S: "CLAMP_TO_EDGE", WRAP_T: "CLAMP_TO_EDGE" };
  const more = enabled ? [{ op: "seamless", enabled }] : [];
  const view = viewOfScene({ api, target: "TEXTURE_CUBE_MAP", format: "RGBA16F", uploads, state, more });
  return 4 * golden(view, { coord })[0];
}

it("filters over an edge only when seamless, which ES 3 always is", () => {
  // u = 0.25 gives +Z a quarter of the weight.
  const nearEdge = [1, 0, 0.75];
  expect(faceAt(nearEdge, "gl-4.5-core")).toBe(0);
  expect(faceAt(nearEdge, "gl-4.5-core", true)).toBe(1);
  expect(faceAt(nearEdge, "es-3.0")).toBe(1);
});

it("makes a corner from the mean of its three neighbours", () => {
  expect(faceAt([1, 0.75, 0.75], "es-3.0")).toBeCloseTo((3 / 16) * 4 + (3 / 16) * 2 + (1 / 16) * 2);
});
