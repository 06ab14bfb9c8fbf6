import { stateNames } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../oracle/gl/targets.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { bind, get } from "./calls.js";
import { type Family, family, onceIf, product } from "./family.js";
import { isPrimary, subjects, targetsOf } from "./holders.js";
import { HALF_LODS } from "./points.js";
import { draw, drawableTargets, throughs } from "./scene.js";

function ruleFor(target: Target | undefined): RuleId[] {
  return [!target ? "initial.sampler" : SHAPES[target].rectangle ? "initial.rectangle" : "initial.texture"];
}

const queried = family("initial", {
  params: ({ wide }) =>
    subjects(wide).flatMap((subject) => product({ subject: [subject], name: stateNames(wide, !subject.target) })),
  rules: ({ subject }) => ruleFor(subject.target),
  level: ({ subject }) => (isPrimary(subject) ? "quick" : "default"),
  steps: ({ subject, name }, { core }) => [...subject.make, get(core, subject.on, name)],
});

const defaults = family("initial.default", {
  params: ({ core }) => product({ target: has(core, "native") ? targetsOf(core) : [] }),
  rules: ({ target }) => [...ruleFor(target), "object.default"],
  steps: ({ target }, { core }) => stateNames(core, false).map((name) => get(core, { target }, name)),
});

const drawn = family("initial.draw", {
  params: ({ core }) =>
    product({ target: drawableTargets(core), through: throughs(core) }).filter(
      ({ target, through }) => !through || target === "TEXTURE_2D" || target === "TEXTURE_3D",
    ),
  rules: ({ target, through }) => ruleFor(through ? undefined : target),
  level: ({ target }) => (target === "TEXTURE_2D" ? "quick" : "default"),
  steps: ({ target, through }, scope) =>
    draw(scope, { target, through, parameters: {}, about: ["filter", "wrap"], lods: HALF_LODS }),
});

const swizzleAll = family("initial.2d.swizzle_rgba", {
  params: ({ wide }) => onceIf(has(wide, "swizzleAll")),
  rules: ["initial.texture", "swizzle.all"],
  steps: (_, { core }) => [bind("TEXTURE_2D", 1), get(core, { target: "TEXTURE_2D" }, "TEXTURE_SWIZZLE_RGBA")],
});

export const initial: Family[] = [queried, defaults, swizzleAll, drawn];
