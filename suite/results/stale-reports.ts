// Reports in a folder must be those of the last command that was given it, or `merge` and CI would take older ones.
import { realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileError } from "../files/file-error.js";

const STALE_SUFFIX = ".stale";

const REPORTS = ["results.json", "results.csv", "junit.xml", "summary.md", "report.html"];

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Renames the folder's reports, but for those that the command is about to read. */
export function markReportsStale(folder: string, inputs: readonly (string | undefined)[]): void {
  const kept = inputs.flatMap((path) => (path !== undefined && isFile(path) ? realpathSync(path) : []));
  for (const path of REPORTS.map((name) => join(folder, name))) {
    if (!isFile(path) || kept.includes(realpathSync(path))) continue;
    // A report that is a link is written through it, so the link stays.
    const file = realpathSync(path);
    try {
      renameSync(file, file + STALE_SUFFIX);
    } catch (error) {
      throw fileError(`set aside the earlier ${path}`, error);
    }
  }
}

/** Once all the new reports are written. */
export function dropStaleReports(folder: string): void {
  for (const name of REPORTS) rmSync(realpathSync(join(folder, name)) + STALE_SUFFIX, { force: true });
}
