import { range } from "../../oracle/math.js";
import type { Step } from "../../oracle/steps.js";
import { legalSteps } from "../case-files/legality.js";
import type { Defect } from "../judge/judge.js";
import { type Experiment, type Experiments, isDeath } from "./experiments.js";
import { type Change, pointSimplifications, type Slots, simplifications } from "./simplify.js";
import { type Timeline, timelineOf } from "./timeline.js";

/** What shrinking has to keep. */
export interface Goal {
  shows(experiment: Experiment): boolean;
  /** Makes the points of draws plainer too. That suits a repro, but may lose the state that tells a cause. */
  readonly withPoints?: boolean;
}

/** The kind of a defect, in terms that do not change when the steps round it are dropped or simplified. */
export function symptomOf(defect: Defect): string {
  if (defect.kind === "call" && defect.mismatch.verb === "raised")
    return `${defect.verdict}: ${defect.mismatch.actual} under ${defect.mismatch.rule}`;
  return `${defect.verdict}: ${defect.kind}${defect.kind === "probe" && defect.view.incomplete ? " incomplete" : ""}`;
}

/** Chunks to drop in one round. With more, a round costs more than it gains. */
const MOST_CHUNKS = 12;

function dropping(drops: (step: Step, index: number) => boolean): Change {
  return (slots) => slots.map((step, index) => (step && drops(step, index) ? null : step));
}

function chunkDrops(steps: readonly Step[], length: number): Change[] {
  return range(0, Math.ceil((steps.length - 1) / length) - 1).map((chunk) =>
    dropping((_, index) => Math.floor(index / length) === chunk && index < steps.length - 1),
  );
}

/** Drops earlier checks, then also calls on objects that the last step does not use, then also those on other parameters. */
function slices({ moments }: Timeline): Change[] {
  const last = moments[moments.length - 1];
  const isCheck = ({ op }: Step): boolean => op === "get" || op === "snapshot" || op === "probe";
  const isForeign = ({ op }: Step, index: number): boolean =>
    (op === "set" || op === "upload") && !moments[index].holders.some((each) => last.holders.includes(each));
  const isOther = (step: Step): boolean => step.op === "set" && "pname" in last.step && step.pname !== last.step.pname;
  const isOverwritten = (step: Step, index: number): boolean =>
    step.op === "set" &&
    moments
      .slice(index + 1)
      .some(
        ({ step: later, holders }) =>
          later.op === "set" && later.pname === step.pname && holders[0] === moments[index].holders[0],
      );
  const tests = [isCheck, isForeign, isOverwritten, isOther];
  return [4, 3, 2, 1].map((count) =>
    dropping((step, index) => index < last.index && tests.slice(0, count).some((test) => test(step, index))),
  );
}

/** Whole classes of steps that seldom matter. */
function classDrops({ moments }: Timeline): Change[] {
  const classes = moments
    .slice(0, -1)
    .map(({ step, holders: [holder] }) => [step.op, ...(holder ? [`${holder.target} ${holder.name}`] : [])]);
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
  /** Each result that was the best for a while, the largest first. */
  readonly history: Experiment[];
  readonly #lab: Experiments;
  readonly #goal: Goal;
  /** No list is the best twice, which ends every loop of rewrites. */
  readonly #left = new Set<string>();

  constructor(lab: Experiments, start: Experiment, goal: Goal) {
    this.history = [start];
    this.#lab = lab;
    this.#goal = goal;
  }

  get #best(): Experiment {
    return this.history[this.history.length - 1];
  }

  get #timeline(): Timeline {
    return timelineOf(this.#lab.terms.capabilities.profile, this.#best.steps);
  }

  async run(): Promise<void> {
    const { profile } = this.#lab.terms.capabilities;
    await this.#first(slices(this.#timeline));
    while (this.#best.steps.length > MOST_CHUNKS && (await this.#round(classDrops(this.#timeline))));
    for (let length = this.#best.steps.length / MOST_CHUNKS; length > 1; length /= 2)
      while (await this.#round(chunkDrops(this.#best.steps, Math.ceil(length))));
    const ofPoints = (changes: Change[]): Change[] => (this.#goal.withPoints ? changes : []);
    // A plainer step may make another one needless, and the other way round.
    while (
      (await this.#round(chunkDrops(this.#best.steps, 1))) ||
      (await this.#round(ofPoints(pointDrops(this.#best.steps)))) ||
      (await this.#round([
        ...simplifications(profile, this.#best.steps),
        ...ofPoints(pointSimplifications(this.#best.steps)),
      ]))
    );
  }

  /** Takes the first change that keeps the failure. */
  async #first(changes: readonly Change[]): Promise<boolean> {
    const { steps } = this.#best;
    this.#left.add(JSON.stringify(steps));
    for (const change of changes) {
      const [kept] = await this.#try([change(steps)]);
      if (kept) return this.history.push(kept) > 0;
    }
    return false;
  }

  /** Tries each change alone, then together as many as possible of those that keep the failure. */
  async #round(changes: readonly Change[]): Promise<boolean> {
    // Every crash costs a new process and every hang a timeout, so the first one will do.
    if (isDeath(this.#best)) return this.#first(changes);
    const slots: Slots = this.#best.steps;
    this.#left.add(JSON.stringify(slots));
    const alone = await this.#try(changes.map((change) => change(slots)));
    const good = changes.filter((_, index) => alone[index]);
    const counts = [...new Set(range(0, 4).map((halvings) => good.length >> halvings))].filter((count) => count > 1);
    const together = await this.#try(
      counts.map((count) => good.slice(0, count).reduce((changed, change) => change(changed), slots)),
    );
    const kept = [...together, ...alone].filter((each) => each !== undefined);
    if (kept.length === 0) return false;
    this.history.push(kept.reduce((least, each) => (each.steps.length < least.steps.length ? each : least)));
    return true;
  }

  /** For each candidate, its result if it still shows the failure. */
  async #try(candidates: readonly Slots[]): Promise<(Experiment | undefined)[]> {
    if (this.#lab.isSpent || (isDeath(this.#best) && !this.#lab.affords(this.#best))) return [];
    const lists = candidates.map((slots) => this.#admit(slots));
    const answers = await this.#lab.all(lists.filter((steps) => steps !== undefined));
    return lists.map((steps) => {
      const answer = steps && answers.shift();
      // Routing may have undone the change.
      return answer && !this.#left.has(JSON.stringify(answer.steps)) && this.#goal.shows(answer) ? answer : undefined;
    });
  }

  #admit(slots: Slots): Step[] | undefined {
    const { profile } = this.#lab.terms.capabilities;
    const steps = legalSteps(
      profile,
      slots.filter((step) => step !== null),
    );
    if (steps.at(-1)?.op !== this.#best.steps.at(-1)?.op || this.#left.has(JSON.stringify(steps))) return undefined;
    // Dropping a bind saves a line, but moves the case to a default texture, which is rarer and costs a new context.
    const onDefault = (some: readonly Step[]): boolean[] =>
      timelineOf(profile, some).moments.map(({ step, holders }) => step.op !== "bindTexture" && holders[0]?.name === 0);
    const [before, after] = [onDefault(this.#best.steps), onDefault(steps)];
    const isMoved = after.filter(Boolean).length > before.filter(Boolean).length || (after.at(-1) && !before.at(-1));
    return isMoved ? undefined : steps;
  }
}

/** Shrinks steps whose last one shows a failure. Gives ever smaller results, from `start` to the least. */
export async function shrinkSteps(lab: Experiments, start: Experiment, goal: Goal): Promise<Experiment[]> {
  const shrinker = new Shrinker(lab, start, goal);
  await shrinker.run();
  return shrinker.history;
}
