import { numberOf, type Value } from "../../oracle/gl/enums.js";
import { FORMATS, type FormatName, formatClass } from "../../oracle/gl/formats.js";
import {
  initialParameters,
  isParameter,
  PARAMETERS,
  STATE_NAMES,
  type StateName,
  shortName,
} from "../../oracle/gl/parameters.js";
import { SHAPES, type Target } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import { locate, texelCoordinate } from "../../oracle/sampler/coordinates.js";
import type { Tap } from "../../oracle/sampler/filter.js";
import { imageOf, type View } from "../../oracle/state/view.js";
import type { GetStep, Point, SetStep } from "../../oracle/steps.js";
import { goldenTaps } from "../judge/provenance.js";
import { usualForm } from "./simplify.js";

/**
 * A trait is a way in which a step departs from the plainest of its kind. The shrinker removes every one that it can,
 * so those that are left are what a failure needs.
 */
export type Trait = string;

export function traitsAmong(candidates: readonly unknown[]): Trait[] {
  return candidates.filter((trait) => typeof trait === "string");
}

export function targetTraits(target: Target | undefined): Trait[] {
  const { axes, cube, layered, rectangle, multisample } = SHAPES[target ?? "TEXTURE_2D"];
  return traitsAmong([
    axes !== 2 && `${axes}D`,
    cube && "cube",
    layered && !multisample && "array",
    rectangle && "rectangle",
    multisample && "multisample",
  ]);
}

export function formatTraits(name: FormatName | undefined): Trait[] {
  return !name || name === "RGBA" || name === "RGBA8"
    ? []
    : [`${formatClass(FORMATS[name]).replace("float_", "")} format`];
}

/** Parameters that differ only in their axis or channel share their code in a driver. */
export function familyOf(pname: Value): string {
  if (typeof pname === "number") return "unknown parameter";
  return shortName(pname)
    .replace(/^(WRAP|SWIZZLE)_[STRGBA]$/, "$1")
    .replace(/^M.._LOD$/, "LOD clamp");
}

/** Whether a setter passes a fraction for integer or enum state. */
export function needsRounding({ pname, values }: SetStep): boolean {
  const kind = isParameter(pname) ? PARAMETERS[pname].kind : undefined;
  return (kind === "enum" || kind === "level") && values.some((value) => Math.abs(numberOf(value) % 1) > 0);
}

export function callTraits(step: SetStep | GetStep): Trait[] {
  const kind = isParameter(step.pname) ? PARAMETERS[step.pname].kind : undefined;
  const numbers = step.op === "set" && kind !== "enum" ? step.values.map(numberOf) : [];
  const isFloatState = kind === "float" || kind === "color";
  const usual = step.op === "set" ? usualForm(step) : isFloatState ? "fv" : "iv";
  const isConverted = step.op === "get" && isFloatState && step.form !== "fv";
  return traitsAmong([
    "sampler" in step.on && "sampler",
    "texture" in step.on && "by name",
    isConverted && "integer form",
    step.form !== (isConverted ? "iv" : usual) && `form ${step.form}`,
    step.insideBegin && "inside glBegin",
    step.op === "set" && needsRounding(step) && "rounded",
    numbers.some((number) => !(Math.abs(number) < 2 ** 24)) && "huge",
    kind === "level" && numbers.some((number) => number < 0) && "negative",
  ]);
}

/** A driver accepts or refuses each of a parameter's enums by itself. */
export function valueTraits(step: SetStep): Trait[] {
  const row = isParameter(step.pname) ? PARAMETERS[step.pname] : undefined;
  if (!row?.values || row.vector || needsRounding(step)) return [];
  return [`value ${row.values.find((name) => numberOf(name) === numberOf(step.values[0])) ?? "of another kind"}`];
}

function stateTraits({ parameters, probe }: View): Trait[] {
  const initial = initialParameters(probe.target);
  const differs = (name: StateName): boolean => JSON.stringify(parameters[name]) !== JSON.stringify(initial[name]);
  // Filters show in the traits of a point. A driver treats each wrap mode by itself.
  return STATE_NAMES.filter((name) => !name.endsWith("_FILTER") && differs(name)).map((name) =>
    name.includes("WRAP") ? `WRAP ${parameters[name]}` : familyOf(name),
  );
}

export function viewTraits(view: View): Trait[] {
  const { probe, parameters, shape } = view;
  const { fn, stage, proj, offset } = probe.lookup;
  const { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag } = parameters;
  const image = view.images[view.base]?.[0];
  return traitsAmong([
    ...targetTraits(probe.target),
    ...formatTraits(image?.format),
    ...stateTraits(view),
    view.incomplete?.rule ?? "complete",
    fn !== "implicit" && `lookup ${fn}`,
    stage && `${stage} stage`,
    proj && "projective",
    offset && "offset",
    probe.companion !== undefined && "companion",
    probe.unit > 0 && "later unit",
    image?.border === 1 && "image border",
    shape.cube && (view.seamless ? "seamless" : "separate faces"),
    view.unitBias !== 0 && "unit bias",
    view.base !== parameters.TEXTURE_BASE_LEVEL && "clamped base level",
    !view.incomplete && !min.startsWith(mag) && `${min} ${mag}` !== "NEAREST_MIPMAP_LINEAR LINEAR" && "two filters",
  ]);
}

export function pointTraits(view: View, point: Point): Trait[] {
  const taps = goldenTaps(view, point).filter(({ weight }) => weight > 0);
  if (taps.length === 0) return [];
  const location = locate(view, point);
  const meetsEdge = ({ level }: Tap): boolean =>
    range(0, view.shape.axes - 1).some((axis) => {
      const half = imageOf(view, level).size[axis] / 2;
      return Math.abs(texelCoordinate(view, level, location, axis) - half) > half - 0.5;
    });
  const levels = new Set(taps.map(({ level }) => level));
  return traitsAmong([
    taps.length > levels.size && "filtered",
    levels.size > 1 && "two levels",
    taps.some(({ level }) => level > view.base) && "later level",
    view.probe.lookup.fn !== "fetch" && taps.some(meetsEdge) && "edge",
  ]);
}
