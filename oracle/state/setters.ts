import { GL } from "../gl/enums.js";
import {
  isClamping,
  type MinFilter,
  PARAMETERS,
  type ParameterName,
  type StateName,
  type StateValue,
  SWIZZLE_NAMES,
  usesMipmaps,
  valueFeature,
} from "../gl/parameters.js";
import { has, type Profile, since } from "../gl/profile.js";
import { SHAPES, type Target } from "../gl/targets.js";
import { clamp, vec4 } from "../math.js";
import type { SetStep } from "../steps.js";
import { address, isUnnamedForm, refuseUnless } from "./addressing.js";
import { FIXED_ONE, INT_MAX, integerReadings, isFloatForm, isScaled, normalized, passedValue } from "./conversions.js";
import type { Context, ParameterHolder } from "./objects.js";
import { type ErrorCode, type ErrorOutcome, errorOutcome, isRefused, type Refusal } from "./outcome.js";

/** What one piece of state would become. No value means that the specification does not say. */
interface Candidate {
  readonly value?: StateValue;
  readonly refusals: readonly Refusal[];
}

export interface SetOutcome {
  readonly errors: ErrorOutcome;
  readonly holder?: ParameterHolder;
  /** The state that the call is certain to have written. */
  readonly written: readonly StateName[];
}

function enumCandidate(profile: Profile, pname: ParameterName, number: number): Candidate {
  const value = PARAMETERS[pname].values?.find((name) => GL[name] === number);
  if (value)
    return { value: value as StateValue, refusals: refuseUnless(profile, valueFeature(pname, value), "error.value") };
  if (!pname.includes("SWIZZLE")) return { refusals: [{ code: "INVALID_ENUM", rule: "error.value" }] };
  const refusal: Refusal = since(profile, 33, 30)
    ? { code: "INVALID_ENUM", rule: "error.value", elsewhere: { INVALID_OPERATION: "ARB_texture_swizzle" } }
    : { code: "INVALID_OPERATION", rule: "error.value", elsewhere: { INVALID_ENUM: "GL 3.3" } };
  return { refusals: [refusal] };
}

function rectangleLevelRefusals(profile: Profile): Refusal[] {
  const elsewhere = { INVALID_ENUM: "ARB_texture_rectangle", INVALID_VALUE: "GL 3.3", INVALID_OPERATION: "GL 4.5" };
  const code = since(profile, 44) ? "INVALID_OPERATION" : since(profile, 31) ? "INVALID_VALUE" : "INVALID_ENUM";
  // We lack the texts of 4.0 to 4.3, so there the codes of 3.3 and 4.4 both pass.
  const codes: ErrorCode[] = since(profile, 40) && !since(profile, 44) ? [code, "INVALID_OPERATION"] : [code];
  return codes.map((each) => ({ code: each, rule: "error.rectangle-level", elsewhere }));
}

/** Why a target refuses a value that the parameter accepts elsewhere. GL 4.5 §8.10. */
export function targetRefusals(
  profile: Profile,
  target: Target | undefined,
  pname: ParameterName,
  value: StateValue,
): Refusal[] {
  const { rectangle, multisample } = SHAPES[target ?? "TEXTURE_2D"];
  if (pname === "TEXTURE_BASE_LEVEL" && value !== 0) {
    if (multisample) return [{ code: "INVALID_OPERATION", rule: "error.multisample-level" }];
    if (rectangle) return rectangleLevelRefusals(profile);
  }
  if (rectangle && pname === "TEXTURE_MIN_FILTER" && usesMipmaps(value as MinFilter)) {
    return [{ code: "INVALID_ENUM", rule: "error.rectangle-filter" }];
  }
  if (rectangle && pname.startsWith("TEXTURE_WRAP") && !isClamping(value as string)) {
    const refusal: Refusal = { code: "INVALID_ENUM", rule: "error.rectangle-wrap" };
    const isOnce = value === "MIRROR_CLAMP_TO_EDGE";
    const isByExtension =
      (value as string).endsWith("_EXT") || (isOnce && profile.extensions.has("ARB_texture_mirror_clamp_to_edge"));
    // GL 4.4 forgot its new mode in this list.
    if (pname !== "TEXTURE_WRAP_R")
      return [{ ...refusal, unsure: isOnce && !isByExtension && profile.api.version === 44 }];
    if (!since(profile, 40)) return [refusal];
    // GL 4.4 dropped WRAP_R from the list, but the extensions keep it for their own modes.
    if (!since(profile, 44) || isByExtension) return [{ ...refusal, unsure: true }];
    return [{ ...refusal, unsure: true, dropped: true, elsewhere: { INVALID_ENUM: "GL 3.3" } }];
  }
  return [];
}

function integerCandidate(
  profile: Profile,
  target: Target | undefined,
  pname: ParameterName,
  number: number,
): Candidate {
  const readings = integerReadings(profile, number).map((reading): Candidate => {
    const own: Candidate =
      PARAMETERS[pname].kind === "enum"
        ? enumCandidate(profile, pname, reading)
        : { value: reading, refusals: reading < 0 ? [{ code: "INVALID_VALUE", rule: "error.negative-level" }] : [] };
    const byTarget = own.value === undefined ? [] : targetRefusals(profile, target, pname, own.value);
    return { ...own, refusals: [...own.refusals, ...byTarget] };
  });
  if (readings.length === 1) return readings[0];
  if (readings.length === 0) {
    const codes = ["INVALID_ENUM", "INVALID_VALUE", "INVALID_OPERATION"] as const;
    return { refusals: codes.map((code) => ({ code, rule: "set.conversion", unsure: true })) };
  }
  const unsure = readings.some((reading) => reading.refusals.every((refusal) => refusal.unsure));
  return { refusals: readings.flatMap((reading) => reading.refusals.map((refusal) => ({ ...refusal, unsure }))) };
}

function floatCandidate(profile: Profile, step: SetStep, pname: ParameterName, number: number): Candidate {
  if (!Number.isFinite(number) || isUnnamedForm(profile, step.form, pname))
    return { refusals: [{ code: "INVALID_VALUE", rule: "set.conversion", unsure: true }] };
  if (pname === "TEXTURE_PRIORITY") {
    // Only the i and iv forms are said to normalise; the I forms would then do so too, or would not.
    if (step.form.startsWith("I")) return { refusals: [] };
    // Before GL 2.1 the texts clamp an integer, and do not say that it is normalised first.
    if (!isFloatForm(step.form) && !since(profile, 21) && number > 0 && number < INT_MAX) return { refusals: [] };
    return { value: clamp(isFloatForm(step.form) ? number : normalized(profile, number), 0, 1), refusals: [] };
  }
  const isTooLow = pname === "TEXTURE_MAX_ANISOTROPY" && number < 1;
  return {
    value: Math.fround(number),
    refusals: isTooLow ? [{ code: "INVALID_VALUE", rule: "error.anisotropy" }] : [],
  };
}

function borderCandidate(profile: Profile, { form, on }: SetStep, numbers: readonly number[]): Candidate {
  const given = vec4((channel) => numbers[channel] ?? 0);
  if (form === "Iiv" || form === "Iuiv")
    return { value: { type: form === "Iiv" ? "int" : "uint", values: given }, refusals: [] };
  // For samplers GL 3.3 §3.8.2 cites the unsigned conversion, and ARB_sampler_objects the signed one.
  if (form === "iv" && "sampler" in on && has(profile, "desktop") && profile.api.version === 33)
    return { refusals: [] };
  const floats = vec4((channel) => (form === "iv" ? normalized(profile, given[channel]) : given[channel]));
  const clamped = vec4((channel) => clamp(floats[channel], 0, 1));
  const isOpen = profile.unsure.has("unclampedBorder") && floats.some((value, channel) => value !== clamped[channel]);
  if (isOpen || !floats.every(Number.isFinite)) return { refusals: [] };
  return { value: { type: "float", values: has(profile, "unclampedBorder") ? floats : clamped }, refusals: [] };
}

function candidate(
  profile: Profile,
  step: SetStep,
  target: Target | undefined,
  pname: ParameterName,
  index: number,
): Candidate {
  const scale = step.form.startsWith("x") && isScaled(pname) ? FIXED_ONE : 1;
  const numbers = step.values.map((value) => passedValue(step.form, value) / scale);
  const number = numbers[index] ?? 0;
  switch (PARAMETERS[pname].kind) {
    case "color":
      return borderCandidate(profile, step, numbers);
    case "float":
      return floatCandidate(profile, step, pname, number);
    case "boolean":
      // GL 4.5 §2.2.1 makes any other number TRUE; the older tables list only TRUE and FALSE as legal.
      if (number === 0 || number === 1 || since(profile, 44)) return { value: number === 0 ? 0 : 1, refusals: [] };
      return {
        refusals: (["INVALID_ENUM", "INVALID_VALUE"] as const).map((code) => ({
          code,
          rule: "error.value",
          unsure: true,
        })),
      };
    default:
      return integerCandidate(profile, target, pname, number);
  }
}

function formRefusals(profile: Profile, step: SetStep, target: Target | undefined, pname: ParameterName): Refusal[] {
  const refusals: Refusal[] = [];
  if (PARAMETERS[pname].vector && !step.form.endsWith("v"))
    refusals.push({ code: "INVALID_ENUM", rule: "error.scalar-form" });
  if (PARAMETERS[pname].sampler && target && SHAPES[target].multisample) {
    const rule = "error.multisample-sampler-state";
    // An extension's parameter is sampler state, but stands in no table that this error refers to.
    const unsure = /_(EXT|ARB|SEAMLESS)$/.test(pname) || (pname === "TEXTURE_MAX_ANISOTROPY" && !since(profile, 46));
    if (!("texture" in step.on)) refusals.push({ code: "INVALID_ENUM", rule, unsure });
    else if (since(profile, 46))
      refusals.push({ code: "INVALID_OPERATION", rule, unsure, elsewhere: { INVALID_ENUM: "GL 4.5" } });
    else refusals.push({ code: "INVALID_ENUM", rule, unsure, elsewhere: { INVALID_OPERATION: "GL 4.6" } });
  }
  return refusals;
}

/** Runs any form of glTexParameter, glTextureParameter or glSamplerParameter. A refused call changes nothing. */
export function setParameter(context: Context, step: SetStep): SetOutcome {
  const { profile } = context;
  const { holder, pname, refusals } = address(context, step);
  if (!pname) return { errors: errorOutcome(refusals, "set.value"), holder, written: [] };

  const names: readonly StateName[] = pname === "TEXTURE_SWIZZLE_RGBA" ? SWIZZLE_NAMES : [pname];
  const candidates = names.map((_, index) => candidate(profile, step, holder?.target, pname, index));
  refusals.push(...formRefusals(profile, step, holder?.target, pname), ...candidates.flatMap((each) => each.refusals));
  const isConverted = step.values.some((value) => typeof value === "number" && !Number.isInteger(value));
  const errors = errorOutcome(
    refusals,
    isConverted && PARAMETERS[pname].kind === "level" ? "set.conversion" : "set.value",
  );
  if (!holder || isRefused(errors)) return { errors, holder, written: [] };

  for (const name of names) holder.touched.add(name);
  const others = holder.unknown.filter((name) => !names.includes(name));
  if (refusals.length > 0 || candidates.some((each) => each.value === undefined)) {
    holder.unknown = [...others, ...names];
    return { errors, holder, written: [] };
  }
  holder.unknown = others;
  const parameters: Record<StateName, StateValue> = { ...holder.parameters };
  for (const [index, name] of names.entries()) parameters[name] = candidates[index].value as StateValue;
  holder.parameters = parameters as typeof holder.parameters;
  return { errors, holder, written: names };
}
