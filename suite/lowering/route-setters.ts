import { isParameter, PARAMETERS } from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { goldenImage } from "../../oracle/sampler/sample.js";
import { INT_MAX, isFloatForm } from "../../oracle/state/conversions.js";
import type { SetForm, SetStep, Step } from "../../oracle/steps.js";
import type { Capabilities } from "./capabilities.js";
import { entryPointName, setForms } from "./entry-points.js";
import { viewsOf } from "./fit-images.js";

/** The step through another form. Borders and priorities mean something else as integers. */
function through(step: SetStep, form: SetForm): SetStep | undefined {
  const row = isParameter(step.pname) ? PARAMETERS[step.pname] : undefined;
  if (row?.vector && form.endsWith("v") !== step.form.endsWith("v")) return undefined;
  const isNamed = step.values.every((value) => typeof value === "string");
  if (form.startsWith("I") || (form.startsWith("x") && !isNamed)) return undefined;
  if (isNamed || (isFloatForm(form) && isFloatForm(step.form))) return { ...step, form };
  const values = step.values as readonly number[];
  if (row?.kind === "color" || step.pname === "TEXTURE_PRIORITY") {
    const isFraction = step.form === "fv" && row?.kind === "color" && values.every((part) => part >= 0 && part <= 1);
    return isFraction ? { ...step, form, values: values.map((part) => Math.round(part * INT_MAX)) } : undefined;
  }
  return values.every((value) => Number.isInteger(value) && Math.abs(value) < 2 ** 24) ? { ...step, form } : undefined;
}

/** A call that sets the same, through a function that the GL has. */
export function equivalentSetter({ profile, unusable }: Capabilities, step: SetStep): SetStep | undefined {
  return setForms(profile, step.on)
    .filter((form) => !unusable.has(entryPointName(profile, { ...step, form })))
    .map((form) => through(step, form))
    .find(Boolean);
}

/** Whether every draw comes out the same without some of the steps. */
export function areIdle(profile: Profile, steps: readonly Step[], some: readonly Step[]): boolean {
  const drawn = (list: readonly Step[]): string => viewsOf(profile, list).map(goldenImage).join(" ");
  return drawn(steps) === drawn(steps.filter((step) => !some.includes(step)));
}
