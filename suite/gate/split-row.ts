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
  // Where a line has commas or semicolons, a tab before its first cell is indentation.
  const start = /[,;]/.test(line) ? line.search(/\S/) : 0;
  for (let at = start; at < line.length && comment === undefined; at++) {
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
  return withQuotedComment(cells, comment);
}

/** A spreadsheet takes a comment for part of a cell, and may put it inside that cell's quotes. */
function withQuotedComment(cells: string[], comment: string | undefined): Row {
  const commentStart = /(?<!\S)#/;
  const index = cells.findIndex((cell) => commentStart.test(cell));
  if (index < 0) return { cells, comment };
  const at = cells[index].search(commentStart);
  const before = cells[index].slice(0, at).trim();
  return {
    cells: [...cells.slice(0, index), ...(before ? [before] : [])],
    comment: [cells[index].slice(at), ...cells.slice(index + 1), comment].filter(Boolean).join(", "),
  };
}

/** A tab next to a comma or semicolon is stray space, not the separator. */
function startsCell(line: string, at: number): boolean {
  return line[at] === "," || line[at] === ";" || (line[at] === "\t" && !/^\s*[,;]/.test(line.slice(at, at + 80)));
}
