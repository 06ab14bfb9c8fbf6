// Frames of the wire protocol: docs/wire-protocol.md.
import { crc32 } from "node:zlib";

export const PROTOCOL_VERSION = 1;
export const HEADER_SIZE = 20;
/** The largest payload in either direction. A host may state a lower limit. */
export const FRAME_LIMIT = 4 * 1024 * 1024;
export const FRAME = { open: 1, opened: 2, refused: 3, calls: 4, reply: 5, failure: 6 } as const;

/** Its first byte is not text, which tells a frame from what a driver prints. */
const MAGIC = Buffer.from("\x02TXP", "latin1");
/** Text between two frames beyond this is a program that will never send one. */
const TEXT_LIMIT = 1024 * 1024;

export interface Frame {
  readonly type: number;
  readonly payload: Buffer;
}

/** The other end broke the protocol. */
export class WireError extends Error {
  override readonly name: string = "WireError";
}

export function encodeFrame(type: number, payload: Uint8Array): Buffer {
  const frame = Buffer.allocUnsafe(HEADER_SIZE + payload.length);
  frame.set(MAGIC);
  frame.writeUInt16LE(PROTOCOL_VERSION, 4);
  frame.writeUInt16LE(type, 6);
  frame.writeUInt32LE(payload.length, 8);
  frame.writeUInt32LE(crc32(payload), 12);
  frame.writeUInt32LE(crc32(frame.subarray(0, 16)), 16);
  frame.set(payload, HEADER_SIZE);
  return frame;
}

/** Printable ASCII, UTF-8, the controls from bell to carriage return, and escape. */
function isText(byte: number): boolean {
  return byte >= 0x20 || (byte >= 0x07 && byte <= 0x0d) || byte === 0x1b;
}

function payloadSize(header: Buffer): number {
  if (!header.subarray(0, 4).equals(MAGIC)) {
    throw new WireError("garbled frame: it does not start with texproof's magic number");
  }
  if (header.readUInt32LE(16) !== crc32(header.subarray(0, 16))) {
    throw new WireError("garbled frame: the header's checksum is wrong");
  }
  const version = header.readUInt16LE(4);
  if (version !== PROTOCOL_VERSION) {
    throw new WireError(
      `the host speaks protocol version ${version} and this runner version ${PROTOCOL_VERSION}: ` +
        "rebuild it from this package's host/texproof_host.c",
    );
  }
  const size = header.readUInt32LE(8);
  if (size > FRAME_LIMIT) throw new WireError(`oversized frame: ${size} bytes, and the limit is ${FRAME_LIMIT}`);
  return size;
}

/** Cuts a stream into frames. Text between them, from a driver or a boot loader that shares the link, is passed on. */
export class FrameReader {
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #onText: (text: Buffer) => void;
  #buffered: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterable<Buffer>, onText: (text: Buffer) => void) {
    this.#chunks = chunks[Symbol.asyncIterator]();
    this.#onText = onText;
  }

  /** Undefined when the stream ends between frames. */
  async next(): Promise<Frame | undefined> {
    if (!(await this.#skipText())) return undefined;
    const header = await this.#take(HEADER_SIZE, "header");
    const payload = await this.#take(payloadSize(header), "payload");
    if (header.readUInt32LE(12) !== crc32(payload)) {
      throw new WireError("garbled frame: the payload's checksum is wrong");
    }
    return { type: header.readUInt16LE(6), payload };
  }

  async #skipText(): Promise<boolean> {
    for (let skipped = 0; skipped <= TEXT_LIMIT; ) {
      if (!(await this.#fill(1))) return false;
      const start = this.#buffered.findIndex((byte) => !isText(byte));
      const length = start < 0 ? this.#buffered.length : start;
      if (length > 0) this.#onText(this.#buffered.subarray(0, length));
      this.#buffered = this.#buffered.subarray(length);
      if (start >= 0) return true;
      skipped += length;
    }
    throw new WireError(`garbled frame: over ${TEXT_LIMIT} bytes of text came instead. Is this a texproof host?`);
  }

  async #take(size: number, part: string): Promise<Buffer> {
    if (!(await this.#fill(size))) {
      throw new WireError(`short frame: the link closed after ${this.#buffered.length} of a ${part}'s ${size} bytes`);
    }
    const taken = this.#buffered.subarray(0, size);
    this.#buffered = this.#buffered.subarray(size);
    return taken;
  }

  async #fill(size: number): Promise<boolean> {
    const parts = [this.#buffered];
    let length = this.#buffered.length;
    while (length < size) {
      // A reset is how a crash closes a socket that has unread input.
      const { value } = await this.#chunks.next().catch(() => ({ value: undefined }));
      if (!value) break;
      parts.push(value);
      length += value.length;
    }
    if (parts.length > 1) this.#buffered = Buffer.concat(parts);
    return length >= size;
  }
}
