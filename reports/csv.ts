import { statusWord } from "../suite/gate/status-words.js";
import type { RunResults } from "../suite/results/results.js";
import { plainLine } from "./plain-text.js";

/** deqp-runner's `id,Status,seconds`, which has no header row. It holds no text from the driver. */
export function renderCsv(results: RunResults): string {
  const rows = results.cases.map(
    ({ id, status, seconds }) => `${cell(id)},${statusWord(status)},${seconds.toFixed(4)}\n`,
  );
  const notice = results.incomplete === undefined ? "" : "# This run is incomplete: some cases have no line.\n";
  return notice + rows.join("");
}

function cell(text: string): string {
  // A spreadsheet would run a cell that starts like a formula.
  const inert = plainLine(text, Infinity).replace(/^[=+\-@]/, "'$&");
  return /[",;]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
