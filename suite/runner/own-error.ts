// An error of texproof's own costs the case or the stage in which it happens, and never the run.
import type { Case } from "../cases/family.js";
import type { CaseResult } from "../results/results.js";
import { messageOf } from "../user-error.js";

export function stackOf(error: unknown): string {
  return (error instanceof Error && error.stack) || String(error);
}

export function ownErrorResult({ id }: Case, error: unknown): CaseResult {
  const message = `An error in texproof, not in the driver: ${messageOf(error)}`;
  // The case's rules are worked out on demand, which may be what threw.
  return { id, status: "skip", message, seconds: 0, rules: [], internalError: stackOf(error) };
}
