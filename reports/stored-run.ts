import { isAbsolute, relative, resolve } from "node:path";
import type { RunResults } from "../suite/results/results.js";
import { currentInvocation } from "../suite/runner/invocation.js";
import { type RecordedOptions, targetFlags } from "../suite/runner/record.js";
import type { Session } from "../suite/runner/session.js";
import type { Origin, StoredRun } from "./command-line.js";

/** Printed commands start in the run's working folder, which need not be ours. */
export function storedAt(results: RunResults, path: string | undefined): StoredRun {
  if (path === undefined) return results;
  const fromThere = relative(results.record?.folder ?? ".", path) || ".";
  return { ...results, storedAt: fromThere.startsWith("..") || isAbsolute(fromThere) ? resolve(path) : fromThere };
}

/** For a command that prints commands but has no results. What they write goes below `folder`. */
export function originOf(options: RecordedOptions, session: Session, folder: string): Origin {
  const { api, target } = session;
  const record = currentInvocation(options.env);
  return { api: api.name, target, targetFlags: targetFlags(options, session), record, storedAt: folder };
}
