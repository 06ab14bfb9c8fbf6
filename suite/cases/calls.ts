import type { Value } from "../../oracle/gl/enums.js";
import {
  type BorderColor,
  initialParameters,
  legalValues,
  PARAMETERS,
  type ParameterName,
  type Parameters,
  type StateName,
  type StateValue,
} from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import type { Target } from "../../oracle/gl/targets.js";
import { vec4 } from "../../oracle/math.js";
import { FIXED_ONE, INT_MAX, isFloatForm, isScaled } from "../../oracle/state/conversions.js";
import { targetRefusals } from "../../oracle/state/setters.js";
import type { GetForm, GetStep, Holder, SetForm, SetStep, Step } from "../../oracle/steps.js";

export const BORDER_FORMS = { float: "fv", int: "Iiv", uint: "Iuiv" } as const;

export function floatBorder(red: number, green: number, blue: number, alpha: number): BorderColor {
  return { type: "float", values: vec4((channel) => Math.fround([red, green, blue, alpha][channel])) };
}

/** No texel has this colour: its red and green lie outside what patterns use. */
export const BORDER: BorderColor = floatBorder(0.98, 0.03, 0.6, 0.33);

/** Whether a setter of this form can pass this value. */
export function canCarry(form: SetForm, name: StateName, value: StateValue): boolean {
  if (typeof value === "object")
    return (
      form === BORDER_FORMS[value.type] ||
      (form === "iv" && value.type === "float" && value.values.every((part) => Math.abs(part) <= 1))
    );
  if (typeof value === "string" || isFloatForm(form)) return true;
  return name !== "TEXTURE_PRIORITY" && Number.isInteger(value) && (value >= 0 || form !== "Iuiv");
}

/** Sets a parameter. With a form the call is under test; without, it is set-up in the usual form. */
export function set(on: Holder, pname: StateName, value: StateValue, form?: SetForm): SetStep {
  const usual = typeof value === "object" ? BORDER_FORMS[value.type] : PARAMETERS[pname].kind === "float" ? "f" : "i";
  const scalar = form?.startsWith("x") && isScaled(pname) ? (value as number) * FIXED_ONE : (value as Value);
  const values =
    typeof value !== "object"
      ? [scalar]
      : form === "iv"
        ? value.values.map((part) => Math.round(part * INT_MAX))
        : value.values;
  return { op: "set", on, form: form ?? usual, pname, values, ...(!form && { role: "setup" }) };
}

/** A setter that is not judged. */
export function quietSet(on: Holder, name: StateName, value: StateValue): SetStep {
  return { ...set(on, name, value), role: "quiet" };
}

export function setAll(on: Holder, parameters: Partial<Parameters>): SetStep[] {
  return Object.entries(parameters).map(([name, value]) => set(on, name as StateName, value));
}

/** Reads a parameter, by default through the getter of its own type. */
export function get(profile: Profile, on: Holder, pname: Value, form?: GetForm): GetStep {
  const kind = PARAMETERS[pname as ParameterName]?.kind;
  const usual = kind === "float" || kind === "color" || !has(profile, "native") ? "fv" : "iv";
  return { op: "get", on, form: form ?? usual, pname };
}

export function bind(target: Target, texture: number): Step {
  return { op: "bindTexture", target, texture };
}

export function activate(unit: number): Step {
  return { op: "activeTexture", unit };
}

export function bindSampler(unit: number, sampler: number): Step {
  return { op: "bindSampler", unit, sampler };
}

const OTHER_NUMBERS: Partial<Record<StateName, readonly number[]>> = {
  TEXTURE_MIN_LOD: [2, -3],
  TEXTURE_MAX_LOD: [3, 900],
  TEXTURE_LOD_BIAS: [1, -1],
  TEXTURE_BASE_LEVEL: [2, 1],
  TEXTURE_MAX_LEVEL: [5, 6],
  TEXTURE_PRIORITY: [0.25, 0.75],
  TEXTURE_MAX_ANISOTROPY: [2, 1],
};

/** A legal value other than `value`, and other than the initial one where there is a third. Absent when there is none. */
export function otherValue(
  profile: Profile,
  name: StateName,
  value: StateValue,
  target?: Target,
): StateValue | undefined {
  if (typeof value === "object")
    return { ...value, values: value.type === "float" ? floatBorder(0.2, 0.97, 0.02, 0.7).values : [9, 9, 9, 9] };
  const candidates: readonly StateValue[] =
    typeof value === "string" ? legalValues(profile, name) : (OTHER_NUMBERS[name] ?? [1, 0]);
  const others = candidates.filter(
    (other) => other !== value && targetRefusals(profile, target, name, other).length === 0,
  );
  return others.find((other) => other !== initialParameters(target)[name]) ?? others[0];
}
