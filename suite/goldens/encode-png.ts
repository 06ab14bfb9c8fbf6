import { crc32 } from "node:zlib";

export const PNG_SIGNATURE: Buffer = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const LONGEST_BLOCK = 0xffff;
const ADLER_MODULUS = 65521;

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

export function pngChunk(type: string, data: Uint8Array): Buffer {
  const body = Buffer.concat([Buffer.from(type, "latin1"), data]);
  return Buffer.concat([word(data.length), body, word(crc32(body))]);
}

function adler32(data: Uint8Array): number {
  let [sum, sumOfSums] = [1, 0];
  for (const byte of data) {
    sum = (sum + byte) % ADLER_MODULUS;
    sumOfSums = (sumOfSums + sum) % ADLER_MODULUS;
  }
  return sumOfSums * 0x10000 + sum;
}

/** A zlib stream of uncompressed blocks. RFC 1950, and RFC 1951 §3.2.4. */
function storedStream(data: Uint8Array): Buffer {
  const parts: Uint8Array[] = [Uint8Array.of(0x78, 0x01)];
  for (let at = 0; at < data.length; at += LONGEST_BLOCK) {
    const block = data.subarray(at, at + LONGEST_BLOCK);
    const { length } = block;
    parts.push(Uint8Array.of(Number(at + length === data.length), length, length >> 8, ~length, ~length >> 8), block);
  }
  return Buffer.concat([...parts, word(adler32(data))]);
}

/** 8-bit RGBA. It is uncompressed unless asked, since zlib's output differs between its builds. */
export function encodePng(
  width: number,
  height: number,
  rgba: Uint8Array,
  compress: (data: Uint8Array) => Buffer = storedStream,
): Buffer {
  const stride = 4 * width;
  // Each row starts with its filter type, which stays 0.
  const rows = new Uint8Array((stride + 1) * height);
  for (let y = 0; y < height; y++) rows.set(rgba.subarray(y * stride, (y + 1) * stride), y * (stride + 1) + 1);
  return Buffer.concat([
    PNG_SIGNATURE,
    pngChunk("IHDR", Buffer.concat([word(width), word(height), Uint8Array.of(8, 6, 0, 0, 0)])),
    pngChunk("IDAT", compress(rows)),
    pngChunk("IEND", new Uint8Array()),
  ]);
}
