import { MAG_FILTERS } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import { WRAP_RULES } from "../judge/provenance.js";
import { BORDER } from "./calls.js";
import { cycle, type Family, family, product } from "./family.js";
import {
  canDraw,
  draw,
  drawableTargets,
  FIXED,
  LINEAR,
  NEAREST,
  type Scene,
  throughs,
  wrapModes,
  wrapsOf,
} from "./scene.js";

/** The border is set whatever the mode, so that a mode which should not reach it is seen to. */
const modes = family("wrap", {
  params: ({ core, wide }) =>
    drawableTargets(wide)
      .filter((target) => !SHAPES[target].cube)
      .flatMap((target) =>
        product({
          target: [target],
          mode: wrapModes(wide, target),
          filter: MAG_FILTERS,
          variant: [
            ...throughs(core),
            "npot",
            ...(has(core, "shaders") && canDraw(core, { target, lookup: FIXED, parameters: {} }) ? ["fixed"] : []),
          ],
        }),
      )
      .filter(
        ({ target, variant }) =>
          variant !== "npot" ||
          (has(wide, "npotSampling") &&
            !SHAPES[target].rectangle &&
            !SHAPES[target].layered &&
            target !== "TEXTURE_1D"),
      ),
  rules: ({ mode, filter }) => [WRAP_RULES[mode], filter === "LINEAR" ? "filter.linear" : "filter.nearest"],
  level: ({ target, mode, filter, variant }, { core }) => {
    if (target === "TEXTURE_2D") return variant === undefined ? "quick" : "default";
    // The other targets meet NEAREST, and the modes of extensions, in the combinations.
    const isExtension = !wrapModes(core, target).includes(mode);
    return variant === "fixed" || isExtension || filter === "NEAREST" ? "full" : "default";
  },
  steps: ({ target, mode, filter, variant }, scope) => {
    const border = has(scope.core, "borderColor") || mode === "CLAMP_TO_BORDER" ? { TEXTURE_BORDER_COLOR: BORDER } : {};
    const parameters = { ...(filter === "LINEAR" ? LINEAR : NEAREST), ...wrapsOf(target, () => mode), ...border };
    const variants: Record<string, Partial<Scene>> = {
      sampler: { through: "sampler" },
      npot: { size: "npot" },
      fixed: { lookup: FIXED },
    };
    return draw(scope, {
      target,
      parameters,
      about: ["wrap", "position"],
      lods: [-2, 1, -1],
      ...variants[variant ?? ""],
    });
  },
});

/** A different mode on each axis. The parameters of axes that the target lacks hold yet another. */
const axes = family("wrap.axes", {
  params: ({ core }) =>
    product({ target: drawableTargets(core).filter((target) => !SHAPES[target].cube), turn: [0, 1] }),
  rules: ["wrap.axes"],
  level: ({ target }) => (target === "TEXTURE_2D" ? "quick" : "default"),
  steps: ({ target, turn }, scope) => {
    const available = wrapModes(scope.core, target);
    const wraps = wrapsOf(has(scope.core, "texture3D") ? "TEXTURE_3D" : "TEXTURE_2D", (axis) =>
      cycle(available, turn + axis),
    );
    return draw(scope, { target, parameters: { ...NEAREST, ...wraps }, about: ["wrap"], lods: [-2] });
  },
});

export const wrap: Family[] = [modes, axes];
