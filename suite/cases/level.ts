import { FORMATS, formatClass } from "../../oracle/gl/formats.js";
import { has } from "../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../oracle/gl/targets.js";
import type { Vec4 } from "../../oracle/math.js";
import type { Step, UploadStep } from "../../oracle/steps.js";
import { setAll } from "./calls.js";
import { type Family, family, product, type Scope } from "./family.js";
import { drawableFormats } from "./format.js";
import {
  BLENDED_LEVELS,
  baseSize,
  draw,
  drawableTargets,
  NEAREST,
  objectsOf,
  probeOf,
  type Scene,
  settingsOf,
  setUp,
  sharpLookup,
  throughs,
  uploadOf,
  withParameters,
} from "./scene.js";

function chain(scope: Scope, target: Target, more: Partial<Scene> = {}): Scene {
  const scene = { target, parameters: BLENDED_LEVELS, mipmaps: true, about: [], edges: [], ...more };
  return { ...scene, lookup: sharpLookup(scope, scene) };
}

/** Levels are set after the upload, so that the texture keeps its usual size whatever they are. */
function withLevels(
  scope: Scope,
  scene: Scene,
  base: number | undefined,
  max: number,
  upload: UploadStep = uploadOf(scope, scene),
): Step[] {
  const levels = { ...(base !== undefined && { TEXTURE_BASE_LEVEL: base }), TEXTURE_MAX_LEVEL: max };
  const limited = { ...withParameters(scene, levels), fromLevelZero: !upload.level };
  return [...objectsOf(scope, scene), upload, ...settingsOf(limited), probeOf(limited)];
}

function mipmappedTargets({ core }: Scope): Target[] {
  return drawableTargets(core).filter((target) => !SHAPES[target].rectangle);
}

const RANGES = [
  [1, 1000],
  [2, 3],
  [1, 1],
  [4, 9],
  [0, 0],
  [0, 2],
] as const;

const ranges = family("level", {
  params: (scope) =>
    product({ target: mipmappedTargets(scope), range: RANGES, through: throughs(scope.core) })
      .filter(
        ({ range: [base, max], target }) =>
          has(scope.wide, base > 0 ? "lodClamp" : "maxLevel") && (max > 0 || target === "TEXTURE_2D"),
      )
      .map(({ target, range: [base, max], through }) => ({ target, base: base > 0 ? base : undefined, max, through })),
  rules: ({ base }) => (base === undefined ? ["level.max"] : ["level.base", "level.max"]),
  level: ({ target, through }) => (target === "TEXTURE_2D" && !through ? "quick" : "default"),
  steps: ({ target, base, max, through }, scope) => withLevels(scope, chain(scope, target, { through }), base, max),
});

const withoutMipmaps = family("level.base_without_mipmaps", {
  params: ({ wide }) => product({ max: has(wide, "lodClamp") ? [1000, 0] : [] }),
  rules: ["level.base"],
  steps: ({ max }, scope) => withLevels(scope, chain(scope, "TEXTURE_2D", { parameters: NEAREST }), 2, max),
});

/** Without a mipmap filter, so that a bug in the choice of levels cannot hide one in a format's own path. */
const ofFormats = family("level.base_of_format", {
  params: ({ core }) => {
    const ofClass = new Map(drawableFormats(core).map((format) => [formatClass(FORMATS[format]), format]));
    return product({ format: has(core, "lodClamp") ? [...ofClass.values()] : [] });
  },
  rules: ["level.base"],
  steps: ({ format }, scope) =>
    withLevels(scope, chain(scope, "TEXTURE_2D", { format, parameters: NEAREST, lods: [-2] }), 1, 1000),
});

/** Only the levels from the base to the maximum exist, and no level 0. */
const partial = family("level.partial_chain", {
  params: (scope) => product({ target: has(scope.wide, "lodClamp") ? mipmappedTargets(scope) : [] }),
  rules: ["level.base", "level.max", "complete.mipmap"],
  steps: ({ target }, scope) => {
    const scene = chain(scope, target);
    return withLevels(scope, scene, 3, 4, { ...uploadOf(scope, scene), size: baseSize(target), level: 3, levels: 2 });
  },
});

const IMMUTABLE_RANGES = {
  within: [1, 2],
  base_beyond: [7, 1000],
  max_below_base: [2, 1],
  initial: [0, 1000],
} as const;

const immutable = family("level.immutable", {
  params: (scope) =>
    product({
      target: has(scope.wide, "storage") ? mipmappedTargets(scope) : [],
      range: Object.keys(IMMUTABLE_RANGES),
    }),
  rules: ["level.immutable"],
  steps: ({ target, range }, scope) => {
    const scene = chain(scope, target, { immutable: true });
    const [base, max] = IMMUTABLE_RANGES[range as keyof typeof IMMUTABLE_RANGES];
    return withLevels(scope, scene, base, max, { ...uploadOf(scope, scene), levels: 4 });
  },
});

/** The clamps act at the draw, so the order in which levels and storage were set makes no difference. */
const immutableOrder = family("level.immutable_order", {
  params: ({ core, wide }) =>
    product({ first: has(wide, "storage") && has(core, "lodClamp") ? ["max", "levels"] : [] }),
  rules: ["level.immutable"],
  steps: ({ first }, scope) => {
    const scene = chain(scope, "TEXTURE_2D", { immutable: true });
    const upload = { ...uploadOf(scope, scene), levels: 4 };
    const levels = setAll({ target: "TEXTURE_2D" }, { TEXTURE_MAX_LEVEL: 1, TEXTURE_BASE_LEVEL: 7 });
    const middle = first === "max" ? [upload, ...levels] : [...levels, upload];
    return [...objectsOf(scope, scene), ...middle, ...settingsOf(scene), probeOf(scene)];
  },
});

/** Each level's size is rounded down, while the number of layers stays. */
const oddSizes = family("level.npot", {
  params: (scope) =>
    product({
      target: has(scope.core, "npotSampling") ? mipmappedTargets(scope).filter((target) => SHAPES[target].layered) : [],
    }),
  rules: ["filter.mipmap-linear", "filter.layer"],
  steps: ({ target }, scope) => draw(scope, chain(scope, target, { size: "npot" })),
});

/** The filter that makes mipmaps is free, so the source is of one colour. */
export const FLAT: Vec4 = [1, 0, 1, 1];

function flatten(scope: Scope, scene: Scene, level: number, via?: UploadStep["via"]): UploadStep {
  const { target, format, size } = uploadOf(scope, scene);
  return { op: "upload", target, format, level, color: FLAT, via, size: [size[0] >> level, size[1] >> level, 1] };
}

/** Levels outside the range must keep their patterns, which shows once the range is opened again. */
const generate = family("level.generate", {
  params: ({ core, wide }) =>
    product({ range: has(wide, "framebuffers") ? ["whole", ...(has(core, "lodClamp") ? ["base_and_max"] : [])] : [] }),
  rules: ["level.generate"],
  steps: ({ range }, scope) => {
    const scene = chain(scope, "TEXTURE_2D");
    const on = { target: "TEXTURE_2D" } as const;
    const limits = (base: number, max: number): Step[] =>
      range === "whole" ? [] : setAll(on, { TEXTURE_BASE_LEVEL: base, TEXTURE_MAX_LEVEL: max });
    const source = flatten(scope, scene, range === "whole" ? 0 : 1);
    return [
      ...objectsOf(scope, scene),
      uploadOf(scope, scene),
      source,
      ...settingsOf(scene),
      ...limits(1, 2),
      { op: "generateMipmap", ...on },
      ...limits(0, 1000),
      probeOf(scene),
    ];
  },
});

/** Images below the base level, or their absence, must not disturb those that are in use. */
const belowBase = family("level.below_base", {
  params: ({ core }) => product({ with: has(core, "modern") ? ["none", "redefined"] : [] }),
  rules: ["level.base", "level.generate"],
  steps: (row, scope) => {
    const scene = chain(scope, "TEXTURE_2D", { count: 17 });
    const whole = uploadOf(scope, scene);
    const base: Step = { ...whole, level: 3, levels: 1, size: [2, 1, 1], color: FLAT };
    const images: Step[] =
      row.with === "none"
        ? [base, { op: "generateMipmap", target: "TEXTURE_2D" }]
        : [whole, { ...whole, levels: 1, size: [4, 1, 1] }, { ...base, via: "subImage" }];
    return [
      ...objectsOf(scope, scene),
      ...settingsOf(withParameters(scene, { TEXTURE_BASE_LEVEL: 3 })),
      ...images,
      probeOf(scene),
    ];
  },
});

const generateElsewhere = family("level.generate_on", {
  params: (scope) =>
    product({
      target: has(scope.core, "modern") ? mipmappedTargets(scope).filter((target) => target !== "TEXTURE_2D") : [],
    }),
  rules: ["level.generate"],
  steps: ({ target }, scope) => {
    const scene = chain(scope, target, { count: 17, size: target === "TEXTURE_2D_ARRAY" ? "flat" : undefined });
    const source: Step = { ...uploadOf(scope, scene), levels: 1, color: FLAT, via: "subImage" };
    return [...setUp(scope, scene), source, { op: "generateMipmap", target }, probeOf(scene)];
  },
});

const AUTOMATIC = [
  "upload",
  "sub_image",
  "alone",
  "switched_off",
  "set_after_upload",
  "other_level",
  "base_level",
] as const;

const automatic = family("level.automatic", {
  params: ({ wide }) =>
    product({
      when: AUTOMATIC.filter((when) => has(wide, "autoMipmap") && (when !== "base_level" || has(wide, "lodClamp"))),
    }),
  rules: ["level.automatic"],
  level: ({ when }) => (when === "upload" ? "quick" : "default"),
  steps: ({ when }, scope) => {
    const scene = chain(scope, "TEXTURE_2D");
    const on = { target: "TEXTURE_2D" } as const;
    const turn = (value: number): Step[] => setAll(on, { GENERATE_MIPMAP: value });
    const base = (level: number): Step[] => setAll(on, { TEXTURE_BASE_LEVEL: level });
    const changes: Record<typeof when, Step[]> = {
      upload: [...turn(1), flatten(scope, scene, 0)],
      sub_image: [...turn(1), flatten(scope, scene, 0, "subImage")],
      alone: [...turn(1), flatten(scope, scene, 0)],
      switched_off: [...turn(1), ...turn(0), flatten(scope, scene, 0)],
      set_after_upload: [flatten(scope, scene, 0), ...turn(1)],
      other_level: [...turn(1), flatten(scope, scene, 1)],
      base_level: [...base(1), ...turn(1), flatten(scope, scene, 1), ...base(0)],
    };
    return [
      ...objectsOf(scope, scene),
      ...(when === "alone" ? [] : [uploadOf(scope, scene)]),
      ...settingsOf(scene),
      ...changes[when],
      probeOf(scene),
    ];
  },
});

export const level: Family[] = [
  ranges,
  withoutMipmaps,
  ofFormats,

  partial,
  immutable,
  immutableOrder,
  oddSizes,
  generate,
  belowBase,
  generateElsewhere,
  automatic,
];
