import { lineAt, lineError, quoted } from "./file-error.js";

export const NESTING_LIMIT = 64;

/** The keys and indices that lead from the top of a document to one value. */
export type JsonPath = readonly (string | number)[];

const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;

/**
 * Checks the syntax of a JSON text, and tells `visit` where each value starts. `JSON.parse` cannot do this job: it
 * often gives no position, keeps the last of two equal keys in silence, and has no nesting limit.
 */
export function scanJson(text: string, file: string, visit?: (path: JsonPath, offset: number) => void): void {
  const path: (string | number)[] = [];
  let at = 0;

  function fail(cause: string): never {
    throw lineError(file, lineAt(text, at), cause);
  }

  function expected(what: string): never {
    if (at >= text.length) fail(`expected ${what}, but the file ends. It may have been cut short.`);
    if (text[at] === "/" || text[at] === "#") fail("JSON does not allow comments.");
    fail(`expected ${what}, found ${quoted(text.slice(at, at + 20).split("\n")[0])}.`);
  }

  function peek(): string {
    while (text[at] === " " || text[at] === "\n" || text[at] === "\t" || text[at] === "\r") at++;
    return text[at];
  }

  function take(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  }

  function string(): void {
    for (at++; text.charCodeAt(at) !== QUOTE; ) {
      const code = text.charCodeAt(at);
      if (code === BACKSLASH) {
        if (!take(ESCAPE)) fail("a backslash in a string must be doubled. Paths may use / instead.");
      } else if (code >= SPACE) at++;
      else if (at >= text.length) expected("a closing quote");
      else fail("a string is not closed, or holds a control character.");
    }
    at++;
  }

  function key(seen: Set<string>): string {
    if (peek() !== '"') expected("a key in double quotes");
    const start = at;
    string();
    const raw = text.slice(start + 1, at - 1);
    const name: string = raw.includes("\\") ? JSON.parse(`"${raw}"`) : raw;
    if (seen.has(name)) fail(`the key ${quoted(name)} appears twice in one object. Keep one.`);
    seen.add(name);
    if (peek() !== ":") expected('":"');
    at++;
    return name;
  }

  function members(close: "]" | "}"): void {
    if (path.length >= NESTING_LIMIT) fail(`nested deeper than the limit of ${NESTING_LIMIT} levels.`);
    const seen = close === "}" ? new Set<string>() : undefined;
    at++;
    for (let index = 0; peek() !== close; index++) {
      if (index > 0) {
        if (text[at] !== ",") expected(`"," or "${close}"`);
        const comma = at++;
        if (peek() === close) {
          at = comma;
          fail(`JSON does not allow a comma before "${close}".`);
        }
      }
      path.push(seen ? key(seen) : index);
      value();
      path.pop();
    }
    at++;
  }

  function value(): void {
    const first = peek();
    visit?.(path, at);
    if (first === "{") members("}");
    else if (first === "[") members("]");
    else if (first === '"') string();
    else if (!take(LITERAL)) expected("a JSON value");
  }

  if (peek() === undefined) fail("the file is empty.");
  value();
  if (peek() !== undefined) expected("the end of the file");
}
