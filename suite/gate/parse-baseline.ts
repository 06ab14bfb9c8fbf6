import { lineError, quoted } from "../files/file-error.js";
import { STATUSES, type Status } from "../results/results.js";
import { didYouMean } from "../suggest.js";
import { type Row, splitRow } from "./split-row.js";
import { statusOfWord, statusWord } from "./status-words.js";

export interface Entry {
  readonly id: string;
  readonly status: Status;
  readonly seconds?: string;
  readonly comment?: string;
}

/** Comment lines, and the entries under them up to the next blank line or comment. Either list may be empty. */
export interface Group {
  readonly comments: string[];
  readonly entries: Entry[];
}

interface Columns {
  readonly id: number;
  readonly status: number;
}

const ID_HEADING = /^(id|name|test|case|(test|case)[ _-]?(id|name|case))$/i;
const STATUS_HEADING = /^(status|result|expected|expectation)$/i;
const SECONDS = /^(\d[\d.,' ]*|[.,]\d+)(e[+-]?\d+)?$/i;

export function parseBaseline(text: string, path: string): Group[] {
  const rows = text.split("\n").map((line) => splitRow(line.replace(/^\s*"?sep=.?"?\s*$/i, "")));
  const header = findHeader(rows);
  const firstLines = new Map<string, { line: number; status: Status }>();
  const groups: Group[] = [];
  let group: Group | undefined;

  function currentGroup(): Group {
    if (!group) {
      group = { comments: [], entries: [] };
      groups.push(group);
    }
    return group;
  }

  rows.forEach((row, index) => {
    const fail = (cause: string): never => {
      throw lineError(path, index + 1, cause);
    };
    if (!row) throw lineError(path, index + 1, "a quote is not closed.");
    // Joined files repeat their header.
    if (columnsOf(row)) return;
    const isTitle = header !== undefined && index < header.index && row.cells.length > 0;
    const comment = isTitle ? `# ${row.cells.join(" ").trim()}` : row.comment;
    if (isTitle || row.cells.length === 0) {
      if (comment === undefined || group?.entries.length) group = undefined;
      if (comment !== undefined) currentGroup().comments.push(comment);
      return;
    }
    const entry = parseEntry(row, header?.columns, fail);
    const first = firstLines.get(entry.id);
    if (first && first.status !== entry.status) {
      const [here, there] = [entry.status, first.status].map(statusWord);
      fail(`${entry.id} is ${here} here but ${there} on line ${first.line}. Keep one.`);
    }
    if (!first) firstLines.set(entry.id, { line: index + 1, status: entry.status });
    if (!first || entry.comment) currentGroup().entries.push(entry);
  });
  return groups;
}

function columnsOf({ cells }: Row): Columns | undefined {
  const status = cells.findIndex((cell) => STATUS_HEADING.test(cell));
  const id = status < 0 ? -1 : cells.findIndex((cell) => ID_HEADING.test(cell));
  return id < 0 ? undefined : { id, status };
}

/** A header counts only above the first entry. What stands above it is a spreadsheet's title. */
function findHeader(rows: readonly (Row | undefined)[]): { index: number; columns: Columns } | undefined {
  for (const [index, row] of rows.entries()) {
    const columns = row && columnsOf(row);
    if (columns) return { index, columns };
    if (row?.cells.some(statusOfWord)) break;
  }
  return undefined;
}

function parseEntry(row: Row, header: Columns | undefined, fail: (cause: string) => never): Entry {
  const cells = header ? row.cells : row.cells.slice(row.cells.findIndex((cell) => cell !== ""));
  const columns = header ?? (cells[1] && statusOfWord(cells[0]) ? { id: 1, status: 0 } : { id: 0, status: 1 });
  const id = cells[columns.id]?.toLowerCase();
  const word = cells[columns.status];
  if (!id || !word) fail(`expected "id,Status", found ${quoted(cells.join(","))}.`);
  if (!/^\w[^\s,;"*]*$/.test(id)) fail(`${quoted(id)} is not a case id. A baseline names each case in full.`);
  const status = statusOfWord(word) ?? fail(unknownStatus(word));
  const rest = cells.filter((cell, index) => cell !== "" && index !== columns.id && index !== columns.status);
  if (rest.some(statusOfWord)) fail(`${id} has more than one status. Write one case and one status a line.`);
  const seconds = rest.length > 0 && SECONDS.test(rest[0]) ? rest.shift()?.replace(/,/g, ".") : undefined;
  // Further columns are someone's notes, and survive an update as a comment.
  const remarks = [rest.length > 0 ? `# ${rest.join(", ")}` : "", row.comment].filter(Boolean).join(" ");
  return { id, status, seconds, comment: remarks || undefined };
}

function unknownStatus(word: string): string {
  if (/^(known)?flake$/i.test(word)) {
    return `${quoted(word)} does not say which result to expect. Put the case in the --flakes list instead.`;
  }
  const words = STATUSES.map(statusWord);
  return `${quoted(word)} is not one of the statuses ${words.join(", ")}.${didYouMean(word, words)}`;
}
