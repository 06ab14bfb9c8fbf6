// OPEN and OPENED. Functions are agreed by name and signature, so either end's table may grow.
import { GL_FUNCTIONS } from "../gl-functions.js";
import type { ContextRequest } from "../hooks.js";
import { FRAME_LIMIT } from "./frames.js";
import { PayloadReader, PayloadWriter } from "./payload.js";
import { wireSignature } from "./signatures.js";

export interface Offer {
  readonly frameLimit: number;
  readonly renews: boolean;
  /** The number by which each function that the host has is called. */
  readonly numbers: ReadonlyMap<string, number>;
}

export function encodeOpen(request: ContextRequest): Buffer {
  const functions = Object.entries(GL_FUNCTIONS);
  const writer = new PayloadWriter();
  for (const word of [...request, functions.length]) writer.word(word);
  for (const [name, signature] of functions) writer.text(name).text(wireSignature(signature));
  return writer.finish();
}

export function decodeOpened(payload: Buffer): Offer {
  const reader = new PayloadReader(payload);
  const frameLimit = Math.min(reader.word(), FRAME_LIMIT);
  const renews = reader.word() !== 0;
  const numbers = new Map<string, number>();
  for (const [number, name] of Object.keys(GL_FUNCTIONS).entries()) {
    if (reader.word() !== 0) numbers.set(name, number);
  }
  reader.end();
  return { frameLimit, renews, numbers };
}
