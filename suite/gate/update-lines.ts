// Brings the `id,Status` lines of a baseline up to date, around the user's comments.
import { byId, compareIds } from "../results/order.js";
import { isFailure, type Status } from "../results/results.js";
import type { Entry, Group } from "./parse-baseline.js";
import { statusWord } from "./status-words.js";

/** The text in which the cases that ran have these statuses. No comment is lost, nor another case's line. */
export function updatedLines(groups: readonly Group[], ran: ReadonlyMap<string, Status>): string {
  const entries = groups.flatMap((group) => group.entries);
  const listed = new Set(entries.map((entry) => entry.id));
  const listsPasses = entries.some((entry) => entry.status === "pass" && !entry.comment);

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

  return formatGroups(sortGroups(updated));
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

/** A comment gets a cell of its own, as deqp-runner would take it for part of the status. */
function formatEntry({ id, status, seconds, comment }: Entry): string {
  return [id, statusWord(status), seconds, comment].filter(Boolean).join(",");
}
