import { lineError, quoted } from "../files/file-error.js";
import { readIdList } from "../files/read-text.js";
import { messageOf } from "../user-error.js";
import { fromRustSyntax } from "./rust-regex.js";

/** A `--skips` or `--flakes` list: one regular expression a line, matched anywhere in an id, in any letter case. */
export function readPatterns(path: string): RegExp[] {
  return readIdList(path, "pattern list")
    .split("\n")
    .flatMap((line, index) => {
      const source = patternOf(line);
      return source === "" ? [] : [compile(source, path, index + 1)];
    });
}

/** Case ids hold no space, quote, comma or semicolon, so at the ends of a line those come from a spreadsheet. */
function patternOf(line: string): string {
  const comment = line.search(/(?<![^\s",;])#/);
  const text = comment < 0 ? line : line.slice(0, comment);
  const padding = /[\s",;]/;
  let [start, end] = [0, text.length];
  while (start < end && padding.test(text[start])) start++;
  while (start < end && padding.test(text[end - 1])) end--;
  return text.slice(start, end);
}

function compile(source: string, path: string, line: number): RegExp {
  if (/[\s",;]/.test(source.replace(/\{\d*,\d*\}|\[:\^?\w+:\]/g, "").replace(/\[[^[\]]*\]/g, ""))) {
    const cause = "case ids have no spaces, quotes, commas or semicolons. Write one regular expression a line.";
    throw lineError(path, line, `${quoted(source)} cannot match: ${cause}`);
  }
  try {
    return new RegExp(fromRustSyntax(source), "i");
  } catch (error) {
    const cause = messageOf(error).replace(/^Invalid regular expression: .*: (.*)$/, (_, words: string) =>
      words.toLowerCase(),
    );
    const hint = source.startsWith("*") ? ' For "any text", write ".*".' : "";
    throw lineError(path, line, `${quoted(source)} is not a regular expression: ${cause}.${hint}`);
  }
}
