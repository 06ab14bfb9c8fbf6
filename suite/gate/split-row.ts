export interface Row {
  /** Unquoted and trimmed. Empty cells at the end, which spreadsheets pad rows with, are dropped. */
  readonly cells: readonly string[];
  /** From a `#` that starts a cell or follows a space, to the end of the line. */
  readonly comment?: string;
}

/** Splits a line at commas, semicolons or tabs, whichever comes first. Undefined when a quote is not closed. */
export function splitRow(line: string): Row | undefined {
  const cells: string[] = [];
  let cell = "";
  let blank = true;
  let separator: string | undefined;
  let comment: string | undefined;
  let inQuotes = false;
  for (let at = 0; at < line.length && comment === undefined; at++) {
    const character = line[at];
    if (inQuotes) {
      if (character !== '"') cell += character;
      else if (line[at + 1] === '"') cell += line[++at];
      else inQuotes = false;
    } else if (character === '"' && blank) {
      inQuotes = true;
      blank = false;
    } else if (character === "#" && (blank || /\s/.test(line[at - 1]))) {
      comment = line.slice(at).trimEnd();
    } else if (separator === undefined ? startsCell(line, at) : character === separator) {
      separator = character;
      cells.push(cell.trim());
      cell = "";
      blank = true;
    } else {
      cell += character;
      blank &&= /\s/.test(character);
    }
  }
  if (inQuotes) return undefined;
  cells.push(cell.trim());
  while (cells.at(-1) === "") cells.pop();
  // A spreadsheet quotes a comment that holds its separator.
  if (cells[0]?.startsWith("#")) return { cells: [], comment: [...cells, comment ?? []].flat().join(", ") };
  return { cells, comment };
}

/** A tab next to a comma or semicolon is stray space, not the separator. */
function startsCell(line: string, at: number): boolean {
  return line[at] === "," || line[at] === ";" || (line[at] === "\t" && !/^\s*[,;]/.test(line.slice(at, at + 80)));
}
