import { crc32 } from "node:zlib";
import fc from "fast-check";

const SEED = 20240607;

/** The frame with one word of its header replaced, and the header's checksum made good again. */
export function withHeaderWord(frame: Buffer, offset: number, word: number): Buffer {
  const changed = Buffer.from(frame);
  changed.writeUInt32LE(word, offset);
  changed.writeUInt32LE(crc32(changed.subarray(0, 16)), 16);
  return changed;
}

/** Every proper, non-empty prefix. */
export function truncations(frame: Buffer): Buffer[] {
  return Array.from({ length: frame.length - 1 }, (_, index) => frame.subarray(0, index + 1));
}

/** One copy for each byte, with one of its bits flipped. */
export function bitFlips(frame: Buffer): Buffer[] {
  return [...frame.keys()].map((at) =>
    Buffer.from(frame.map((byte, index) => (index === at ? byte ^ (1 << (at % 8)) : byte))),
  );
}

export function randomBytes(count: number): Buffer[] {
  const bytes = fc.uint8Array({ minLength: 1, maxLength: 200, size: "max" });
  return fc.sample(bytes, { seed: SEED, numRuns: count }).map((array) => Buffer.from(array));
}

/** Copies with a few words replaced, some also cut short. Framed anew, they get past the checksums. */
export function mutations(payload: Buffer, count: number): Buffer[] {
  const edge = fc.constantFrom(-1, -2, -3, -4, 4095, 4096, 16380, 16384, 0x7fffffff, -0x80000000);
  const edit = fc.tuple(fc.nat(payload.length / 4 - 1), fc.oneof(fc.nat(8), fc.nat(200), edge, fc.integer()));
  const length = fc.oneof(fc.nat(payload.length), { arbitrary: fc.constant(payload.length), weight: 4 });
  const recipe = fc.noBias(fc.tuple(fc.array(edit, { minLength: 1, maxLength: 3 }), length));
  return fc.sample(recipe, { seed: SEED, numRuns: count }).map(([edits, kept]) => {
    const changed = Buffer.from(payload);
    for (const [index, word] of edits) changed.writeInt32LE(word, index * 4);
    return changed.subarray(0, kept);
  });
}
