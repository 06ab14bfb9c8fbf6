import type { CaseResult } from "../suite/results/results.js";

const MOST_NAMED = 3;
/** In a smaller selection the list of skips is short enough to read. */
const FEWEST_CASES = 20;

/** What a skipped case waits for. Nothing, if the user chose to skip it. */
function wantOf({ lacks, message }: CaseResult): string | undefined {
  return lacks ?? /^needs (.+)/.exec(message)?.[1];
}

/** A notice, when most cases were skipped, with the few things that would let the most of them run. */
export function mostlySkipped(cases: readonly CaseResult[]): string[] {
  const skipped = cases.filter(({ status }) => status === "skip");
  if (cases.length < FEWEST_CASES || 2 * skipped.length <= cases.length) return [];
  const counts = new Map<string, number>();
  for (const want of skipped.map(wantOf)) if (want) counts.set(want, (counts.get(want) ?? 0) + 1);
  const wants = [...counts].sort((a, b) => b[1] - a[1]).slice(0, MOST_NAMED);
  const advice = wants.map(([want, count]) => `${count} wait for ${want}`).join("; ");
  return [
    `Most cases were skipped: only ${cases.length - skipped.length} of ${cases.length} ran.${advice && ` ${advice}.`}`,
  ];
}
