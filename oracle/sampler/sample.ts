import { has } from "../gl/profile.js";
import { type Vec4, vec4 } from "../math.js";
import { imageOf, type View } from "../state/view.js";
import type { Point } from "../steps.js";
import { type Location, layerCount, locate } from "./coordinates.js";
import { type Tap, tapsOf } from "./filter.js";
import { lodOf, selectLevels } from "./lod.js";
import { applyMap, type ChannelMap, channelMaps, ZERO } from "./swizzle.js";
import { filterInput, resolveSeams, storedTexel, type TexelAddress } from "./texels.js";

/** NaN stands for a value that the specification leaves undefined. */
const UNDEFINED: Vec4 = vec4(() => Number.NaN);

/** Which of the four LINEAR taps each component of a gather shows: i0 j1, i1 j1, i1 j0, i0 j0. GL 4.5 §8.14.2. */
export const GATHER_ORDER: Vec4 = [2, 3, 1, 0];

/** GL 4.5 §11.1.3.5. Fixed function acts as if the unit were off, which leaves the fragment white. */
export function incompleteColor({ probe: { lookup, sampler } }: View): Vec4 {
  if (lookup.stage === "fixed") return [1, 1, 1, 1];
  return lookup.fn === "gather" ? vec4(() => (sampler !== "shadow" && lookup.component === 3 ? 1 : 0)) : [0, 0, 0, 1];
}

/** A seamless corner is the mean of its three neighbours, as recommended. */
function valueAt(view: View, address: TexelAddress, ref: number): Vec4 {
  if (!view.seamless) return filterInput(view, storedTexel(view, address), ref);
  const values = resolveSeams(view, address).map((each) => filterInput(view, storedTexel(view, each), ref));
  return values.length === 1
    ? values[0]
    : vec4((channel) => (values[0][channel] + values[1][channel] + values[2][channel]) / 3);
}

/** Every texel that counts towards a filtered lookup, weighted over both levels. */
export function weightedTaps(view: View, point: Point, location: Location): Tap[] {
  const { filter, level, fraction } = selectLevels(view, lodOf(view, point, location));
  const taps = tapsOf(view, location, level, filter, 1 - fraction);
  if (fraction > 0) taps.push(...tapsOf(view, location, level + 1, filter, fraction));
  return taps.filter((tap) => tap.weight > 0);
}

function filtered(view: View, point: Point): Vec4 {
  const location = locate(view, point);
  const taps = weightedTaps(view, point, location);
  const values = taps.map((tap) => valueAt(view, tap, location.ref));
  const mode = view.parameters.TEXTURE_REDUCTION_MODE_ARB;
  return vec4((channel) => {
    if (mode !== "WEIGHTED_AVERAGE_ARB")
      return (mode === "MIN" ? Math.min : Math.max)(...values.map((value) => value[channel]));
    let sum = 0;
    for (let at = 0; at < taps.length; at++) sum += taps[at].weight * values[at][channel];
    return sum;
  });
}

/** The stored component, or constant, that a gather collects. */
export function gatheredSource(view: View, map: ChannelMap): number {
  return map[view.compares ? 0 : (view.probe.lookup.component ?? 0)];
}

function gathered(view: View, point: Point, map: ChannelMap): Vec4 {
  const location = locate(view, point);
  const taps = tapsOf(view, location, view.base, "LINEAR");
  const source = gatheredSource(view, map);
  return vec4((channel) =>
    source < ZERO ? valueAt(view, taps[GATHER_ORDER[channel]], location.ref)[source] : source - ZERO,
  );
}

/** The texel that texelFetch names, unless that is out of range. GL 4.5 §11.1.3.2. */
export function fetchedAddress(view: View, point: Point): TexelAddress | undefined {
  const { axes, layered } = view.shape;
  const level = view.base + (point.lod ?? 0);
  if (level < view.base || level > view.last) return undefined;
  const index = point.coord.slice(0, axes).map((along, axis) => along + (view.probe.lookup.offset?.[axis] ?? 0));
  const layer = layered ? point.coord[axes] : 0;
  const { size } = imageOf(view, level);
  const isInside =
    index.every((along, axis) => along >= 0 && along < size[axis]) && layer >= 0 && layer < layerCount(view);
  return isInside ? { level, face: 0, layer, index } : undefined;
}

/** WebGL 2 §6.12 defines a fetch out of range, and its tests hold browsers to that for x and y. */
export function fetchesZero(view: View, point: Point): boolean {
  const { fn, offset } = view.probe.lookup;
  if (fn !== "fetch" || has(view.profile, "native") || fetchedAddress(view, point)) return false;
  const firstTexel = point.coord.map((along, axis) => (axis < 2 ? -(offset?.[axis] ?? 0) : along));
  return fetchedAddress(view, { ...point, coord: firstTexel }) !== undefined;
}

/** textureSize, padded with zeros. GL 4.5 §11.1.3.4. */
function sizeOf(view: View, point: Point): Vec4 {
  const level = view.base + (point.lod ?? 0);
  if (level < view.base || level > view.last) return UNDEFINED;
  const { axes, layered } = view.shape;
  const { size, border } = imageOf(view, level);
  // Whether an image border counts is said nowhere.
  if (border > 0 && has(view.profile, "compat")) return UNDEFINED;
  return vec4((axis) => (axis < axes ? size[axis] : axis === axes && layered ? layerCount(view) : 0));
}

/** The specification's ideal result for one point of a probe. */
export function golden(view: View, point: Point, map: ChannelMap = channelMaps(view)[0]): Vec4 {
  if (view.undefinedBecause) return UNDEFINED;
  if (view.incomplete) return incompleteColor(view);
  switch (view.probe.lookup.fn) {
    case "size":
      return sizeOf(view, point);
    case "gather":
      return gathered(view, point, map);
    case "fetch": {
      const address = fetchedAddress(view, point);
      if (address) return applyMap(map, valueAt(view, address, 0));
      return fetchesZero(view, point) ? [0, 0, 0, 0] : UNDEFINED;
    }
    default:
      return applyMap(map, filtered(view, point));
  }
}

export function goldenImage(view: View): Vec4[] {
  const [map] = channelMaps(view);
  return view.probe.points.map((point) => golden(view, point, map));
}
