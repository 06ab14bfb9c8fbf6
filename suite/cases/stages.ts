// A case's points are hard only for the stages that it is about. For the others they lie where any sampler that works
// at all gives the same answer, so that one bug fails the cases of one topic.
import type { Filter } from "../../oracle/gl/parameters.js";

/**
 * | Stage       | In a case about it                          | In any other                |
 * | ----------- | ------------------------------------------- | --------------------------- |
 * | `filter`    | NEAREST and LINEAR differ, by a weight of ½ | Texel centres               |
 * | `position`  | Anywhere in a texel, with any weight        | As `filter` says            |
 * | `wrap`      | On both sides of the image, and far off     | Just past its far edge      |
 * | `lod`       | Any λ                                       | A whole λ                   |
 * | `layer`     | Between the layers and beyond them          | On a layer                  |
 * | `reference` | Equal to a depth, next to it, beyond [0, 1] | Between two depths          |
 */
export const STAGES = ["filter", "position", "wrap", "lod", "layer", "reference"] as const;
export type Stage = (typeof STAGES)[number];

/** Places within a texel. 0.08 is further from its edge than coarse precision reaches, and 0.02 than fine precision. */
const FRACTIONS = [0.3, 0.92, 0.08, 0.72, 0.42, 0.98, 0.6, 0.02, 0.81];
/** Well inside a texel, on its own level and on the next finer one. */
const OFF_CENTRE = [5 / 16, 11 / 16];
/** On a texel's edge and at its centre. A gather is in doubt at the centre. */
const TELLING_FRACTIONS = { NEAREST: OFF_CENTRE, LINEAR: [0, 0.5] };

/** How a point's texels are read. */
export interface Reading {
  readonly filter: Filter | "gather";
  readonly blendsLevels: boolean;
}

/** The places within a texel that a point may take. */
export function fractionsFor(about: readonly Stage[], { filter, blendsLevels }: Reading): readonly number[] {
  if (about.includes("position")) return FRACTIONS;
  if (filter === "gather") return [0];
  // A centre is an edge on the finer level, where NEAREST could pick either side.
  return about.includes("filter") || (blendsLevels && filter === "NEAREST") ? TELLING_FRACTIONS[filter] : [0.5];
}

export function layersFor(about: readonly Stage[]): readonly number[] {
  return about.includes("layer") ? [0, 1.41, 0.59, 2, -0.8, 0.41, 1.59, 7.2, 1, 2.7, 0.5] : [0, 1, 2, 1, 2];
}

/** Exactly 0 and 1 meet depths that are, and those beyond show the clamp. Undefined stands for one between two depths. */
export function referencesFor(about: readonly Stage[]): readonly (number | undefined)[] {
  return about.includes("reference")
    ? [0, undefined, 1, undefined, -0.5, undefined, 1.5, undefined, undefined]
    : [undefined];
}
