import { availableParallelism } from "node:os";
import type { Case } from "../cases/family.js";
import type { Baseline } from "../gate/baseline.js";
import { changeOf, gateOutcome } from "../gate/compare.js";
import type { CaseResult } from "../results/results.js";
import { jobFor, type Terms } from "./attempt.js";
import type { Ledger } from "./ledger.js";
import type { RunOptions } from "./run-options.js";
import type { Session } from "./session.js";

const MOST_DEFAULT_JOBS = 8;
/** A process takes about as long to start as this many cases to run. */
const CASES_FOR_A_JOB = 40;

const MOST_THIRD_TRIES = 20;

function jobCount({ jobs }: RunOptions, { target }: Session, cases: number): number {
  // A remote host serves one connection at a time, and a browser has processes of its own.
  const usual = ["tcp", "chromium", "firefox"].includes(target)
    ? 1
    : Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
  return Math.max(1, Math.min(jobs ?? usual, Math.ceil(cases / (jobs ? 1 : CASES_FOR_A_JOB))));
}

function diedOnRerun(result: CaseResult | undefined): boolean {
  return result?.flaky === "fail" && (result.status === "crash" || result.status === "timeout");
}

export interface RunState {
  readonly session: Session;
  readonly terms: Terms;
  readonly options: RunOptions;
  readonly baseline?: Baseline;
  readonly flakes: readonly RegExp[];
  readonly ledger: Ledger;
}

/** Runs the cases, and those with unexpected results once more in a new process. Gives the reason for stopping early. */
export async function runCases(
  { session, terms, options, baseline, flakes, ledger }: RunState,
  cases: readonly Case[],
  total: number,
): Promise<string | undefined> {
  const isAborted = (): boolean => options.signal?.aborted === true;
  const changes = (some: readonly Case[]): readonly { id: string }[] =>
    gateOutcome(
      some.map(({ id }) => ledger.results.get(id) as CaseResult),
      { baseline, flakes, isKnownId: () => true },
    ).changes;
  const pass = (
    some: readonly Case[],
    seen: (testCase: Case, result: CaseResult) => void,
    stopped: () => boolean,
  ): Promise<string | undefined> => {
    const job = (index: number): ReturnType<typeof jobFor> =>
      jobFor(terms, some[index], (attempt) => {
        ledger.record(some[index], attempt);
        seen(some[index], attempt.result);
        options.onProgress?.(ledger.results.size, total, ledger.failures);
      });
    return session.execute({ count: some.length, job, stopped }, jobCount(options, session, some.length));
  };

  for (let left = cases; left.length > 0; left = left.filter(({ id }) => !ledger.results.has(id))) {
    const unexpected: Case[] = [];
    const note = (testCase: Case, result: CaseResult): void =>
      void (changeOf(result, baseline) && unexpected.push(testCase));
    let stopReason = await pass(left, note, () => isAborted() || (options.bail === true && unexpected.length > 0));
    // The reference and a skip would say the same again.
    const again = session.driverTested ? unexpected.filter(({ id }) => ledger.results.get(id)?.status !== "skip") : [];
    if (again.length > 0 && !stopReason && !isAborted()) {
      await session.close();
      stopReason = await pass(again, () => {}, isAborted);
    }
    // A case that dies only now may be the victim of one before it, which corrupted the driver's memory.
    for (const testCase of again.filter(({ id }) => diedOnRerun(ledger.results.get(id))).slice(0, MOST_THIRD_TRIES)) {
      if (stopReason || isAborted()) break;
      await session.close();
      stopReason = await pass([testCase], () => {}, isAborted);
    }
    if (isAborted()) return "it was interrupted";
    if (stopReason) return stopReason;
    const [first] = options.bail ? changes(unexpected) : [];
    if (first && ledger.results.size < total) return `--bail stopped it at ${first.id}`;
  }
  return undefined;
}
