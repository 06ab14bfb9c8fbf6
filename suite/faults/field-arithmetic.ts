import { has } from "../../oracle/gl/profile.js";
import { clamp, frac, type Vec4, vec4 } from "../../oracle/math.js";
import { locate } from "../../oracle/sampler/coordinates.js";
import { lodOf, selectLevels } from "../../oracle/sampler/lod.js";
import { golden } from "../../oracle/sampler/sample.js";
import { isFiltered } from "../../oracle/state/completeness.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import type { DrawEffect } from "./conditions.js";
import { isDrawable, mainLevel, movePoints, moveTexels, paint } from "./draw-edits.js";
import { type Entry, inDraws } from "./field-entry.js";

interface Weights {
  /** The weight of the second level, from the right one. */
  readonly level?: (fraction: number) => number;
  /** Where LINEAR reads, in texels, from the right place. */
  readonly texels?: (at: number) => number;
}

function reweighted(view: View, point: Point, weights: Weights): Vec4 {
  const { filter, level, fraction } = selectLevels(view, lodOf(view, point, locate(view, point)));
  const onLevel = (base: number): Vec4 => {
    const parameters = { ...view.parameters, TEXTURE_MIN_FILTER: filter, TEXTURE_MAG_FILTER: filter };
    const moved = weights.texels && filter === "LINEAR" ? moveTexels(view, point, base, weights.texels) : point;
    return golden({ ...view, base, last: base, parameters }, moved);
  };
  const first = onLevel(level);
  if (fraction === 0) return first;
  const [second, weight] = [onLevel(level + 1), weights.level?.(fraction) ?? fraction];
  return vec4((channel) => first[channel] + weight * (second[channel] - first[channel]));
}

function withWeights(weights: Weights): DrawEffect["edit"] {
  return (draw) => {
    const { view } = draw;
    const { fn } = view.probe.lookup;
    const blends = weights.level
      ? view.parameters.TEXTURE_MIN_FILTER.endsWith("MIPMAP_LINEAR")
      : isFiltered(view.parameters);
    return blends && isDrawable(view) && fn !== "gather" && fn !== "fetch"
      ? paint(draw, (point) => reweighted(view, point, weights))
      : undefined;
  };
}

/** The curve of llvmpipe in Mesa 18, which blends only in the middle half of each step. */
const squeezed = (fraction: number): number => clamp(2 * fraction - 0.5, 0, 1);

/** Mistakes in the arithmetic of weights and indices. */
export const ARITHMETIC_FAULTS: readonly Entry[] = [
  [
    inDraws(
      "level_weight_squeezed",
      "filter.mipmap-linear",
      "two levels were blended only round the middle between them",
      withWeights({ level: squeezed }),
    ),
  ],
  [
    inDraws(
      "linear_weights_squeezed",
      "filter.linear",
      "LINEAR blended only round the middle between two texels",
      withWeights({ texels: (at) => Math.floor(at - 0.5) + squeezed(frac(at - 0.5)) + 0.5 }),
    ),
  ],
  [
    inDraws(
      "linear_without_half_texel",
      "filter.linear",
      "LINEAR left out the half texel, and so read that much too far",
      withWeights({ texels: (at) => at + 0.5 }),
    ),
  ],
  [
    inDraws("index_truncated", "wrap.repeat", "a texel index below zero were cut off, not rounded down", (draw) =>
      movePoints(draw, (point, view) =>
        locate(view, point).position.some((at) => at < 0)
          ? moveTexels(view, point, mainLevel(view, point), (at) => (at < 0 ? at + 1 : at))
          : undefined,
      ),
    ),
  ],
  [
    inDraws("fetch_clamped", "lookup.fetch-outside", "texelFetch clamped x and y to the image", (draw) => {
      const { view, probe, index } = draw;
      if (probe.lookup.fn !== "fetch" || probe.lookup.offset || !isDrawable(view)) return undefined;
      const points = probe.points.map((point) => {
        const size = view.images[view.base + (point.lod ?? 0)]?.[0]?.size ?? [1, 1];
        return { ...point, coord: point.coord.map((at, axis) => (axis < 2 ? clamp(at, 0, size[axis] - 1) : at)) };
      });
      return { index, step: { ...probe, points } };
    }),
    (profile) => has(profile, "modern") && !has(profile, "native"),
  ],
];
