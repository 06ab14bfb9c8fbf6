import { numberOf, type Value } from "../gl/enums.js";
import { PARAMETERS, type ParameterName } from "../gl/parameters.js";
import type { Profile } from "../gl/profile.js";
import { frac } from "../math.js";
import type { SetForm } from "../steps.js";
import { inVersion } from "./versions.js";

export const INT_MAX = 2 ** 31 - 1;
export const UINT_MAX = 2 ** 32 - 1;
export const FIXED_ONE = 2 ** 16;

export function isFloatForm(form: SetForm): boolean {
  return form === "f" || form === "fv";
}

/** The number that reaches GL through a setter of this form. */
export function passedValue(form: SetForm, value: Value): number {
  const number = numberOf(value);
  return isFloatForm(form) ? Math.fround(number) : form === "Iuiv" ? number >>> 0 : number | 0;
}

/** A signed integer as a fraction. */
export function normalized(profile: Profile, value: number): number {
  return inVersion(profile, "signedNormalized") === "c / (2^31 - 1)"
    ? Math.max(value / INT_MAX, -1)
    : (2 * value + 1) / UINT_MAX;
}

/** The integers that a number may become, for integer or enum state. None when that is undefined. GL 4.5 §2.2.1. */
export function integerReadings(profile: Profile, value: number): number[] {
  if (!(Math.abs(value) <= INT_MAX || value === -INT_MAX - 1)) return [];
  if (Number.isInteger(value)) return [value];
  // No text says which way a tie goes.
  const isDecided = inVersion(profile, "fraction") === "rounded" && frac(value) !== 0.5;
  return (isDecided ? [Math.round(value)] : [Math.floor(value), Math.ceil(value)]).map((reading) => reading + 0);
}

/** Whether ES 1.1's fixed-point forms scale this parameter. They leave enums alone, and any number but 0 is TRUE. ES 1.1 §2.3. */
export function isScaled(pname: ParameterName): boolean {
  return PARAMETERS[pname].kind !== "enum" && PARAMETERS[pname].kind !== "boolean";
}
