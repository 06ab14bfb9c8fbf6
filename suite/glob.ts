/** Whether a whole text fits a pattern in which `*` is any run of characters and `?` is one. Linear in practice. */
export function matchesGlob(pattern: string, text: string): boolean {
  let [inPattern, inText, lastStar, resumeAt] = [0, 0, -1, 0];
  while (inText < text.length) {
    if (pattern[inPattern] === "*") [lastStar, resumeAt] = [inPattern++, inText];
    else if (pattern[inPattern] === "?" || pattern[inPattern] === text[inText])
      [inPattern, inText] = [inPattern + 1, inText + 1];
    else if (lastStar >= 0) [inPattern, inText] = [lastStar + 1, ++resumeAt];
    else return false;
  }
  return [...pattern.slice(inPattern)].every((character) => character === "*");
}

/** As `--filter` matches: a glob, or the name of a group such as `wrap.2d`. */
export function matchesFilter(pattern: string, id: string): boolean {
  return id.startsWith(`${pattern}.`) || matchesGlob(pattern, id);
}
