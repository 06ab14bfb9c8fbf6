import { join } from "node:path";
import { ensureWritableFolder, writeAtomically } from "../suite/files/write-file.js";
import { RESULTS_FILE } from "../suite/results/read-results.js";
import type { RunResults } from "../suite/results/results.js";
import type { StoredRun } from "./command-line.js";
import { renderCsv } from "./csv.js";
import { renderHtml } from "./html/render.js";
import { renderJson } from "./json.js";
import { renderJunit } from "./junit.js";
import { renderMarkdown } from "./markdown.js";
import { storedAt } from "./stored-run.js";

/** Replaces these five files and touches nothing else in the folder. */
export function writeReports(results: RunResults, folder: string): void {
  ensureWritableFolder(folder);
  // First, because `texproof report` can rebuild the others from it.
  writeAtomically(join(folder, RESULTS_FILE), renderJson(results));
  writeAtomically(join(folder, "results.csv"), renderCsv(results));
  writeAtomically(join(folder, "junit.xml"), renderJunit(results));
  writeAtomically(join(folder, "summary.md"), renderMarkdown(storedAt(results, folder)));
  writeAtomically(join(folder, "report.html"), renderHtml([storedAt(results, folder)]));
}

/** Several runs side by side. Only the HTML report has that form. */
export function writeComparison(runs: readonly StoredRun[], folder: string): void {
  ensureWritableFolder(folder);
  writeAtomically(join(folder, "report.html"), renderHtml(runs));
}
