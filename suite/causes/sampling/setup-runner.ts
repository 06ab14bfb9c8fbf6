import { expectationsOf } from "../../../oracle/state/machine.js";
import type { Step } from "../../../oracle/steps.js";
import { illegalStep } from "../../case-files/legality.js";
import type { Experiment, Experiments } from "../experiments.js";
import type { DriverModel } from "../model/driver-model.js";
import { lastDraw } from "../sites.js";
import type { Measurement } from "./fit.js";
import { type Route, type Setup, stepsOf } from "./setup.js";
import { plainer } from "./variations.js";

export interface Drawn extends Measurement {
  readonly experiment: Experiment;
}

/** Draws set-ups on the driver. */
export class SetupRunner {
  readonly lab: Experiments;
  readonly model: DriverModel;
  /** Changed once the usual route is found to lose parameters. */
  route: Route = "usual";

  constructor(lab: Experiments, model: DriverModel) {
    this.lab = lab;
    this.model = model;
  }

  /** Undefined for a set-up that is illegal, incomplete or without a defined result. */
  #stepsOf(setup: Setup, route: Route): Step[] | undefined {
    const { profile } = this.lab.terms.capabilities;
    const steps = stepsOf(profile, setup, route);
    if (illegalStep(profile, steps)) return undefined;
    const last = expectationsOf(profile, steps).at(-1);
    return last?.kind === "probe" && !last.view.incomplete && !last.view.undefinedBecause ? steps : undefined;
  }

  async run(setups: readonly Setup[], route: Route = this.route): Promise<(Experiment | undefined)[]> {
    const lists = setups.map((setup) => this.#stepsOf(setup, route));
    const answers = await this.lab.all(lists.filter((steps) => steps !== undefined));
    return lists.map((steps) => steps && answers.shift());
  }

  /** Undefined too where a call before the draw went wrong, since the state is then not the set-up's. */
  measure(experiment: Experiment | undefined): Drawn | undefined {
    const isSound = experiment?.ruling?.defects.every(({ kind, verdict }) => kind === "probe" || verdict === "warn");
    const draw = experiment && isSound ? lastDraw(this.lab.terms, experiment) : undefined;
    return experiment && draw && { experiment, draw, account: this.model.account(draw, Number.POSITIVE_INFINITY) };
  }

  async draw(setups: readonly Setup[], route?: Route): Promise<(Drawn | undefined)[]> {
    return (await this.run(setups, route)).map((experiment) => this.measure(experiment));
  }

  /** Makes one factor after another plain, for as long as the failure stays. */
  async plainest(
    start: Setup,
    shows: (experiment: Experiment) => boolean,
    mayGoOn = (): boolean => true,
  ): Promise<Setup> {
    const { profile } = this.lab.terms.capabilities;
    let setup = start;
    // Going round from the factor after the last change spares asking about the needed ones each time.
    for (let at = 0, kept = 0; mayGoOn(); ) {
      const ladders = plainer(profile, setup);
      if (kept >= ladders.length) break;
      let next: Setup | undefined;
      for (const variation of ladders[at % ladders.length]) {
        const [experiment] = await this.run([variation.setup]);
        next = experiment && shows(experiment) ? variation.setup : undefined;
        if (next) break;
      }
      [at, kept] = next ? [at % ladders.length, 0] : [(at + 1) % ladders.length, kept + 1];
      setup = next ?? setup;
    }
    return setup;
  }
}
