import { stripVTControlCharacters } from "node:util";

/** Text from a driver, without anything that a terminal would obey. Line breaks and tabs stay. */
export function printable(text: string): string {
  return stripVTControlCharacters(text).replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, "");
}

export function printableLine(text: string): string {
  return printable(text).replace(/\s+/g, " ").trim();
}
