import { byId } from "../results/order.js";
import {
  type CaseResult,
  type Change,
  type GateOutcome,
  isFailure,
  type RunResults,
  type Status,
} from "../results/results.js";
import type { Baseline } from "./baseline.js";

/** Starts the message of a case that the user's own list kept from running. Such a skip says nothing of the driver. */
export const SKIPPED_BY_LIST = "Listed in --skips";

export interface GateOptions {
  readonly baseline?: Baseline;
  readonly baselinePath?: string;
  readonly flakes: readonly RegExp[];
  /** Whether the suite has such a case, selected for this run or not. */
  readonly isKnownId: (id: string) => boolean;
}

export function isSkippedByList(result: CaseResult): boolean {
  return result.status === "skip" && result.message.startsWith(SKIPPED_BY_LIST);
}

export function changeOf(result: CaseResult, baseline: Baseline | undefined): Change | undefined {
  if (isSkippedByList(result)) return undefined;
  const expected = baseline?.statuses.get(result.id);
  const kind = kindOfChange(expected, result.status);
  return kind && { id: result.id, kind, ...(expected && { expected }), actual: result.status };
}

function kindOfChange(expected: Status | undefined, actual: Status): Change["kind"] | undefined {
  if (actual === expected) return undefined;
  if (isFailure(actual)) return expected && isFailure(expected) ? "changed-failure" : "new-failure";
  if (expected === undefined) return undefined;
  if (actual === "skip") return "now-skipped";
  return expected === "pass" || expected === "warn" ? undefined : "unexpected-pass";
}

export function gateOutcome(cases: readonly CaseResult[], options: GateOptions): GateOutcome {
  const { baseline, baselinePath, flakes, isKnownId } = options;
  const changes: Change[] = [];
  const flaky: string[] = [];
  for (const result of cases.toSorted(byId)) {
    const change = changeOf(result, baseline);
    // A case that fails once and crashes once is unsteady, but it is broken either way.
    const unexpectedOnEveryTry = change && (!result.flaky || changeOf({ ...result, status: result.flaky }, baseline));
    if (unexpectedOnEveryTry && !flakes.some((pattern) => pattern.test(result.id))) changes.push(change);
    else if (change || result.flaky) flaky.push(result.id);
  }
  const stale = [...(baseline?.statuses.keys() ?? [])].filter((id) => !isKnownId(id)).sort();
  return { ...(baselinePath !== undefined && { baseline: baselinePath }), changes, stale, flaky };
}

/** 0: nothing unexpected. 1: unexpected results. 2: nothing was judged, or the run stopped early with no verdict. */
export function exitCodeOf(results: RunResults): 0 | 1 | 2 {
  if (results.cases.every((result) => result.status === "skip")) return 2;
  if (results.gate.changes.length > 0) return 1;
  return results.incomplete === undefined ? 0 : 2;
}
