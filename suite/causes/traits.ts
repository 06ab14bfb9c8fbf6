import { numberOf, type Value } from "../../oracle/gl/enums.js";
import { formatClass } from "../../oracle/gl/formats.js";
import {
  initialParameters,
  isParameter,
  PARAMETERS,
  STATE_NAMES,
  type StateName,
  shortName,
  usesMipmaps,
  WRAP_NAMES,
} from "../../oracle/gl/parameters.js";
import { isPowerOfTwo } from "../../oracle/math.js";
import { named } from "../../oracle/state/addressing.js";
import type { ParameterHolder } from "../../oracle/state/objects.js";
import { isRefused } from "../../oracle/state/outcome.js";
import type { View } from "../../oracle/state/view.js";
import type { GetStep, SetStep } from "../../oracle/steps.js";
import { usualForm } from "./simplify.js";
import { type Moment, piecesOf } from "./timeline.js";

/** A circumstance of a call or a draw, as `factor=value`. A cause needs some, and is met wherever they all hold. */
export type Trait = string;

export const factorOf = (trait: Trait): string => trait.slice(0, trait.indexOf("="));
export const valueIn = (trait: Trait): string => trait.slice(trait.indexOf("=") + 1);

export function traitsAmong(candidates: readonly unknown[]): Trait[] {
  return candidates.filter((trait) => typeof trait === "string");
}

/** Parameters that differ only in their axis or channel share their code in a driver. */
export function familyOf(pname: Value): string {
  const name = named(pname);
  return typeof name === "number" ? "unknown" : shortName(name).replace(/^(WRAP|SWIZZLE)_([STRGBA]|RGBA)$/, "$1");
}

/** Whether a setter passes a fraction for state that holds none. */
function isFraction({ pname, values }: SetStep): boolean {
  const kind = isParameter(pname) ? PARAMETERS[pname].kind : "float";
  return (kind === "enum" || kind === "level") && values.some((value) => Math.abs(numberOf(value) % 1) > 0);
}

/** How a setter or getter departs from the plainest. */
export function callTraits(step: SetStep | GetStep): Trait[] {
  const kind = isParameter(step.pname) ? PARAMETERS[step.pname].kind : undefined;
  const numbers = step.op === "set" && kind !== "enum" && kind !== undefined ? step.values.map(numberOf) : [];
  const isScaled = kind === "color" || step.pname === "TEXTURE_PRIORITY" || step.form.startsWith("x");
  const usual = step.op === "set" ? usualForm(step) : kind === "float" || kind === "color" ? "fv" : "iv";
  return traitsAmong([
    "sampler" in step.on && `${step.op} on=sampler`,
    "texture" in step.on && `${step.op} on=name`,
    step.form !== usual && `${step.op} form=${step.form}`,
    step.insideBegin && "inside=glBegin",
    step.op === "set" && isFraction(step) && "number=fraction",
    !isScaled && kind !== "boolean" && numbers.some((number) => !(Math.abs(number) < 2 ** 24)) && "number=huge",
    kind === "boolean" && numbers.some((number) => number !== 0 && number !== 1) && "number=other",
  ]);
}

export function holderTraits({ holders: [holder], unit, step }: Moment): Trait[] {
  const isOfUnit = !("on" in step) || "target" in step.on;
  return traitsAmong([
    holder?.target && holder.target !== "TEXTURE_2D" && `target=${holder.target}`,
    holder?.name === 0 && "object=default",
    unit > 0 && isOfUnit && "unit=later",
  ]);
}

/** What a step is to some objects. Undefined where it is nothing that could bear on them. */
export function eventOf(moment: Moment, holders: readonly ParameterHolder[], name?: StateName): string | undefined {
  const { step, expectation } = moment;
  const isOwn = moment.holders.some((holder) => holders.includes(holder));
  switch (step.op) {
    case "set":
      if (!isOwn) return "other set";
      if (expectation.kind === "set" && isRefused(expectation.errors)) return "refused call";
      return name && piecesOf(step).includes(name) ? "same set" : `set ${familyOf(step.pname)}`;
    case "get":
    case "snapshot":
      return "query";
    case "probe":
      return isOwn ? "draw" : "other draw";
    case "upload":
      return isOwn ? (step.via ?? "upload") : "other upload";
    case "bindTexture":
      return isOwn ? "rebind" : "other texture";
    case "attach":
      return step.blit ? "blit" : "attach";
    case "bindSampler":
      return step.sampler === 0 ? "unbindSampler" : "bindSampler";
    case "createTexture":
    case "createSampler":
      return undefined;
    default:
      return step.op;
  }
}

function parameterTraits({ parameters, probe, shape, images }: View): Trait[] {
  const initial = initialParameters(probe.target);
  const wraps = WRAP_NAMES.slice(0, shape.axes).flatMap((name) => [
    `WRAP=${parameters[name]}`,
    `${shortName(name)}=${parameters[name]}`,
  ]);
  const others = STATE_NAMES.filter(
    (name) => !/FILTER|WRAP/.test(name) && JSON.stringify(parameters[name]) !== JSON.stringify(initial[name]),
  );
  return traitsAmong([
    ...wraps,
    WRAP_NAMES.slice(0, shape.axes).some((name) => parameters[name] !== initial[name]) && "WRAP=set",
    ...others.flatMap((name) => {
      const value = parameters[name];
      return [`${familyOf(name)}=set`, typeof value !== "object" && `${familyOf(name)}=${value}`];
    }),
    parameters.TEXTURE_BASE_LEVEL >= Math.max(images.length, 32) && "BASE_LEVEL=huge",
  ]);
}

function filterTraits({ parameters: { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag } }: View): Trait[] {
  return traitsAmong([
    `filters=${min} ${mag}`,
    mag === "LINEAR" || min.startsWith("LINEAR") ? "filters=linear" : "filters=nearest",
    usesMipmaps(min) ? "filters=mipmaps" : "filters=no mipmaps",
    min.endsWith("MIPMAP_LINEAR") && "filters=blended",
    !min.startsWith(mag) && "filters=differ",
  ]);
}

function imageTraits(view: View): Trait[] {
  const { images, base, shape, format } = view;
  const image = images[base]?.[0];
  if (!image) return [];
  const sides = image.size.slice(0, shape.axes);
  return traitsAmong([
    `format=${image.format}`,
    `format class=${formatClass(format)}`,
    `format base=${format.base}`,
    `npot=${sides.every(isPowerOfTwo) ? "no" : "yes"}`,
    `oblong=${sides.every((side) => side === sides[0]) ? "no" : "yes"}`,
    sides.some((side) => side > 64) && "size=large",
    sides.includes(1) && sides.some((side) => side > 1) && "size=thin",
    images.filter((faces) => faces?.[0]).length > 1 && "levels=many",
    view.immutableLevels > 0 && "immutable=yes",
    image.border === 1 && "image border=yes",
  ]);
}

const known = new WeakMap<View, ReadonlySet<Trait>>();

/** All that holds of a draw, the usual too. */
export function viewTraits(view: View): ReadonlySet<Trait> {
  const { target, lookup } = view.probe;
  const traits =
    known.get(view) ??
    new Set(
      traitsAmong([
        `target=${target}`,
        ...imageTraits(view),
        ...filterTraits(view),
        ...parameterTraits(view),
        `lookup=${lookup.fn}`,
        `stage=${lookup.stage ?? "fragment"}`,
        lookup.proj && "projective=yes",
        lookup.offset && "offset=yes",
        (lookup.component ?? 0) > 0 && "component=yes",
        view.shape.cube && `seamless=${view.seamless ? "yes" : "no"}`,
        view.unitBias !== 0 && "unit bias=set",
      ]),
    );
  known.set(view, traits);
  return traits;
}

const USUAL =
  /^(target=TEXTURE_2D$|format=|format base=|format class=unorm|npot=no|oblong=|levels=|filters=|WRAP(_.)?=(REPEAT|set)|WRAP_|lookup=implicit|stage=f|seamless=)/;

/** What sets a draw apart from the plainest, with each parameter only as being set. */
export function unusualTraits(view: View): Trait[] {
  const all = [...viewTraits(view)];
  const isValue = (trait: Trait): boolean =>
    !trait.startsWith("WRAP") && !/=(set|huge)$/.test(trait) && all.includes(`${factorOf(trait)}=set`);
  const isInitial = (trait: Trait): boolean => trait === `WRAP=${initialParameters(view.probe.target).TEXTURE_WRAP_S}`;
  return all.filter((trait) => !USUAL.test(trait) && !isValue(trait) && !isInitial(trait));
}

export function holds(needs: readonly Trait[], traits: ReadonlySet<Trait>): boolean {
  return needs.every((need) => traits.has(need));
}
