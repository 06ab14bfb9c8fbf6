import { FORMATS, type Format, type FormatName, hasDepth, hasStencil, isInteger, valueRange } from "../gl/formats.js";
import { faceCount, mipSize, SHAPES } from "../gl/targets.js";
import { clamp, frac, range, type Size } from "../math.js";
import type { UploadStep } from "../steps.js";

export interface Image {
  readonly format: FormatName;
  /** Without the image border. */
  readonly size: Size;
  readonly border: number;
  /** With the image border, on the filtered axes. */
  readonly extent: Size;
  /**
   * Four values a texel, x running fastest. Luminance, intensity and depth are in the first, stencil in the second.
   * Absent where the specification leaves the content to the implementation.
   */
  readonly texels?: Float64Array;
}

export interface PlacedImage {
  readonly level: number;
  readonly face: number;
  readonly image: Image;
}

/**
 * How far each channel moves round the unit circle for one step in x, y, z, face, level and seed. Each is far from 0
 * and 1, so that neighbours differ plainly in every channel, and no two rows are alike, so that a colour names its texel.
 */
const STRIDES = [
  [0.38197, 0.27513, 0.56984, 0.43426, 0.70821, 0.31831],
  [0.29289, 0.58579, 0.35355, 0.68233, 0.41421, 0.54369],
  [0.56714, 0.36788, 0.73205, 0.30103, 0.60653, 0.44721],
  [0.67315, 0.45216, 0.26795, 0.57722, 0.33772, 0.64575],
];

/** Gives the nearest value that a channel stores exactly, so that no upload rounds. */
function rounderFor(format: Format, channel: number): (value: number) => number {
  const isStencil = channel === 1 && hasStencil(format);
  const [low, high] = isStencil ? [0, 255] : valueRange(format);
  // Depths are multiples of 1/255, which 16, 24 and 32 bits all hold.
  const bits = hasDepth(format) ? 8 : format.bits[channel];
  const fractions =
    format.numeric === "float" ? 2 ** Math.min(bits - 2, 8) : 2 ** (format.numeric === "snorm" ? bits - 1 : bits) - 1;
  const steps = isStencil || isInteger(format) ? 1 : fractions;
  return (value) => Math.round(clamp(value, low, high) * steps) / steps;
}

/** Gives a channel's value at each phase from 0 to 1. */
function patternFor(format: Format, channel: number): (phase: number) => number {
  if (channel === 1 && hasStencil(format)) return (phase) => 16 + 224 * phase;
  // Some depths are exactly 0 and 1, the only fixed-point values with which equality is certain.
  if (hasDepth(format)) return (phase) => 1.6 * phase - 0.3;
  // The ends stay free for borders, ZERO, ONE and the colours of incomplete textures.
  const [low, high] = valueRange(format);
  return (phase) => low + (high - low) * (0.08 + 0.84 * phase);
}

function fill(step: UploadStep, [width, height, depth]: Size, level: number, face: number): Float64Array {
  const format = FORMATS[step.format];
  const { texels: given, color, seed = 0 } = step;
  const texels = new Float64Array(4 * width * height * depth);
  for (const [channel, [x, y, z, byFace, byLevel, bySeed]] of STRIDES.entries()) {
    const [rounded, patternAt] = [rounderFor(format, channel), patternFor(format, channel)];
    for (let index = 0; index < width * height * depth; index++) {
      const row = Math.floor(index / width);
      const place = x * (index % width) + y * (row % height) + z * Math.floor(row / height);
      const phase = frac(0.23 * channel + place + byFace * face + byLevel * level + bySeed * seed);
      const at = 4 * index + channel;
      texels[at] = rounded(given?.[at] ?? color?.[channel] ?? patternAt(phase));
    }
  }
  return texels;
}

function makeImages(step: UploadStep): PlacedImage[] {
  const shape = SHAPES[step.target];
  const { format, border = 0, level: first = 0, levels = 1 } = step;
  const faces = step.face === undefined ? range(0, faceCount(shape) - 1) : [step.face];
  return range(first, first + levels - 1).flatMap((level) => {
    const size = level === first ? step.size : mipSize(shape, step.size, level - first);
    const along = (axis: number): number => size[axis] + (axis < shape.axes ? 2 * border : 0);
    const extent: Size = [along(0), along(1), along(2)];
    return faces.map((face) => ({
      level,
      face,
      image: { format, size, border, extent, texels: fill(step, extent, level, face) },
    }));
  });
}

// Most cases upload one of a few textures.
const recent = new Map<string, PlacedImage[]>();
const RECENT_LIMIT = 400;

/** The images that a step defines. They are shared: never write to them. */
export function imagesOf(step: UploadStep): readonly PlacedImage[] {
  if (step.texels) return makeImages(step);
  const key = [
    step.target,
    step.format,
    step.size,
    step.level,
    step.levels,
    step.face,
    step.border,
    step.seed,
    step.color,
  ].join(" ");
  let images = recent.get(key);
  if (!images) {
    if (recent.size >= RECENT_LIMIT) recent.clear();
    images = makeImages(step);
    recent.set(key, images);
  }
  return images;
}

/** A level that GL generated from `base`. The filter is free, so only an image of one colour has a known result. */
export function derivedImage(base: Image, size: Size, extent: Size): Image {
  const source = base.texels;
  const isFlat = source?.every((value, at) => value === source[at % 4]);
  const count = 4 * extent[0] * extent[1] * extent[2];
  const texels = source && isFlat ? Float64Array.from({ length: count }, (_, at) => source[at % 4]) : undefined;
  return { ...base, size, extent, texels };
}
