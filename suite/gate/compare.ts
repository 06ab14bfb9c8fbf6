import { signaturesAgree } from "../judge/signature.js";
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
import { HEAP_CHECKS } from "./coverage.js";
import { internalErrorsOf } from "./notices.js";

/** Starts the message of a case that the user's own list kept from running. Such a skip says nothing of the driver. */
export const SKIPPED_BY_LIST = "Listed in --skips";

export interface GateOptions {
  readonly baseline?: Baseline;
  readonly baselinePath?: string;
  readonly flakes: readonly RegExp[];
  /** Whether the suite has such a case, selected for this run or not. */
  readonly isKnownId: (id: string) => boolean;
  readonly newer?: ReadonlySet<string>;
  readonly corrected?: ReadonlySet<string>;
}

export function isSkippedByList(result: CaseResult): boolean {
  return result.status === "skip" && result.message.startsWith(SKIPPED_BY_LIST);
}

/** Which case a leak or a stale cache strikes depends on --jobs and --shard, so the bug is known by its kind. */
function isKnownHistory({ status, history }: CaseResult, { statuses, records }: Baseline): boolean {
  if (!history) return false;
  for (const [id, listed] of statuses) {
    const needs = records.get(id)?.needs;
    if (listed !== status || needs === undefined || needs === HEAP_CHECKS) continue;
    if (needs === history.needs || needs === "some" || history.needs === "some") return true;
  }
  return false;
}

/** Whether a status that differs from the baseline's is one that the same bug may give. */
function isSameBug(result: CaseResult, baseline: Baseline): boolean {
  const [listed, record] = [baseline.statuses.get(result.id), baseline.records.get(result.id)];
  if (isKnownHistory(result, baseline)) return true;
  if (!listed || !isFailure(listed)) return false;
  // What the case does by itself was not recorded.
  if (record?.needs && record.needs !== HEAP_CHECKS) return !result.termination && result.status !== "skip";
  // Without heap checks, such a case fails or crashes by luck.
  const corruptsHeap = record ? record.needs === HEAP_CHECKS : result.termination?.corruptsHeap === true;
  return corruptsHeap && isFailure(result.status);
}

export function changeOf(result: CaseResult, baseline: Baseline | undefined): Change | undefined {
  const { id, status, signature } = result;
  if (isSkippedByList(result) || result.internalError || (baseline && isSameBug(result, baseline))) return undefined;
  const record = baseline?.records.get(id);
  const expected = baseline?.statuses.get(id) ?? (record && !record.skipped ? "pass" : undefined);
  const failsOtherwise = status === expected && record?.how && signature && !signaturesAgree(record.how, signature);
  const kind = failsOtherwise ? "changed-failure" : kindOfChange(expected, status);
  return kind && { id, kind, ...(expected && { expected }), actual: status };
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
  const corrected: Change[] = [];
  const flaky: string[] = [];
  const newer: string[] = [];
  for (const result of cases.toSorted(byId)) {
    const { id } = result;
    const change = changeOf(result, baseline);
    // A case that fails once and crashes once is unsteady, but it is broken either way.
    const unexpectedOnEveryTry = change && (!result.flaky || changeOf({ ...result, status: result.flaky }, baseline));
    if (options.newer?.has(id) && !result.history) newer.push(id);
    else if (change && options.corrected?.has(id)) corrected.push(change);
    else if (unexpectedOnEveryTry && !flakes.some((pattern) => pattern.test(id))) changes.push(change);
    else if (change || result.flaky) flaky.push(id);
  }
  return {
    ...(baselinePath !== undefined && { baseline: baselinePath }),
    changes,
    stale: [...(baseline?.statuses.keys() ?? [])].filter((id) => !isKnownId(id)).sort(),
    flaky,
    ...(newer.length > 0 && { newer }),
    ...(corrected.length > 0 && { corrected }),
  };
}

/**
 * 0: nothing unexpected. 1: unexpected results. 2: nothing was judged, texproof itself went wrong, or the run stopped
 * early with no verdict.
 */
export function exitCodeOf(results: RunResults): 0 | 1 | 2 {
  const { cases, gate, incomplete } = results;
  if (cases.every((result) => result.status === "skip") || internalErrorsOf(results).length > 0) return 2;
  if (gate.changes.length > 0 || gate.lost?.length) return 1;
  return incomplete === undefined ? 0 : 2;
}
