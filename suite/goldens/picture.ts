import { clamp, type Interval } from "../../oracle/math.js";
import type { View } from "../../oracle/state/view.js";
import type { Step } from "../../oracle/steps.js";
import { displayRange } from "../judge/describe.js";
import { type Capabilities, readoutFor } from "../lowering/capabilities.js";
import { encodePng } from "./encode-png.js";

/** Values in their own units, laid out as an image. */
export interface Picture {
  readonly width: number;
  readonly height: number;
  /** For each channel, the values that a PNG stores as 0 and as its largest sample. */
  readonly ranges: readonly Interval[];
  /** RGBA, top row first; NaN where undefined. The last row may be short. */
  readonly values: readonly number[];
}

export type Frame = Omit<Picture, "values">;

/** Part of the file format: changing it gives every image that users have rendered the wrong size. */
export const COLUMNS = 8;
export const VALUES_SUFFIX = ".values.json";

/** One pixel for each point. A draw into the window is clamped to [0, 1], whatever the texture holds. */
export function frameOf(capabilities: Capabilities, view: View): Frame {
  const { points, lookup } = view.probe;
  const range: Interval = readoutFor(capabilities, lookup).encoding === "unorm" ? [0, 1] : displayRange(view);
  return {
    width: Math.min(points.length, COLUMNS),
    height: Math.ceil(points.length / COLUMNS),
    ranges: [range, range, range, range],
  };
}

/** The name of each probe's image, without a suffix, by the index of its step. */
export function imageNames(id: string, steps: readonly Step[]): Map<number, string> {
  const probes = steps.flatMap((step, index) => (step.op === "probe" ? [index] : []));
  return new Map(probes.map((index, draw) => [index, probes.length === 1 ? id : `${id}.draw${draw + 1}`]));
}

/** Nine decimals: the last bits of `pow` and `log2` differ between JavaScript engines, and must not reach a file. */
export function settled(value: number): number {
  return (Number.isInteger(value) ? value : Math.round(value * 1e9) / 1e9) + 0;
}

function share(value: number, [low, high]: Interval): number {
  return (value - low) / (high - low);
}

/** Samples from 0 to `largest`. What is undefined, and the rest of the last row, is 0. */
export function samplesOf({ width, height, ranges, values }: Picture, largest: number = 255): Uint16Array {
  const samples = new Uint16Array(4 * width * height);
  for (const [at, value] of values.entries())
    samples[at] = Math.round(largest * clamp(share(value, ranges[at % 4]), 0, 1));
  return samples;
}

export function pngOf(picture: Picture): Buffer {
  return encodePng(picture.width, picture.height, Uint8Array.from(samplesOf(picture)));
}

/** Whether the 8-bit PNG loses nothing. */
export function fitsEightBits({ ranges, values }: Picture): boolean {
  return values.every((value, at) => {
    const [low, high] = ranges[at % 4];
    const sample = clamp(Math.round(255 * share(value, [low, high])), 0, 255);
    return Math.abs(low + ((high - low) * sample) / 255 - value) < 1e-8;
  });
}

/** A JSON list with RGBA for each pixel. JSON writes NaN as null. */
export function valuesText({ values }: Picture): string {
  const pixels = Array.from({ length: values.length / 4 }, (_, index) => values.slice(4 * index, 4 * index + 4));
  return jsonLines(pixels);
}

/** A JSON list with one item a line, which suits grep and diff. */
export function jsonLines(items: readonly unknown[]): string {
  return `[\n${items.map((item) => JSON.stringify(item)).join(",\n")}\n]\n`;
}
