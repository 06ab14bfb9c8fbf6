import type { Step } from "../../oracle/steps.js";
import { checkErrors } from "../judge/check-calls.js";
import type { Defect } from "../judge/judge.js";
import { stepText } from "../judge/wording.js";
import type { CaseResult } from "../results/results.js";
import type { Clue, ClueKind } from "./calls/clue.js";
import { cluesOf } from "./calls/clues.js";
import { errorClue } from "./calls/error-clues.js";
import { isolateSteps, type Knowledge } from "./calls/isolate-steps.js";
import { type Cause, conditionsIn } from "./cause.js";
import { isolateDeath, knownDeath } from "./deaths.js";
import type { Experiment, Experiments } from "./experiments.js";
import { DriverModel, MOST_POINTS } from "./model/driver-model.js";
import { InitialState, wrongStart } from "./sampling/initial-state.js";
import { isolateDraw } from "./sampling/isolate-draw.js";

import { SetupRunner } from "./sampling/setup-runner.js";
import { type Site, sitesOf } from "./sites.js";
import { type Moment, piecesOf, timelineOf } from "./timeline.js";
import { holderTraits, holds, type Trait, viewTraits } from "./traits.js";

/** A cause of one failure, with what that failure adds to the picture of it. */
interface Link {
  readonly cause: Cause;
  readonly traits: Iterable<Trait>;
  /** False for a failure that only follows from an earlier wrong call. */
  readonly isDirect: boolean;
}

/** Isolations for one failure. Each may find another bug that is in the way. */
const MOST_TRIES = 5;
/** With so many parameters that go wrong in one way, the rest are taken to as well. */
export const MANY_SUBJECTS = 3;
const MOST_ROWS = 8;
/** Kinds in which each parameter goes wrong by itself, unless some condition ties them together. */
const OF_ONE_PARAMETER: readonly ClueKind[] = ["refused", "lost", "changed", "initial"];

const isEvent = (trait: Trait): boolean => /^(before|after|earlier)=/.test(trait);

/** Whether a wrong call leaves the driver with other state than a later step is judged by. */
function spoils(earlier: Moment, kind: Clue["kind"], { timeline, moment }: Site): boolean {
  const { step, index } = earlier;
  if (kind === "raised") return true;
  if (step.op !== "set" || (kind !== "refused" && kind !== "accepted" && kind !== "obstacle")) return false;
  const pieces = piecesOf(step);
  if (pieces.length === 0 || earlier.holders.length === 0) return kind === "accepted";
  if (!moment.holders.includes(earlier.holders[0])) return false;
  if (moment.step.op === "get" && !piecesOf(moment.step).some((piece) => pieces.includes(piece))) return false;
  const isMended = timeline.writes.some(
    (write) =>
      write.index > index &&
      write.index < moment.index &&
      write.holder === earlier.holders[0] &&
      !write.isRefused &&
      write.step.pname === step.pname,
  );
  return moment.step.op !== "set" && (!isMended || moment.step.op === "snapshot");
}

/** Explains failures by the causes found so far, and isolates a new cause for those that are left. */
export class CauseFinder implements Knowledge {
  readonly causes: Cause[] = [];
  readonly lab: Experiments;
  readonly model: DriverModel = new DriverModel(this.causes);
  readonly runner: SetupRunner;
  /** For a driver that cannot be asked. */
  readonly #fromStored: ((site: Site) => Promise<Cause | undefined>) | undefined;
  readonly #starts: InitialState;
  #clues = new WeakMap<Site, readonly Clue[]>();
  readonly #sites = new WeakMap<Experiment, readonly Site[]>();

  constructor(lab: Experiments, fromStored?: (site: Site) => Promise<Cause | undefined>) {
    this.lab = lab;
    this.runner = new SetupRunner(lab, this.model);
    this.#starts = new InitialState(this.runner);
    this.#fromStored = fromStored;
  }

  clues(site: Site): readonly Clue[] {
    const clues = this.#clues.get(site) ?? cluesOf(site, site.draw && this.model.account(site.draw));
    this.#clues.set(site, clues);
    return clues;
  }

  openSite(experiment: Experiment): Site | undefined {
    const { trial, ruling, steps } = experiment;
    const sites = this.#sites.get(experiment) ?? (trial && ruling ? sitesOf(this.lab.terms, trial, ruling) : []);
    this.#sites.set(experiment, sites);
    const site = sites.find(({ moment }) => moment.index === steps.length - 1);
    return site && !this.#spoilers(site).some(({ isJudged }) => isJudged) && !this.#links(site) ? site : undefined;
  }

  /** The known cause that has one of these clues. */
  matching(clues: readonly Clue[], among: readonly Cause[] = this.causes): Link | undefined {
    for (const clue of clues) {
      const traits = new Set(clue.traits);
      const alike = among.flatMap((cause) => {
        const { effect, needs } = cause;
        const isAlike = effect.kind === "call" && effect.clue.kind === clue.kind && effect.clue.detail === clue.detail;
        // A setter that rounds wrongly is not a getter that does.
        const isOfNumber =
          clue.kind !== "converted" ||
          clue.traits.every((trait) => trait !== "number=fraction" || needs.includes(trait));
        return isAlike && isOfNumber && holds(needs, traits) ? [{ cause, subject: effect.clue.subject }] : [];
      });
      const isWide = ({ cause }: (typeof alike)[number]): boolean =>
        (clue.facts.includes("through=draw") &&
          clue.kind !== "dropped" &&
          (cause.needs.some(isEvent) || clue.kind === "foreign")) ||
        ((!OF_ONE_PARAMETER.includes(clue.kind) || conditionsIn(cause).length > 0) &&
          alike.filter((other) => `${other.cause.needs}` === `${cause.needs}`).length >= MANY_SUBJECTS);
      const match = alike.find(({ subject }) => subject === clue.subject) ?? alike.find(isWide);
      if (match) return { cause: match.cause, traits: [...clue.traits, ...clue.facts], isDirect: true };
    }
    return undefined;
  }

  /** The earlier calls of a case that went wrong in a way that bears on a later failure. */
  #spoilers(site: Site): { clue: Clue; isJudged: boolean }[] {
    const { trial, timeline, moment } = site;
    const quiet = timeline.moments.slice(0, moment.index).flatMap((each) => {
      const { step, expectation, index } = each;
      const mismatch =
        step.op === "set" &&
        step.role === "quiet" &&
        expectation.kind === "set" &&
        checkErrors(expectation.errors, trial.observations[index]);
      return mismatch
        ? [
            {
              trial,
              timeline,
              moment: each,
              defect: { kind: "call", step: index, verdict: "fail", mismatch, blamed: index } as Defect,
            },
          ]
        : [];
    });
    const judged = site.all.filter(
      (each) => each.moment.index < moment.index && each.moment.step.op !== "get" && !each.draw,
    );
    return [...judged, ...quiet].flatMap((each, at) => {
      const clue = at < judged.length ? this.clues(each as Site)[0] : errorClue(each);
      return clue && spoils(each.moment, clue.kind, site) ? [{ clue, isJudged: at < judged.length }] : [];
    });
  }

  #links(site: Site): Link[] | undefined {
    const { draw, moment } = site;
    const account = draw && this.model.account(draw);
    const traits = draw
      ? [...viewTraits(draw.view), ...holderTraits(moment), ...(moment.holders.length > 1 ? ["sampler=bound"] : [])]
      : [];
    const modelled = account?.causes.map((cause) => ({ cause, traits, isDirect: true })) ?? [];
    if (account?.open.length === 0) return modelled;
    const inherited = this.#spoilers(site).flatMap(({ clue }) => this.matching([clue]) ?? []);
    if (inherited.length > 0)
      return inherited.map(({ cause }) => ({ cause, traits: draw ? ["through=draw"] : [], isDirect: false }));
    const unset = draw && account && wrongStart(this.causes, site, draw, account);
    if (unset) return [{ cause: unset, traits: ["through=draw"], isDirect: false }];
    const own = this.causes.some(({ effect }) => effect.kind === "call") && this.matching(this.clues(site));
    // A model may fit a few points of any wrong draw by chance.
    const isModelled = account && 4 * account.open.length <= 3 * Math.min(draw.wrong.length, MOST_POINTS);
    return own ? [...(isModelled ? modelled : []), own] : undefined;
  }

  /** The causes that explain a failure, if the known ones do. */
  causesOf(site: Site): Cause[] | undefined {
    return this.#links(site)?.map(({ cause }) => cause);
  }

  /** Adds a case to the known causes of one of its failures. False if there are none. */
  absorb(id: string, site: Site): boolean {
    const links = this.#links(site);
    const { defect, trial, moment } = site;
    for (const { cause, traits, isDirect } of links ?? []) {
      cause.cases.add(id);
      for (const trait of traits) cause.seen.add(trait);
      if (site.draw && links?.length === 1) cause.drawnBy ??= trial.steps.slice(0, moment.index + 1);
      if (!isDirect || defect.kind !== "call" || cause.rows.length >= MOST_ROWS) continue;
      const setter = moment.step.op === "get" ? trial.steps[this.clues(site)[0]?.pivot ?? -1] : undefined;
      const given = [setter, trial.steps[defect.blamed]]
        .flatMap((step) => (step ? stepText(step) : []))
        .join(", then ");
      if (!cause.rows.some((row) => row.given === given))
        cause.rows.push({ given, expected: defect.mismatch.expected, actual: defect.mismatch.actual, wrong: true });
    }
    return links !== undefined;
  }

  /** For a case that fails only after others: a value that is known to stray between objects strays between cases too. */
  absorbStray(id: string, site: Site): boolean {
    const subjects = this.clues(site).map(({ subject }) => subject);
    const cause = this.causes.find(
      ({ effect }) =>
        effect.kind === "call" && effect.clue.kind === "foreign" && subjects.includes(effect.clue.subject),
    );
    cause?.cases.add(id);
    return cause !== undefined;
  }

  #add(cause: Cause): void {
    this.causes.push(cause);
    const { effect } = cause;
    if (effect.kind === "call")
      for (const trait of [...effect.clue.traits, ...effect.clue.facts]) cause.seen.add(trait);
    else this.#clues = new WeakMap();
  }

  async #isolate(site: Site): Promise<Cause | undefined> {
    const { draw, trial, moment } = site;
    if (this.lab.isSpent) return this.lab.isOutOfTime ? undefined : this.#fromStored?.(site);
    const ofStart = draw && (await this.#starts.measure(site));
    if (ofStart) return ofStart;
    const isOfState = draw && !draw.view.incomplete;
    const isolated = isOfState
      ? await isolateDraw(this.runner, { draw, account: this.model.account(draw) })
      : undefined;
    if (isolated && "cause" in isolated) return isolated.cause;
    if (isolated) this.runner.route = isolated.detour;
    const isStateRight = isOfState && !isolated && this.runner.route === "usual";
    return isolateSteps(
      this.lab,
      this,
      isolated?.example.steps ?? trial.steps.slice(0, moment.index + 1),
      isStateRight,
    );
  }

  /** Absorbs a failure, after isolating its cause if that is new. False if none is found. */
  async examine(id: string, site: Site): Promise<boolean> {
    for (let tries = 0; !this.absorb(id, site); tries++) {
      this.lab.forget();
      if (tries < MOST_TRIES && site.draw && this.model.revise(site.draw)) continue;
      const cause = tries < MOST_TRIES ? await this.#isolate(site) : undefined;
      if (!cause) return false;
      this.#add(cause);
    }
    return true;
  }

  /** The same for a case that ended the process. */
  async examineDeath(result: CaseResult, steps: readonly Step[]): Promise<boolean> {
    const timeline = timelineOf(this.lab.terms.capabilities.profile, steps);
    const known = knownDeath(this.causes, timeline, result.status);
    this.lab.forget();
    const canAsk = !known && !this.lab.isSpent && this.lab.affords({ result });
    const found = canAsk ? await isolateDeath(this.runner, steps, result) : undefined;
    if (found) this.#add(found);
    const cause = known?.cause ?? found;
    cause?.cases.add(result.id);
    for (const trait of (known ?? knownDeath(found ? [found] : [], timeline))?.traits ?? []) cause?.seen.add(trait);
    return cause !== undefined;
  }
}
