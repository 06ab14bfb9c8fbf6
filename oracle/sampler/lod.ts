import { type Filter, usesMipmaps } from "../gl/parameters.js";
import { since } from "../gl/profile.js";
import { clamp, frac } from "../math.js";
import type { View } from "../state/view.js";
import type { Point } from "../steps.js";
import { type Location, texelsPerUnit } from "./coordinates.js";

/** A derivative in texels of the base level. */
export function inTexels(view: View, derivative: readonly number[]): number[] {
  return derivative.map((change, axis) => change * texelsPerUnit(view, view.base, axis));
}

function length(vector: readonly number[]): number {
  return Math.sqrt(vector.reduce((sum, part) => sum + part * part, 0));
}

/** ρ. GL 4.5 §8.14.1. */
export function scale(view: View, { dx, dy }: Location): number {
  return Math.max(length(inTexels(view, dx)), length(inTexels(view, dy)));
}

/** λ base where the lookup gives it, or has no derivatives to take it from. GL 4.5 §11.1.3.5. */
export function explicitLod({ probe: { lookup } }: View, point: Point): number | undefined {
  if (lookup.fn === "lod") return point.lod ?? 0;
  return lookup.stage === "vertex" && lookup.fn !== "grad" ? 0 : undefined;
}

/** The biases of the texture or sampler, of the unit, and of the shader. */
export function biasTerms(view: View, point: Point): number[] {
  return [view.parameters.TEXTURE_LOD_BIAS, view.unitBias, view.probe.lookup.fn === "bias" ? (point.lod ?? 0) : 0];
}

export function clampBias({ profile }: View, bias: number): number {
  return clamp(bias, -profile.limits.maxLodBias, profile.limits.maxLodBias);
}

/** λ. GL 4.5 §8.14.1. */
export function lodOf(view: View, point: Point, location: Location): number {
  const lodBase = explicitLod(view, point) ?? Math.log2(scale(view, location));
  const bias = clampBias(
    view,
    biasTerms(view, point).reduce((sum, term) => sum + term),
  );
  return clamp(lodBase + bias, view.parameters.TEXTURE_MIN_LOD, view.parameters.TEXTURE_MAX_LOD);
}

/** The values that c may have, the λ up to which a texture is magnified; the ideal first. GL 2.1 §3.8.9. */
export function switchOvers({ profile, parameters }: View): number[] {
  if (parameters.TEXTURE_MAG_FILTER !== "LINEAR" || !parameters.TEXTURE_MIN_FILTER.startsWith("NEAREST_MIPMAP"))
    return [0];
  if (since(profile, 46, 30)) return [0];
  // The older texts have 0.5, but Khronos made it a choice (bug 4392), then 0 (bug 9997), which dEQP expects in ES 2.0.
  return since(profile, 30) ? [0, 0.5] : [0.5, 0];
}

/** One or two levels, and the filter within each. */
export interface LevelChoice {
  readonly magnified: boolean;
  readonly filter: Filter;
  readonly level: number;
  /** The weight of the next level. */
  readonly fraction: number;
}

/** GL 4.5 §8.14.3 and §8.15. */
export function selectLevels(view: View, lod: number, switchOver: number = switchOvers(view)[0]): LevelChoice {
  const { base, last } = view;
  const { TEXTURE_MAG_FILTER: mag, TEXTURE_MIN_FILTER: min } = view.parameters;
  if (lod <= switchOver) return { magnified: true, filter: mag, level: base, fraction: 0 };
  const filter = min.startsWith("NEAREST") ? "NEAREST" : "LINEAR";
  if (!usesMipmaps(min)) return { magnified: false, filter, level: base, fraction: 0 };
  if (base + lod >= last) return { magnified: false, filter, level: last, fraction: 0 };
  if (min.endsWith("NEAREST")) return { magnified: false, filter, level: Math.ceil(base + lod + 0.5) - 1, fraction: 0 };
  return { magnified: false, filter, level: Math.floor(base + lod), fraction: frac(lod) };
}
