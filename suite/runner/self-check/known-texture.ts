// The self-check must not trip over the bugs that the cases are there to find. So its texture has broad bands, which
// look the same under any filter, wrap mode or small shift. Its upper rows are ramps, which tell the colour depth and
// the column that was read.
import { clamp, range, type Vec4, vec4 } from "../../../oracle/math.js";
import type { Point, Step } from "../../../oracle/steps.js";
import { bind, setAll } from "../../cases/calls.js";
import { NEAREST } from "../../cases/scene.js";
import { colorAt } from "../../judge/judge.js";
import { tupleText } from "../../judge/wording.js";
import { CLEAR_COLOR } from "../../lowering/canvas.js";
import type { Capabilities } from "../../lowering/capabilities.js";

export const SIZE = 64;
const BANDS: readonly Vec4[] = [
  [0.8, 0.2, 0.4, 1],
  [0.2, 0.8, 0.6, 1],
  [0.4, 0.6, 0.8, 1],
  [0.6, 0.4, 0.2, 1],
];
/** Lets a channel of two bits through. */
const TOLERANCE = 0.15;
const RAMP_START = 96;
/** Rows 0 to 15 hold the bands, 16 to 39 a ramp of one step a texel, and the rest one of four steps. */
export const ROWS = { bands: 8, fine: 28, steep: 52 };
const RAMP_COLUMNS = range(8, 55);

const TEXELS = range(0, SIZE * SIZE - 1).flatMap((index) => {
  const [column, row] = [index % SIZE, Math.floor(index / SIZE)];
  return row < 16 ? BANDS[column >> 4] : vec4(() => (row < 40 ? RAMP_START + column : 4 * column) / 255);
});

export function at(column: number, row: number): Point {
  return { coord: [(column + 0.5) / SIZE, (row + 0.5) / SIZE] };
}

/** The bands, then the fine ramp. */
const POINTS = [
  ...BANDS.map((_, band) => at(16 * band + 8, ROWS.bands)),
  ...RAMP_COLUMNS.map((column) => at(column, ROWS.fine)),
];

/** Draws the texture once for each list of points. */
export function knownSteps({ shading }: Capabilities, draws: readonly (readonly Point[])[] = [POINTS]): Step[] {
  const lookup = { fn: "implicit", stage: shading ? undefined : "fixed" } as const;
  return [
    bind("TEXTURE_2D", 1),
    { op: "upload", target: "TEXTURE_2D", format: "RGBA", size: [SIZE, SIZE, 1], texels: TEXELS },
    // A GL that refuses filters may draw all the same.
    ...setAll({ target: "TEXTURE_2D" }, NEAREST).map((step): Step => ({ ...step, role: "quiet" })),
    ...draws.map((points): Step => ({ op: "probe", target: "TEXTURE_2D", unit: 0, sampler: "float", lookup, points })),
  ];
}

export function looksLike(color: readonly number[], wanted: readonly number[]): boolean {
  return [0, 1, 2].every((channel) => Math.abs(color[channel] - wanted[channel]) < TOLERANCE);
}

/** Where in a pixel each channel is, if each of the wanted colours is there. */
export function channelsOf(colors: ArrayLike<number>, wanted: readonly Vec4[] = BANDS): Vec4 | undefined {
  const error = (channel: number, place: number): number =>
    Math.max(...wanted.map((color, index) => Math.abs(colors[4 * index + place] - color[channel])));
  const places = [0, 1, 2].map((channel) => range(0, 3).sort((a, b) => error(channel, a) - error(channel, b))[0]);
  const [alpha, ...others] = range(0, 3).filter((place) => !places.includes(place));
  const fits = others.length === 0 && places.every((place, channel) => error(channel, place) < TOLERANCE);
  return fits ? [places[0], places[1], places[2], alpha] : undefined;
}

/** A ramp of one step a texel comes back in jumps of 2^(8 - bits). No change at all means no such channel. */
export function rampBits(colors: ArrayLike<number>, place: number): number {
  const ramp = RAMP_COLUMNS.map((_, index) => colors[4 * (BANDS.length + index) + place]);
  const jump = Math.max(...ramp.slice(1).map((value, index) => 255 * Math.abs(value - ramp[index])));
  return jump === 0 ? 0 : jump < 3 ? 8 : clamp(8 - Math.round(Math.log2(jump)), 1, 8);
}

export function isOpaque(colors: ArrayLike<number>, place: number): boolean {
  return BANDS.every((_, band) => colors[4 * band + place] > 1 - TOLERANCE);
}

function advice(seen: readonly number[][]): string {
  const areAll = (color: readonly number[]): boolean => seen.every((each) => looksLike(each, color));
  if (seen.every((color) => color.every((value) => value === 0)))
    return "Every byte is 0, not even the clear colour. Check that glReadPixels gives RGBA bytes, or define texproof_read_frame";
  if (areAll(CLEAR_COLOR))
    return "That is the clear colour, so nothing was drawn. Check that the window is 64 × 64, that the matrices start as the identity, and that drawing is flushed before it is read";
  if (areAll([1, 1, 1]))
    return "That is the colour of an untextured triangle. Check that glEnable(GL_TEXTURE_2D) works and that a texture of one level is complete under NEAREST";
  if (areAll([0, 0, 0]))
    return "Black is what an incomplete texture gives, or a current colour that does not start as white. Check those, and that the upload is kept";
  if (areAll(seen[0])) return "All points have one colour. Check that texture coordinates reach the rasteriser";
  return "Check the row length and the pixel format of the read-back, and that s runs along a row of the image";
}

/** What was expected of the bands, what came back, and what to check. */
export function wrongBandsText(colors: ArrayLike<number>): string {
  const seen = BANDS.map((_, band) => colorAt(colors, band));
  const list = (some: readonly (readonly number[])[]): string =>
    some.map((color) => tupleText(color.slice(0, 3).map((value) => Number(value.toFixed(2))))).join(" ");
  return `four bands of a texture should read back as ${list(BANDS)}, and came back as ${list(seen)}. ${advice(seen)}`;
}
