// What ran when a baseline was made: a comment line a case, such as `# ran wrap.2d.repeat.linear case:1a2b3c`.
import { signaturesAgree } from "../judge/signature.js";
import { compareIds } from "../results/order.js";
import type { CaseResult } from "../results/results.js";

export interface CaseRecord {
  readonly skipped: boolean;
  /** The digest of the case, or `OWN_CASE`. */
  readonly case: string;
  /** The signature of its failure. */
  readonly how?: string;
  /** What it needs besides its own steps: `heap-checks`, or earlier cases, as in `History`. */
  readonly needs?: string;
}

/** In place of the digest of a case from a user's file. */
export const OWN_CASE = "own";
export const HEAP_CHECKS = "heap-checks";

/** A spreadsheet may quote the line and pad it with separators. */
const RECORD_LINE = /^[ \t",;]*# *(ran|skipped) +(\w[^\s,;"]*) +(case:\w+(?: +\w+:[\w/-]+)*)[ \t",;]*$/gim;

/** The records by id, and the text with their lines left blank. */
export function splitRecords(text: string): { records: Map<string, CaseRecord>; rest: string } {
  const records = new Map<string, CaseRecord>();
  const rest = text.replace(RECORD_LINE, (line) => {
    const [verb, id, ...words] = line
      .toLowerCase()
      .replace(/[",;#]/g, "")
      .trim()
      .split(/\s+/);
    const marks = Object.fromEntries(words.map((word) => word.split(":")));
    records.set(id, { skipped: verb === "skipped", case: marks.case, how: marks.how, needs: marks.needs });
    return "";
  });
  return { records, rest };
}

export function recordLines(records: ReadonlyMap<string, CaseRecord>): string[] {
  return [...records]
    .sort(([a], [b]) => compareIds(a, b))
    .map(([id, { skipped, ...marks }]) => {
      const words = Object.entries(marks).flatMap(([name, value]) => (value ? `${name}:${value}` : []));
      return `# ${skipped ? "skipped" : "ran"} ${id} ${words.join(" ")}`;
    });
}

/** What still holds of the old record stays as it is, so that a diff shows only what changed. */
export function recordFor(result: CaseResult, digest: string, old: CaseRecord | undefined): CaseRecord {
  const { status, signature, history, termination } = result;
  const oldHow = old?.case === digest ? old.how : undefined;
  const how = signature && oldHow && signaturesAgree(signature, oldHow) ? oldHow : signature;
  const needs = termination?.corruptsHeap ? HEAP_CHECKS : history?.needs;
  return { skipped: status === "skip", case: digest, how: needs ? undefined : how, needs };
}
