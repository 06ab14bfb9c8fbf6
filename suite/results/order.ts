import { IMPACTS } from "./finding.js";
import type { Finding, Status } from "./results.js";

const SEVERITY: readonly Status[] = ["skip", "pass", "warn", "fail", "timeout", "crash"];

/** By code unit, so that the order is the same in every locale. */
export function compareIds(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}

export function byId(a: { readonly id: string }, b: { readonly id: string }): number {
  return compareIds(a.id, b.id);
}

export function worseStatus(a: Status, b: Status): Status {
  return SEVERITY.indexOf(b) > SEVERITY.indexOf(a) ? b : a;
}

function impactRank({ impact }: Finding): number {
  return impact ? IMPACTS.indexOf(impact) : IMPACTS.length;
}

/** Worst impact first, then worst status, then most cases. A run and a merge both use it, so that their results are equal. */
export function compareFindings(a: Finding, b: Finding): number {
  return (
    impactRank(a) - impactRank(b) ||
    SEVERITY.indexOf(b.status) - SEVERITY.indexOf(a.status) ||
    b.cases.length - a.cases.length ||
    compareIds(a.cases[0] ?? "", b.cases[0] ?? "")
  );
}
