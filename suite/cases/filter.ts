import type { FormatName } from "../../oracle/gl/formats.js";
import { MAG_FILTERS, MIN_FILTERS, type MinFilter, usesMipmaps } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { mipSize, SHAPES } from "../../oracle/gl/targets.js";
import { range, vec4 } from "../../oracle/math.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Lookup, Step, UploadStep } from "../../oracle/steps.js";
import { type Family, family, product, type Scope } from "./family.js";
import { LODS } from "./points.js";
import {
  COMPARING,
  canDraw,
  draw,
  drawableTargets,
  FIXED,
  IMPLICIT,
  LINEAR,
  NEAREST,
  objectsOf,
  probeOf,
  type Scene,
  settingsOf,
  sharpLookup,
  throughs,
  uploadOf,
} from "./scene.js";

export const LOD_LOOKUPS: readonly { id: string; lookup: Lookup }[] = [
  { id: "implicit", lookup: IMPLICIT },
  { id: "lod", lookup: { fn: "lod" } },
  { id: "bias", lookup: { fn: "bias" } },
  { id: "grad", lookup: { fn: "grad" } },
  { id: "fixed", lookup: FIXED },
];

export function minFilterRule(min: MinFilter): RuleId {
  if (usesMipmaps(min)) return min.endsWith("LINEAR") ? "filter.mipmap-linear" : "filter.mipmap-nearest";
  return min === "LINEAR" ? "filter.linear" : "filter.nearest";
}

const pairs = family("filter", {
  params: ({ core, wide }) =>
    product({
      target: drawableTargets(core),
      min: MIN_FILTERS,
      mag: MAG_FILTERS,
      way: LOD_LOOKUPS,
      through: throughs(core),
    }).filter(
      ({ target, min, way }) =>
        !(SHAPES[target].rectangle && usesMipmaps(min)) &&
        (way.id !== "fixed" || has(core, "shaders")) &&
        canDraw(wide, { target, lookup: way.lookup, parameters: {} }),
    ),
  rules: ({ min, way }) => ["filter.min-mag", minFilterRule(min), way.id === "lod" ? "lod.explicit" : "lod.scale"],
  level: ({ target, way, through }, { core }) => {
    if (target !== "TEXTURE_2D" || (way.id !== "implicit" && way.id !== "lod")) return "full";
    return !through && (way.id === "lod" || !has(core, "shaderLod")) ? "quick" : "default";
  },
  steps: ({ target, min, mag, way, through }, scope) =>
    draw(scope, {
      target,
      through,
      lookup: way.lookup,
      parameters: { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag },
      about: ["position", "lod"],
      edges: [],
      count: 51,
    }),
});

const UNFILTERED: readonly { id: string; format: FormatName; parameters?: Scene["parameters"] }[] = [
  { id: "int", format: "RGBA8I" },
  { id: "uint", format: "RGBA32UI" },
  { id: "depth", format: "DEPTH_COMPONENT24" },
  { id: "float_depth", format: "DEPTH_COMPONENT32F" },
  { id: "shadow", format: "DEPTH_COMPONENT16", parameters: COMPARING },
  { id: "stencil", format: "DEPTH24_STENCIL8", parameters: { DEPTH_STENCIL_TEXTURE_MODE: "STENCIL_INDEX" } },
];

/** Drivers force the filter of some formats, and may force mipmaps with it. */
const withoutMipmaps = family("filter.mipmaps_unused", {
  params: ({ core }) =>
    product({
      kind: has(core, "modern") ? UNFILTERED.filter(({ id }) => id !== "stencil" || has(core, "stencilMode")) : [],
    }),
  rules: ["filter.nearest"],
  steps: ({ kind }, scope) =>
    draw(scope, {
      format: kind.format,
      parameters: { ...NEAREST, ...kind.parameters },
      mipmaps: true,
      about: [],
      edges: [],
    }),
});

/** The band between the two values that the switch-over may have. */
const switchOver = family("filter.switch_over", {
  params: () => product({ min: ["NEAREST_MIPMAP_NEAREST", "NEAREST_MIPMAP_LINEAR"] }),
  rules: ["filter.switch-over", "filter.min-mag"],
  steps: ({ min }, scope) =>
    draw(scope, {
      parameters: { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: "LINEAR" },
      about: ["filter", "lod"],
      edges: [],
      lods: [0.2, 0.25, 0.3],
    }),
});

const layers = family("filter.layer", {
  params: ({ wide }) =>
    product({
      target: drawableTargets(wide).filter((target) => SHAPES[target].layered),
      filter: MAG_FILTERS,
      size: [undefined, "npot", "large", "thin"],
    }).filter(({ target, filter, size }) => !size || (target === "TEXTURE_2D_ARRAY" && filter === "NEAREST")),
  rules: ["filter.layer"],
  steps: ({ target, filter, size }, scope) =>
    draw(scope, { target, size, unit: size && 15, parameters: filter === "LINEAR" ? LINEAR : NEAREST, edges: [] }),
});

const reduction = family("filter.reduction", {
  params: ({ wide }) =>
    product({
      mode: has(wide, "reduction") ? (["MIN", "MAX"] as const) : [],
      min: ["LINEAR", "LINEAR_MIPMAP_LINEAR", "NEAREST_MIPMAP_LINEAR"],
    }),
  rules: ["filter.reduction"],
  steps: ({ mode, min }, scope) => {
    const parameters = { ...LINEAR, TEXTURE_MIN_FILTER: min, TEXTURE_REDUCTION_MODE_ARB: mode };
    return draw(scope, { format: "R8", parameters, lookup: sharpLookup(scope, { parameters }) });
  },
});

/** One upload for each level, all of one colour: where a filter's method is free, the level is all that can be judged. */
export function flatUploads(scope: Scope, scene: Scene, colorOf: (level: number) => UploadStep["color"]): Step[] {
  const whole = uploadOf(scope, { ...scene, mipmaps: true });
  return range(0, (whole.levels ?? 1) - 1).map(
    (level): Step => ({
      op: "upload",
      target: whole.target,
      format: whole.format,
      size: mipSize(SHAPES[whole.target], whole.size, level),
      level,
      color: colorOf(level),
    }),
  );
}

export function flatLevels(scope: Scope, scene: Scene, colorOf: (level: number) => UploadStep["color"]): Step[] {
  return [...objectsOf(scope, scene), ...flatUploads(scope, scene, colorOf), ...settingsOf(scene), probeOf(scene)];
}

const ANISOTROPIC_LIMITS = {
  no_mipmaps: { TEXTURE_MIN_FILTER: "LINEAR" },
  levels: { TEXTURE_MIN_FILTER: "LINEAR_MIPMAP_LINEAR", TEXTURE_BASE_LEVEL: 1, TEXTURE_MAX_LEVEL: 2 },
  lod_clamps: { TEXTURE_MIN_FILTER: "LINEAR_MIPMAP_LINEAR", TEXTURE_MIN_LOD: 1, TEXTURE_MAX_LOD: 2 },
} satisfies Record<string, Scene["parameters"]>;

const anisotropic = family("filter.anisotropic", {
  params: ({ wide }) => {
    const limits = Object.keys(ANISOTROPIC_LIMITS) as (keyof typeof ANISOTROPIC_LIMITS)[];
    return product({ limit: has(wide, "anisotropy") ? limits.slice(0, has(wide, "lodClamp") ? 3 : 1) : [] });
  },
  rules: ({ limit }) => (limit === "lod_clamps" ? ["filter.anisotropic-lod"] : ["filter.anisotropic"]),
  steps: ({ limit }, scope) => {
    const scene = {
      parameters: { ...ANISOTROPIC_LIMITS[limit], TEXTURE_MAX_ANISOTROPY: 2 },
      edges: [],
      count: LODS.length,
    };
    // Brighter with each level, so that no blend of the allowed ones looks like another.
    return flatLevels(scope, scene, (level) => vec4(() => 0.1 + 0.15 * level));
  },
});

/** Drivers have a path of their own for it, which every target and lookup has to get through. */
const anisotropicElsewhere = family("filter.anisotropic_on", {
  params: ({ core, wide }) =>
    [
      ...product({
        target: drawableTargets(core).filter((target) => !SHAPES[target].rectangle),
        fn: ["implicit"] as const,
      }),
      ...product({ target: ["TEXTURE_2D"] as const, fn: ["bias", "lod", "gather"] as const }),
    ].filter(({ target, fn }) => has(wide, "anisotropy") && canDraw(core, { target, lookup: { fn }, parameters: {} })),
  rules: ["filter.anisotropic"],
  steps: ({ target, fn }, scope) => {
    const parameters = { TEXTURE_MIN_FILTER: "LINEAR_MIPMAP_LINEAR", TEXTURE_MAX_ANISOTROPY: 2 } as const;
    const scene = { target, parameters, lookup: { fn }, edges: [], count: 8 };
    const steps = flatLevels(scope, scene, () => [0.2, 0.4, 0.6, 0.8]);
    return fn === "lod"
      ? [...steps, ...settingsOf({ parameters: { TEXTURE_MIN_FILTER: "NEAREST" } }), probeOf(scene)]
      : steps;
  },
});

/** Many places within one texel, and many λ within one level. */
const precision = family("filter.precision", {
  params: () => product({ of: ["position", "lod"] }),
  rules: ["filter.precision", "filter.linear"],
  steps: ({ of }, scope) => {
    const parameters: Scene["parameters"] =
      of === "lod" ? { TEXTURE_MIN_FILTER: "NEAREST_MIPMAP_LINEAR", TEXTURE_MAG_FILTER: "NEAREST" } : LINEAR;
    const scene: Scene = {
      parameters,
      edges: [],
      count: 64,
      lookup: of === "lod" ? sharpLookup(scope, { parameters }) : IMPLICIT,
      lods: range(1, 64).map((step) => step / 33),
    };
    const across = range(0, 63).map((step) => ({ coord: [Math.fround((4.5 + step / 61) / 16), 2.5 / 8] }));
    const steps = draw(scope, scene);
    return of === "lod" ? steps : steps.with(-1, probeOf(scene, across));
  },
});

export const filter: Family[] = [pairs, withoutMipmaps, switchOver, layers, precision, reduction];
export const anisotropy: Family[] = [anisotropic, anisotropicElsewhere];
