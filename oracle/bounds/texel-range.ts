import { isInteger, valueRange } from "../gl/formats.js";
import { WRAP_NAMES, WRAPS } from "../gl/parameters.js";
import { has } from "../gl/profile.js";
import { clamp, type Interval, type Vec4, vec4 } from "../math.js";
import { effectiveRef, passes } from "../sampler/compare.js";
import { decodeSrgb } from "../sampler/srgb.js";
import { resolveSeams, storedTexel, type TexelAddress } from "../sampler/texels.js";
import type { View } from "../state/view.js";
import type { Allowance } from "./precision.js";

/** Least and greatest value of each component. */
export interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

/** Large enough to reach any value through any weight that counts, and finite so that a zero weight cancels it. */
const VAST = 1e30;
export const ANYTHING: Box = { low: vec4(() => -VAST), high: vec4(() => VAST) };

export function hullOf(boxes: readonly Box[]): Box {
  const low = [...boxes[0].low];
  const high = [...boxes[0].high];
  for (const box of boxes) {
    for (let channel = 0; channel < 4; channel++) {
      low[channel] = Math.min(low[channel], box.low[channel]);
      high[channel] = Math.max(high[channel], box.high[channel]);
    }
  }
  return { low, high };
}

export function decodedBox({ low, high }: Box): Box {
  const decoded = (values: readonly number[]): Vec4 =>
    vec4((channel) => (channel < 3 ? decodeSrgb(values[channel]) : values[3]));
  return { low: decoded(low), high: decoded(high) };
}

/**
 * Whether a border channel that the version clamps to the format's range may be anything, with a warning. Khronos
 * removed that clamp from GL (bug 14442), and excludes the ES tests of it for integer and stencil formats.
 */
export function isClampContested({ profile, parameters, format, border, stencil }: View, channel: number): boolean {
  const isClamped =
    !Number.isNaN(border[channel]) && border[channel] !== parameters.TEXTURE_BORDER_COLOR.values[channel];
  return isClamped && (has(profile, "desktop") || stencil || isInteger(format));
}

/** The border may be converted to the texture's format, and be rounded either way. */
function borderBox(view: View, { lenient }: Allowance): Box {
  const { format, border, stencil } = view;
  const isOpen = (channel: number): boolean =>
    Number.isNaN(border[channel]) || (lenient && isClampContested(view, channel));
  const [least, most] = valueRange(format);
  const error = (channel: number): number => {
    if (stencil || isInteger(format)) return 0;
    // A shared exponent rounds every channel as coarsely as the largest.
    const scale =
      format.numeric === "float" ? Math.max(...border.filter(Number.isFinite).map(Math.abs), 0) : most - least;
    return scale / (2 ** format.bits[channel] - 1);
  };
  const end = (sign: number): Vec4 =>
    vec4((channel) => (isOpen(channel) ? sign * VAST : border[channel] + sign * error(channel)));
  return { low: end(-1), high: end(1) };
}

/** The results that a comparison may have, given that fixed-point depth is exact only at 0 and 1. */
function comparedBox(view: View, depth: number, ref: number, { readout }: Allowance): Box {
  if (Number.isNaN(depth)) return ANYTHING;
  const quantum = view.format.numeric === "float" ? 0 : 2 ** -15;
  const rounded = (value: number, sign: number): number =>
    value === 0 || value === 1 ? value : value + sign * quantum;
  const drift =
    readout.interpolated || view.probe.lookup.proj ? readout.coordinateError * Math.max(1, Math.abs(ref)) : 0;
  const refs: Interval = [rounded(effectiveRef(view, ref - drift), -1), rounded(effectiveRef(view, ref + drift), 1)];
  const depths: Interval = [rounded(depth, -1), rounded(depth, 1)];
  const func = view.parameters.TEXTURE_COMPARE_FUNC;
  const results = [passes(func, refs[0], depths[1]), passes(func, refs[1], depths[0])];
  if (refs[0] <= depths[1] && depths[0] <= refs[1]) results.push(passes(func, 0, 0));
  return { low: [Number(results.every(Boolean)), 0, 0, 0], high: [Number(results.some(Boolean)), 0, 0, 0] };
}

/** Where sRGB is decoded: before filtering as preferred, or after either stage of it. GL 4.5 §8.24. */
export type Decoding = "texel" | "level" | "result";

/** What stays the same while one point's alternatives are listed. */
export interface Reading {
  readonly view: View;
  readonly allowance: Allowance;
  readonly ref: number;
  readonly decoding: Decoding;
  /** No text says whether the border of an sRGB texture is decoded. */
  readonly decodesBorder: boolean;
}

/** Filtering before decoding works in eight bits, with a rounding at each of up to four stages. */
const ENCODED_ERROR = 2 / 255;

export function inputBox({ view, allowance, ref, decoding, decodesBorder }: Reading, texel: Vec4): Box {
  const isBorder = texel === view.border;
  if (view.compares) {
    const isOpen = isBorder && allowance.lenient && isClampContested(view, 0);
    return comparedBox(view, isOpen ? Number.NaN : texel[0], ref, allowance);
  }
  const box = isBorder ? borderBox(view, allowance) : { low: texel, high: texel };
  if (!view.decodesSrgb || (isBorder && !decodesBorder)) return box;
  if (decoding === "texel") return decodedBox(box);
  return { low: box.low.map((value) => value - ENCODED_ERROR), high: box.high.map((value) => value + ENCODED_ERROR) };
}

/** A seamless corner is free, so long as it agrees with three neighbours that agree. GL 4.5 §8.13.1. */
export function texelBox(reading: Reading, address: TexelAddress): Box {
  const { view, allowance } = reading;
  const texels = resolveSeams(view, address).map((each) => storedTexel(view, each));
  if (texels.length === 1) return inputBox(reading, texels[0]);
  const agree = texels.every((texel) => texel.every((value, channel) => value === texels[0][channel]));
  return allowance.lenient && !agree ? ANYTHING : hullOf(texels.map((texel) => inputBox(reading, texel)));
}

export function reachesBorder({ parameters, shape, seamless }: View): boolean {
  return !seamless && WRAP_NAMES.slice(0, shape.axes).some((name) => WRAPS[parameters[name]].border);
}

/** Any blend of any texels of these levels: all that can be said of a filter whose method is free. */
export function levelsBox(reading: Reading, first: number, last: number): Box {
  const { view } = reading;
  const boxes = reachesBorder(view) ? [inputBox(reading, view.border)] : [];
  for (const faces of view.images.slice(clamp(first, view.base, view.last), clamp(last, view.base, view.last) + 1)) {
    for (const texels of (faces ?? []).map((image) => image?.texels ?? [])) {
      for (let at = 0; at < texels.length; at += 4) {
        const isRepeat = at > 0 && [0, 1, 2, 3].every((channel) => texels[at + channel] === texels[at + channel - 4]);
        if (!isRepeat)
          boxes.push(
            inputBox(
              reading,
              vec4((channel) => texels[at + channel]),
            ),
          );
      }
    }
  }
  return hullOf(boxes);
}
