import { GL } from "../gl/enums.js";
import {
  PARAMETERS,
  type ParameterName,
  type StateName,
  type StateValue,
  SWIZZLE_NAMES,
  SWIZZLES,
  valueFeature,
} from "../gl/parameters.js";
import { has, type Profile } from "../gl/profile.js";
import type { Target } from "../gl/targets.js";
import { clamp, vec4 } from "../math.js";
import type { SetStep } from "../steps.js";
import { address, isUnnamedForm, refuseUnless } from "./addressing.js";
import { FIXED_ONE, INT_MAX, integerReadings, isFloatForm, isScaled, normalized, passedValue } from "./conversions.js";
import type { Context, ParameterHolder } from "./objects.js";
import {
  type ErrorOutcome,
  errorOutcome,
  isCertain,
  isRefused,
  openRefusals,
  type Refusal,
  refusalsAmong,
} from "./outcome.js";
import { multisampleRefusals, targetRefusals } from "./target-rules.js";
import { inVersion } from "./versions.js";

export { targetRefusals };

/** What one piece of state would become, unless the call is refused. */
type Candidate = { readonly refusals: readonly Refusal[] } & (
  | { readonly kind: "value"; readonly value: StateValue }
  /** The specification does not say, so that the state is unknown from then on. */
  | { readonly kind: "unknown" }
);

const becomes = (value: StateValue, refusals: readonly Refusal[] = []): Candidate => ({
  kind: "value",
  value,
  refusals,
});
const unknown = (refusals: readonly Refusal[] = []): Candidate => ({ kind: "unknown", refusals });

export interface SetOutcome {
  readonly errors: ErrorOutcome;
  readonly holder?: ParameterHolder;
  /** The state that the call is certain to have written. */
  readonly written: readonly StateName[];
}

function enumCandidate(profile: Profile, pname: ParameterName, number: number): Candidate {
  const value = PARAMETERS[pname].values?.find((name) => GL[name] === number);
  if (value) return becomes(value as StateValue, refuseUnless(profile, valueFeature(pname, value), "error.value"));
  if (PARAMETERS[pname].values !== SWIZZLES) return unknown([{ code: "INVALID_ENUM", rule: "error.value" }]);
  const sources = { INVALID_OPERATION: "ARB_texture_swizzle", INVALID_ENUM: "GL 3.3" };
  return unknown(refusalsAmong("error.value", inVersion(profile, "badSwizzle"), sources));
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
        : becomes(reading, reading < 0 ? [{ code: "INVALID_VALUE", rule: "error.negative-level" }] : []);
    if (own.kind === "unknown") return own;
    return becomes(own.value, [...own.refusals, ...targetRefusals(profile, target, pname, own.value)]);
  });
  if (readings.length === 1) return readings[0];
  if (readings.length === 0)
    return unknown(openRefusals("set.conversion", "INVALID_ENUM", "INVALID_VALUE", "INVALID_OPERATION"));
  // The call is certain to be refused only if it is under every reading.
  const standing = readings.every(({ refusals }) => refusals.some(isCertain)) ? "certain" : "open";
  const refusals = readings.flatMap((reading) => reading.refusals);
  return unknown(refusals.map((refusal) => (refusal.standing === "dropped" ? refusal : { ...refusal, standing })));
}

function priorityCandidate(profile: Profile, { form }: SetStep, number: number): Candidate {
  if (isFloatForm(form)) return becomes(clamp(number, 0, 1));
  // Only the i and iv forms are said to normalise; the I forms would then do so too, or would not.
  if (form === "Iiv" || form === "Iuiv") return unknown();
  const isOpen = inVersion(profile, "integerPriority") === "open" && number > 0 && number < INT_MAX;
  return isOpen ? unknown() : becomes(clamp(normalized(profile, number), 0, 1));
}

function floatCandidate(profile: Profile, step: SetStep, pname: ParameterName, number: number): Candidate {
  if (!Number.isFinite(number) || isUnnamedForm(profile, step.form, pname))
    return unknown(openRefusals("set.conversion", "INVALID_VALUE"));
  if (pname === "TEXTURE_PRIORITY") return priorityCandidate(profile, step, number);
  const isTooLow = pname === "TEXTURE_MAX_ANISOTROPY" && number < 1;
  return becomes(Math.fround(number), isTooLow ? [{ code: "INVALID_VALUE", rule: "error.anisotropy" }] : []);
}

function borderCandidate(profile: Profile, { form, on }: SetStep, numbers: readonly number[]): Candidate {
  const given = vec4((channel) => numbers[channel] ?? 0);
  if (form === "Iiv" || form === "Iuiv") return becomes({ type: form === "Iiv" ? "int" : "uint", values: given });
  if (form === "iv" && "sampler" in on && inVersion(profile, "samplerIntegerBorder") === "open") return unknown();
  const floats = vec4((channel) => (form === "iv" ? normalized(profile, given[channel]) : given[channel]));
  const clamped = vec4((channel) => clamp(floats[channel], 0, 1));
  const isOpen = profile.unsure.has("unclampedBorder") && floats.some((value, channel) => value !== clamped[channel]);
  if (isOpen || !floats.every(Number.isFinite)) return unknown();
  return becomes({ type: "float", values: has(profile, "unclampedBorder") ? floats : clamped });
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
      return number === 0 || number === 1 || inVersion(profile, "otherBoolean") === "true"
        ? becomes(number === 0 ? 0 : 1)
        : unknown(openRefusals("error.value", "INVALID_ENUM", "INVALID_VALUE"));
    default:
      return integerCandidate(profile, target, pname, number);
  }
}

/** Runs any form of glTexParameter, glTextureParameter or glSamplerParameter. A refused call changes nothing. */
export function setParameter(context: Context, step: SetStep): SetOutcome {
  const { profile } = context;
  const { holder, pname, refusals } = address(context, step);
  if (!pname) return { errors: errorOutcome(refusals, "set.value"), holder, written: [] };

  const names: readonly StateName[] = pname === "TEXTURE_SWIZZLE_RGBA" ? SWIZZLE_NAMES : [pname];
  const candidates = names.map((_, index) => candidate(profile, step, holder?.target, pname, index));
  if (PARAMETERS[pname].vector && !step.form.endsWith("v"))
    refusals.push({ code: "INVALID_ENUM", rule: "error.scalar-form" });
  refusals.push(
    ...multisampleRefusals(profile, step.on, holder?.target, pname),
    ...candidates.flatMap((each) => each.refusals),
  );
  const isConverted = step.values.some((value) => typeof value === "number" && !Number.isInteger(value));
  const errors = errorOutcome(
    refusals,
    isConverted && PARAMETERS[pname].kind === "level" ? "set.conversion" : "set.value",
  );
  if (!holder || isRefused(errors)) return { errors, holder, written: [] };

  for (const name of names) holder.touched.add(name);
  const others = holder.unknown.filter((name) => !names.includes(name));
  const values = candidates.flatMap((each) => (each.kind === "value" ? [each.value] : []));
  if (refusals.length > 0 || values.length < names.length) {
    holder.unknown = [...others, ...names];
    return { errors, holder, written: [] };
  }
  holder.unknown = others;
  const parameters: Record<StateName, StateValue> = { ...holder.parameters };
  for (const [index, name] of names.entries()) parameters[name] = values[index];
  holder.parameters = parameters as typeof holder.parameters;
  return { errors, holder, written: names };
}
