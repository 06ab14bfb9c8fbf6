import type { FormatName } from "../../oracle/gl/formats.js";
import { MAG_FILTERS, MIN_FILTERS, type Parameters } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { mipSize, SHAPES } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { isFiltered } from "../../oracle/state/completeness.js";
import type { Step, UploadStep } from "../../oracle/steps.js";
import { BORDER, setAll } from "./calls.js";
import { type Family, family, onceIf, product, type Scope } from "./family.js";
import { END_LODS } from "./points.js";
import {
  borderMode,
  COMPARING,
  canDraw,
  draw,
  drawableTargets,
  FIXED,
  holderOf,
  NEAREST,
  NEAREST_LEVEL,
  objectsOf,
  parametersOf,
  probeOf,
  type Scene,
  settingsOf,
  setUp,
  throughs,
  uploadOf,
  withParameters,
  wrapsOf,
} from "./scene.js";

const GLANCE = { about: [], edges: [], count: 8, lods: END_LODS } as const;

function stages(profile: Profile): (undefined | "fixed")[] {
  return has(profile, "shaders") && has(profile, "fixedFunction") ? [undefined, "fixed"] : [undefined];
}

/** A gather uses no filter, and still needs a texture that is complete under it. */
function gathers(profile: Profile): (undefined | "gather")[] {
  return has(profile, "gather") ? [undefined, "gather"] : [undefined];
}

function resultRule({ core }: Scope, stage: string | undefined): RuleId {
  return stage || !has(core, "shaders") ? "complete.fixed" : "complete.shader";
}

function oneLevel(whole: UploadStep, level: number): UploadStep {
  return { ...whole, level, levels: 1, size: mipSize(SHAPES[whole.target], whole.size, level) };
}

/** Ways to spoil a mipmap, each from the upload of a whole one. */
const FLAWS: Record<string, (whole: UploadStep, otherFormat: FormatName) => UploadStep[]> = {
  no_image: () => [],
  empty_base: (whole) => [
    { ...whole, levels: 1, size: [0, whole.target.includes("CUBE") ? 0 : whole.size[1], whole.size[2]] },
  ],
  one_level: (whole) => [oneLevel(whole, 0)],
  last_missing: (whole) => [{ ...whole, levels: (whole.levels ?? 1) - 1 }],
  middle_missing: (whole) => [0, 1, 3, 4].map((level) => oneLevel(whole, level)),
  wrong_size: (whole) => [whole, { ...oneLevel(whole, 1), level: 2 }],
  wrong_format: (whole, format) => [whole, { ...oneLevel(whole, 2), format }],
};

function flawed(scope: Scope, scene: Scene, flaw: string): Step[] {
  const uploads = FLAWS[flaw](uploadOf(scope, { ...scene, mipmaps: true }), has(scope.core, "modern") ? "RGB8" : "RGB");
  return [...objectsOf(scope, scene), ...uploads, ...settingsOf(scene)];
}

/** Each flaw under a filter that minds it, then under one that does not, then the first again. */
const flaws = family("complete", {
  params: ({ core }) =>
    product({
      flaw: Object.keys(FLAWS),
      target: drawableTargets(core).filter((target) => !SHAPES[target].rectangle),
      through: throughs(core),
      stage: stages(core),
    }).filter(({ target, stage }) => !stage || canDraw(core, { target, lookup: FIXED, parameters: {} })),
  rules: ({ flaw, stage }, scope) => [
    flaw.includes("base") || flaw === "no_image" ? "complete.base" : "complete.mipmap",
    resultRule(scope, stage),
  ],
  level: ({ target, through, stage }) =>
    target === "TEXTURE_2D" ? (through || stage ? "default" : "quick") : stage ? "full" : "default",
  steps: ({ flaw, target, through, stage }, scope) => {
    const scene: Scene = { ...GLANCE, target, through, parameters: NEAREST_LEVEL, lookup: stage && FIXED };
    const under = (filter: Parameters["TEXTURE_MIN_FILTER"]): Step[] => [
      ...setAll(holderOf(scene), { TEXTURE_MIN_FILTER: filter }),
      probeOf(scene),
    ];
    return [...flawed(scope, scene, flaw), probeOf(scene), ...under("NEAREST"), ...under("NEAREST_MIPMAP_NEAREST")];
  },
});

const filters = family("complete.one_level", {
  params: ({ core, wide }) => product({ min: ["initial", ...MIN_FILTERS], through: throughs(wide), fn: gathers(core) }),
  rules: ["complete.mipmap"],
  steps: ({ min, through, fn }, scope) => {
    const scene: Scene = {
      ...GLANCE,
      lookup: fn && { fn, component: 3 },
      through,
      parameters: min === "initial" ? {} : { TEXTURE_MIN_FILTER: min },
    };
    return [...flawed(scope, scene, "one_level"), probeOf(scene)];
  },
});

/** Completeness follows the images too, with no setter in between. */
const repaired = family("complete.by_upload", {
  params: ({ core }) => product({ through: throughs(core) }),
  rules: ["complete.mipmap", "order.next-draw"],
  level: "quick",
  steps: ({ through }, scope) => {
    const scene: Scene = { ...GLANCE, through, parameters: NEAREST_LEVEL, lods: [-2, 1, 6] };
    const whole = uploadOf(scope, scene);
    const probe = probeOf(scene);
    return [
      ...flawed(scope, scene, "last_missing"),
      probe,
      oneLevel(whole, 4),
      probe,
      { ...oneLevel(whole, 0), level: 1 },
      probe,
      oneLevel(whole, 1),
      probe,
    ];
  },
});

/** Defining one level leaves the others alone, also in a driver that lays out its storage by level 0. */
const orders = family("complete.upload_order", {
  params: () => product({ order: ["last_first", "base_again"] }),
  rules: ["complete.mipmap"],
  steps: ({ order }, scope) => {
    const scene: Scene = { ...GLANCE, parameters: NEAREST_LEVEL, lods: [-2, 1, 2, 6] };
    const whole = uploadOf(scope, scene);
    const uploads =
      order === "base_again"
        ? [whole, { ...oneLevel(whole, 0), seed: 7 }]
        : range(0, (whole.levels ?? 1) - 1)
            .toReversed()
            .map((level) => oneLevel(whole, level));
    return [...objectsOf(scope, scene), ...uploads, ...settingsOf(scene), probeOf(scene)];
  },
});

/** A texture that was drawn while it had no image, and then gets immutable ones. */
const stored = family("complete.by_storage", {
  params: ({ wide }) => onceIf(has(wide, "storage")),
  rules: ["complete.base", "order.next-draw"],
  steps: (_, scope) => {
    const scene: Scene = { ...GLANCE, parameters: NEAREST_LEVEL, immutable: true };
    return [...flawed(scope, scene, "no_image"), probeOf(scene), uploadOf(scope, scene), probeOf(scene)];
  },
});

/** Drivers put a texture of their own in the place of an incomplete one. No parameter may show on it. */
const standIn = family("complete.no_image.under", {
  params: ({ core, wide }) =>
    product({
      state: [
        ...(has(core, "borderColor") ? ["border"] : []),
        ...(has(wide, "anisotropy") ? ["anisotropy"] : []),
        ...(has(wide, "stencilMode") ? ["stencil_mode"] : []),
      ],
      through: throughs(core),
    }).filter(({ state, through }) => !through || state !== "stencil_mode"),
  rules: (_, scope) => ["complete.base", resultRule(scope, undefined)],
  steps: ({ state, through }, scope) => {
    const states: Record<string, Partial<Parameters>> = {
      border: { ...wrapsOf("TEXTURE_2D", () => borderMode(scope.core)), TEXTURE_BORDER_COLOR: BORDER },
      anisotropy: { TEXTURE_MAX_ANISOTROPY: 2 },
      stencil_mode: { DEPTH_STENCIL_TEXTURE_MODE: "STENCIL_INDEX" },
    };
    const scene: Scene = { count: 12, through, parameters: states[state] };
    return [...flawed(scope, scene, "no_image"), probeOf(scene)];
  },
});

const LEVEL_CHANGES: Record<string, [flaw: string, Partial<Parameters>]> = {
  max_level_mends: ["last_missing", { TEXTURE_MAX_LEVEL: 3 }],
  max_level_zero_mends: ["one_level", { TEXTURE_MAX_LEVEL: 0 }],
  base_level_mends: ["middle_missing", { TEXTURE_BASE_LEVEL: 3 }],
  max_lod_does_not_mend: ["last_missing", { TEXTURE_MAX_LOD: 1 }],
  base_above_max: ["last_missing", { TEXTURE_BASE_LEVEL: 2, TEXTURE_MAX_LEVEL: 1 }],
  base_far_beyond: ["one_level", { TEXTURE_BASE_LEVEL: 2 ** 24 }],
  base_without_image: ["one_level", { TEXTURE_BASE_LEVEL: 1, TEXTURE_MIN_FILTER: "NEAREST" }],
};

const levels = family("complete.levels", {
  params: ({ wide }) =>
    product({
      change: has(wide, "lodClamp") ? Object.keys(LEVEL_CHANGES) : has(wide, "maxLevel") ? ["max_level_mends"] : [],
    }),
  rules: ["complete.mipmap", "level.max"],
  steps: ({ change }, scope) => {
    const [flaw, parameters] = LEVEL_CHANGES[change];
    const scene: Scene = { ...GLANCE, parameters: NEAREST_LEVEL };
    return [...flawed(scope, scene, flaw), probeOf(scene), ...setAll(holderOf(scene), parameters), probeOf(scene)];
  },
});

const borders = family("complete.wrong_border", {
  params: ({ core }) => onceIf(has(core, "compat")),
  rules: ["complete.mipmap"],
  steps: (_, scope) => {
    const scene: Scene = { ...GLANCE, parameters: NEAREST_LEVEL };
    return [...setUp(scope, scene), { ...oneLevel(uploadOf(scope, scene), 1), border: 1 }, probeOf(scene)];
  },
});

const faces = family("complete.cube", {
  params: ({ wide }) =>
    product({ flaw: has(wide, "cube") ? ["face_missing", "face_size", "face_format", "face_level_missing"] : [] }),
  rules: ["complete.cube"],
  steps: ({ flaw }, scope) => {
    const scene: Scene = {
      ...GLANCE,
      target: "TEXTURE_CUBE_MAP",
      parameters: flaw === "face_level_missing" ? NEAREST_LEVEL : NEAREST,
    };
    const whole = uploadOf(scope, scene);
    const odd = { face_size: { size: [8, 8, 1] }, face_format: { format: "RGB" }, face_level_missing: { levels: 4 } }[
      flaw
    ] as Partial<UploadStep> | undefined;
    const uploads = range(0, 5).flatMap((face) =>
      face !== 4 ? [{ ...whole, face }] : odd ? [{ ...whole, face, ...odd }] : [],
    );
    return [...objectsOf(scope, scene), ...uploads, ...settingsOf(scene), probeOf(scene), whole, probeOf(scene)];
  },
});

const NPOT_CHANGES: Record<string, Partial<Parameters>> = {
  clamped: {},
  repeat_s: { TEXTURE_WRAP_S: "REPEAT" },
  repeat_t: { TEXTURE_WRAP_T: "REPEAT" },
  mirror_s: { TEXTURE_WRAP_S: "MIRRORED_REPEAT" },
  mirror_t: { TEXTURE_WRAP_T: "MIRRORED_REPEAT" },
  mipmapped: { TEXTURE_MIN_FILTER: "NEAREST_MIPMAP_NEAREST" },
};

const npot = family("complete.npot", {
  params: ({ core }) =>
    product({ state: has(core, "npotImages") && !has(core, "npotSampling") ? Object.keys(NPOT_CHANGES) : [] }),
  rules: ["complete.npot", "filter.nearest"],
  steps: ({ state }, scope) => {
    const scene: Scene = {
      size: "npot",
      about: [],
      parameters: { ...NEAREST, ...wrapsOf("TEXTURE_2D", () => "CLAMP_TO_EDGE"), ...NPOT_CHANGES[state] },
    };
    // Without the extension, levels above 0 of such a size are an error.
    return [...objectsOf(scope, scene), { ...uploadOf(scope, scene), levels: 1 }, ...settingsOf(scene), probeOf(scene)];
  },
});

const UNFILTERABLE: readonly { id: string; format: FormatName; rule: RuleId; parameters?: Partial<Parameters> }[] = [
  { id: "int", format: "RGBA8I", rule: "complete.integer" },
  { id: "uint", format: "RGBA8UI", rule: "complete.integer" },
  { id: "float32", format: "RGBA32F", rule: "complete.float" },
  { id: "depth", format: "DEPTH_COMPONENT16", rule: "complete.depth" },
  {
    id: "stencil",
    format: "DEPTH24_STENCIL8",
    rule: "complete.stencil",
    parameters: { DEPTH_STENCIL_TEXTURE_MODE: "STENCIL_INDEX" },
  },
];

/** What an integer sampler makes of an incomplete texture is undefined, so a float one asks, where it may. */
const unfilterable = family("complete", {
  params: ({ core, wide }) =>
    product({
      kind: has(core, "modern") ? UNFILTERABLE : [],
      min: MIN_FILTERS,
      mag: MAG_FILTERS,
      through: throughs(core),
      fn: gathers(core),
    }).filter(({ kind, min, mag }) => {
      // WebGL refuses to draw with a sampler of the wrong type, whether or not the texture is complete.
      if (
        !has(core, "native") &&
        kind.id !== "float32" &&
        kind.id !== "depth" &&
        isFiltered({ TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag })
      )
        return false;
      if (kind.id === "stencil") return has(wide, "stencilMode");
      return kind.rule === "complete.integer" || !has(core, "desktop");
    }),
  rules: ({ kind }) => [kind.rule],
  level: ({ min, mag }) => (min === "NEAREST" || mag === "NEAREST" ? "default" : "full"),
  steps: ({ kind, min, mag, through, fn }, scope) => {
    const scene: Scene = {
      ...GLANCE,
      lookup: fn && { fn, component: 3 },
      format: kind.format,
      through,
      parameters: { ...kind.parameters, TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag },
    };
    const isComplete = !isFiltered(parametersOf(scene));
    const steps = draw(scope, scene);
    if (isComplete) return steps;
    // In ES a filtered depth is incomplete as well, unless it is compared.
    const compared = { ...COMPARING, TEXTURE_COMPARE_FUNC: "ALWAYS" } as const;
    const asShadow =
      kind.id === "stencil" && !fn && !has(scope.core, "desktop")
        ? [...setAll(holderOf(scene), compared), probeOf({ ...scene, parameters: compared })]
        : [];
    return [...steps.with(-1, { ...probeOf(scene), sampler: "float" }), ...asShadow];
  },
});

const SAMPLER_STATES: Record<string, Partial<Parameters>> = {
  allowed: {},
  repeat_s: { TEXTURE_WRAP_S: "REPEAT" },
  mirror_t: { TEXTURE_WRAP_T: "MIRRORED_REPEAT" },
  repeat_r: { TEXTURE_WRAP_R: "REPEAT" },
  mipmap_filter: { TEXTURE_MIN_FILTER: "NEAREST_MIPMAP_NEAREST" },
};

/** Without WRAP_R no sampler is certain to suit a rectangle, so `allowed` needs it. */
const rectangle = family("complete.rectangle_sampler", {
  params: ({ core, wide }) =>
    product({
      state: has(wide, "samplers") && has(wide, "rectangle") ? Object.keys(SAMPLER_STATES) : [],
    }).filter(({ state }) =>
      state === "repeat_r" ? core.api.version >= 45 : state !== "allowed" || has(wide, "texture3D"),
    ),
  rules: ["complete.sampler-state"],
  steps: ({ state }, scope) =>
    draw(
      scope,
      withParameters(
        { ...GLANCE, target: "TEXTURE_RECTANGLE", through: "sampler", parameters: NEAREST },
        SAMPLER_STATES[state],
      ),
    ).filter((step) => has(scope.wide, "texture3D") || !("pname" in step && step.pname === "TEXTURE_WRAP_R")),
});

export const complete: Family[] = [
  flaws,
  filters,
  repaired,
  orders,
  stored,
  borders,
  faces,
  npot,
  unfilterable,
  rectangle,
];
export const oddlyIncomplete: Family[] = [levels, standIn];
