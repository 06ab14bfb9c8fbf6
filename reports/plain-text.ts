/** Controls, invisible format characters (bidi among them), line separators, and what XML cannot hold. */
const HARMFUL = /(?![\n\t])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\ufffe\uffff]/gu;

/** Text from a driver or a file, safe to print. Line breaks and tabs stay; other controls become visible escapes. */
export function plainText(text: string): string {
  return (
    text
      .replace(/\r\n/g, "\n")
      .replace(HARMFUL, visibleEscape)
      // CI runners obey "::name::" at the start of a line, and "##[name]" or "##vso[name]" anywhere in one.
      .replace(/^([^\S\n]*):(?=:)/gm, "$1\\x3a")
      .replace(/##(vso)?\[/gi, "##$1\\x5b")
  );
}

/** As `plainText`, on one line of about `limit` characters at most. */
export function plainLine(text: string, limit: number = 300): string {
  const line = text.replace(/[\t\n\r ]+/g, " ").trim();
  return plainText(line.length > limit ? `${line.slice(0, limit).replace(/\p{Cs}$/u, "")}...` : line);
}

function visibleEscape(character: string): string {
  const digits = (character.codePointAt(0) ?? 0).toString(16);
  return digits.length <= 2 ? `\\x${digits.padStart(2, "0")}` : `\\u{${digits}}`;
}
