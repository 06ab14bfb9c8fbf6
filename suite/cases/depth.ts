import { legalValues, MIN_FILTERS, usesMipmaps } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import { cycle, type Family, family, product, type Scope } from "./family.js";
import { LOOKUP_KINDS } from "./lookup.js";
import { END_LODS } from "./points.js";
import { COMPARING, canDraw, draw, drawableTargets, FIXED, NEAREST, type Scene, withParameters } from "./scene.js";

const DEPTH: Scene = {
  format: "DEPTH_COMPONENT16",
  parameters: NEAREST,
  about: [],
  edges: [],
  lods: END_LODS,
  count: 18,
};

const depthMode = family("depth.mode", {
  params: ({ core, wide }) =>
    product({
      mode: has(wide, "depthMode") ? legalValues(wide, "DEPTH_TEXTURE_MODE") : [],
      value: ["depth", "compared"],
      stage: has(core, "shaders") ? [undefined, "fixed"] : [undefined],
    }),
  rules: ["depth.mode"],
  steps: ({ mode, value, stage }, scope) => {
    const scene = { ...withParameters(DEPTH, { DEPTH_TEXTURE_MODE: mode }), lookup: stage ? FIXED : undefined };
    return draw(scope, value === "compared" ? withParameters(scene, COMPARING) : scene);
  },
});

/** Between them, each target, filter and lookup. From GL 3.0 on, only fixed function must heed the mode. */
function depthSites({ core }: Scope): { id: string; scene: Scene }[] {
  const kinds = LOOKUP_KINDS.filter(({ id }) =>
    has(core, "modern") || !has(core, "shaders") ? id === "fixed" : true,
  ).filter(({ lookup }) => canDraw(core, { ...DEPTH, lookup }));
  return range(0, Math.max(MIN_FILTERS.length, kinds.length) - 1).map((turn) => {
    const [min, { id, lookup }] = [cycle(MIN_FILTERS, turn), cycle(kinds, turn)];
    const targets = drawableTargets(core).filter((target) => canDraw(core, { ...DEPTH, target, lookup }));
    // A rectangle comes last among the targets, and has to meet a filter without mipmaps.
    const target = cycle(targets.filter((each) => !(SHAPES[each].rectangle && usesMipmaps(min))).reverse(), turn);
    const format = has(core, "modern") && turn % 2 === 1 ? "DEPTH_COMPONENT32F" : DEPTH.format;
    return {
      id: `${SHAPES[target].id}.${min.toLowerCase()}.${id}`,
      scene: { ...withParameters(DEPTH, { TEXTURE_MIN_FILTER: min }), target, format, lookup },
    };
  });
}

const depthModeElsewhere = family("depth.mode", {
  params: (scope) =>
    has(scope.core, "depthMode")
      ? product({ mode: legalValues(scope.core, "DEPTH_TEXTURE_MODE"), site: depthSites(scope) })
      : [],
  rules: ["depth.mode"],
  steps: ({ mode, site }, scope) => draw(scope, withParameters(site.scene, { DEPTH_TEXTURE_MODE: mode })),
});

/** The mode is ignored by other formats, and a stencil read ignores the comparison. */
const stencilMode = family("depth.stencil_mode", {
  params: ({ wide }) =>
    product({
      format: has(wide, "stencilMode")
        ? (["DEPTH24_STENCIL8", "DEPTH32F_STENCIL8", "DEPTH_COMPONENT16", "RGBA8"] as const)
        : [],
      with: [undefined, "compare_mode"],
    }).filter(
      (row) =>
        canDraw(wide, { format: row.format, parameters: {} }) && (!row.with || row.format === "DEPTH24_STENCIL8"),
    ),
  rules: ["depth.stencil"],
  steps: (row, scope) =>
    draw(scope, {
      format: row.format,
      parameters: { ...NEAREST, DEPTH_STENCIL_TEXTURE_MODE: "STENCIL_INDEX", ...(row.with && COMPARING) },
      about: [],
      edges: [],
    }),
});

export const depth: Family[] = [depthMode, depthModeElsewhere, stencilMode];
