import type { Interval } from "../math.js";
import { type Box, type Decoding, decodedBox } from "./texel-range.js";

/** The texels round a position on one level, first axis fastest, and the range of each axis's weight. */
export interface Patch {
  readonly texels: readonly Box[];
  readonly weights: readonly Interval[];
}

/** One legal way to filter. Its weights are free within their ranges, and all channels share them. */
export interface Blend {
  readonly first: Patch;
  readonly second?: Patch;
  /** The weight of `second`. */
  readonly fraction: Interval;
  readonly decoding: Decoding;
}

export function constantBlend(box: Box): Blend {
  return { first: { texels: [box], weights: [] }, fraction: [0, 0], decoding: "texel" };
}

/** The weighted sum is linear in each weight, so that its extremes lie at the corners of the weights' box. */
function patchRange(texels: readonly Box[], weights: readonly Interval[], from: number): Box {
  if (texels.length === 1) return texels[0];
  const axes = Math.log2(texels.length);
  const low = [Infinity, Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity, -Infinity];
  const shares: number[] = [];
  for (let corner = 0; corner < texels.length; corner++) {
    for (let tap = 0; tap < texels.length; tap++) {
      shares[tap] = 1;
      for (let axis = 0; axis < axes; axis++) {
        const weight = weights[from + axis][(corner >> axis) & 1];
        shares[tap] *= (tap >> axis) & 1 ? weight : 1 - weight;
      }
    }
    for (let channel = 0; channel < 4; channel++) {
      let least = 0;
      let most = 0;
      for (let tap = 0; tap < texels.length; tap++) {
        least += shares[tap] * texels[tap].low[channel];
        most += shares[tap] * texels[tap].high[channel];
      }
      if (least < low[channel]) low[channel] = least;
      if (most > high[channel]) high[channel] = most;
    }
  }
  return { low, high };
}

function allWeights({ first, second, fraction }: Blend): Interval[] {
  return second ? [...first.weights, ...second.weights, fraction] : [...first.weights];
}

/** The range of each channel on its own. */
export function blendRange(blend: Blend, weights: readonly Interval[] = allWeights(blend)): Box {
  const onLevel = (patch: Patch, from: number): Box => {
    const box = patchRange(patch.texels, weights, from);
    return blend.decoding === "level" ? decodedBox(box) : box;
  };
  const first = onLevel(blend.first, 0);
  const box = blend.second
    ? patchRange([first, onLevel(blend.second, blend.first.weights.length)], weights, weights.length - 1)
    : first;
  return blend.decoding === "result" ? decodedBox(box) : box;
}

export function overlaps(box: Box, goal: Box): boolean {
  for (let channel = 0; channel < 4; channel++) {
    if (!(box.low[channel] <= goal.high[channel] && goal.low[channel] <= box.high[channel])) return false;
  }
  return true;
}

/** Weights closer than this give colours far closer than any tolerance. */
const FINEST_WEIGHT = 2 ** -12;
const SEARCH_LIMIT = 4000;

/** Whether one choice of weights puts all four channels in the goal. Halves the weights' box until that is plain. */
export function reaches(blend: Blend, goal: Box): boolean {
  const open = [allWeights(blend)];
  // Running out of steps accepts: a verdict of failure must be proven.
  for (let steps = 0; steps < SEARCH_LIMIT; steps++) {
    const weights = open.pop();
    if (!weights) return false;
    if (!overlaps(blendRange(blend, weights), goal)) continue;
    const widths = weights.map(([low, high]) => high - low);
    const widest = Math.max(0, ...widths);
    const centre = weights.map(([low, high]): Interval => [(low + high) / 2, (low + high) / 2]);
    if (widest < FINEST_WEIGHT || overlaps(blendRange(blend, centre), goal)) return true;
    const axis = widths.indexOf(widest);
    const [low, high] = weights[axis];
    open.push(weights.with(axis, [low, centre[axis][0]]), weights.with(axis, [centre[axis][0], high]));
  }
  return true;
}
