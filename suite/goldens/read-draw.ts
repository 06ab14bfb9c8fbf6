import { existsSync } from "node:fs";
import type { Box } from "../../oracle/bounds/texel-range.js";
import { type Interval, type Vec4, vec4 } from "../../oracle/math.js";
import type { View } from "../../oracle/state/view.js";
import { listOf, satisfying } from "../files/json-shape.js";
import { JsonValueError, readJsonAs } from "../files/read-json.js";
import { MEBIBYTE } from "../files/read-text.js";
import { judgePoints, type Standard } from "../judge/judge.js";
import { tupleText } from "../judge/wording.js";
import { readoutFor } from "../lowering/capabilities.js";
import { UserError } from "../user-error.js";
import { dequantise } from "./dequantise.js";
import { type Frame, frameOf } from "./picture.js";
import { type Pixels, readPng } from "./read-png.js";

/** What a user's files say that one probe gave. */
export interface Draw {
  /** RGBA for each point. */
  readonly colors: readonly number[];
  readonly hasAlpha: boolean;
  /** Points fail, and none would with the rows in the opposite order. */
  readonly isUpsideDown: boolean;
}

const ANY_VALUE: Interval = [-Infinity, Infinity];

/** The values that a sample may stand for: it may have been rounded either way, and clamped at the ends. */
function valuesBehind(share: number, bits: number, [low, high]: Interval): Interval {
  if (bits === 0) return ANY_VALUE;
  // With so few bits a whole step would accept nearly anything. Such files come from lossless optimisers.
  const error = (bits < 4 ? 0.5 : 1) / (2 ** bits - 1);
  const valueAt = (part: number): number => low + part * (high - low);
  return [share === 0 ? -Infinity : valueAt(share - error), share === 1 ? Infinity : valueAt(share + error)];
}

function pixelColors(standard: Standard, view: View, { ranges }: Frame, { shares, bits }: Pixels): number[] {
  const { sampler, lookup, points } = view.probe;
  const isWhole = sampler === "int" || sampler === "uint" || lookup.fn === "size";
  const isWindow = readoutFor(standard.capabilities, lookup).encoding === "unorm";
  const span = ranges[0][1] - ranges[0][0];
  // The judge itself allows for a window's 8 bits, and an integer that fits the sample is not rounded at all.
  const isExact = bits.map((count) => (isWindow ? count >= 8 : isWhole && span < 2 ** count));
  return points.flatMap((point, index) => {
    const seen: Vec4 = vec4((channel) => {
      const value = ranges[channel][0] + shares[4 * index + channel] * span;
      return isWhole ? Math.round(value) : value;
    });
    const bounds = seen.map((value, channel) =>
      isExact[channel] ? [value, value] : valuesBehind(shares[4 * index + channel], bits[channel], ranges[channel]),
    );
    const box: Box = { low: bounds.map(([low]) => low), high: bounds.map(([, high]) => high) };
    return dequantise(standard, view, point, seen, box);
  });
}

function flipped({ width, height }: Frame, pixels: Pixels): Pixels {
  const stride = 4 * width;
  const from = (at: number): number => (height - 1 - Math.floor(at / stride)) * stride + (at % stride);
  return { ...pixels, shares: pixels.shares.map((_, at) => pixels.shares[from(at)]) };
}

const valuesShape = listOf(
  satisfying(
    "four numbers",
    (value) =>
      Array.isArray(value) && value.length === 4 && value.every((part) => part === null || Number.isFinite(part)),
  ),
);

/** They must agree with the PNG, or a golden's values that were left beside a user's image would pass for it. */
function exactColors(path: string, count: number, { ranges }: Frame, { shares, bits }: Pixels): number[] {
  const convert = (value: unknown): (number | null)[] => {
    valuesShape(value, []);
    const { length } = value as unknown[];
    if (length !== count) throw new JsonValueError([], `it has ${length} points, and the draw has ${count}.`);
    return (value as (number | null)[][]).flat();
  };
  const values = readJsonAs(path, "values file", convert, MEBIBYTE);
  const differing = values.findIndex((value, at) => {
    // An 8-bit step, since the PNG may be no more than a preview.
    const [low, high] = valuesBehind(shares[at], Math.min(bits[at % 4], 8), ranges[at % 4]);
    return value !== null && (value < low - 1e-6 || value > high + 1e-6);
  });
  const colors = values.map((value) => value ?? Number.NaN);
  if (differing < 0) return colors;
  const point = differing >> 2;
  throw new UserError(
    `${path} disagrees with the PNG beside it: point ${point} is ${tupleText(colors.slice(4 * point, 4 * point + 4))}. If it is the golden's, delete it.`,
  );
}

/** Reads the image of a probe, and the exact values beside it if there are any. */
export function readDraw(standard: Standard, view: View, paths: { png: string; values: string }): Draw {
  const frame = frameOf(standard.capabilities, view);
  const pixels = readPng(paths.png, frame);
  const isExact = existsSync(paths.values);
  const colors = isExact
    ? exactColors(paths.values, view.probe.points.length, frame, pixels)
    : pixelColors(standard, view, frame, pixels);
  const fails = (some: readonly number[]): boolean => judgePoints(standard, view, some, true).includes("fail");
  return {
    colors,
    hasAlpha: isExact || pixels.bits[3] > 0,
    isUpsideDown:
      frame.height > 1 && fails(colors) && !fails(pixelColors(standard, view, frame, flipped(frame, pixels))),
  };
}
