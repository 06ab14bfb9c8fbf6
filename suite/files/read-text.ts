import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { UserError } from "../user-error.js";
import { fileError, lineAt, lineError } from "./file-error.js";

export const MEBIBYTE = 2 ** 20;
export const TEXT_SIZE_LIMIT = 32 * MEBIBYTE;

/**
 * As `readText`, for a list of case ids. Those are ASCII, so a line that is not UTF-8 is read as Windows-1252:
 * a wrong guess can only touch a comment.
 */
export function readIdList(path: string, what: string): string {
  const bytes = readBytes(path, what, TEXT_SIZE_LIMIT);
  if (encodingOf(bytes) !== "utf-8" || isUtf8(bytes)) return decode(bytes, path, what);
  const legacy = new TextDecoder("windows-1252");
  const lines = bytes
    .toString("latin1")
    .split("\n")
    .map((line) => Buffer.from(line, "latin1"))
    .map((line) => (isUtf8(line) ? line.toString() : legacy.decode(line)));
  return decode(Buffer.from(lines.join("\n")), path, what);
}

/** The text of a user's file, with no byte-order mark and with "\n" line ends. `what` is a noun, such as "baseline". */
export function readText(path: string, what: string, sizeLimit: number = TEXT_SIZE_LIMIT): string {
  return decode(readBytes(path, what, sizeLimit), path, what);
}

function decode(bytes: Buffer, path: string, what: string): string {
  const encoding = encodingOf(bytes);
  const text = withPlainLineEnds(new TextDecoder(encoding).decode(bytes));
  if (text.includes("\0")) {
    throw new UserError(`Cannot read the ${what} ${path}: it is a binary file. Save it as UTF-8 or UTF-16 text.`);
  }
  if (encoding === "utf-8" ? !isUtf8(bytes) : bytes.length % 2 === 1) {
    // A legacy code page is not marked in the file, so any choice of one would be a guess.
    const cause = `this line is not valid ${encoding.toUpperCase()}. Save the ${what} as UTF-8.`;
    throw lineError(path, lineAt(text, text.indexOf("\ufffd")), cause);
  }
  return text;
}

function withPlainLineEnds(text: string): string {
  // Joining files leaves a byte-order mark at the start of each part.
  return text.replace(/\r{1,2}\n|\r/g, "\n").replace(/^\ufeff+/gm, "");
}

function readBytes(path: string, what: string, sizeLimit: number): Buffer {
  const refusal = (cause: string): UserError => new UserError(`Cannot read the ${what} ${path}: ${cause}.`);
  const tooLarge = `it is larger than the limit of ${sizeLimit / MEBIBYTE} MiB`;
  let file: number | undefined;
  try {
    file = openSync(path, "r");
    const stats = fstatSync(file);
    if (stats.isDirectory()) throw refusal("it is a folder");
    if (stats.size > sizeLimit) throw refusal(tooLarge);
    // A pipe has no size in advance, so the limit is applied while reading too.
    const chunks: Buffer[] = [];
    for (let total = 0; total <= sizeLimit; ) {
      const chunk = Buffer.allocUnsafe(stats.isFile() ? MEBIBYTE : 65536);
      const length = readSync(file, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw refusal(tooLarge);
  } catch (error) {
    throw fileError(`read the ${what} ${path}`, error);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function encodingOf(bytes: Buffer): "utf-8" | "utf-16le" | "utf-16be" {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Our files are mostly ASCII, which in UTF-16 has a zero in every other byte.
  const pairs = Math.min(bytes.length >> 1, 2048);
  const zeros = [0, 0];
  for (let i = 0; i < pairs * 2; i++) if (bytes[i] === 0) zeros[i % 2]++;
  if (zeros[1] > pairs / 2) return "utf-16le";
  return zeros[0] > pairs / 2 ? "utf-16be" : "utf-8";
}
