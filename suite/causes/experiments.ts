import type { Step } from "../../oracle/steps.js";
import type { Case } from "../cases/family.js";
import { inject } from "../faults/fault.js";
import type { Observation } from "../observation.js";
import { type Attempt, jobFor, planCase, type Terms, taintsContext } from "../runner/attempt.js";
import type { Outcome, Session, Workload } from "../runner/session.js";
import { messageOf, UserError } from "../user-error.js";

/** What the work is counted in. A death costs a new process, and a hang a whole timeout. */
export interface Allowance {
  experiments: number;
  crashes: number;
  hangs: number;
}

export const UNLIMITED: Allowance = {
  experiments: Number.POSITIVE_INFINITY,
  crashes: Number.POSITIVE_INFINITY,
  hangs: Number.POSITIVE_INFINITY,
};

/** Experiments that may have a process to themselves. */
const MOST_RESTARTS = 300;

/** The case that the steps pass for. */
type Subject = Pick<Case, "id" | "rules" | "claim">;

export interface Limits {
  readonly allowance: Allowance;
  /** A cap on top of the counts, for a driver that is very slow. */
  readonly seconds: number;
  readonly signal?: AbortSignal;
  /** For a driver that goes wrong after earlier calls: the experiments after which it gets a new process. */
  readonly lifetime?: number;
}

/** Steps, as they were routed, and what came of them. */
export interface Experiment extends Attempt {
  readonly steps: readonly Step[];
}

export function isDeath({ result }: Attempt): boolean {
  return result.status === "crash" || result.status === "timeout";
}

/** Puts questions to an open driver, one process at a time, so that its answers do not depend on the machine. */
export class Experiments {
  readonly session: Session;
  readonly terms: Terms;
  /** Why the driver can no longer be asked. */
  stopReason: string | undefined;
  readonly #subject: Subject;
  readonly #limits: Limits;
  readonly #left: Allowance;
  readonly #deadline: number;
  /** By this process, which has run the cases before. */
  #served = Number.POSITIVE_INFINITY;
  #isApart = false;
  #restartsLeft = MOST_RESTARTS;
  readonly #answers = new Map<string, Experiment | undefined>();

  constructor(session: Session, terms: Terms, limits: Limits, subject: Subject = { id: "experiment", rules: [] }) {
    this.#subject = subject;
    this.session = session;
    this.terms = terms;
    this.#limits = limits;
    this.#left = { ...limits.allowance };
    this.#deadline = performance.now() + 1000 * limits.seconds;
  }

  get isOff(): boolean {
    return this.#limits.seconds === 0;
  }

  /** Whether earlier cases were seen to change what a later one does. */
  get keepsState(): boolean {
    return this.#limits.lifetime !== undefined;
  }

  get isOutOfTime(): boolean {
    return this.#limits.signal?.aborted === true || performance.now() >= this.#deadline;
  }

  get isSpent(): boolean {
    return (
      this.session.isRecorded === true ||
      this.isOutOfTime ||
      this.stopReason !== undefined ||
      this.#left.experiments <= 0
    );
  }

  /** Whether there is room for another experiment that ends in this way. */
  affords(death: Attempt): boolean {
    return this.#left[death.result.status === "timeout" ? "hangs" : "crashes"] > 0;
  }

  /** Frees the answers, which are kept so that no question is asked twice. */
  forget(): void {
    this.#answers.clear();
  }

  /** In one go, since round trips are most of the cost. Undefined for steps that cannot run, or were not reached. */
  async all(lists: readonly (readonly Step[])[]): Promise<(Experiment | undefined)[]> {
    const keys = lists.map((steps) => JSON.stringify(steps));
    const fresh = [...new Map(keys.map((key, index) => [key, lists[index]]))].filter(
      ([key]) => !this.#answers.has(key),
    );
    for (const batch of this.#isApart ? fresh.map((each) => [each]) : [fresh]) {
      if (batch.length === 0 || this.isSpent) break;
      if (this.#isApart && this.#restartsLeft-- > 0) await this.session.close();
      await this.execute({
        count: batch.length,
        job: (index) => {
          const [key, steps] = batch[index];
          const testCase: Case = { ...this.#subject, level: "quick", steps: () => [...steps] };
          return jobFor(this.terms, testCase, (attempt) => this.#record(key, steps, attempt));
        },
      });
    }
    return keys.map((key) => this.#answers.get(key));
  }

  async one(steps: readonly Step[]): Promise<Experiment | undefined> {
    return (await this.all([steps]))[0];
  }

  /** In a new process, and whatever the answer was before. */
  async alone(steps: readonly Step[]): Promise<Experiment | undefined> {
    this.#answers.delete(JSON.stringify(steps));
    if (this.session.driverTested) await this.session.close();
    return this.one(steps);
  }

  /** Does some work with a new process for each experiment. */
  async apart<Result>(work: () => Promise<Result>): Promise<Result> {
    this.forget();
    this.#isApart = true;
    try {
      return await work();
    } finally {
      this.#isApart = false;
    }
  }

  /** What comes back for steps, unjudged. */
  async observe(steps: readonly Step[]): Promise<readonly Observation[] | undefined> {
    const plan = this.isSpent
      ? undefined
      : planCase(this.terms, { ...this.#subject, level: "quick", steps: () => [...steps] });
    if (!plan || "status" in plan) return undefined;
    const { fault, capabilities } = this.terms;
    const injected = fault && inject(fault, capabilities.profile, plan.steps);
    let observations: readonly Observation[] | undefined;
    const done = (outcome: Outcome): void => {
      if ("observations" in outcome) observations = injected?.select(outcome.observations) ?? outcome.observations;
    };
    const taints = taintsContext(plan.steps, plan.expectations);
    await this.execute({ count: 1, job: () => ({ steps: injected?.steps ?? plan.steps, taints, done }) });
    return observations;
  }

  /** A driver that cannot be started again ends the experiments, and not the run. */
  async execute(workload: Workload): Promise<void> {
    try {
      const { lifetime } = this.#limits;
      if (lifetime !== undefined && this.#served >= lifetime) {
        await this.session.close();
        this.#served = 0;
      }
      this.#served += workload.count;
      this.stopReason ??= await this.session.execute({ ...workload, stopped: () => this.isOutOfTime }, 1);
    } catch (error) {
      if (!(error instanceof UserError) && !this.#limits.signal?.aborted) throw error;
      this.stopReason = messageOf(error);
    }
  }

  #record(key: string, steps: readonly Step[], attempt: Attempt): void {
    const { status } = attempt.result;

    this.#left.experiments--;
    if (status === "crash") this.#left.crashes--;
    if (status === "timeout") this.#left.hangs--;
    this.#answers.set(key, status === "skip" ? undefined : { ...attempt, steps: attempt.trial?.steps ?? steps });
  }
}
