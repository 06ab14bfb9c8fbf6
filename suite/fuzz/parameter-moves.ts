import { GL, type Value } from "../../oracle/gl/enums.js";
import { FORMATS, isInteger } from "../../oracle/gl/formats.js";
import {
  type BorderColor,
  initialParameters,
  legalValues,
  PARAMETER_NAMES,
  PARAMETERS,
  type ParameterName,
  type StateName,
  type StateValue,
  SWIZZLES,
  stateNames,
} from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { SHAPES, TARGETS } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import { INT_MAX, isFloatForm } from "../../oracle/state/conversions.js";
import type { ParameterHolder, Texture } from "../../oracle/state/objects.js";
import { targetRefusals } from "../../oracle/state/setters.js";
import { type Holder, MAX_OBJECTS, type SetForm } from "../../oracle/steps.js";
import { canCarry, floatBorder, get, set } from "../cases/calls.js";
import { borderFor } from "../cases/scene.js";
import { getForms, setForms } from "../lowering/entry-points.js";
import type { Draft } from "./draft.js";

const ALL_VALUES = [...new Set(PARAMETER_NAMES.flatMap((name) => PARAMETERS[name].values ?? []))];
const READ_ONLY = [
  "TEXTURE_IMMUTABLE_FORMAT",
  "TEXTURE_IMMUTABLE_LEVELS",
  "TEXTURE_TARGET",
  "TEXTURE_RESIDENT",
] as const;
const WRONG_TARGETS = ["TEXTURE_BUFFER", "PROXY_TEXTURE_2D", "TEXTURE_CUBE_MAP_POSITIVE_X", "TEXTURE0", 0] as const;
/** No sequence has this many objects. */
const NEVER_MADE = MAX_OBJECTS - 1;

/** Mostly one that a draw will show. */
export function someHolder(draft: Draft): ParameterHolder | undefined {
  const { dice, context } = draft;
  const binding = dice.pick(draft.bindings());
  if (!binding || dice.chance(0.15)) return dice.pick([...context.textures.values(), ...context.samplers.values()]);
  const sampler = context.units.get(binding.unit)?.sampler;
  return sampler && dice.chance(0.6) ? sampler : binding.texture;
}

/** Mostly of the type that a texture needs, since any other leaves the result undefined. */
function someBorder(draft: Draft, holder: ParameterHolder): BorderColor {
  const { dice } = draft;
  const texture = holder.target ? (holder as Texture) : dice.pick(draft.bindings())?.texture;
  const format = texture?.images.find((faces) => faces?.[0])?.[0]?.format ?? "RGBA";
  if (isInteger(FORMATS[format]) || dice.chance(0.4)) return borderFor(format);
  const part = (): number => (dice.chance(0.1) ? dice.between(-2, 2) : dice.between(0, 1));
  return floatBorder(part(), part(), part(), part());
}

function legalValue(draft: Draft, holder: ParameterHolder, name: StateName): StateValue {
  const { dice, profile } = draft;
  const lod = (low: number, high: number): number => dice.whole(8 * low, 8 * high) / 8;
  switch (name) {
    case "TEXTURE_BORDER_COLOR":
      return someBorder(draft, holder);
    case "TEXTURE_MIN_LOD":
      return dice.pick([lod(-1, 2), dice.whole(-2, 2), -1000]);
    case "TEXTURE_MAX_LOD":
      return dice.pick([lod(-1, 4), dice.whole(0, 4), 1000]);
    case "TEXTURE_LOD_BIAS":
      return dice.pick([lod(-2, 2), dice.whole(-2, 2), 0]);
    case "TEXTURE_BASE_LEVEL":
      return targetRefusals(profile, holder.target, name, 1).length > 0 ? 0 : dice.pick([0, 1, 1, 2, 3, 20]);
    case "TEXTURE_MAX_LEVEL":
      return dice.pick([0, 1, 2, 3, 4, 1000, INT_MAX >> 8]);
    case "TEXTURE_PRIORITY":
      return dice.whole(0, 4) / 4;
    // Anisotropy allows so much that it would hide other faults.
    case "TEXTURE_MAX_ANISOTROPY":
      return dice.pick([1, 1, 1, 2, profile.limits.maxAnisotropy]);
  }
  if (PARAMETERS[name].kind === "boolean") return dice.whole(0, 1);
  return dice.pick(
    legalValues(profile, name).filter((value) => targetRefusals(profile, holder.target, name, value).length === 0),
  );
}

/** Sets a value through any entry point that can pass it. */
export function assign(draft: Draft, holder: ParameterHolder, name: StateName, value: StateValue): void {
  const on = draft.address(holder);
  const forms = setForms(draft.profile, on).filter((form) => canCarry(form, name, value));
  if (forms.length > 0) draft.add(set(on, name, value, draft.dice.pick(forms)));
}

/** Filters and wrap modes come up more often, as all other state acts through them. */
export function changeParameter(draft: Draft, holder: ParameterHolder | undefined = someHolder(draft)): void {
  if (!holder) return;
  const { dice, profile } = draft;
  const name = dice.weighted(
    stateNames(profile, !holder.target).map((each) => [/FILTER|WRAP|COMPARE_MODE/.test(each) ? 3 : 1, each] as const),
  );
  if (name.includes("SWIZZLE") && has(profile, "swizzleAll") && dice.chance(0.3)) {
    const values = range(0, 3).map(() => dice.pick(SWIZZLES));
    const on = draft.address(holder);
    const form = dice.pick(setForms(profile, on).filter((each) => each.endsWith("v")));
    draft.add({ op: "set", on, form, pname: "TEXTURE_SWIZZLE_RGBA", values });
  } else assign(draft, holder, name, legalValue(draft, holder, name));
}

export function query(draft: Draft): void {
  const { dice, profile } = draft;
  const holder = someHolder(draft);
  if (!holder) return;
  const on = draft.address(holder);
  const pname = dice.weighted<Value>([
    [6, dice.pick([...holder.touched]) ?? "TEXTURE_MIN_FILTER"],
    [3, dice.pick(PARAMETER_NAMES)],
    [1, dice.pick(READ_ONLY)],
  ]);
  draft.add(get(profile, on, pname, dice.pick(getForms(profile, on))));
}

function oddValue({ dice }: Draft, pname: ParameterName, form: SetForm): Value {
  const { values, kind } = PARAMETERS[pname];
  const own = values ? GL[dice.pick(values)] : dice.whole(0, 4);
  const fraction = dice.pick([0.25, 0.75, -0.25]);
  return dice.weighted<Value>([
    [values ? 4 : 0, dice.pick<Value>(values ?? [0])],
    [values ? 3 : 0, dice.pick(ALL_VALUES)],
    [2, own + dice.pick([-1, 1, 0x10000])],
    [kind === "enum" ? 1 : 3, dice.pick([-1, 0, 2, -1000, 2 ** 24, -INT_MAX - 1])],
    [isFloatForm(form) ? 2 : 0, own + fraction],
    [isFloatForm(form) && !values ? 1 : 0, dice.pick([3e9, -3e9, 1e30, Infinity, Number.NaN])],
  ]);
}

function wrongHolder({ dice, profile }: Draft): Holder {
  // Changing a default texture would cost a new context.
  const absent = TARGETS.filter((target) => !has(profile, "native") || !has(profile, SHAPES[target].feature));
  const unused = [NEVER_MADE, 0];
  return dice.weighted<Holder>([
    [2, { target: dice.pick([...WRONG_TARGETS, ...absent]) }],
    [has(profile, "samplers") ? 1 : 0, { sampler: dice.pick(unused) }],
    [has(profile, "directAccess") ? 1 : 0, { texture: dice.pick(unused) }],
  ]);
}

/**
 * A call that is likely to be refused or to need a conversion. The state is read back at once, so that a wrong effect
 * shows as a finding about this call and not about some later draw.
 */
export function oddCall(draft: Draft): void {
  const { dice, profile } = draft;
  const holder = someHolder(draft);
  if (!holder) return;
  const own = draft.address(holder);
  const on = dice.chance(0.12) ? wrongHolder(draft) : own;
  const name = dice.pick(PARAMETER_NAMES);
  const pname = dice.chance(0.08) ? dice.pick([...READ_ONLY, "TEXTURE_WIDTH", "LINEAR", 0]) : name;
  const insideBegin = has(profile, "compat") && dice.chance(0.04) ? { insideBegin: true } : {};
  if (dice.chance(0.15)) {
    draft.add({ ...get(profile, on, pname, dice.pick(getForms(profile, on))), ...insideBegin });
    return;
  }
  const form = dice.pick(setForms(profile, on));
  const count = PARAMETERS[name].vector && form.endsWith("v") ? 4 : 1;
  const values = range(1, count).map(() => oddValue(draft, name, form));
  draft.add({ op: "snapshot", on: own });
  draft.add({ op: "set", on, form, pname, values, ...insideBegin });
  if (has(profile, PARAMETERS[name].feature) && (holder.target || PARAMETERS[name].sampler))
    draft.add(get(profile, own, name));
  draft.add({ op: "snapshot", on: own });
  // State that the call left open, or at an extreme, would make the draws that follow say nothing.
  const spoilt = name === "TEXTURE_SWIZZLE_RGBA" || PARAMETERS[name].kind === "enum" ? [] : [name];
  for (const state of new Set([...holder.unknown, ...(dice.chance(0.7) ? spoilt : [])])) {
    if (stateNames(profile, !holder.target).includes(state))
      assign(draft, holder, state, initialParameters(holder.target)[state]);
  }
}
