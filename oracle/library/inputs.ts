import { GL, type Value } from "../gl/enums.js";
import type { Profile } from "../gl/profile.js";
import type { Target } from "../gl/targets.js";
import { named } from "../state/addressing.js";
import { runStep } from "../state/machine.js";
import { type Context, newContext } from "../state/objects.js";
import type { Enum } from "./types.js";

/** The number of the one texture, and of the one sampler. */
export const OBJECT = 1;

export function bareName(name: string): string {
  return name.replace(/^GL_/, "");
}

export function valueFrom(given: Enum): Value {
  if (typeof given === "number") return given;
  const name = bareName(String(given));
  if (!Object.hasOwn(GL, name)) throw new RangeError(`The oracle knows no enum "${given}". Give its number instead.`);
  return name as Value;
}

/** For a place that takes only enums, where a number can be nothing else. */
export function enumFrom(given: Enum): Value {
  return named(valueFrom(given));
}

export function valuesFrom(given: Enum | readonly Enum[]): Value[] {
  return (typeof given === "object" && given !== null ? Array.from(given) : [given]).map(valueFrom);
}

/** A new context, with a texture bound if there is a target for one. */
export function contextWith(profile: Profile, target: Target | undefined): Context {
  const context = newContext(profile);
  if (target) runStep(context, { op: "bindTexture", target, texture: OBJECT });
  return context;
}
