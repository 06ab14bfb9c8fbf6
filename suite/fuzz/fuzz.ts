import { setImmediate as nextTurn } from "node:timers/promises";
import { range } from "../../oracle/math.js";
import type { Step } from "../../oracle/steps.js";
import { illegalStep, legalSteps } from "../case-files/legality.js";
import { bugsOf } from "../causes/bugs.js";
import type { Cause } from "../causes/cause.js";
import { knownDeath } from "../causes/deaths.js";
import { describeBug } from "../causes/describe-bug.js";
import { type Experiment, Experiments, isDeath, UNLIMITED } from "../causes/experiments.js";
import { CauseFinder } from "../causes/finder.js";
import { sitesOf } from "../causes/sites.js";
import { timelineOf } from "../causes/timeline.js";
import { isFailure } from "../results/results.js";
import { planCase, type Terms } from "../runner/attempt.js";
import type { Session } from "../runner/session.js";
import { type StoredFinding, storedCases, storeFinding } from "./finding-files.js";
import { sequenceOf } from "./sequence.js";

/** The run ends at whichever of `seconds` and `count` comes first. */
export interface FuzzPlan {
  readonly seed: number;
  readonly seconds?: number;
  readonly count?: number;
  /** An existing folder: case files are written to it, and those in it are known findings. */
  readonly folder: string;
  readonly signal?: AbortSignal;
  readonly onFinding?: (finding: StoredFinding) => void;
  readonly onProgress?: (outcome: FuzzOutcome) => void;
}

export interface FuzzOutcome {
  /** Sequences that were judged, and their steps and points. */
  sequences: number;
  steps: number;
  points: number;
  /** Sequences that the target could not run, and why for the first of them. */
  skipped: number;
  skipReason?: string;
  /** Those of earlier runs first. */
  readonly findings: StoredFinding[];
  /** Case files in the folder that this target does not fail. */
  readonly gone: string[];
  /** Sequences with a failure that did not happen again, or not in a new process. */
  readonly unrepeatable: Set<number>;
  /** Sequences with a failure that there was no time left to look into. */
  readonly unexamined: Set<number>;
  /** Why it stopped early. */
  incomplete?: string;
  seconds: number;
}

/** Sequences tried at once. A fixed number, so that what is known at each sequence does not depend on timing. */
const ROUND = 8;
/** How long the search for the last cause may go on after the time is up. */
const GRACE_SECONDS = 10;

class Fuzzer {
  readonly outcome: FuzzOutcome = {
    ...{ sequences: 0, steps: 0, points: 0, skipped: 0, seconds: 0 },
    ...{ findings: [], gone: [], unrepeatable: new Set(), unexamined: new Set() },
  };
  readonly #plan: FuzzPlan;
  readonly #lab: Experiments;
  readonly #finder: CauseFinder;
  readonly #reported = new Set<Cause>();
  readonly #start = performance.now();

  constructor(session: Session, terms: Terms, plan: FuzzPlan) {
    const seconds = (plan.seconds ?? Number.POSITIVE_INFINITY) + GRACE_SECONDS;
    this.#plan = plan;
    this.#lab = new Experiments(session, terms, { allowance: UNLIMITED, seconds, signal: plan.signal });
    this.#finder = new CauseFinder(this.#lab);
  }

  get #isOver(): boolean {
    this.outcome.seconds = (performance.now() - this.#start) / 1000;
    return this.#lab.isSpent || this.outcome.seconds >= (this.#plan.seconds ?? Number.POSITIVE_INFINITY);
  }

  async run(): Promise<void> {
    const { seed, count = Number.POSITIVE_INFINITY, signal } = this.#plan;
    const { outcome } = this;
    await this.#recall();
    // However short the time, the first round is run and its first failure looked into.
    for (let first = 0; first < count && !(first === 0 ? this.#lab.isSpent : this.#isOver); first += ROUND) {
      const lists = range(first, Math.min(first + ROUND, count) - 1).map((index) =>
        this.#survivable(sequenceOf(this.#lab.terms.capabilities, seed, index)),
      );
      this.#lab.forget();
      for (const [at, experiment] of (await this.#lab.all(lists)).entries()) {
        this.#tally(lists[at], experiment);
        if (!experiment || !isFailure(experiment.result.status)) continue;
        const hasNews = outcome.findings.some(({ sequence }) => sequence !== undefined);
        if (this.#lab.isSpent || (this.#isOver && hasNews)) outcome.unexamined.add(first + at);
        else await this.#examine(experiment, first + at);
      }
      this.#plan.onProgress?.(outcome);
      // The reference answers without a pause, in which a signal could arrive.
      await nextTurn();
    }
    outcome.seconds = (performance.now() - this.#start) / 1000;
    outcome.incomplete = signal?.aborted ? "it was interrupted" : this.#lab.stopReason;
  }

  /** Learns the causes of earlier findings. One that no longer shows is not known, or the fuzzer would pass over its return. */
  async #recall(): Promise<void> {
    for (const { path, steps } of storedCases(this.#plan.folder)) {
      const isLegal = !illegalStep(this.#lab.terms.capabilities.profile, steps());
      const experiment = isLegal ? await this.#lab.one(steps()) : undefined;
      if (experiment && isFailure(experiment.result.status)) {
        await this.#examine(experiment);
        const { status, message } = experiment.result;
        this.outcome.findings.push({ path, status, title: "", message });
      } else if (!this.#lab.isSpent) this.outcome.gone.push(path);
    }
    for (const cause of this.#finder.causes) this.#reported.add(cause);
  }

  /** Without the steps that are known to end the process, so that the rest of a sequence still runs. */
  #survivable(steps: Step[]): Step[] {
    const { profile } = this.#lab.terms.capabilities;
    const fatal = knownDeath(this.#finder.causes, timelineOf(profile, steps));
    return fatal ? this.#survivable(legalSteps(profile, steps.toSpliced(fatal.index, 1))) : steps;
  }

  #tally(steps: readonly Step[], experiment: Experiment | undefined): void {
    const { outcome } = this;
    if (experiment) {
      outcome.sequences++;
      outcome.steps += steps.length;
      for (const step of steps) if (step.op === "probe") outcome.points += step.points.length;
    } else if (!this.#lab.isSpent) {
      const plan = planCase(this.#lab.terms, { id: "fuzz", rules: [], level: "quick", steps: () => [...steps] });
      outcome.skipped++;
      outcome.skipReason ??= "status" in plan ? plan.message : "a draw could not be made";
    }
  }

  /** Looks into every failure of a sequence; or without its number, of a stored case. */
  async #examine(experiment: Experiment, sequence?: number): Promise<void> {
    const { trial, ruling, result, steps } = experiment;
    const sites = trial && ruling ? sitesOf(this.#lab.terms, trial, ruling) : [];
    const searches = isDeath(experiment)
      ? [() => this.#finder.examineDeath(result, steps)]
      : sites.map((site) => () => this.#finder.examine(result.id, site));
    for (const search of searches) {
      const known = this.#finder.causes.length;
      const isExplained = await search();
      if (sequence === undefined) continue;
      if (this.#finder.causes.length > known) await this.#report(sequence);
      else if (!isExplained) this.outcome[this.#lab.isSpent ? "unexamined" : "unrepeatable"].add(sequence);
    }
  }

  /** Stores each bug of which no sign has been reported. */
  async #report(sequence: number): Promise<void> {
    const { seed, folder } = this.#plan;
    for (const bug of bugsOf(this.#finder)) {
      const isNew = !bug.causes.some((cause) => this.#reported.has(cause));
      for (const cause of bug.causes) this.#reported.add(cause);
      if (!isNew || this.#plan.signal?.aborted) continue;
      const { id, least, finding } = await describeBug(this.#finder, bug, false);
      // Experiments share a context, so one of them may have failed only through what another left behind.
      const isCostly = this.#lab.isSpent || least.result.status === "timeout";
      if (!isCostly && (await this.#lab.alone(least.steps))?.result.status !== least.result.status) {
        this.outcome.unrepeatable.add(sequence);
        continue;
      }
      const stored = storeFinding(this.#lab.session, folder, least, { ...finding, cause: id, seed, sequence });
      this.outcome.findings.push(stored);
      this.#plan.onFinding?.(stored);
    }
  }
}

/** Runs random sequences on a target, and writes a case file for each new bug. */
export async function fuzz(session: Session, terms: Terms, plan: FuzzPlan): Promise<FuzzOutcome> {
  const fuzzer = new Fuzzer(session, terms, plan);
  await fuzzer.run();
  return fuzzer.outcome;
}

/** As for a run: 1 for a new finding, 2 when nothing could be judged or the run was cut short. */
export function fuzzExitCode({ findings, sequences, incomplete }: FuzzOutcome): 0 | 1 | 2 {
  if (findings.some(({ sequence }) => sequence !== undefined)) return 1;
  return sequences === 0 || incomplete ? 2 : 0;
}
