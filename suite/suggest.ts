/** The candidate that `word` is most likely a slip for, in any letter case. Undefined when none is close. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const typed = word.trim().toLowerCase();
  if (typed === "") return undefined;
  let bound = Math.min(Math.max(1, Math.round(typed.length / 3)), 8);
  let closest: string | undefined;
  let completion: string | undefined;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    if (known === typed) return candidate;
    if (known.startsWith(typed) && /[-._]/.test(known[typed.length])) completion ??= candidate;
    // Case ids share long beginnings, which add nothing to the distance.
    let shared = 0;
    while (shared < typed.length && typed[shared] === known[shared]) shared++;
    const distance = editDistance(typed.slice(shared), known.slice(shared), bound);
    if (distance <= bound) {
      closest = candidate;
      bound = distance - 1;
    }
  }
  // "gl-4.5" is short for "gl-4.5-core", though "gl-1.5" is fewer edits away.
  return completion ?? closest;
}

/** A sentence to append to a message, with its leading space; or nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  const suggestion = nearest(word, candidates);
  return suggestion === undefined ? "" : ` Did you mean "${suggestion}"?`;
}

/** Insertions, deletions, replacements and swaps of neighbours. Gives up, with Infinity, once past `bound`. */
function editDistance(a: string, b: string, bound: number): number {
  if (Math.abs(a.length - b.length) > bound) return Infinity;
  let older = new Array<number>(b.length + 1).fill(0);
  let previous = older.map((_, j) => j);
  let row = older.slice();
  for (let i = 1; i <= a.length; i++) {
    row[0] = i;
    let least = i;
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
      least = Math.min(least, row[j]);
    }
    if (least > bound) return Infinity;
    [older, previous, row] = [previous, row, older];
  }
  return previous[b.length];
}
