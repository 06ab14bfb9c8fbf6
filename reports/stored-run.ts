import { isAbsolute, relative, resolve } from "node:path";
import type { RunResults } from "../suite/results/results.js";
import type { StoredRun } from "./command-line.js";

/** Printed commands start in the run's working folder, which need not be ours. */
export function storedAt(results: RunResults, path: string | undefined): StoredRun {
  if (path === undefined) return results;
  const fromThere = relative(results.record?.folder ?? ".", path) || ".";
  return { ...results, storedAt: fromThere.startsWith("..") || isAbsolute(fromThere) ? resolve(path) : fromThere };
}
