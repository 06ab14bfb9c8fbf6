import { type CaseResult, isFailure, type RuleInfo, type Status } from "../../../suite/results/results.js";
import type { StoredRun } from "../../command-line.js";
import { type ListedFinding, listFindings } from "../../findings.js";
import { href, type Route } from "./route.js";

/** A run with the look-ups that the views need. */
export interface Run extends StoredRun {
  readonly findings: readonly ListedFinding[];
  /** Its place among compared runs, from 1. Absent in the report of a single run. */
  readonly number?: number;
  readonly caseById: ReadonlyMap<string, CaseResult>;
  readonly ruleById: ReadonlyMap<string, RuleInfo>;
}

export function indexRuns(runs: readonly StoredRun[]): Run[] {
  return runs.map((run, index) => ({
    ...run,
    findings: listFindings(run),
    number: runs.length > 1 ? index + 1 : undefined,
    caseById: new Map(run.cases.map((result) => [result.id, result])),
    ruleById: new Map(run.rules.map((rule) => [rule.id, rule])),
  }));
}

export function hrefIn(run: Run, route: Route): string {
  return href({ ...route, run: run.number?.toString() });
}

/** Worst first. */
export function severity(status: Status): number {
  return isFailure(status) ? 0 : 1 + ["warn", "pass", "skip"].indexOf(status);
}

export function rulesOf({ rules, rule }: CaseResult): readonly string[] {
  return rule === undefined || rules.includes(rule) ? rules : [rule, ...rules];
}

/** A failure counts against the rule that it cites. A crash cites none, and counts against all that the case checks. */
export function blames(result: CaseResult, rule: string): boolean {
  if (result.status === "pass" || result.status === "skip") return false;
  return result.rule === undefined ? result.rules.includes(rule) : result.rule === rule;
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
