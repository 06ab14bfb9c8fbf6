import type { Feature } from "../../oracle/gl/features.js";
import { type StateName, type StateValue, stateNames } from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { type DrawEffect, drawFault } from "./conditions.js";
import { override } from "./draw-edits.js";
import type { Fault } from "./fault.js";
import type { Draw } from "./trace.js";

/** A fault, and where it can exist. */
export type Entry = readonly [fault: Fault, where?: Feature | ((profile: Profile) => boolean)];

export function inDraws(name: string, rule: RuleId, text: string, edit: DrawEffect["edit"]): Fault {
  return drawFault({ id: `field.${name}`, rule, text, edit });
}

/** Overrides those of these parameters that the profile has. */
export function each(
  names: readonly StateName[] | "all",
  valueAt: (draw: Draw, name: StateName) => StateValue | undefined,
): DrawEffect["edit"] {
  return (draw) => {
    const present = stateNames(draw.view.profile, false).filter((name) => names === "all" || names.includes(name));
    return override(
      draw,
      Object.fromEntries(present.map((name) => [name, valueAt(draw, name) ?? draw.view.parameters[name]])),
    );
  };
}
