import { hasDepth } from "../../../oracle/gl/formats.js";
import {
  initialParameters,
  PARAMETERS,
  type Parameters,
  type StateName,
  type StateValue,
  SWIZZLE_NAMES,
  shortName,
  stateNames,
  WRAP_NAMES,
  type WrapMode,
} from "../../../oracle/gl/parameters.js";
import type { RuleId } from "../../../oracle/rules/catalogue.js";
import type { View } from "../../../oracle/state/view.js";
import { WRAP_RULES } from "../../judge/provenance.js";
import { familyOf } from "../traits.js";
import type { Deviation, Topic } from "./deviation.js";
import { asComplete, withParameters } from "./sample.js";

const SIBLINGS: readonly (readonly StateName[])[] = [
  WRAP_NAMES,
  SWIZZLE_NAMES,
  ["TEXTURE_MIN_LOD", "TEXTURE_MAX_LOD"],
  ["TEXTURE_BASE_LEVEL", "TEXTURE_MAX_LEVEL"],
];

export function siblingsOf(name: StateName): readonly StateName[] {
  return SIBLINGS.find((names) => names.includes(name)) ?? [name];
}

const HOMES: readonly (readonly [RegExp, Topic, RuleId])[] = [
  [/WRAP/, "wrap", "wrap.axes"],
  [/FILTER/, "lod", "filter.min-mag"],
  [/_LOD$/, "lod", "lod.clamp"],
  [/BIAS/, "lod", "lod.bias"],
  [/BASE_LEVEL/, "lod", "level.base"],
  [/MAX_LEVEL/, "lod", "level.max"],
  [/BORDER/, "color", "border.color"],
  [/COMPARE/, "color", "compare.function"],
  [/SWIZZLE/, "color", "swizzle.channels"],
  [/STENCIL/, "color", "depth.stencil"],
  [/DEPTH/, "color", "depth.mode"],
  [/SRGB/, "color", "format.srgb-decode"],
  [/REDUCTION/, "color", "filter.reduction"],
  [/SEAMLESS/, "color", "cube.seamless"],
];

/** What a parameter cannot show without. */
function takenForGranted(name: StateName): string[] {
  if (/FILTER|LOD|LEVEL|REDUCTION/.test(name)) return ["filters"];
  if (/BORDER/.test(name)) return ["WRAP"];
  if (/SEAMLESS/.test(name)) return ["target", "filters", "seamless"];
  return /COMPARE|DEPTH/.test(name) ? ["format class", "COMPARE_MODE"] : /SRGB/.test(name) ? ["format"] : [];
}

/** The driver samples under other parameters than were set. Completeness is left as it was. */
function acting(
  text: string,
  name: StateName,
  change: (parameters: Parameters) => object,
  more: Partial<Deviation> = {},
): Deviation {
  const [, topic, rule] = HOMES.find(([pattern]) => pattern.test(name)) ?? [name, "color", "set.value"];
  const state = (view: View): View => {
    const changed = withParameters(view, change(view.parameters));
    return view.incomplete ? view : asComplete(changed);
  };
  const implies = [familyOf(name), ...siblingsOf(name).map(familyOf), ...takenForGranted(name)];
  return {
    text,
    topic,
    rule,
    implies,
    about: [name],
    replace: (next) => ({ state: (view) => state(next.state(view)) }),
    ...more,
  };
}

function mapped(
  names: readonly StateName[],
  replaced: (value: StateValue) => StateValue,
): (parameters: Parameters) => object {
  return (parameters) => Object.fromEntries(names.map((name) => [name, replaced(parameters[name])]));
}

const NUMBERS: readonly (readonly [string, (value: number) => number])[] = [
  ["is cut off to a whole number", Math.trunc],
  ["is rounded down to a whole number", Math.floor],
  ["is rounded to a whole number", Math.round],
  ["is rounded up to a whole number", Math.ceil],
  ["has the wrong sign", (value) => -value],
  ["loses its sign", Math.abs],
  ["is ignored when it is negative", (value) => Math.max(value, 0)],
  ["is ignored when it is positive", (value) => Math.min(value, 0)],
  ["counts twice", (value) => 2 * value],
  ["counts half", (value) => value / 2],
  ["acts as if it were 1 higher", (value) => value + 1],
  ["acts as if it were 1 lower", (value) => value - 1],
];

function numberDeviations(name: StateName, initial: number): Deviation[] {
  return NUMBERS.map(([text, change]) => {
    const replaced = (value: StateValue): number => {
      const changed = value === initial ? initial : change(value as number);
      return PARAMETERS[name].kind === "level" ? Math.max(0, Math.floor(changed)) : changed;
    };
    const family = {
      subject: shortName(name),
      sentence: (subjects: string, many: boolean) => `${many ? "each of " : ""}${subjects} ${text}`,
    };
    return acting(`${shortName(name)} ${text}`, name, mapped([name], replaced), { family });
  });
}

/** One value of some parameters acts as another: of a whole family such as the wrap modes, or of one of them. */
function valueDeviations(names: readonly StateName[], value: string): Deviation[] {
  const [name] = names;
  const owner = names.length === 1 ? `${shortName(name)} ` : name.includes("SWIZZLE") ? "the swizzle " : "";
  const more = { about: [name, value], ...(name.includes("WRAP") && { rule: WRAP_RULES[value as WrapMode] }) };
  return (PARAMETERS[name].values ?? [])
    .filter((other) => other !== value)
    .flatMap((other) => {
      const sentence = (subjects: string, many: boolean): string =>
        `${owner}${subjects} ${many ? "act" : "acts"} as ${other}`;
      const [one, two] = [value, other].sort();
      return [
        acting(
          sentence(value, false),
          name,
          mapped(names, (each) => (each === value ? other : each) as StateValue),
          { ...more, family: { subject: value, sentence } },
        ),
        acting(
          `${owner}${one} and ${two} are exchanged`,
          name,
          mapped(names, (each) => (each === one ? two : each === two ? one : each) as StateValue),
          more,
        ),
      ];
    });
}

function wholeDeviations(name: StateName, view: View): Deviation[] {
  const short = shortName(name);
  const initial = initialParameters(view.probe.target)[name];
  const family = {
    subject: short,
    sentence: (subjects: string, many: boolean) => `${subjects} ${many ? "are" : "is"} ignored in drawing`,
  };
  const constants = (PARAMETERS[name].values ?? []).filter((value) => value !== initial);
  return [
    acting(family.sentence(short, false), name, () => ({ [name]: initial }), { family }),
    ...siblingsOf(name)
      .filter((other) => other !== name)
      .flatMap((other) => {
        const [one, two] = siblingsOf(name)
          .filter((each) => each === name || each === other)
          .map(shortName);
        return [
          acting(`${short} is ignored, and ${shortName(other)} applies in its place`, name, (parameters) => ({
            [name]: parameters[other],
          })),
          acting(`${one} and ${two} are exchanged`, name, (parameters) => ({
            [name]: parameters[other],
            [other]: parameters[name],
          })),
        ];
      }),
    ...constants.map((value) =>
      acting(`${short} is ignored, and always acts as ${value}`, name, () => ({ [name]: value })),
    ),
  ];
}

/** A parameter that nothing has touched is not to blame, even where some other value of it would draw the same. */
function isInPlay({ parameters, probe, compares, format }: View, name: StateName): boolean {
  if (/WRAP|FILTER/.test(name) || (name === "TEXTURE_COMPARE_FUNC" && compares)) return true;
  const initial = initialParameters(probe.target);
  return (
    (name === "DEPTH_TEXTURE_MODE" && hasDepth(format)) ||
    siblingsOf(name).some((each) => parameters[each] !== initial[each])
  );
}

/** Parameters that are ignored, or taken for others. The widest claims come first, and experiments refute them. */
export function stateDeviations(view: View): Deviation[] {
  const names = stateNames(view.profile, false).filter((name) => isInPlay(view, name));
  const wraps = PARAMETERS.TEXTURE_WRAP_S.values ?? [];
  const ofValues = (name: StateName, some: readonly StateName[]): Deviation[] => {
    const value = view.parameters[name];
    return typeof value === "string" ? valueDeviations(some, value) : [];
  };
  const all = [
    ...wraps.map((mode) =>
      acting(
        `the wrap modes are ignored: every axis acts as ${mode}`,
        "TEXTURE_WRAP_S",
        mapped(WRAP_NAMES, () => mode as StateValue),
      ),
    ),
    ...names.flatMap((name) => wholeDeviations(name, view)),
    ...names.flatMap((name) => ofValues(name, siblingsOf(name))),
    ...names.flatMap((name) => (siblingsOf(name).length > 1 ? ofValues(name, [name]) : [])),
    ...names.flatMap((name) => {
      const initial = initialParameters()[name];
      return typeof initial === "number" && view.parameters[name] !== initial ? numberDeviations(name, initial) : [];
    }),
  ];
  return [...new Map(all.map((deviation) => [deviation.text, deviation])).values()];
}

/** Unlike those of one parameter, this decides completeness anew. */
export const ALL_IGNORED: Deviation = {
  text: "every parameter is ignored in drawing, and acts as its initial value",
  topic: "color",
  rule: "set.value",
  implies: ["filters", "WRAP", "levels"],
  replace: (next) => ({ state: (view) => withParameters(next.state(view), initialParameters(view.probe.target)) }),
};
