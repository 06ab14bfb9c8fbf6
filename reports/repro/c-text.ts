// Values and text as C source.
import { withOctalEscapes } from "../shell-words.js";
import { floatDigits } from "./source-text.js";

/** Text that can neither end its comment, nor join the next line to it through a backslash or trigraph. */
export function commentText(text: string): string {
  return text
    .replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, "$& ")
    .replace(/\\\s*$/, "\\.")
    .trimEnd();
}

export function stringLiteral(text: string): string {
  const escaped = text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n");
  return `"${withOctalEscapes(escaped).replace(/\?(?=\?)/g, "?\\")}"`;
}

export function doubleLiteral(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "NAN" : `${value < 0 ? "-" : ""}INFINITY`;
  return Math.abs(value) > 2 ** 53 ? value.toExponential() : `${value}`;
}

export function floatLiteral(value: number): string {
  const exact = Math.fround(value);
  if (!Number.isFinite(exact)) return doubleLiteral(exact);
  const digits = floatDigits(exact);
  if (/[.e]/.test(digits)) return `${digits}f`;
  return digits === "-0" || Math.abs(exact) > 2 ** 24 ? `${digits}.0f` : digits;
}
