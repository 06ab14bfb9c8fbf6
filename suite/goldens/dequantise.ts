import { allows } from "../../oracle/bounds/allowed.js";
import { alternatives, gatherAlternatives } from "../../oracle/bounds/alternatives.js";
import { type Blend, blendRange, reaches } from "../../oracle/bounds/blend.js";
import { componentErrors } from "../../oracle/bounds/color-error.js";
import type { Allowance } from "../../oracle/bounds/precision.js";
import type { Box } from "../../oracle/bounds/texel-range.js";
import { clamp, type Vec4, vec4 } from "../../oracle/math.js";
import { gatheredSource, golden } from "../../oracle/sampler/sample.js";
import { applyMap, type ChannelMap, channelMaps, ZERO } from "../../oracle/sampler/swizzle.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import type { Standard } from "../judge/judge.js";
import { readoutFor } from "../lowering/capabilities.js";

/** Finer than any tolerance of the judge. */
const FINEST = 1e-6;
const AS_STORED: ChannelMap = [0, 1, 2, 3];

/** A colour in the goal that a blend reaches, found by halving the goal. */
function colorReached(blend: Blend, goal: Box): Vec4 {
  const hull = blendRange(blend);
  const low = [...vec4((channel) => Math.max(goal.low[channel], hull.low[channel]))];
  const high = [...vec4((channel) => Math.min(goal.high[channel], hull.high[channel]))];
  for (let channel = 0; channel < 4; channel++) {
    const isBounded = Number.isFinite(goal.low[channel]) || Number.isFinite(goal.high[channel]);
    while (isBounded && high[channel] - low[channel] > FINEST * Math.max(1, Math.abs(low[channel]))) {
      const middle = (low[channel] + high[channel]) / 2;
      if (reaches(blend, { low, high: high.with(channel, middle) })) high[channel] = middle;
      else low[channel] = middle;
    }
  }
  return vec4((channel) => (low[channel] + high[channel]) / 2);
}

/** For each legal way to filter that comes near enough to the box, one of its results. */
function* legalColorsNear(view: View, point: Point, box: Box, allowance: Allowance): Generator<Vec4> {
  const errors = componentErrors(view, allowance.readout);
  const isGather = view.probe.lookup.fn === "gather";
  for (const map of channelMaps(view)) {
    const gathered = gatheredSource(view, map);
    if (isGather && gathered >= ZERO) continue;
    const shown = isGather ? AS_STORED : map;
    const [low, high] = [Array(4).fill(-Infinity), Array(4).fill(Infinity)];
    for (const [channel, source] of shown.entries()) {
      if (source >= ZERO) continue;
      // Less than all of the error, so that the halving's remainder cannot carry the result outside.
      const error = 0.99 * errors[isGather ? gathered : source];
      low[source] = Math.max(low[source], box.low[channel] - error);
      high[source] = Math.min(high[source], box.high[channel] + error);
    }
    const goal = { low, high };
    const blends = isGather
      ? gatherAlternatives(view, point, gathered, allowance)
      : alternatives(view, point, allowance);
    for (const blend of blends) if (reaches(blend, goal)) yield applyMap(shown, colorReached(blend, goal));
  }
}

/**
 * A pixel stands for a box of colours, and the judge takes one colour. This is the one in the box with the best verdict,
 * so that an image's rounding never fails a point. Where all of them fail it is `seen`, the pixel's own value.
 */
export function dequantise(
  { capabilities, precision }: Standard,
  view: View,
  point: Point,
  seen: Vec4,
  box: Box,
): Vec4 {
  const ideal = golden(view, point);
  if (ideal.every(Number.isNaN) || box.low.every((low, channel) => low === box.high[channel])) return seen;
  const inBox = (color: Vec4): Vec4 =>
    vec4((channel) =>
      Number.isNaN(color[channel]) ? seen[channel] : clamp(color[channel], box.low[channel], box.high[channel]),
    );
  const readout = readoutFor(capabilities, view.probe.lookup);
  const isFiltered = !view.incomplete && view.probe.lookup.fn !== "size";
  for (const allowance of [
    { ...precision.pass, readout, lenient: false },
    { ...precision.warn, readout, lenient: false },
    { ...precision.warn, readout, lenient: true },
  ]) {
    // The last is for the colours of an incomplete texture, which are whole numbers.
    const plain = [seen, inBox(ideal), inBox(vec4((channel) => Math.round(seen[channel])))];
    const found = plain.find((color) => allows(view, point, color, allowance));
    if (found) return found;
    for (const color of isFiltered ? legalColorsNear(view, point, box, allowance) : [])
      if (allows(view, point, inBox(color), allowance)) return inBox(color);
  }
  // A channel that the image lacks must not look like the culprit.
  return vec4((channel) =>
    box.low[channel] === -Infinity && box.high[channel] === Infinity ? inBox(ideal)[channel] : seen[channel],
  );
}
