import type { Filter } from "../gl/parameters.js";
import { clamp, type Interval, range } from "../math.js";
import { type Location, layerCount, locate, texelCoordinate, texelsPerUnit } from "../sampler/coordinates.js";
import { faceOf, towards } from "../sampler/cube.js";
import { wrapModeOf } from "../sampler/texels.js";
import { clampCoordinate, wrapTexel } from "../sampler/wrap.js";
import { imageOf, type View } from "../state/view.js";
import type { Point } from "../steps.js";
import type { Allowance } from "./precision.js";

/** Along one axis: one wrapped index, or two with the range of the second's weight. */
export interface Span {
  readonly indices: readonly number[];
  readonly weight: Interval;
}

/** Every choice of one item from each list, with the first list running fastest. */
export function combinations<Item>(lists: readonly (readonly Item[])[]): Item[][] {
  let chosen: Item[][] = [[]];
  for (const list of lists) chosen = list.flatMap((item) => chosen.map((earlier) => [...earlier, item]));
  return chosen;
}

/** The point on each face that may be chosen. Ties are free. GL 4.5 §8.13. */
export function possibleLocations(view: View, point: Point, { readout }: Allowance): Location[] {
  if (!view.shape.cube) return [locate(view, point)];
  const largest = towards(faceOf(point.coord), point.coord);
  const step = Math.max(0, ...(point.dx ?? []).map(Math.abs)) + Math.max(0, ...(point.dy ?? []).map(Math.abs));
  // Face selection may work on half floats.
  const margin = largest * (2 ** -10 + 2 * readout.coordinateError) + 2 * readout.pixelSlack * step;
  return range(0, 5)
    .filter((face) => towards(face, point.coord) >= largest - margin && towards(face, point.coord) > 0)
    .map((face) => locate(view, point, face));
}

/** A tie is inside the precision, so both roundings of GL 4.5 §8.14.2 are covered. */
export function possibleLayers(view: View, { layer }: Location, { subtexelBits }: Allowance): number[] {
  const nearest = (sign: number): number =>
    clamp(Math.round(layer + sign * 2 ** -subtexelBits), 0, layerCount(view) - 1);
  return range(nearest(-1), nearest(1));
}

/** Beyond this many texels of doubt on an axis, listing them is pointless. */
export const WIDEST_DOUBT = 8;

/** How far u, v or w may be from the ideal, in texels. */
export function positionError(
  view: View,
  location: Location,
  level: number,
  axis: number,
  allowance: Allowance,
): number {
  const { coordinateError, pixelSlack, interpolated } = allowance.readout;
  const step = Math.abs(location.dx[axis]) + Math.abs(location.dy[axis]);
  // An interpolated value is only as good as the largest at its triangle's corners, a few pixels away.
  const magnitude = Math.max(1, Math.abs(location.position[axis])) + (interpolated ? 4 * step : 0);
  return (
    2 ** -allowance.subtexelBits + texelsPerUnit(view, level, axis) * (coordinateError * magnitude + pixelSlack * step)
  );
}

/** The texels that a filter may read along one axis. */
export function possibleSpans(
  view: View,
  location: Location,
  at: { level: number; axis: number; filter: Filter },
  allowance: Allowance,
): Span[] {
  const { level, axis, filter } = at;
  const size = imageOf(view, level).size[axis];
  const mode = wrapModeOf(view, axis, filter);
  const u = texelCoordinate(view, level, location, axis);
  const error = positionError(view, location, level, axis, allowance);
  const spansUnder = (clamped: (u: number) => number): Span[] => {
    // Clamping is monotonic except round the mirror at zero.
    const ends = [u - error, u + error, clamp(0, u - error, u + error)].map(clamped);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const wrap = (index: number): number => wrapTexel(mode, index, size, filter);
    if (filter === "NEAREST")
      return range(Math.floor(low), Math.floor(high)).map((index) => ({ indices: [wrap(index)], weight: [0, 0] }));
    return range(Math.floor(low - 0.5), Math.floor(high - 0.5)).map((index) => ({
      indices: [wrap(index), wrap(index + 1)],
      weight: [Math.max(0, low - 0.5 - index), Math.min(1, high - 0.5 - index)],
    }));
  };
  const spans = spansUnder((end) => clampCoordinate(mode, end, size));
  // ATI_texture_mirror_once lets the border in near 0. Only EXT_texture_mirror_clamp keeps half a texel away.
  return mode === "MIRROR_CLAMP_EXT" && !view.profile.extensions.has("EXT_texture_mirror_clamp")
    ? [...spans, ...spansUnder((end) => clampCoordinate("CLAMP", Math.abs(end), size))]
    : spans;
}
