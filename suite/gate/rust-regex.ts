// deqp-runner's lists are in the syntax of Rust's regex crate. JavaScript takes much of it for plain letters.

/** As they go inside brackets. Case ids are ASCII. */
const CLASSES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    alnum: "0-9a-z",
    alpha: "a-z",
    ascii: "\\x00-\\x7f",
    blank: " \\t",
    cntrl: "\\x00-\\x1f\\x7f",
    digit: "0-9",
    graph: "!-~",
    lower: "a-z",
    print: " -~",
    punct: "!-/:-@\\[-`{-~",
    space: "\\s",
    upper: "a-z",
    word: "\\w",
    xdigit: "0-9a-f",
  }),
);

const ANCHORS: ReadonlyMap<string, string> = new Map(
  Object.entries({ "\\A": "^", "\\z": "$", "\\Z": "$", "\\<": "\\b(?=\\w)", "\\>": "\\b(?<=\\w)" }),
);

const ESCAPE = String.raw`\\[pP](?:\{[^}]*\}|.)|\\[xuU]\{[^}]*\}|\\b\{[a-z-]+\}|\\.`;
const POSIX_CLASS = String.raw`\[:\^?\w+:\]`;
const BRACKETS = String.raw`\[\^?\]?(?:${POSIX_CLASS}|\\.|[^\]\\])*\]`;
const OUTSIDE = new RegExp(String.raw`${BRACKETS}|${ESCAPE}|\(\?P<|\(\?[a-zA-Z-]+[:)]`, "g");
const INSIDE = new RegExp(String.raw`${POSIX_CLASS}|${ESCAPE}|\[|&&|--|~~`, "g");

function unsupported(piece: string): never {
  throw new SyntaxError(`texproof does not read ${piece}`);
}

/** Escapes of digits and punctuation, and of these letters, mean the same in both. */
function plainEscape(piece: string): string {
  return /^\\(?:[^a-zA-Z]|[bBdDfknrsStuvwWx])$/.test(piece) ? piece : unsupported(piece);
}

function insideBrackets(piece: string): string {
  if (piece.startsWith("\\")) return plainEscape(piece);
  const [, negated, name] = /^\[:(\^?)(\w+):\]$/.exec(piece) ?? [];
  const members = CLASSES.get(name) ?? unsupported(`${piece} inside brackets`);
  if (!negated) return members;
  const others = [...Array(128).keys()].filter(
    (code) => !new RegExp(`[${members}]`, "i").test(String.fromCharCode(code)),
  );
  return others.map((code) => `\\x${code.toString(16).padStart(2, "0")}`).join("");
}

function translated(piece: string): string {
  if (piece === "(?P<") return "(?<";
  // Ids are one line of ASCII and match in any letter case, so only the flag x would change anything.
  if (piece.startsWith("(")) return piece.includes("x") ? unsupported(piece) : piece.endsWith(":") ? "(?:" : "";
  if (!piece.startsWith("[")) return ANCHORS.get(piece) ?? plainEscape(piece);
  if (/^\[:\w+:\]$/.test(piece)) throw new SyntaxError(`a class needs two pairs of brackets, as in [${piece}]`);
  return `[${piece.slice(1, -1).replace(INSIDE, insideBrackets)}]`;
}

/** Throws a `SyntaxError` for what has no translation, so that no pattern silently matches nothing. */
export function fromRustSyntax(source: string): string {
  return source.replace(OUTSIDE, translated);
}
