import { setImmediate as nextTurn } from "node:timers/promises";
import type { Case } from "../cases/family.js";
import { faultsOf } from "../faults/catalogue.js";
import { type Fault, signatureOf } from "../faults/fault.js";
import { type Bench, benchFor, simulate } from "../faults/simulate.js";
import type { Standard } from "../judge/judge.js";
import { type Evidence, explains } from "./evidence.js";

/** A fault of the catalogue, held against a run. */
export interface Hypothesis {
  readonly fault: Fault;
  /** Cases whose every probe and call it accounts for. */
  readonly explained: Set<string>;
  /** Cases that it would make fail, and that failed in another way. */
  misfits: number;
  /** A case that it would make fail, and that passed. */
  refutedBy?: string;
}

export interface Inquiry {
  readonly hypotheses: readonly Hypothesis[];
  /** The cases against which the whole catalogue was tried. */
  readonly searched: ReadonlySet<string>;
  /** False when time ran out before the passing cases had all been consulted. */
  readonly confirmed: boolean;
}

/** Shares of the time: for finding hypotheses, and up to the end of weighing them against the failures. */
const SEARCH_SHARE = 0.3;
const WEIGHING_SHARE = 0.6;
const TURN_EVERY = 64;

function fitting(standard: Standard, bench: Bench, evidence: Evidence, faults: readonly Fault[]): Fault[] {
  const known = new Map<string, boolean>();
  return faults.filter((fault) => {
    const edits = fault.edits(bench.trace);
    if (edits.length === 0) return false;
    const signature = signatureOf(fault, edits);
    // It must predict the failure, and not merely leave the result open.
    if (!known.has(signature))
      known.set(signature, explains(standard, bench, evidence, edits) && simulate(standard, bench, fault) !== "pass");
    return known.get(signature);
  });
}

/** Far apart first, since neighbours tend to fail for one cause. */
function scattered<Item>(items: readonly Item[]): Item[] {
  return items
    .map((item, index) => ({ item, key: (index * 0.618034) % 1 }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** Tries the catalogue on the failures, then holds what fits against the cases that passed. */
export async function inquire(
  standard: Standard,
  evidence: readonly Evidence[],
  passed: readonly Case[],
  budget: { seconds: number; signal?: AbortSignal },
): Promise<Inquiry> {
  const start = performance.now();
  const hasTime = (share: number): boolean =>
    performance.now() - start < 1000 * budget.seconds * share && !budget.signal?.aborted;
  const hypotheses = new Map<Fault, Hypothesis>();
  const searched = new Set<string>();
  if (evidence.length === 0 || !hasTime(1)) return { hypotheses: [], searched, confirmed: false };
  const catalogue = faultsOf(standard.capabilities.profile);
  const ordered = scattered(evidence);

  for (const each of ordered) {
    if (!hasTime(SEARCH_SHARE)) break;
    const bench = benchFor(standard, each.testCase) as Bench;
    if (fitting(standard, bench, each, [...hypotheses.keys()]).length > 0 && searched.size >= 3) continue;
    searched.add(each.testCase.id);
    for (const fault of fitting(standard, bench, each, catalogue))
      if (!hypotheses.has(fault)) hypotheses.set(fault, { fault, explained: new Set(), misfits: 0 });
    await nextTurn();
  }
  // The catalogue's order decides between equals.
  const all = catalogue.flatMap((fault) => hypotheses.get(fault) ?? []);
  const faults = all.map(({ fault }) => fault);

  for (const [index, each] of (all.length > 0 ? ordered : []).entries()) {
    if (!hasTime(WEIGHING_SHARE)) break;
    const bench = benchFor(standard, each.testCase) as Bench;
    const fits = new Set(fitting(standard, bench, each, faults));
    for (const hypothesis of all) {
      if (fits.has(hypothesis.fault)) hypothesis.explained.add(each.testCase.id);
      else if (simulate(standard, bench, hypothesis.fault) === "fail") hypothesis.misfits++;
    }
    if (index % TURN_EVERY === 0) await nextTurn();
  }

  let standing = all;
  for (const [index, testCase] of scattered(passed).entries()) {
    if (standing.length === 0) break;
    if (!hasTime(1)) return { hypotheses: all, searched, confirmed: false };
    const bench = benchFor(standard, testCase);
    for (const hypothesis of standing)
      if (bench && simulate(standard, bench, hypothesis.fault) === "fail") hypothesis.refutedBy = testCase.id;
    standing = standing.filter(({ refutedBy }) => !refutedBy);
    if (index % TURN_EVERY === 0) await nextTurn();
  }
  return { hypotheses: all, searched, confirmed: true };
}
