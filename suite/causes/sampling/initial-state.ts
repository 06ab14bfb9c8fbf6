import {
  initialParameters,
  legalValues,
  PARAMETERS,
  STATE_NAMES,
  type StateName,
  type StateValue,
  shortName,
} from "../../../oracle/gl/parameters.js";
import type { Profile } from "../../../oracle/gl/profile.js";
import { vec4 } from "../../../oracle/math.js";
import type { Step } from "../../../oracle/steps.js";
import { NEAREST, usualFormat } from "../../cases/scene.js";
import type { Clue } from "../calls/clue.js";
import { type Cause, newCause } from "../cause.js";
import type { Experiment } from "../experiments.js";
import type { Deviation } from "../model/deviation.js";
import type { Draw } from "../model/draw.js";
import type { Account } from "../model/driver-model.js";
import { withParameters } from "../model/sample.js";
import type { Site } from "../sites.js";
import { decidingWrite } from "../timeline.js";
import { familyOf, holderTraits, holds } from "../traits.js";
import { type Setup, stepsOf } from "./setup.js";
import type { SetupRunner } from "./setup-runner.js";

/** The state that every draw depends on, set or not. */
const NAMES = ["TEXTURE_MAG_FILTER", "TEXTURE_MIN_FILTER", "TEXTURE_WRAP_S", "TEXTURE_WRAP_T"] as const;

function unsetIn({ timeline, moment }: Site, names: readonly StateName[] = NAMES): StateName[] {
  const [texture, sampler] = moment.holders;
  const holderOf = (name: StateName): typeof texture => (sampler && PARAMETERS[name].sampler ? sampler : texture);
  return names.filter((name) => !decidingWrite(timeline, moment.index, holderOf(name), name));
}

/** The value that a clue shows in words, if the parameter can have it. */
function shownValue(profile: Profile, name: StateName, shown: string): StateValue | undefined {
  const { kind } = PARAMETERS[name];
  if (kind === "enum") return legalValues(profile, name).find((legal) => legal === shown);
  const numbers = shown.replace(/[{}]/g, "").split(",").map(Number);
  if (!numbers.every(Number.isFinite)) return undefined;
  if (kind === "color") return { type: "float", values: vec4((channel) => numbers[channel] ?? 0) };
  return kind === "level" && numbers[0] < 0 ? undefined : numbers[0];
}

/** A known wrong initial value that bears on the open points of a draw. */
export function wrongStart(
  causes: readonly Cause[],
  site: Site,
  draw: Draw,
  { deviations, open }: Account,
): Cause | undefined {
  return causes.find(({ effect, needs }) => {
    if (effect.kind !== "call" || effect.clue.kind !== "initial") return false;
    const { facts, subject, rule } = effect.clue;
    const ofHolder = needs.filter((need) => need !== "get on=sampler");
    if (!holds(ofHolder, new Set(holderTraits(site.moment)))) return false;
    const shown = facts.find((fact) => fact.startsWith("shown="))?.slice("shown=".length) ?? "";
    const isOfSampler = (name: StateName): boolean =>
      site.moment.holders.length > 1 && PARAMETERS[name].sampler === true;
    const alike = STATE_NAMES.filter(
      (name) => familyOf(name) === subject && (isOfSampler(name) || rule !== "initial.sampler"),
    );
    const entries = unsetIn(site, alike).map((name) => [name, shownValue(site.timeline.profile, name, shown)]);
    const changes = Object.fromEntries(entries.filter(([, value]) => value !== undefined));
    const started: Deviation = {
      text: "",
      topic: "color",
      rule: "initial.texture",
      replace: (next) => ({ state: (view) => withParameters(next.state(view), changes) }),
    };
    return Object.keys(changes).length > 0 && draw.isChangedBy(started, deviations, open);
  });
}

const colorsOf = (experiment: Experiment | undefined): string | undefined =>
  experiment?.trial?.observations.at(-1)?.colors?.toString();

/** Finds wrong initial values in a GL without getters. It holds the driver against itself, so other bugs do not get in the way. */
export class InitialState {
  readonly #runner: SetupRunner;
  readonly #measured = new Set<StateName>();

  constructor(runner: SetupRunner) {
    this.#runner = runner;
  }

  /** Measures, once each, the parameters that a failing draw leaves unset. */
  async measure(site: Site): Promise<Cause | undefined> {
    if (site.moment.holders.length > 1) return undefined;
    for (const name of unsetIn(site).filter((each) => !this.#measured.has(each))) {
      this.#measured.add(name);
      const cause = await this.#causeOf(name);
      if (cause) return cause;
    }
    return undefined;
  }

  async #causeOf(name: StateName): Promise<Cause | undefined> {
    const { lab, route } = this.#runner;
    const { profile } = lab.terms.capabilities;
    const initial = initialParameters()[name] as string;
    const setup: Setup = {
      ...{ target: "TEXTURE_2D", format: usualFormat(profile), size: [16, 16, 1], lookup: { fn: "implicit" } },
      ...{ hasMipmaps: false, immutableLevels: 0, hasBorder: false, seamless: false, unitBias: 0, points: [] },
      parameters: { ...NEAREST, [name]: initial },
    };
    const steps = stepsOf(profile, setup, route);
    const setTo = (value: string | undefined): Step[] =>
      steps.flatMap((step) =>
        step.op !== "set" || step.pname !== name ? step : value ? { ...step, values: [value as never] } : [],
      );
    const [unset, asInitial] = await lab.all([setTo(undefined), setTo(initial)]);
    if (
      unset?.result.status !== "fail" ||
      !colorsOf(unset) ||
      colorsOf(unset) === (colorsOf(asInitial) ?? colorsOf(unset))
    )
      return undefined;
    const values = legalValues(profile, name) as string[];
    const shown = values[(await lab.all(values.map(setTo))).findIndex((each) => colorsOf(each) === colorsOf(unset))];
    if (!shown) return undefined;
    const facts = [`name=${shortName(name)}`, `shown=${shown}`, `expected=${initial}`, "through=draw"];
    const clue: Clue = {
      kind: "initial",
      detail: "",
      subject: familyOf(name),
      traits: [],
      facts,
      rule: "initial.texture",
    };
    return newCause({ effect: { kind: "call", clue }, needs: [], example: unset, rule: clue.rule });
  }
}
