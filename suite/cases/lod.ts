import { MIN_FILTERS, type Parameters, type StateName, usesMipmaps } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Point, Step } from "../../oracle/steps.js";
import { set } from "./calls.js";
import { cycle, type Family, family, product, type Scope } from "./family.js";
import { LOD_LOOKUPS } from "./filter.js";
import { LODS } from "./points.js";
import {
  BLENDED_LEVELS,
  baseSize,
  canDraw,
  draw,
  drawableTargets,
  FIXED,
  holderOf,
  pointsOf,
  probeOf,
  type Scene,
  setUp,
  sharpLookup,
  throughs,
  withParameters,
} from "./scene.js";

/** The filters differ, so that it shows which of them a biased or clamped λ picks. */
const TELLING: Partial<Parameters> = { TEXTURE_MIN_FILTER: "LINEAR_MIPMAP_LINEAR", TEXTURE_MAG_FILTER: "NEAREST" };
const UNMIPMAPPED: Partial<Parameters> = { TEXTURE_MIN_FILTER: "LINEAR", TEXTURE_MAG_FILTER: "NEAREST" };

const BY_LOD = { about: ["filter", "lod"], edges: [] } as const;

const SETTINGS: readonly { id: string; rules: RuleId[]; parameters: Partial<Parameters> }[] = [
  { id: "min", rules: ["lod.clamp"], parameters: { ...TELLING, TEXTURE_MIN_LOD: 1.25 } },
  { id: "max", rules: ["lod.clamp"], parameters: { ...TELLING, TEXTURE_MAX_LOD: 1.75 } },
  { id: "max_zero", rules: ["lod.clamp"], parameters: { ...TELLING, TEXTURE_MAX_LOD: 0 } },
  { id: "max_negative", rules: ["lod.clamp"], parameters: { ...TELLING, TEXTURE_MAX_LOD: -1 } },
  { id: "min_beyond_levels", rules: ["lod.clamp"], parameters: { ...TELLING, TEXTURE_MIN_LOD: 20 } },
  {
    id: "min_equals_max",
    rules: ["lod.clamp"],
    parameters: { ...TELLING, TEXTURE_MIN_LOD: 1.25, TEXTURE_MAX_LOD: 1.25 },
  },
  {
    id: "min_with_base_level",
    rules: ["lod.clamp", "level.base"],
    parameters: { ...TELLING, TEXTURE_MIN_LOD: 1.25, TEXTURE_BASE_LEVEL: 1 },
  },
  {
    id: "max_with_base_level",
    rules: ["lod.clamp", "level.base"],
    parameters: { ...TELLING, TEXTURE_MAX_LOD: 1.75, TEXTURE_BASE_LEVEL: 1 },
  },
  { id: "min_without_mipmaps", rules: ["lod.clamp"], parameters: { ...UNMIPMAPPED, TEXTURE_MIN_LOD: 0.75 } },
  { id: "max_without_mipmaps", rules: ["lod.clamp"], parameters: { ...UNMIPMAPPED, TEXTURE_MAX_LOD: -0.25 } },
  { id: "bias_up", rules: ["lod.bias"], parameters: { ...TELLING, TEXTURE_LOD_BIAS: 0.75 } },
  { id: "bias_down", rules: ["lod.bias"], parameters: { ...TELLING, TEXTURE_LOD_BIAS: -0.75 } },
  { id: "bias_without_mipmaps", rules: ["lod.bias"], parameters: { ...UNMIPMAPPED, TEXTURE_LOD_BIAS: -0.75 } },
  {
    id: "bias_then_clamps",
    rules: ["lod.bias", "lod.clamp"],
    parameters: { ...TELLING, TEXTURE_LOD_BIAS: -0.75, TEXTURE_MIN_LOD: 0.75, TEXTURE_MAX_LOD: 2.25 },
  },
];

function ways({ core, wide }: Scope): typeof LOD_LOOKUPS {
  return LOD_LOOKUPS.filter(
    ({ id, lookup }) => canDraw(wide, { lookup, parameters: {} }) && (id !== "fixed" || has(core, "shaders")),
  );
}

const settings = family("lod", {
  params: (scope) => {
    const available = SETTINGS.filter(({ parameters }) =>
      has(scope.wide, "TEXTURE_LOD_BIAS" in parameters ? "lodBias" : "lodClamp"),
    );
    return product({ setting: available, way: ways(scope), through: throughs(scope.core) });
  },
  rules: ({ setting }) => setting.rules,
  level: ({ setting, way, through }, { core }) => {
    if (way.id === (has(core, "shaderLod") ? "lod" : "implicit"))
      return !through && /^(min|max|bias_up)$/.test(setting.id) ? "quick" : "default";
    return way.id === "implicit" || setting.id === "bias_then_clamps" ? "default" : "full";
  },
  steps: ({ setting, way, through }, scope) =>
    draw(scope, { ...BY_LOD, parameters: setting.parameters, lookup: way.lookup, through }),
});

const NUDGES: readonly [StateName, number][] = [
  ["TEXTURE_MAX_LOD", 0.75],
  ["TEXTURE_MAX_LOD", -0.75],
  ["TEXTURE_MAX_LOD", 1000],
  ["TEXTURE_MIN_LOD", 0.75],
  ["TEXTURE_MIN_LOD", -1000],
  ["TEXTURE_BASE_LEVEL", 1],
  ["TEXTURE_LOD_BIAS", 0.75],
];

/** A clamp, the base level and the bias under each filter. Without mipmaps they show in the choice of filter. */
const underFilters = family("lod.under", {
  params: ({ core }) =>
    product({
      target: has(core, "lodClamp")
        ? drawableTargets(core).filter((target) => target === "TEXTURE_2D" || SHAPES[target].rectangle)
        : [],
      min: MIN_FILTERS,
      through: throughs(core),
    }).filter(({ target, min }) => !(SHAPES[target].rectangle && usesMipmaps(min))),
  rules: ["lod.clamp", "filter.min-mag"],
  steps: ({ target, min, through }, scope) => {
    const parameters: Scene["parameters"] = {
      TEXTURE_MIN_FILTER: min,
      TEXTURE_MAG_FILTER: min.startsWith("NEAREST") ? "LINEAR" : "NEAREST",
    };
    // λ keeps clear of a switch-over that varies.
    const lods = min.startsWith("NEAREST_MIPMAP") ? LODS.filter((lod) => lod < 0 || lod > 0.5) : LODS;
    const plain: Scene = { ...BY_LOD, target, through, parameters, mipmaps: true, count: 17, lods };
    let scene: Scene = { ...plain, lookup: sharpLookup(scope, plain), fromLevelZero: true };
    const nudges = NUDGES.filter(([name]) =>
      name === "TEXTURE_LOD_BIAS"
        ? has(scope.core, "lodBias") && !usesMipmaps(min)
        : name !== "TEXTURE_BASE_LEVEL" || target === "TEXTURE_2D",
    );
    const steps = [...setUp(scope, scene), probeOf(scene)];
    for (const [name, value] of nudges) {
      scene = withParameters(scene, { [name]: value });
      steps.push(set(holderOf(scene, name), name, value), probeOf(scene));
    }
    return steps;
  },
});

const shaderBias = family("lod.shader_bias", {
  params: ({ core }) => product({ through: has(core, "shaders") ? throughs(core) : [] }),
  rules: ["lod.shader-bias"],
  level: "quick",
  steps: ({ through }, scope) => draw(scope, { ...BY_LOD, parameters: TELLING, lookup: { fn: "bias" }, through }),
});

/** The bias of one unit, which adds to the texture's and leaves other units alone. */
const unitBias = family("lod.unit_bias", {
  params: ({ wide }) =>
    product({
      with: has(wide, "unitBias") ? ["alone", ...(has(wide, "lodBias") ? ["texture_bias"] : []), "other_unit"] : [],
    }),
  rules: ["lod.unit-bias"],
  steps: (row, scope): Step[] => {
    const scene: Scene = {
      parameters: { ...TELLING, ...(row.with === "texture_bias" && { TEXTURE_LOD_BIAS: -0.75 }) },
      lookup: FIXED,
      ...BY_LOD,
    };
    const elsewhere = row.with === "other_unit" ? [{ op: "activeTexture", unit: 1 } as const] : [];
    return [...setUp(scope, scene), ...elsewhere, { op: "unitBias", bias: 1.25 }, probeOf(scene)];
  },
});

/** The limit is the driver's, so λ base sweeps a range wide enough to bring any usual one back among the levels. */
const biasLimit = family("lod.bias_limit", {
  params: ({ core }) =>
    product({
      sign: has(core, "lodBias") ? (has(core, "shaderLod") ? ["up", "down"] : ["down"]) : [],
      through: throughs(core),
    }),
  rules: ["lod.bias-limit"],
  steps: ({ sign, through }, scope) => {
    const direction = sign === "up" ? 1 : -1;
    const isExplicit = has(scope.core, "shaderLod");
    const scene: Scene = {
      parameters: { ...BLENDED_LEVELS, TEXTURE_LOD_BIAS: 100 * direction },
      through,
      lookup: { fn: isExplicit ? "lod" : "implicit" },
    };
    const points = range(0, isExplicit ? 39 : 19).map((step): Point => {
      const lod = 1.25 - direction * step;
      return { coord: [0.28125, 0.3125], ...(isExplicit ? { lod } : { dx: [Math.fround(2 ** lod / 16), 0] }) };
    });
    return [...setUp(scope, scene), probeOf(scene, points)];
  },
});

/** Derivatives in every direction, where the bounds on ρ are wider than along an axis. */
const scale = family("lod.scale", {
  params: (scope) =>
    product({
      target: drawableTargets(scope.core).filter((target) => !SHAPES[target].cube && !SHAPES[target].rectangle),
      way: ways(scope).filter(({ id }) => id === "implicit" || id === "grad"),
    }).filter(({ target, way }) => canDraw(scope.wide, { target, lookup: way.lookup, parameters: {} })),
  rules: ["lod.scale"],
  level: ({ target, way }) => (way.id === "implicit" || target === "TEXTURE_2D" ? "default" : "full"),
  steps: ({ target, way }, scope) => {
    const scene: Scene = { ...BY_LOD, target, parameters: BLENDED_LEVELS, lookup: way.lookup, count: 48 };
    const size = baseSize(target).slice(0, SHAPES[target].axes);
    const turned = (angle: number, length: number): number[] =>
      size.map((texels, axis) => Math.fround((length * Math.cos(angle - 1.57 * axis)) / texels));
    const points = pointsOf(scene).map((point, index): Point => {
      const length = 2 ** cycle([0.6, 1.3, 2.1], index);
      return index < 16
        ? point
        : {
            coord: point.coord,
            dx: turned(index * 0.4, length),
            dy: turned(index * 0.4 + 1.57, length * cycle([1, 0.25], index)),
          };
    });
    return [...setUp(scope, scene), probeOf(scene, points)];
  },
});

export const lod: Family[] = [scale, settings, underFilters, shaderBias, unitBias, biasLimit];
