// A payload is little-endian 32-bit words, and byte runs padded to whole words.
import { endianness } from "node:os";
import type { Data } from "../adapter.js";
import { WireError } from "./frames.js";

/** In place of a size: a null string, or pixels that could not be read. */
const ABSENT = 0xffffffff;

const BIG_ENDIAN = endianness() === "BE";

const padded = (size: number): number => Math.ceil(size / 4) * 4;

/** Converts elements between the wire's byte order and this machine's, in place. */
function reorder(bytes: Buffer, element: number): void {
  if (BIG_ENDIAN && element === 2) bytes.swap16();
  if (BIG_ENDIAN && element === 4) bytes.swap32();
}

export class PayloadWriter {
  #bytes = Buffer.allocUnsafe(4096);
  /** Set it back to take back what was written since. */
  size = 0;

  /** Signed or not. */
  word(value: number): this {
    const at = this.#append(4);
    this.#bytes.writeInt32LE(value | 0, at);
    return this;
  }

  float(value: number): this {
    const at = this.#append(4);
    this.#bytes.writeFloatLE(value, at);
    return this;
  }

  text(value: string): this {
    return this.#run(Buffer.from(`${value}\0`), 1);
  }

  array(data: Data | null): this {
    if (data === null) return this.word(0);
    const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    return this.word(data.BYTES_PER_ELEMENT).#run(bytes, data.BYTES_PER_ELEMENT);
  }

  finish(): Buffer {
    return this.#bytes.subarray(0, this.size);
  }

  #run(bytes: Uint8Array, element: number): this {
    const at = this.word(bytes.length).#append(padded(bytes.length));
    this.#bytes.set(bytes, at);
    this.#bytes.fill(0, at + bytes.length, this.size);
    reorder(this.#bytes.subarray(at, at + bytes.length), element);
    return this;
  }

  #append(size: number): number {
    const at = this.size;
    this.size += size;
    if (this.size > this.#bytes.length) this.#bytes = Buffer.concat([this.#bytes], 2 * this.size);
    return at;
  }
}

export class PayloadReader {
  readonly #bytes: Buffer;
  #cursor = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  word(): number {
    return this.#bytes.readUInt32LE(this.#advance(4));
  }

  signed(): number {
    return this.word() | 0;
  }

  float(): number {
    return this.#bytes.readFloatLE(this.#advance(4));
  }

  text(): string | null {
    const bytes = this.#run();
    if (bytes === null) return null;
    if (bytes.at(-1) !== 0) throw new WireError("garbled frame: a text does not end in a zero byte");
    return bytes.toString("utf8", 0, bytes.length - 1);
  }

  /** In a buffer of their own, so that they are aligned for any element type. */
  pixels(size: number, element: number): Uint8Array | null {
    const bytes = this.#run();
    if (bytes === null) return null;
    if (bytes.length !== size) throw new WireError(`garbled frame: ${bytes.length} bytes of pixels instead of ${size}`);
    const copy = new Uint8Array(bytes);
    reorder(Buffer.from(copy.buffer), element);
    return copy;
  }

  end(): void {
    if (this.#cursor < this.#bytes.length) {
      throw new WireError("garbled frame: its payload goes on after the last value");
    }
  }

  #run(): Buffer | null {
    const size = this.word();
    if (size === ABSENT) return null;
    const at = this.#advance(padded(size));
    return this.#bytes.subarray(at, at + size);
  }

  #advance(size: number): number {
    if (size > this.#bytes.length - this.#cursor) {
      throw new WireError("garbled frame: its payload ends in the middle of a value");
    }
    this.#cursor += size;
    return this.#cursor - size;
  }
}
