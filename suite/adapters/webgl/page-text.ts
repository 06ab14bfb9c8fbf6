// Batches and replies cross to and from the page as one string each, because the browsers' protocols walk a
// structure value by value. It is JSON, with tags for what JSON lacks: typed arrays, NaN, infinities and -0.

const VIEWS = { Uint8Array, Int8Array, Uint16Array, Int16Array, Uint32Array, Int32Array, Float32Array };

interface Tagged {
  readonly $: keyof typeof VIEWS | "number";
  readonly text: string;
}

/** What recent browsers add to `Uint8Array`. */
interface NativeBase64 {
  readonly toBase64?: () => string;
  readonly fromBase64?: (text: string) => Uint8Array;
}

/** Few enough bytes to pass as the arguments of one call. */
const CHUNK = 8192;

function toBase64(bytes: Uint8Array & NativeBase64): string {
  if (bytes.toBase64) return bytes.toBase64();
  if (globalThis.Buffer) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("base64");
  let binary = "";
  for (let at = 0; at < bytes.length; at += CHUNK) binary += String.fromCharCode(...bytes.subarray(at, at + CHUNK));
  return btoa(binary);
}

function fromBase64(text: string): Uint8Array {
  const { fromBase64: native } = Uint8Array as NativeBase64;
  if (native) return native(text);
  if (globalThis.Buffer) return Buffer.from(text, "base64");
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

function tag(value: unknown): unknown {
  if (typeof value === "number") {
    if (Object.is(value, -0)) return { $: "number", text: "-0" };
    return Number.isFinite(value) ? value : { $: "number", text: String(value) };
  }
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(tag);
  if (ArrayBuffer.isView(value)) {
    const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    return { $: (value as Uint8Array)[Symbol.toStringTag], text: toBase64(bytes) };
  }
  return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, tag(entry)]));
}

function untag(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(untag);
  if (!("$" in value)) return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key, untag(entry)]));
  const { $: type, text } = value as Tagged;
  // The copy has a buffer to itself, which decoded bytes need not have.
  return type === "number" ? Number(text) : new VIEWS[type](new Uint8Array(fromBase64(text)).buffer);
}

export function toPageText(value: unknown): string {
  return JSON.stringify(tag(value));
}

export function fromPageText<Value>(text: string): Value {
  return untag(JSON.parse(text)) as Value;
}
