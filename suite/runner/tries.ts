// Runs cases in processes whose past is known.
import { availableParallelism } from "node:os";
import type { Case } from "../cases/family.js";
import { type Attempt, jobFor, type Terms } from "./attempt.js";
import { ownErrorResult } from "./own-error.js";
import type { RunOptions } from "./run-options.js";
import type { Job, Session, Start } from "./session.js";

const MOST_DEFAULT_JOBS = 8;
/** A process takes about as long to start as this many cases to run. */
const CASES_FOR_A_JOB = 40;

/** What one process was given, in order. */
export interface ProcessLog {
  /** How to start one like it. */
  readonly start: Start;
  readonly cases: Case[];
  /** It died in one of these, the last of its cases, on a target that does not tell in which. */
  readonly suspects: Case[];
}

export interface Pass {
  /** Without it, the processes that are there go on. */
  readonly start?: Start;
  /** In one process and in this order, so that each case has exactly those before it as its history. */
  readonly inOrder?: boolean;
  /** `log` is absent for a case that needed no driver. */
  seen(testCase: Case, attempt: Attempt, log?: ProcessLog): void;
  stopped?(): boolean;
}

export class Tries {
  readonly #session: Session;
  readonly #terms: Terms;
  readonly #options: RunOptions;
  /** Why the driver can go no further. */
  stopReason: string | undefined;
  /** False where there are none, or the driver does not run under them. */
  hasHeapChecks: boolean;

  constructor(session: Session, terms: Terms, options: RunOptions) {
    this.#session = session;
    this.#terms = terms;
    this.#options = options;
    this.hasHeapChecks = session.hasHeapChecks === true;
  }

  get isOver(): boolean {
    return this.stopReason !== undefined || this.#options.signal?.aborted === true;
  }

  #jobCount(cases: number): number {
    const { jobs } = this.#options;
    // A remote host serves one connection at a time, and a browser has processes of its own.
    const isSingle = ["tcp", "chromium", "firefox"].includes(this.#session.target);
    const usual = isSingle ? 1 : Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
    return Math.max(1, Math.min(jobs ?? usual, Math.ceil(cases / (jobs ? 1 : CASES_FOR_A_JOB))));
  }

  async run(cases: readonly Case[], { start, inOrder, seen, stopped }: Pass): Promise<ProcessLog[]> {
    if (this.isOver || cases.length === 0) return [];
    const session = this.#session;
    if (start) await (session.restart ? session.restart(start) : session.close());
    const logs = new Map<number | undefined, ProcessLog>();
    const logged = (testCase: Case, process: number | undefined): ProcessLog => {
      const isOpener = process !== undefined && process === session.openingProcess;
      const log = logs.get(process) ?? { start: isOpener ? "as-opened" : "plain", cases: [], suspects: [] };
      logs.set(process, log);
      log.cases.push(testCase);
      return log;
    };
    const job = (index: number): Job | undefined => {
      const testCase = cases[index];
      let log: ProcessLog | undefined;
      const failed = (error: unknown): undefined => void seen(testCase, { result: ownErrorResult(testCase, error) });
      let made: Job | undefined;
      try {
        made = jobFor(this.#terms, testCase, (attempt) => seen(testCase, attempt, log));
      } catch (error) {
        failed(error);
      }
      return (
        made && {
          ...made,
          failed,
          done(outcome, process) {
            log = logged(testCase, process);
            try {
              made.done(outcome);
            } catch (error) {
              failed(error);
            }
          },
          suspected: (process) => void logged(testCase, process).suspects.push(testCase),
        }
      );
    };
    const workload = { count: cases.length, job, inOrder, stopped: () => this.isOver || stopped?.() === true };
    const stopReason = await session.execute(workload, inOrder ? 1 : this.#jobCount(cases.length));
    if (start !== "heap-checks") this.stopReason ??= stopReason;
    else {
      if (stopReason) this.hasHeapChecks = false;
      await session.close();
    }
    return [...logs.values()];
  }

  /** The case in a process of its own. Undefined if the run is over. */
  async alone(testCase: Case, start: Start = "plain"): Promise<Attempt | undefined> {
    let last: Attempt | undefined;
    const seen = (_: Case, attempt: Attempt): void => {
      last = attempt;
    };
    await this.run([testCase], { start, inOrder: true, seen });
    return last;
  }
}
