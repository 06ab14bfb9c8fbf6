// Decides what a doubted result is: steady, the work of earlier cases, damage to the heap, or flaky.
import type { Case } from "../cases/family.js";
import { steadyPart } from "../judge/signature.js";
import { type CaseResult, isFailure } from "../results/results.js";
import type { Attempt } from "./attempt.js";
import { checkedAlone, firstToDamageHeap } from "./heap-blame.js";
import { diedOfHeapDamage } from "./heap-checks.js";
import { findHistories, historyText, type Victim } from "./history.js";
import type { Ledger } from "./ledger.js";
import type { ProcessLog, Tries } from "./tries.js";

/** Each of these costs a process. */
const MOST_TRIES_ALONE = 40;
const PROCESSES_OF_A_ROUND = 24;
const MOST_FRUITLESS_HEAP_SEARCHES = 2;
/** A driver that trips the heap checks in more cases than this does so in nearly all, and the checks tell nothing. */
const MOST_HEAP_DEATHS = 100;

export class Retry {
  readonly #tries: Tries;
  readonly #ledger: Ledger;
  /** The process in which each case had its first try. */
  readonly #logs: Map<Case, ProcessLog>;
  /** Cases with another status in a new process, and that try. */
  readonly #differing = new Map<Case, Attempt>();
  readonly #damagers = new Set<Case>();
  #triesAlone = 0;

  constructor(tries: Tries, ledger: Ledger, logs: Map<Case, ProcessLog>) {
    this.#tries = tries;
    this.#ledger = ledger;
    this.#logs = logs;
  }

  /** Leaves the final result of each case in the ledger. `processes` are those of the first tries. */
  async settle(doubted: readonly Case[], processes: readonly ProcessLog[]): Promise<void> {
    await this.#secondTries(doubted);
    await this.#nameSuspects(processes);
    await this.#blameHeap();
    if (this.#victims().some((victim) => !this.#followsDamage(victim))) await this.#sift(doubted);
    const victims = this.#victims();
    const histories = await findHistories(this.#tries, victims, this.#damagers);
    // What was cut short has not been shown to be flaky.
    if (this.#tries.isOver) return;
    const innocent = new Set(victims.filter((each) => this.#followsDamage(each)).map(({ testCase }) => testCase));
    for (const [testCase, other] of this.#differing) {
      const [{ status, message }, history] = [this.#first(testCase), histories.get(testCase)];
      if (history)
        this.#ledger.amend(testCase, {
          history,
          message: `${message}${/\.$/.test(message) ? "" : "."} ${historyText(history)}`,
        });
      if (histories.has(testCase)) continue;
      this.#ledger.record(testCase, other);
      if (!innocent.has(testCase)) this.#ledger.amend(testCase, { flaky: status });
    }
  }

  #first({ id }: Case): CaseResult {
    return this.#ledger.results.get(id) as CaseResult;
  }

  #victims(): Victim[] {
    return [...this.#differing.keys()].flatMap((testCase) => {
      const [result, log] = [this.#first(testCase), this.#logs.get(testCase)];
      return log && isFailure(result.status) ? { testCase, result, log } : [];
    });
  }

  #followsDamage({ testCase, log }: Victim): boolean {
    const damager = log.cases.findIndex((each) => this.#damagers.has(each));
    return damager >= 0 && damager < log.cases.indexOf(testCase);
  }

  #blame(testCase: Case, attempt: Attempt): void {
    this.#damagers.add(testCase);
    this.#differing.delete(testCase);
    this.#ledger.record(testCase, attempt);
  }

  /** Takes in a further try. True if it has the status of the first. */
  #agrees(testCase: Case, { result }: Attempt): boolean {
    const { status, signature } = this.#first(testCase);
    if (result.status !== status) return false;
    if (signature && result.signature)
      this.#ledger.amend(testCase, { signature: steadyPart(signature, result.signature) });
    return true;
  }

  async #secondTries(cases: readonly Case[]): Promise<void> {
    const tries = this.#tries;
    const isChecked = tries.hasHeapChecks;
    const others = new Map<Case, Attempt>();
    let deaths = 0;
    // Backwards, so that a case does not follow the one that may have made it fail.
    await tries.run(cases.toReversed(), {
      start: isChecked ? "heap-checks" : "plain",
      seen: (testCase, attempt) => {
        const isHeapDeath = isChecked && diedOfHeapDamage(attempt.result);
        if (isHeapDeath && ++deaths > MOST_HEAP_DEATHS) tries.hasHeapChecks = false;
        if (isHeapDeath || !this.#agrees(testCase, attempt)) others.set(testCase, light(attempt));
      },
      stopped: () => isChecked && !tries.hasHeapChecks,
    });
    if (isChecked && !tries.hasHeapChecks) return this.#secondTries(cases);
    for (const [testCase, attempt] of others) {
      const checked = diedOfHeapDamage(attempt.result) ? await checkedAlone(tries, testCase) : undefined;
      if (checked?.result.termination?.corruptsHeap) this.#blame(testCase, checked);
      else await this.#weigh(testCase, attempt);
    }
  }

  /** A second try that fails in another way may itself be a victim, so a try alone decides. */
  async #weigh(testCase: Case, second: Attempt): Promise<void> {
    const isInDoubt = isFailure(second.result.status) && isFailure(this.#first(testCase).status);
    const alone = isInDoubt && this.#triesAlone++ < MOST_TRIES_ALONE ? await this.#tries.alone(testCase) : undefined;
    if (!this.#agrees(testCase, alone ?? second)) this.#differing.set(testCase, alone ?? second);
  }

  /** Where a batch died and each of its cases then survived in a new process, finds out which one it was. */
  async #nameSuspects(processes: readonly ProcessLog[]): Promise<void> {
    for (const log of processes) {
      const { start, cases, suspects } = log;
      if (suspects.length === 0 || suspects.some((each) => this.#first(each)?.termination)) continue;
      await this.#tries.run(cases, {
        start,
        inOrder: true,
        seen: (testCase, attempt) => {
          const survived = this.#first(testCase);
          if (!attempt.result.termination || !survived || !suspects.includes(testCase)) return;
          this.#differing.set(testCase, { result: survived });
          this.#ledger.record(testCase, attempt);
          this.#logs.set(testCase, log);
        },
      });
    }
  }

  /** A case that damages the heap may itself have passed. */
  async #blameHeap(): Promise<void> {
    let fruitless = 0;
    for (const victim of this.#victims()) {
      if (!victim.result.termination || this.#followsDamage(victim)) continue;
      const { cases } = victim.log;
      const found = await firstToDamageHeap(this.#tries, cases.slice(0, cases.indexOf(victim.testCase)));
      if (found) this.#blame(...found);
      else if (++fruitless === MOST_FRUITLESS_HEAP_SEARCHES) return;
    }
  }

  /** The second tries were each other's history. Ever shorter runs of them show which fail by themselves. */
  async #sift(doubted: readonly Case[]): Promise<void> {
    const standing = doubted.filter((each) => this.#first(each).status === "fail" && !this.#differing.has(each));
    const size = Math.ceil(standing.length / PROCESSES_OF_A_ROUND);
    const before = this.#differing.size;
    for (let at = 0; at < standing.length; at += size) {
      await this.#tries.run(standing.slice(at, at + size), {
        start: "plain",
        inOrder: true,
        seen: (testCase, attempt) => {
          if (!isFailure(attempt.result.status)) this.#differing.set(testCase, light(attempt));
        },
      });
    }
    if (size > 1 && this.#differing.size > before) await this.#sift(doubted);
  }
}

/** A try that passed needs no observations, and thousands may be held. */
function light(attempt: Attempt): Attempt {
  return attempt.result.status === "pass" ? { result: attempt.result } : attempt;
}
