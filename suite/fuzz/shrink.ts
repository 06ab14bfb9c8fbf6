import type { Profile } from "../../oracle/gl/profile.js";
import { range } from "../../oracle/math.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import type { Step } from "../../oracle/steps.js";
import { legalSteps } from "../case-files/legality.js";
import type { Case } from "../cases/family.js";
import { leadingDefect } from "../judge/describe.js";
import { type Defect, verdictOf } from "../judge/judge.js";
import type { Attempt, Terms } from "../runner/attempt.js";
import type { Session } from "../runner/session.js";
import { attemptAll, type Bench, lossOf, symptomOf } from "./attempts.js";
import { type Circumstances, circumstancesOf } from "./circumstances.js";
import { type Change, type Slots, simplifications } from "./simplify.js";

export interface Budget {
  readonly seconds: number;
  readonly signal?: AbortSignal;
}

/** Steps, and what came of them. */
export interface Shrunk {
  readonly steps: Step[];
  readonly attempt: Attempt;
}

/** What shrinking has to keep. */
export interface Goal {
  readonly symptom: string;
  /** Only the last step counts: earlier ones may show the same symptom for another reason. */
  readonly atEnd?: boolean;
}

/** Chunks to drop in one round. With more, a round costs more than it gains. */
const MOST_CHUNKS = 12;

function dropping(drops: (step: Step, index: number) => boolean): Change {
  return (slots) => slots.map((step, index) => (step && drops(step, index) ? null : step));
}

function chunkDrops(steps: readonly Step[], length: number): Change[] {
  return range(0, Math.ceil(steps.length / length) - 1).map((chunk) =>
    dropping((_, index) => Math.floor(index / length) === chunk),
  );
}

/** Ends the steps at one of them, without earlier checks and without the calls on objects that it does not use. */
function slice(all: readonly Circumstances[], steps: readonly Step[], end: number): Change {
  const isForeign = (index: number): boolean =>
    ["set", "upload"].includes(steps[index].op) && !all[index].holders.some((each) => all[end].holders.includes(each));
  const isCheck = (index: number): boolean => ["get", "snapshot", "probe"].includes(steps[index].op);
  return dropping((_, index) => index > end || (index < end && (isCheck(index) || isForeign(index))));
}

/** Whole classes of steps that seldom matter: earlier checks, and calls on other objects or parameters. */
function classDrops(profile: Profile, steps: readonly Step[]): Change[] {
  const expectations = expectationsOf(profile, steps);
  const classesOf = (step: Step, index: number): string[] => {
    const expectation = expectations[index];
    const holder = "holder" in expectation ? expectation.holder : undefined;
    return [step.op, ...(holder ? [`${holder.target} ${holder.name}`] : [])];
  };
  const classes = steps.map(classesOf).slice(0, -1);
  return [...new Set(classes.flat())].map((name) => dropping((_, index) => classes[index]?.includes(name)));
}

/** For a draw that only prepares the failure, or in which a point goes wrong only beside others. */
function pointDrops(steps: readonly Step[]): Change[] {
  return steps.flatMap((step, index) => {
    if (step.op !== "probe" || step.points.length === 1) return [];
    const { length } = step.points;
    const cuts = [
      [0, 1],
      [0, length >> 1],
      [length >> 1, length],
      [1, length],
      [0, length - 1],
    ];
    return cuts
      .map(([from, to]) => step.points.slice(from, to))
      .map(
        (points): Change =>
          (slots) =>
            slots.map((each, at) => (at === index ? { ...step, points } : each)),
      );
  });
}

class Shrinker {
  best: Shrunk;
  /** Each result that was the best for a while, the largest first. */
  readonly history: Shrunk[] = [];
  readonly #bench: Bench;
  readonly #goal: Goal;
  readonly #isOver: () => boolean;
  /** No list is run twice. */
  readonly #outcomes = new Map<string, Shrunk | undefined>();
  /** No list is the best twice, which ends every loop of rewrites. */
  readonly #left = new Set<string>();

  constructor(bench: Bench, start: Shrunk, goal: Goal, isOver: () => boolean) {
    this.best = start;
    this.#bench = bench;
    this.#goal = goal;
    this.#isOver = isOver;
  }

  async run(): Promise<void> {
    const { profile } = this.#bench.terms.capabilities;
    await this.#round(this.#cuts());
    await this.#round(this.#slices());
    while (this.best.steps.length > MOST_CHUNKS && (await this.#round(classDrops(profile, this.best.steps))));
    for (let length = this.best.steps.length / MOST_CHUNKS; length > 1; length /= 2)
      while (await this.#round(chunkDrops(this.best.steps, Math.ceil(length))));
    // A plainer step may make another one needless, and the other way round.
    while (
      (await this.#round(this.#cuts())) ||
      (await this.#round(chunkDrops(this.best.steps, 1))) ||
      (await this.#round(pointDrops(this.best.steps))) ||
      (await this.#round(simplifications(profile, this.best.steps)))
    );
  }

  /** Ends the steps at the defect, and keeps one wrong point. */
  #cuts(): Change[] {
    const defect = wantedDefect(this.best.attempt, this.#goal);
    if (!defect) return [];
    const rest = dropping((_, index) => index > defect.step);
    if (defect.kind !== "probe") return [rest];
    const { probe } = defect.view;
    const points = [probe.points[defect.points.findIndex((point) => verdictOf(point) === defect.verdict)]];
    return [rest, (slots) => slots.map((step, index) => (index === defect.step ? { ...probe, points } : step))];
  }

  /** Nothing says which step a driver crashed on, but it is most often a draw. */
  #slices(): Change[] {
    const { steps, attempt } = this.best;
    const all = circumstancesOf(this.#bench.terms.capabilities.profile, steps);
    const draws = steps.flatMap((step, index) => (step.op === "probe" ? [index] : []));
    return (attempt.ruling ? [steps.length - 1] : draws).map((end) => slice(all, steps, end));
  }

  /** Tries each change alone, then together as many as possible of those that keep the failure. */
  async #round(changes: readonly Change[]): Promise<boolean> {
    const slots: Slots = this.best.steps;
    this.#left.add(JSON.stringify(slots));
    const alone = await this.#try(changes.map((change) => change(slots)));
    const good = changes.filter((_, index) => alone[index]);
    const counts = [...new Set(range(0, 4).map((halvings) => good.length >> halvings))].filter((count) => count > 1);
    const together = await this.#try(
      counts.map((count) => good.slice(0, count).reduce((changed, change) => change(changed), slots)),
    );
    const kept = [...together, ...alone].filter((each) => each !== undefined);
    if (kept.length === 0) return false;
    this.history.push(this.best);
    this.best = kept.reduce((least, each) => (each.steps.length < least.steps.length ? each : least));
    return true;
  }

  /** For each candidate, its result if it still shows the symptom. */
  async #try(candidates: readonly Slots[]): Promise<(Shrunk | undefined)[]> {
    if (this.#isOver()) return [];
    const lists = candidates.map((slots) => this.#admit(slots));
    const keys = lists.map((steps) => JSON.stringify(steps ?? null));
    const fresh = new Map<string, Step[]>();
    for (const [index, steps] of lists.entries())
      if (steps && !this.#outcomes.has(keys[index])) fresh.set(keys[index], steps);
    // Every crash costs a new process and every hang a timeout, so the first one will do.
    const isCostly = !this.best.attempt.ruling;
    const { attempts } = await attemptAll(
      this.#bench,
      [...fresh.values()],
      (sofar) => this.#isOver() || (isCostly && sofar.some((attempt) => attempt && meets(attempt, this.#goal))),
    );
    for (const [index, [key, steps]] of [...fresh].entries()) {
      const attempt = attempts[index];
      if (attempt) this.#outcomes.set(key, meets(attempt, this.#goal) ? shrunkOf(steps, attempt) : undefined);
    }
    // Routing may have undone the change.
    return keys
      .map((key) => this.#outcomes.get(key))
      .map((shrunk) => (shrunk && !this.#left.has(JSON.stringify(shrunk.steps)) ? shrunk : undefined));
  }

  #admit(slots: Slots): Step[] | undefined {
    const { profile } = this.#bench.terms.capabilities;
    const steps = legalSteps(
      profile,
      slots.filter((step) => step !== null),
    );
    if (steps.length === 0 || this.#left.has(JSON.stringify(steps))) return undefined;
    // Dropping a bind saves a line, but moves the case to a default texture, which is rarer and costs a new context.
    const onDefault = (some: readonly Step[]): boolean[] =>
      expectationsOf(profile, some).map((each) => "holder" in each && each.holder?.name === 0);
    const [before, after] = [onDefault(this.best.steps), onDefault(steps)];
    const isMoved = after.filter(Boolean).length > before.filter(Boolean).length || (after.at(-1) && !before.at(-1));
    return isMoved ? undefined : steps;
  }
}

/** The steps as they were routed, to which the indices of defects refer. */
function shrunkOf(steps: readonly Step[], attempt: Attempt): Shrunk {
  return { steps: [...(attempt.trial?.steps ?? steps)], attempt };
}

export function wantedDefect({ trial, ruling }: Attempt, { symptom, atEnd }: Goal): Defect | undefined {
  if (!trial || !ruling) return undefined;
  return ruling.defects.find(
    (defect) => (!atEnd || defect.step === trial.steps.length - 1) && symptomOf(trial, defect) === symptom,
  );
}

export function meets(attempt: Attempt, goal: Goal): boolean {
  return lossOf(attempt) === goal.symptom || wantedDefect(attempt, goal) !== undefined;
}

function leadingSymptom(attempt: Attempt): string | undefined {
  const defect = attempt.ruling && leadingDefect(attempt.ruling);
  return attempt.trial && defect ? symptomOf(attempt.trial, defect) : lossOf(attempt);
}

/**
 * Shrinks steps while they show a symptom, by default their leading one. Gives ever smaller results, from the steps
 * themselves to the least, and none if they do not show it.
 */
export async function shrinkSteps(
  bench: Bench,
  steps: readonly Step[],
  budget: Budget,
  wanted?: Goal,
): Promise<{ goal: Goal; results: Shrunk[] } | undefined> {
  const deadline = performance.now() + 1000 * budget.seconds;
  const isAborted = (): boolean => budget.signal?.aborted === true;
  const [attempt] = (await attemptAll(bench, [steps], isAborted)).attempts;
  if (!attempt) return undefined;
  const goal = wanted ?? { symptom: leadingSymptom(attempt) ?? "none" };
  if (!meets(attempt, goal)) return undefined;
  const isOver = (): boolean => isAborted() || performance.now() >= deadline;
  const shrinker = new Shrinker(bench, shrunkOf(steps, attempt), goal, isOver);
  await shrinker.run();
  return { goal, results: [...shrinker.history, shrinker.best] };
}

/**
 * The least result that also shows the symptom in a new process. Candidates share a context, so one of them may have
 * failed only through what another left behind.
 */
export async function confirmed(
  bench: Bench,
  { goal, results }: { goal: Goal; results: readonly Shrunk[] },
  signal?: AbortSignal,
): Promise<Shrunk | undefined> {
  // The reference keeps nothing, and another hang would cost a whole timeout.
  const least = results[results.length - 1];
  if (!bench.session.driverTested || signal?.aborted || least.attempt.result.status === "timeout") return least;
  for (const { steps } of new Set([least, results[results.length >> 1], results[0]])) {
    await bench.session.close();
    const [attempt] = (await attemptAll(bench, [steps], () => signal?.aborted === true)).attempts;
    if (!attempt || meets(attempt, goal)) return attempt ? shrunkOf(steps, attempt) : least;
  }
  return undefined;
}

/** The fewest and plainest steps that go wrong as the case does. Undefined if the case passes or is skipped. */
export async function shrink(
  session: Session,
  terms: Terms,
  testCase: Case,
  budget: Budget,
): Promise<Shrunk | undefined> {
  const bench: Bench = { session, terms, id: testCase.id, rules: testCase.rules, claim: testCase.claim };
  const shrunk = await shrinkSteps(bench, testCase.steps(), budget);
  return shrunk && ((await confirmed(bench, shrunk, budget.signal)) ?? shrunk.results[0]);
}
