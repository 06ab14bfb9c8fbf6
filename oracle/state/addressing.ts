import { nameOf, type Value } from "../gl/enums.js";
import type { Feature } from "../gl/features.js";
import { isParameter, PARAMETERS, type ParameterName } from "../gl/parameters.js";
import { has, type Profile } from "../gl/profile.js";
import { isTarget, SHAPES } from "../gl/targets.js";
import type { RuleId } from "../rules/catalogue.js";
import type { GetStep, Holder, SetStep } from "../steps.js";
import { boundTexture, type Context, type ParameterHolder } from "./objects.js";
import { openRefusals, type Refusal, refusalsAmong } from "./outcome.js";
import { inVersion } from "./versions.js";

/** The object and parameter that a setter or getter means, and the reasons to refuse it that both have in common. */
export interface Address {
  readonly holder?: ParameterHolder;
  readonly pname?: ParameterName;
  readonly refusals: Refusal[];
}

export function named(value: Value): Value {
  return typeof value === "number" ? (nameOf(value) ?? value) : value;
}

export function refuseUnless(profile: Profile, feature: Feature | undefined, rule: RuleId): Refusal[] {
  if (has(profile, feature)) return [];
  return [{ code: "INVALID_ENUM", rule, standing: profile.unsure.has(feature as Feature) ? "open" : "certain" }];
}

/** ES 1.1's fixed-point commands may or may not take a parameter whose extension names only the others. */
export function isUnnamedForm(profile: Profile, form: string, pname: ParameterName): boolean {
  const { noFixedPoint, feature } = PARAMETERS[pname];
  return form.startsWith("x") && noFixedPoint === true && has(profile, feature);
}

export function findHolder(context: Context, on: Holder): Pick<Address, "holder" | "refusals"> {
  const { profile } = context;
  if ("sampler" in on) {
    const holder = context.samplers.get(on.sampler);
    if (holder) return { holder, refusals: [] };
    const sources = { INVALID_OPERATION: "ARB_sampler_objects and GL 4.5", INVALID_VALUE: "GL 3.3" };
    return { refusals: refusalsAmong("error.sampler-name", inVersion(profile, "badSampler"), sources) };
  }
  if ("texture" in on) {
    const holder = context.textures.get(on.texture);
    return { holder, refusals: holder ? [] : [{ code: "INVALID_OPERATION", rule: "error.texture-name" }] };
  }
  const target = named(on.target);
  if (!isTarget(target)) return { refusals: [{ code: "INVALID_ENUM", rule: "error.target" }] };
  const holder = boundTexture(context, target);
  const refusals = refuseUnless(profile, SHAPES[target].feature, "error.target");
  if (holder.name === 0 && !has(profile, "native"))
    refusals.push({ code: "INVALID_OPERATION", rule: "error.nothing-bound" });
  return { holder, refusals };
}

export function address(context: Context, step: SetStep | GetStep): Address {
  const { holder, refusals } = findHolder(context, step.on);
  if (step.insideBegin) refusals.push({ code: "INVALID_OPERATION", rule: "error.inside-begin" });
  const pname = named(step.pname);
  if (!isParameter(pname) || ("sampler" in step.on && !PARAMETERS[pname].sampler)) {
    return { holder, refusals: [...refusals, { code: "INVALID_ENUM", rule: "error.pname" }] };
  }
  if (isUnnamedForm(context.profile, step.form, pname))
    refusals.push(...openRefusals("set.fixed-point", "INVALID_ENUM"));
  return {
    holder,
    pname,
    refusals: [...refusals, ...refuseUnless(context.profile, PARAMETERS[pname].feature, "error.pname")],
  };
}
