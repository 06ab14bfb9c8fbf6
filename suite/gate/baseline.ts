import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { readIdList } from "../files/read-text.js";
import { ensureWritableFolder, writeAtomically } from "../files/write-file.js";
import { byId, compareIds } from "../results/order.js";
import { type CaseResult, isFailure, type Status } from "../results/results.js";
import { isSkippedByList } from "./compare.js";
import { type Entry, type Group, parseBaseline } from "./parse-baseline.js";
import { statusWord } from "./status-words.js";

export interface Baseline {
  readonly statuses: ReadonlyMap<string, Status>;
}

export function readBaseline(path: string): Baseline {
  const entries = readGroups(path).flatMap((group) => group.entries);
  return { statuses: new Map(entries.map(({ id, status }) => [id, status])) };
}

/** Rewrites or creates the baseline so that `cases` are what it expects. No comment is lost, nor another case's line. */
export function updateBaseline(path: string, cases: readonly CaseResult[]): void {
  const exists = existsSync(path);
  const groups = exists ? readGroups(path) : [];
  const entries = groups.flatMap((group) => group.entries);
  const listed = new Set(entries.map((entry) => entry.id));
  const listsPasses = entries.some((entry) => entry.status === "pass" && !entry.comment);
  const ran = new Map(cases.filter((result) => !isSkippedByList(result)).map(({ id, status }) => [id, status]));

  function update(entry: Entry): Entry[] {
    const status = ran.get(entry.id) ?? entry.status;
    if (status === entry.status) return [entry];
    const fixed = isFailure(entry.status) && (status === "pass" || status === "warn");
    // A list of known failures shrinks as they are fixed. A full list of results keeps guarding the case.
    return fixed && !listsPasses && !entry.comment ? [] : [{ id: entry.id, status, comment: entry.comment }];
  }

  const updated = groups.map((group) => ({ ...group, entries: group.entries.flatMap(update) }));
  const added = [...ran].flatMap(([id, status]) => (isFailure(status) && !listed.has(id) ? { id, status } : []));
  if (groups.length === 1 && entries.length > 0) {
    // The comment on top of a file that is a single group is its heading, and covers new lines too.
    updated[0].entries = updated[0].entries.concat(added);
  } else {
    const afterEntries = updated.findLastIndex((group) => group.entries.length > 0) + 1;
    updated.splice(afterEntries || updated.length, 0, { comments: [], entries: added });
  }

  if (!exists) ensureWritableFolder(dirname(path));
  writeAtomically(path, formatGroups(sortGroups(updated)));
}

function readGroups(path: string): Group[] {
  return parseBaseline(readIdList(path, "baseline"), path);
}

/** A commented group moves as a whole, to the place of its first id. Other entries move singly. */
function sortGroups(groups: readonly Group[]): Group[] {
  const units = groups.flatMap(({ comments, entries }): Group[] => {
    const sorted = entries.toSorted(byId);
    if (comments.length > 0) return [{ comments, entries: sorted }];
    return sorted.map((entry) => ({ comments, entries: [entry] }));
  });
  // A comment with no entries stays at the top or the bottom if it is there, and else with what follows it.
  const firstWithEntries = units.findIndex((unit) => unit.entries.length > 0);
  const keyed: { key: string; unit: Group }[] = [];
  let key = "\uffff";
  for (let index = units.length - 1; index >= 0; index--) {
    key = index < firstWithEntries ? "" : (units[index].entries[0]?.id ?? key);
    keyed.push({ key, unit: units[index] });
  }
  keyed.reverse().sort((a, b) => compareIds(a.key, b.key));
  return keyed.map(({ unit }) => unit);
}

function formatGroups(groups: readonly Group[]): string {
  const lines = groups.flatMap(({ comments, entries }, index) => {
    const setApart = index > 0 && (comments.length > 0 || groups[index - 1].comments.length > 0);
    return [...(setApart ? [""] : []), ...comments, ...entries.map(formatEntry)];
  });
  return lines.map((line) => `${line}\n`).join("");
}

function formatEntry({ id, status, seconds, comment }: Entry): string {
  return `${id},${statusWord(status)}${seconds ? `,${seconds}` : ""}${comment ? ` ${comment}` : ""}`;
}
