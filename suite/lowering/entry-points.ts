import { extensionFor, has, type Profile } from "../../oracle/gl/profile.js";
import {
  functionName,
  GET_FORMS,
  type GetForm,
  type GetStep,
  type Holder,
  SET_FORMS,
  type SetForm,
  type SetStep,
} from "../../oracle/steps.js";

export type HolderKind = "target" | "texture" | "sampler";
export type EntryPoint = Pick<SetStep | GetStep, "op" | "on" | "form">;

export function kindOf(on: Holder): HolderKind {
  return "target" in on ? "target" : "texture" in on ? "texture" : "sampler";
}

/** Whether a profile has this setter or getter. WebGL's one getter stands as `fv`. */
export function hasEntryPoint(profile: Profile, { op, on, form }: EntryPoint): boolean {
  if ("texture" in on && !has(profile, "directAccess")) return false;
  if ("sampler" in on && !has(profile, "samplers")) return false;
  if (!has(profile, "native")) return op === "get" ? form === "fv" : form === "i" || form === "f";
  if (form.startsWith("x")) return has(profile, "fixedPoint");
  return !form.startsWith("I") || has(profile, "integerForms");
}

export function setForms(profile: Profile, on: Holder): SetForm[] {
  return SET_FORMS.filter((form) => hasEntryPoint(profile, { op: "set", on, form }));
}

export function getForms(profile: Profile, on: Holder): GetForm[] {
  return GET_FORMS.filter((form) => hasEntryPoint(profile, { op: "get", on, form }));
}

/** The function's name in this profile, with the suffix of the extension that brings it. */
export function entryPointName(profile: Profile, entry: EntryPoint): string {
  const suffix = entry.form.startsWith("I") ? extensionFor(profile, "integerForms")?.slice(0, 3) : undefined;
  return `${functionName(entry)}${suffix ?? ""}`;
}
