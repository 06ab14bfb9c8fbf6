import type { Case } from "../cases/family.js";
import type { Evidence } from "../diagnosis/evidence.js";
import { diagnose } from "../diagnosis/findings.js";
import type { CaseResult, Finding } from "../results/results.js";
import type { Terms } from "./attempt.js";
import type { RunOptions } from "./run-options.js";
import type { Session } from "./session.js";

export const DEFAULT_DIAGNOSE_SECONDS = 10;

export interface JudgedRun {
  /** Still open. */
  readonly session: Session;
  readonly terms: Terms;
  readonly options: Pick<RunOptions, "diagnose" | "signal" | "onProgress">;
  /** Those selected, in the suite's order. */
  readonly cases: readonly Case[];
  /** Sorted by id. */
  readonly results: readonly CaseResult[];
  /** Cases that fail, crash or time out in a way that the baseline does not expect. Each must be in a finding. */
  readonly newFailures: ReadonlySet<string>;
  readonly evidence: ReadonlyMap<string, Evidence>;
}

export function findCauses({ terms, options, cases, results, newFailures, evidence }: JudgedRun): Promise<Finding[]> {
  const passedIds = new Set(results.flatMap(({ id, status }) => (status === "pass" ? id : [])));
  // A run with no new failure spends nothing on causes, unless it is told how long to.
  const isWanted = ([id, { verdict }]: [string, Evidence]): boolean =>
    options.diagnose !== undefined || newFailures.has(id) || (newFailures.size > 0 && verdict === "warn");
  return diagnose(
    terms,
    { results, evidence: new Map([...evidence].filter(isWanted)), passed: cases.filter(({ id }) => passedIds.has(id)) },
    { seconds: options.diagnose ?? DEFAULT_DIAGNOSE_SECONDS, signal: options.signal },
  );
}
