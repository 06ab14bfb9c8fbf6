import { expect, it } from "vitest";
import { imagesOf } from "./images.js";

it.each([
  ["TEXTURE_1D", [16, 1, 1], 5],
  ["TEXTURE_2D", [16, 8, 1], 5],
  ["TEXTURE_3D", [8, 4, 4], 4],
  ["TEXTURE_CUBE_MAP", [8, 8, 1], 4],
  ["TEXTURE_2D_ARRAY", [7, 5, 3], 3],
  ["TEXTURE_CUBE_MAP_ARRAY", [4, 4, 12], 3],
])("no two texels of a %s pattern are alike, over all faces and levels", (target, size, levels) => {
  const colors = imagesOf({ op: "upload", target, format: "RGB8", size, levels }).flatMap(({ image: { texels } }) =>
    Array.from({ length: texels.length / 4 }, (_, at) => texels.slice(4 * at, 4 * at + 3).join()),
  );
  expect(colors.length).toBeGreaterThan(size[0] * size[1] * size[2]);
  expect(new Set(colors).size).toBe(colors.length);
});
