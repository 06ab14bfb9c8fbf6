import type { Case } from "../cases/family.js";
import type { Evidence } from "../causes/evidence.js";
import { type Allowance, Experiments } from "../causes/experiments.js";
import { findingsOf, type JudgedCase } from "../causes/findings.js";
import { compareFindings } from "../results/order.js";
import { type CaseResult, type Finding, isFailure } from "../results/results.js";
import type { Terms } from "./attempt.js";
import type { RunOptions } from "./run-options.js";
import type { Session } from "./session.js";

/** Only a cap: the allowance is what bounds the work. */
export const DEFAULT_DIAGNOSE_SECONDS = 300;
const ALLOWANCE: Allowance = { experiments: 12_000, crashes: 120, hangs: 4 };

export interface JudgedRun {
  /** Still open. */
  readonly session: Session;
  readonly terms: Terms;
  readonly options: Pick<RunOptions, "baseline" | "diagnose" | "signal" | "onStage" | "page">;
  /** Those selected, in the suite's order. */
  readonly cases: readonly Case[];
  /** Sorted by id. */
  readonly results: readonly CaseResult[];
  /** Cases that fail, crash or time out in a way that the baseline does not expect. Each must be in a finding. */
  readonly newFailures: ReadonlySet<string>;
  readonly evidence: ReadonlyMap<string, Evidence>;
}

/** Experiments for one process of a driver that keeps stale state. A new one for each would take minutes. */
const LONGEST_LIFETIME = 100;

/** Well short of the number of cases after which a leak strikes. */
function lifetimeOf(results: readonly CaseResult[]): number | undefined {
  const lifetimes = results.flatMap(({ history }) =>
    history ? (history.needs === "many" ? (history.count ?? history.cases.length) / 4 : LONGEST_LIFETIME) : [],
  );
  return lifetimes.length > 0 ? Math.min(LONGEST_LIFETIME, ...lifetimes) : undefined;
}

/** The bugs behind the new failures, and without a baseline the warnings too. */
export async function findCauses(run: JudgedRun): Promise<Finding[]> {
  const { session, terms, options, results, newFailures, evidence } = run;
  const { diagnose: seconds = DEFAULT_DIAGNOSE_SECONDS, signal, baseline } = options;
  const cases = new Map(run.cases.map((testCase) => [testCase.id, testCase]));
  const judged = (isMeant: (result: CaseResult) => boolean): JudgedCase[] =>
    results
      .filter(isMeant)
      .map((result) => ({ testCase: cases.get(result.id) as Case, result, evidence: evidence.get(result.id) }));

  const allowance = options.page?.needsReloads ? { ...ALLOWANCE, crashes: 0, hangs: 0 } : ALLOWANCE;
  const lab = new Experiments(session, terms, { allowance, seconds, signal, lifetime: lifetimeOf(results) });
  const findings = await findingsOf(lab, {
    wanted: judged(({ id, status }) => newFailures.has(id) || (status === "warn" && baseline === undefined)),
    expected: baseline === undefined ? [] : judged(({ id, status }) => isFailure(status) && !newFailures.has(id)),
    passed: judged(({ status }) => status === "pass"),
    onProgress: (done, total) => options.onStage?.("Finding causes", done, total),
  });
  const habits = baseline === undefined ? (session.findings ?? []) : [];
  return [...findings, ...habits].sort(compareFindings);
}
