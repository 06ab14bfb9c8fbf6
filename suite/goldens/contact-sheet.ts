import { deflateSync } from "node:zlib";
import { encodePng } from "./encode-png.js";
import { COLUMNS, type Picture, samplesOf } from "./picture.js";

const SHEET_WIDTH = 32 * (COLUMNS + 1) + 1;
const ZOOM = 4;
const MOST_TILES = 192;
const BACKGROUND = [48, 48, 48, 255];

/** The distinct pictures, thinned out evenly where there are too many, tallest first. */
function tilesOf(pictures: readonly Picture[]): Picture[] {
  const distinct = [...new Map(pictures.map((picture) => [samplesOf(picture).join(), picture])).values()];
  const count = Math.min(distinct.length, MOST_TILES);
  return Array.from({ length: count }, (_, index) => distinct[Math.floor((index * distinct.length) / count)]).sort(
    (a, b) => b.height - a.height,
  );
}

/** A PNG of goldens side by side, enlarged and without alpha. Undefined points show the background. */
export function contactSheet(pictures: readonly Picture[]): Buffer {
  const colors = new Map<number, ArrayLike<number>>();
  let [left, top, bottom, right] = [1, 1, 1, 1];
  for (const tile of tilesOf(pictures)) {
    if (left + tile.width >= SHEET_WIDTH) [left, top] = [1, bottom];
    const samples = samplesOf(tile);
    for (let index = 0; 4 * index < tile.values.length; index++) {
      const place = (top + Math.floor(index / tile.width)) * SHEET_WIDTH + left + (index % tile.width);
      if (!Number.isNaN(tile.values[4 * index]))
        colors.set(place, [...samples.subarray(4 * index, 4 * index + 3), 255]);
    }
    left += tile.width + 1;
    [right, bottom] = [Math.max(right, left), Math.max(bottom, top + tile.height + 1)];
  }
  const [width, height] = [ZOOM * right, ZOOM * bottom];
  const rgba = new Uint8Array(4 * width * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      rgba.set(
        colors.get(Math.floor(y / ZOOM) * SHEET_WIDTH + Math.floor(x / ZOOM)) ?? BACKGROUND,
        4 * (y * width + x),
      );
  }
  return encodePng(width, height, rgba, (data) => deflateSync(data, { level: 9 }));
}
