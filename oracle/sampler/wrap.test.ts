import { expect, it } from "vitest";
import { greys, viewOfScene } from "../../test-support/oracle-scenes.js";
import { forRandomScenes } from "../../test-support/random-scenes.js";
import { SHAPES } from "../gl/targets.js";
import { range } from "../math.js";
import { golden } from "./sample.js";
import { wrapTexel } from "./wrap.js";

// GL 4.6 compatibility table 8.28, for a size of 3 and the indices -4 to 6.
it.each([
  ["REPEAT", "NEAREST", [2, 0, 1, 2, 0, 1, 2, 0, 1, 2, 0]],
  ["CLAMP_TO_EDGE", "LINEAR", [0, 0, 0, 0, 0, 1, 2, 2, 2, 2, 2]],
  ["CLAMP_TO_BORDER", "NEAREST", [-1, -1, -1, -1, 0, 1, 2, 3, 3, 3, 3]],
  ["MIRRORED_REPEAT", "NEAREST", [2, 2, 1, 0, 0, 1, 2, 2, 1, 0, 0]],
  ["MIRROR_CLAMP_TO_EDGE", "LINEAR", [2, 2, 1, 0, 0, 1, 2, 2, 2, 2, 2]],
  ["CLAMP", "NEAREST", [0, 0, 0, 0, 0, 1, 2, 2, 2, 2, 2]],
  ["CLAMP", "LINEAR", [-1, -1, -1, -1, 0, 1, 2, 3, 3, 3, 3]],
])("%s wraps indices under %s", (mode, filter, expected) => {
  expect(range(-4, 6).map((index) => wrapTexel(mode, index, 3, filter))).toEqual(expected);
});

function linearAt(s, mode, upload) {
  const state = { MAG_FILTER: "LINEAR", WRAP_S: mode, BORDER_COLOR: [1, 1, 1, 1] };
  const api = "gl-4.6-compat EXT_texture_mirror_clamp";
  return golden(viewOfScene({ api, target: "TEXTURE_1D", uploads: [upload], state }), { coord: [s] })[0];
}

it.each([
  ["REPEAT", 0, 0.25],
  ["CLAMP_TO_EDGE", 3, 0.5],
  ["CLAMP", 3, 0.75],
  ["CLAMP", -3, 0.5],
  ["CLAMP_TO_BORDER", 1.125, 0.875],
  ["CLAMP_TO_BORDER", 3, 1],
  ["MIRROR_CLAMP_EXT", 0, 0],
  ["MIRROR_CLAMP_EXT", -3, 0.75],
  ["MIRROR_CLAMP_TO_BORDER_EXT", -3, 1],
])("LINEAR with %s at s = %d blends texels 0 and 0.5 and a border of 1 to %d", (mode, s, expected) => {
  expect(linearAt(s, mode, greys([2, 1, 1], [0, 0.5]))).toBe(expected);
});

it("takes an image's own border before the border colour", () => {
  const bordered = greys([2, 1, 1], [-1, 0, 0.5, 0.25], { border: 1 });
  expect([linearAt(-3, "CLAMP", bordered), linearAt(3, "CLAMP", bordered)]).toEqual([-0.5, 0.375]);
  expect(linearAt(0, "REPEAT", bordered)).toBe(0.25);
});

it("REPEAT is periodic on every axis", () => {
  let compared = 0;
  forRandomScenes(300, (scene) => {
    const { cube, rectangle, axes } = SHAPES[scene.target];
    if (cube || rectangle) return;
    const state = { ...scene.state, WRAP_S: "REPEAT", WRAP_T: "REPEAT", WRAP_R: "REPEAT" };
    const view = viewOfScene({ ...scene, state });
    if (view.incomplete) return;
    for (const point of scene.points) {
      const period = scene.lookup.proj ? point.q : 1;
      const coord = point.coord.map((along, axis) => (axis < axes ? along + [3, -2, 1][axis] * period : along));
      expect(golden(view, { ...point, coord })).toEqual(golden(view, point).map((value) => expect.closeTo(value, 9)));
      compared++;
    }
  });
  expect(compared).toBeGreaterThan(300);
});
