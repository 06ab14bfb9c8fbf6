import { deflateSync } from "node:zlib";
import { PNG_SIGNATURE, pngChunk } from "../suite/goldens/encode-png.js";

export interface PngForm {
  readonly width: number;
  readonly height: number;
  readonly colorType: 0 | 2 | 3 | 4 | 6;
  readonly depth: number;
  readonly interlaced?: boolean;
  /** Chunks between the header and the data. */
  readonly chunks?: Record<string, number[]>;
  /** In place of the filtered rows. */
  readonly data?: Uint8Array;
}

// biome-ignore format: a table of first x, first y, and their strides
const ADAM7 = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

/** A PNG of any colour type and depth, which pngjs cannot write. `pixels` holds each pixel's samples. */
export function pngInForm(form: PngForm, pixels: readonly (readonly number[])[]): Buffer {
  const { width, height, colorType, depth, interlaced = false, chunks = {} } = form;
  const bytes: number[] = [];
  for (const [left, top, across, down] of form.data ? [] : interlaced ? ADAM7 : [[0, 0, 1, 1]]) {
    for (let y = top; y < height && left < width; y += down) {
      let bits = "";
      for (let x = left; x < width; x += across)
        bits += pixels[y * width + x].map((sample) => sample.toString(2).padStart(depth, "0")).join("");
      bytes.push(0, ...(bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, "0"), 2)));
    }
  }
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, depth, colorType, 0, 0, Number(interlaced)]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  return Buffer.concat([
    PNG_SIGNATURE,
    pngChunk("IHDR", header),
    ...Object.entries(chunks).map(([type, data]) => pngChunk(type, Uint8Array.from(data))),
    pngChunk("IDAT", deflateSync(form.data ?? Uint8Array.from(bytes))),
    pngChunk("IEND", new Uint8Array()),
  ]);
}

export function inFours(samples: ArrayLike<number>): number[][] {
  return Array.from({ length: samples.length / 4 }, (_, index) => [0, 1, 2, 3].map((at) => samples[4 * index + at]));
}
