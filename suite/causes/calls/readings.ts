import { GL } from "../../../oracle/gl/enums.js";
import {
  initialParameters,
  legalValues,
  PARAMETERS,
  type Parameters,
  type StateName,
  type StateValue,
  stateNames,
} from "../../../oracle/gl/parameters.js";
import { range } from "../../../oracle/math.js";
import { FIXED_ONE, INT_MAX, isScaled } from "../../../oracle/state/conversions.js";
import type { ParameterHolder } from "../../../oracle/state/objects.js";
import type { View } from "../../../oracle/state/view.js";
import type { GetForm } from "../../../oracle/steps.js";
import { wordsText } from "../../judge/check-calls.js";
import { stateValueText } from "../../judge/wording.js";
import type { Words } from "../../observation.js";
import type { Deviation } from "../model/deviation.js";
import type { Draw } from "../model/draw.js";
import { type Account, evenSample } from "../model/driver-model.js";
import { withParameters } from "../model/sample.js";
import type { Site } from "../sites.js";
import { decidingWrite, piecesOf } from "../timeline.js";
import { conversionsOf } from "./conversions.js";

/** A piece of state that a query or a draw shows to be other than it should. */
export interface Reading {
  readonly holder: ParameterHolder;
  readonly name: StateName;
  readonly expected: StateValue;
  /** What it shows, in words. */
  readonly shown: string;
  /** Whether it shows this value. A draw may fit several. */
  shows(value: StateValue): boolean;
}

export const isSame = (one: StateValue, other: StateValue): boolean => JSON.stringify(one) === JSON.stringify(other);

function wordsShow(words: Words, form: GetForm, name: StateName, value: StateValue): boolean {
  const isNear = (word: number | null, number: number, slack: number): boolean =>
    word !== null && Math.abs(word - number) <= slack + 1e-5 * Math.abs(number);
  if (typeof value === "string") return words[0] === GL[value];
  if (typeof value === "number") {
    if (PARAMETERS[name].kind === "enum") return words[0] === value;
    const number = form === "xv" && isScaled(name) ? value * FIXED_ONE : value;
    return isNear(words[0], form === "fv" ? number : Math.round(number), 0);
  }
  const scale = form === "iv" ? INT_MAX : 1;
  return value.values.every((part, channel) => isNear(words[channel], part * scale, scale / 255));
}

function queried(site: Site, name: StateName, words: Words, form: GetForm): Reading {
  const { holders, states } = site.moment;
  const shown = wordsText(name, words).replace(/^GL_/, "");
  return {
    holder: holders[0],
    name,
    expected: states[0][name],
    shown,
    shows: (value) => wordsShow(words, form, name, value),
  };
}

/** The state that a wrong getter or snapshot shows. */
export function queryReadings(site: Site): Reading[] {
  const { trial, timeline, moment } = site;
  const { step, expectation, index, holders, states } = moment;
  const { words, state } = trial.observations[index];
  if (step.op === "get" && expectation.kind === "get" && words && holders[0] && expectation.answers?.length) {
    const pieces = piecesOf(step);
    const all = pieces.map((name, at) => queried(site, name, pieces.length > 1 ? [words[at]] : words, step.form));
    return all.filter(({ name, shows }) => !shows(states[0][name]));
  }
  if (step.op !== "snapshot" || expectation.kind !== "snapshot" || !state) return [];
  const last = timeline.moments.findLast(
    (each) => each.index < index && each.step.op === "snapshot" && each.holders[0] === holders[0],
  );
  const before = last && trial.observations[last.index].state;
  return stateNames(timeline.profile, "sampler" in step.on).flatMap((name, at) =>
    expectation.touched.has(name) || JSON.stringify(before?.[at]) === JSON.stringify(state[at])
      ? []
      : [queried(site, name, state[at], "fv")],
  );
}

/** A test of whether a draw is what the driver would make of another view. */
export function drawnAs(draw: Draw, { deviations, open }: Account): (change: (view: View) => View) => boolean {
  const fitsSoFar = draw.fitter(deviations);
  const points = [...open, ...evenSample(range(0, draw.points.length - 1), 32).filter(fitsSoFar)];
  return (change) => {
    const other: Deviation = { text: "", topic: "color", rule: "set.value", replace: () => ({ state: change }) };
    const fits = draw.fitter([other, ...deviations]);
    // The model allows less for λ than the judge does, so a few of many points may miss.
    let spare = Math.floor(open.length / 10);
    return points.every((index, at) => fits(index) || (at > 0 && spare-- > 0));
  };
}

const ALWAYS_TRIED = /FILTER|WRAP|COMPARE|DEPTH_TEXTURE/;
const MOST_SOURCES = 8;

function candidateValues({ timeline, moment }: Site, holder: ParameterHolder, name: StateName): StateValue[] {
  const { kind } = PARAMETERS[name];
  const pivot = decidingWrite(timeline, moment.index, holder, name);
  const written = timeline.writes.filter((write) => write.index < moment.index && PARAMETERS[write.name].kind === kind);
  const values =
    kind === "enum"
      ? legalValues(timeline.profile, name)
      : [
          initialParameters()[name],
          ...written.map(({ value }) => value),
          ...(pivot ? conversionsOf(pivot).map(({ value }) => value) : []),
        ];
  const isUsable = (value: StateValue): boolean =>
    kind !== "level" || (Number.isInteger(value) && (value as number) >= 0);
  return [...new Map(values.filter(isUsable).map((value) => [JSON.stringify(value), value])).values()];
}

/** The parameters that a wrong draw seems to have had: one that explains it alone, or else the fewest of a state that an object had. */
export function drawReadings(site: Site, draw: Draw, account: Account): Reading[] {
  const { timeline, moment } = site;
  const { parameters } = draw.view;
  const isDrawnAs = drawnAs(draw, account);
  const fits = (changes: Partial<Parameters>): boolean => isDrawnAs((view) => withParameters(view, changes));
  const [texture, sampler] = moment.holders;
  const holderOf = (name: StateName): ParameterHolder => (sampler && PARAMETERS[name].sampler ? sampler : texture);
  const reading = (name: StateName, values: readonly StateValue[]): Reading => ({
    holder: holderOf(name),
    name,
    expected: parameters[name],
    shown: stateValueText(values[0]),
    shows: (value) => values.some((each) => isSame(each, value)),
  });
  const all = stateNames(timeline.profile, false);
  const names = all.filter((name) => ALWAYS_TRIED.test(name) || timeline.writes.some((write) => write.name === name));
  const alone = names.flatMap((name) => {
    const values = candidateValues(site, holderOf(name), name).filter(
      (value) => !isSame(value, parameters[name]) && fits({ [name]: value }),
    );
    return values.length > 0 ? [reading(name, values)] : [];
  });
  // A chain that is cut at both ends is blank if either level is ignored. Drivers mostly forget MAX_LEVEL.
  const isMax = ({ name }: Reading): number => Number(name === "TEXTURE_MAX_LEVEL");
  const hasBase = alone.some(({ name }) => name === "TEXTURE_BASE_LEVEL");
  if (alone.length > 0) return hasBase ? alone.toSorted((one, other) => isMax(other) - isMax(one)) : alone;

  const earlier = timeline.moments
    .slice(0, moment.index)
    .filter(({ step }, at) => step.op !== "set" || timeline.moments[at + 1].step.op !== "set");
  const sources = [...new Set(earlier.flatMap(({ states }) => states).toReversed())].slice(0, MOST_SOURCES);
  for (const source of [...sources, initialParameters(draw.view.probe.target)]) {
    const taking = (some: readonly StateName[]): Partial<Parameters> =>
      Object.fromEntries(some.map((name) => [name, source[name]]));
    const differing = all.filter((name) => !isSame(source[name], parameters[name]));
    const groups = [/WRAP/, /FILTER/, /SWIZZLE/, /_LOD|BIAS/, /LEVEL/, /COMPARE/, /^(?!.*FILTER)/, /./].map((pattern) =>
      differing.filter((name) => pattern.test(name)),
    );
    let needed = [...groups, differing.filter((name) => PARAMETERS[name].sampler)].find(
      (some) => some.length > 1 && fits(taking(some)),
    );
    if (!needed) continue;
    for (const name of differing) {
      const fewer: StateName[] = needed.filter((other) => other !== name);
      if (fewer.length < needed.length && fits(taking(fewer))) needed = fewer;
    }
    return needed.map((name) => reading(name, [source[name]]));
  }
  return [];
}
