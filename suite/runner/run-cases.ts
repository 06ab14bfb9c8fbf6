import type { Case } from "../cases/family.js";
import { HEAP_CHECKS } from "../gate/coverage.js";
import type { Gate } from "../gate/gate.js";
import { type CaseResult, isFailure } from "../results/results.js";
import type { Attempt, Terms } from "./attempt.js";
import { checkedAlone } from "./heap-blame.js";
import type { Ledger } from "./ledger.js";
import { Retry } from "./retry.js";
import type { RunOptions } from "./run-options.js";
import type { Session } from "./session.js";
import { type ProcessLog, Tries } from "./tries.js";

export interface RunState {
  readonly session: Session;
  readonly terms: Terms;
  readonly options: RunOptions;
  readonly gate: Gate;
  readonly ledger: Ledger;
}

/** Runs the cases, and tries again those whose results are in doubt. Gives the reason for stopping early. */
export async function runCases(
  { session, terms, options, gate, ledger }: RunState,
  cases: readonly Case[],
  total: number,
): Promise<string | undefined> {
  const tries = new Tries(session, terms, options);
  const resultOf = ({ id }: Case): CaseResult => ledger.results.get(id) as CaseResult;
  const isDone = ({ id }: Case): boolean => ledger.results.has(id);
  const record = (testCase: Case, attempt: Attempt): void => {
    ledger.record(testCase, attempt);
    options.onProgress?.(ledger.results.size, total, ledger.failures);
  };
  // A known failure may be one that damages the heap, unless the baseline says how it fails.
  const isInDoubt = (result: CaseResult): boolean => {
    const isUnproven = isFailure(result.status) && result.status !== "timeout" && !gate.recordOf(result.id);
    return result.status !== "skip" && (gate.differs(result) || (isUnproven && tries.hasHeapChecks));
  };
  const isKeptApart = ({ id }: Case): boolean => gate.recordOf(id)?.needs === HEAP_CHECKS;

  const together = cases.filter((each) => !isKeptApart(each));
  for (let left = together; left.length > 0 && !tries.isOver; left = left.filter((each) => !isDone(each))) {
    const logs = new Map<Case, ProcessLog>();
    let mayBail = false;
    const processes = await tries.run(left, {
      // After --bail has stopped for nothing, the processes are those of the retries.
      start: left === together ? undefined : "plain",
      seen(testCase, attempt, log) {
        record(testCase, attempt);
        if (log) logs.set(testCase, log);
        mayBail ||= options.bail === true && gate.outcome([attempt.result]).changes.length > 0;
      },
      stopped: () => mayBail,
    });
    const done = left.filter(isDone);
    const doubted = done.filter((each) => logs.has(each) && isInDoubt(resultOf(each)));
    // The reference would say the same again.
    if (session.driverTested) await new Retry(tries, ledger, logs).settle(doubted, processes);
    if (!tries.isOver) await gate.review(done.map(resultOf));
    const [first] = mayBail ? gate.outcome(done.map(resultOf)).changes : [];
    if (first && !tries.isOver && ledger.results.size < total) return `--bail stopped it at ${first.id}`;
  }

  const apart = cases.filter(isKeptApart);
  for (const testCase of apart) {
    const attempt = (await checkedAlone(tries, testCase)) ?? (await tries.alone(testCase));
    if (attempt) record(testCase, attempt);
    await session.close();
  }
  await gate.review(apart.filter(isDone).map(resultOf));
  return options.signal?.aborted ? "it was interrupted" : tries.stopReason;
}
