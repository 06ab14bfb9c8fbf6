import { lineAt, lineError } from "./file-error.js";
import { readText } from "./read-text.js";
import { type JsonPath, scanJson } from "./scan-json.js";

/** A value that is well-formed JSON but not what its place calls for. */
export class JsonValueError extends Error {
  readonly path: JsonPath;

  constructor(path: JsonPath, message: string) {
    super(message);
    this.path = [...path];
  }
}

export function readJson(path: string, what: string): unknown {
  return readJsonAs(path, what, (value) => value);
}

/** Reads a JSON file through `convert`, and gives any `JsonValueError` that it throws a file and line. */
export function readJsonAs<T>(path: string, what: string, convert: (value: unknown) => T, sizeLimit?: number): T {
  const text = readText(path, what, sizeLimit);
  scanJson(text, path);
  try {
    return convert(JSON.parse(text));
  } catch (error) {
    if (!(error instanceof JsonValueError)) throw error;
    throw lineError(path, lineOfValue(text, path, error.path), error.message);
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** As in JavaScript: `cases[3].status`. */
export function pathText(path: JsonPath): string {
  const text = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`)).join("");
  return text.replace(/^\./, "") || "the top level";
}

/** For a value that is absent, the line of the nearest one that encloses it. */
function lineOfValue(text: string, file: string, wanted: JsonPath): number {
  let found = 0;
  scanJson(text, file, (path, offset) => {
    if (path.every((step, depth) => step === wanted[depth])) found = offset;
  });
  return lineAt(text, found);
}
