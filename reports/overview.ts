// What the terminal, Markdown and JUnit reports all say of a run. Nothing here is escaped yet.
import { exitCodeOf } from "../suite/gate/compare.js";
import { gateNotices, internalErrorsOf } from "../suite/gate/notices.js";
import {
  type CaseResult,
  type Change,
  type RunResults,
  STATUSES,
  type Status,
  topicOf,
} from "../suite/results/results.js";
import { mostlySkipped } from "./mostly-skipped.js";

export type Counts = Record<Status, number>;

const CHANGE_NAMES: Readonly<Record<Change["kind"], string>> = {
  "new-failure": "new failure",
  "changed-failure": "changed failure",
  "unexpected-pass": "unexpected pass",
  "now-skipped": "now skipped",
};

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

export function countStatuses(cases: readonly CaseResult[]): Counts {
  const counts: Counts = { pass: 0, warn: 0, fail: 0, skip: 0, crash: 0, timeout: 0 };
  for (const { status } of cases) counts[status]++;
  return counts;
}

export function groupCases(
  cases: readonly CaseResult[],
  keyOf: (result: CaseResult) => string,
): Map<string, CaseResult[]> {
  const groups = new Map<string, CaseResult[]>();
  for (const result of cases) {
    const group = groups.get(keyOf(result));
    if (group) group.push(result);
    else groups.set(keyOf(result), [result]);
  }
  return groups;
}

export function casesByTopic(cases: readonly CaseResult[]): Map<string, CaseResult[]> {
  return groupCases(cases, (result) => topicOf(result.id));
}

/** Crashes and timeouts get a column only when there are some. */
export function statusColumns(counts: Counts): Status[] {
  return STATUSES.filter((status) => counts[status] > 0 || (status !== "crash" && status !== "timeout"));
}

export function countsText({ cases, seconds }: RunResults): string {
  const counts = countStatuses(cases);
  const parts = statusColumns(counts).map((status) => `${counts[status]} ${status}`);
  return `${plural(cases.length, "case")} in ${seconds.toFixed(1)} s: ${parts.join(", ")}.`;
}

export function verdictText(results: RunResults): string {
  const { cases, gate, incomplete } = results;
  if (exitCodeOf(results) === 0) return "Nothing unexpected.";
  if (exitCodeOf(results) === 1)
    return gate.changes.length > 0
      ? `${plural(gate.changes.length, "unexpected result")}.`
      : "The driver is not what the baseline was made on.";
  if (internalErrorsOf(results).length > 0) return "No verdict: texproof itself went wrong.";
  if (incomplete !== undefined) return "No verdict: the run is incomplete.";
  return cases.length === 0 ? "No verdict: no case was selected." : "No verdict: every case was skipped.";
}

/** What a reader must know before trusting the counts. */
export function noticesOf(results: RunResults): string[] {
  const { driverTested, incomplete, injected, cases } = results;
  const notices: string[] = [];
  if (!driverTested) notices.push("No driver was tested: these results are from texproof's built-in reference.");
  if (incomplete !== undefined) notices.push(`This run is incomplete: ${incomplete}`);
  if (injected !== undefined) notices.push(`The fault ${injected} was injected: failures may not be the driver's.`);
  return [...notices, ...mostlySkipped(cases), ...gateNotices(results)];
}

export function settingsText({ api, target, level, shard }: RunResults): string {
  return `${api} on ${target}, level ${level}${shard ? `, shard ${shard.index}/${shard.count}` : ""}`;
}

export function changeText({ kind, expected, actual }: Change): string {
  if (expected === actual) return "changed failure: it fails in another way than before";
  return `${CHANGE_NAMES[kind]}: expected ${expected ?? "pass"}, got ${actual}`;
}

/** Commonest first. */
export function skipReasons(cases: readonly CaseResult[]): { reason: string; count: number }[] {
  const skipped = cases.filter((result) => result.status === "skip");
  return [...groupCases(skipped, (result) => result.message)]
    .map(([reason, group]) => ({ reason, count: group.length }))
    .sort((a, b) => b.count - a.count);
}
