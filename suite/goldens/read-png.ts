import { readFileSync, statSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { fileError } from "../files/file-error.js";
import { MEBIBYTE } from "../files/read-text.js";
import { messageOf, UserError } from "../user-error.js";
import { PNG_SIGNATURE } from "./encode-png.js";

/** A user's PNG, whatever its colour type. */
export interface Pixels {
  /** RGBA from 0 to 1, top row first. */
  readonly shares: Float64Array;
  /** The bits that each channel really has; 0 for an alpha that is absent. */
  readonly bits: readonly number[];
}

interface Dimensions {
  readonly width: number;
  readonly height: number;
}

interface Chunk {
  readonly type: string;
  readonly data: Buffer;
  readonly end: number;
}

/** Ours take under 2 KiB; the rest is room for colour profiles and other metadata. */
const SIZE_LIMIT = 16 * MEBIBYTE;
const LONGEST_SIDE = 4096;
const [GREY, PALETTE, GREY_ALPHA, RGBA] = [0, 3, 4, 6];

function readBytes(path: string): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new UserError(`${path} is not a regular file.`);
    if (stats.size > SIZE_LIMIT)
      throw new UserError(`${path} is larger than the limit of ${SIZE_LIMIT / MEBIBYTE} MiB.`);
    return readFileSync(path);
  } catch (error) {
    throw fileError(`read the image ${path}`, error);
  }
}

function checkHeader(path: string, bytes: Buffer, wanted: Dimensions): void {
  if (bytes.length === 0) throw new UserError(`${path} is empty.`);
  if (!bytes.subarray(0, 8).equals(PNG_SIGNATURE)) throw new UserError(`${path} is not a PNG file.`);
  if (bytes.length < 24 || bytes.toString("latin1", 12, 16) !== "IHDR")
    throw new UserError(`${path} is a damaged PNG: it has no header.`);
  const [width, height] = [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  if (width === wanted.width && height === wanted.height) return;
  const problem = Math.max(width, height) > LONGEST_SIDE ? "is too large, and was not decoded" : "has the wrong size";
  throw new UserError(
    `${path} ${problem}: it is ${width}×${height} pixels, and its golden is ${wanted.width}×${wanted.height}, one pixel for each point.`,
  );
}

function chunksOf(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = PNG_SIGNATURE.length; chunks.at(-1)?.type !== "IEND"; ) {
    const end = at + 12 + (at + 4 <= bytes.length ? bytes.readUInt32BE(at) : 0);
    if (end > bytes.length) throw new Error("it is cut short");
    const type = bytes.toString("latin1", at + 4, at + 8);
    // pngjs would take its size from the last one, which has not been checked.
    if (type === "IHDR" && chunks.length > 0) throw new Error("it has two headers");
    chunks.push({ type, data: bytes.subarray(at + 8, end - 4), end });
    at = end;
  }
  return chunks;
}

/** pngjs inflates an interlaced image without a limit, and pads one that is short. */
function checkDataSize(chunks: readonly Chunk[], { width, height }: Dimensions): void {
  const [depth, colorType] = chunks[0].data.subarray(8);
  const channels = [1, 0, 3, 1, 2, 0, 4][colorType];
  const data = Buffer.concat(chunks.filter(({ type }) => type === "IDAT").map((chunk) => chunk.data));
  // Eight bytes a pixel at most, and in an interlaced image at most one filter byte for each.
  const { length } = inflateSync(data, { maxOutputLength: 9 * width * height });
  if (length < height * (1 + Math.ceil((width * channels * depth) / 8))) throw new Error("it has too few pixels");
}

/** What an sBIT chunk declares, for R, G, B and A. */
function significantBits(chunks: readonly Chunk[], colorType: number): (number | undefined)[] {
  const declared = [...(chunks.find(({ type }) => type === "sBIT")?.data ?? [])];
  return colorType === GREY || colorType === GREY_ALPHA ? [0, 0, 0, 1].map((at) => declared[at]) : declared;
}

function decode(bytes: Buffer, wanted: Dimensions): Pixels {
  const chunks = chunksOf(bytes);
  checkDataSize(chunks, wanted);
  const png = PNG.sync.read(bytes.subarray(0, chunks.at(-1)?.end), { skipRescale: true });
  const colorType: number = png.colorType;
  // A palette's entries have 8 bits, however few its indices have.
  const depth = colorType === PALETTE ? 8 : png.depth;
  const samples = Array.from(png.data);
  // pngjs blackens the colour that tRNS makes transparent.
  const { transColor } = png as { transColor?: number[] };
  for (let at = 0; transColor && at < samples.length; at++)
    if (at % 4 < 3 && samples[at | 3] === 0) samples[at] = transColor[(at % 4) % transColor.length];

  const isWidened = depth === 16 && samples.every((sample) => sample % 257 === 0);
  const declared = significantBits(chunks, colorType);
  const hasAlpha = colorType === GREY_ALPHA || colorType === RGBA || chunks.some(({ type }) => type === "tRNS");
  return {
    shares: Float64Array.from(samples, (sample) => sample / (2 ** depth - 1)),
    bits: [0, 1, 2, 3].map((channel) =>
      channel === 3 && !hasAlpha ? 0 : Math.min(declared[channel] || depth, isWidened ? 8 : depth),
    ),
  };
}

/** Only an image of the wanted size is decoded. Gamma and colour profiles are ignored: samples are data here. */
export function readPng(path: string, wanted: Dimensions): Pixels {
  const bytes = readBytes(path);
  checkHeader(path, bytes, wanted);
  try {
    return decode(bytes, wanted);
  } catch (error) {
    const cause = error instanceof RangeError ? "it holds more data than its header says" : messageOf(error);
    throw new UserError(`${path} is a damaged PNG: ${cause}.`, { cause: error });
  }
}
