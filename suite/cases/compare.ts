import { FORMATS, type FormatName, hasDepth } from "../../oracle/gl/formats.js";
import { legalValues, MIN_FILTERS, type MinFilter } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { cycle, type Family, family, onceIf, product, type Scope } from "./family.js";
import { flatLevels, flatUploads } from "./filter.js";
import { drawableFormats } from "./format.js";
import {
  COMPARING,
  canDraw,
  draw,
  LINEAR,
  NEAREST,
  pointsOf,
  probeOf,
  type Scene,
  setUp,
  sharpLookup,
  throughs,
  usualDepthFormat,
} from "./scene.js";
import { STAGES } from "./stages.js";

function depthFormats({ wide }: Scope): FormatName[] {
  const compared = (format: FormatName): boolean => canDraw(wide, { format, parameters: COMPARING });
  return has(wide, "compare")
    ? drawableFormats(wide).filter((format) => hasDepth(FORMATS[format]) && compared(format))
    : [];
}

/** One depth format, if the API compares at all. */
function usualDepth(scope: Scope): FormatName[] {
  return depthFormats(scope).filter((format) => format === usualDepthFormat(scope.wide));
}

function compared(format: FormatName, parameters: Scene["parameters"]): Scene {
  return {
    format,
    parameters: { ...NEAREST, ...COMPARING, ...parameters },
    about: ["reference"],
    edges: [],
    count: 108,
  };
}

/** References equal to a depth, and beyond [0, 1], are among the points. */
const functions = family("compare", {
  params: (scope) =>
    product({
      format: depthFormats(scope),
      func: legalValues(scope.wide, "TEXTURE_COMPARE_FUNC"),
      through: throughs(scope.core),
    }),
  rules: ["compare.function", "compare.clamp"],
  level: ({ format, func, through }, { wide }) => {
    if (format === usualDepthFormat(wide)) return through ? "default" : "quick";
    return format === "DEPTH_COMPONENT32F" || func === "LESS" ? "default" : "full";
  },
  steps: ({ format, func, through }, scope) =>
    draw(scope, { ...compared(format, { TEXTURE_COMPARE_FUNC: func }), through }),
});

/** A comparison may have its own code for finding a texel. The function is one that the cases above run for each format. */
const throughStages = family("combo.compare", {
  params: (scope) => product({ format: depthFormats(scope) }),
  rules: ["filter.nearest", "compare.function"],
  level: ({ format }, { wide }) => (format === usualDepthFormat(wide) ? "quick" : "default"),
  steps: ({ format }, scope) => {
    const func = legalValues(scope.core, "TEXTURE_COMPARE_FUNC").includes("LESS") ? "LESS" : "LEQUAL";
    return draw(scope, { ...compared(format, { TEXTURE_COMPARE_FUNC: func }), about: STAGES });
  },
});

const isFree = (min: MinFilter): boolean => min !== "NEAREST" && min !== "NEAREST_MIPMAP_NEAREST";

/** How a filter combines comparisons is free, but where all texels agree so must the result. */
const unanimous = family("compare.flat", {
  params: (scope) =>
    product({
      min: usualDepth(scope).length > 0 && has(scope.wide, "depth") ? MIN_FILTERS.filter(isFree) : [],
      func: legalValues(scope.wide, "TEXTURE_COMPARE_FUNC"),
      through: throughs(scope.core),
    }),
  rules: ["compare.function"],
  steps: ({ min, func, through }, scope) => {
    // One function reads a combined format, whose stencil mode must leave the filter alone.
    const format =
      func === "LESS" && has(scope.core, "stencilMode") ? "DEPTH24_STENCIL8" : usualDepthFormat(scope.wide);
    const plain = compared(format, {
      TEXTURE_MIN_FILTER: min,
      TEXTURE_MAG_FILTER: "LINEAR",
      TEXTURE_COMPARE_FUNC: func,
    });
    const scene = { ...plain, through, lookup: sharpLookup(scope, plain), lods: [-1, 6, 1, 0, 5], count: 45 };
    const close = pointsOf({ ...scene, count: 10 }).map((point, index) => ({
      ...point,
      ref: Math.fround(0.4 + cycle([1, -1], index) / 128),
    }));
    return [
      ...flatLevels(scope, scene, (level) => [cycle([1, 0.4, 0.6, 0, 0], level), 0, 0, 0]),
      ...flatUploads(scope, scene, () => [0.4, 0, 0, 0]),
      probeOf(scene, close),
    ];
  },
});

const filtered = family("compare.filtered", {
  params: (scope) => product({ format: usualDepth(scope), func: ["LEQUAL", "GEQUAL"] }),
  rules: ["compare.filter"],
  steps: ({ format, func }, scope) =>
    draw(scope, { ...compared(format, { ...LINEAR, TEXTURE_COMPARE_FUNC: func }), about: ["position"] }),
});

const modes = [
  family("compare.off", {
    params: (scope) => onceIf(usualDepth(scope).length > 0),
    rules: ["compare.mode"],
    steps: (_, scope) =>
      draw(scope, {
        format: usualDepthFormat(scope.wide),
        parameters: { ...NEAREST, TEXTURE_COMPARE_FUNC: "GEQUAL" },
        about: [],
        edges: [],
      }),
  }),
  family("compare.color_texture", {
    params: ({ wide, core }) => product({ through: has(wide, "compare") ? throughs(core) : [] }),
    rules: ["compare.mode"],
    steps: ({ through }, scope) =>
      draw(scope, { parameters: { ...NEAREST, ...COMPARING }, through, about: [], edges: [] }),
  }),
  // However it filters, no depth reaches a reference above 1, which a float format does not clamp.
  family("compare.anisotropic", {
    params: ({ core, wide }) => onceIf(has(wide, "anisotropy") && has(core, "modern")),
    rules: ["compare.clamp", "filter.anisotropic"],
    steps: (_, scope) => {
      const scene = compared("DEPTH_COMPONENT32F", {
        ...LINEAR,
        TEXTURE_MIN_FILTER: "LINEAR_MIPMAP_LINEAR",
        TEXTURE_MAX_ANISOTROPY: 2,
      });
      const points = pointsOf({ ...scene, count: 16 }).map((point, index) => ({
        ...point,
        ref: cycle([1.5, -0.5], index),
      }));
      return [...setUp(scope, scene), probeOf(scene, points)];
    },
  }),
  family("compare.swizzled", {
    params: ({ core }) => product({ source: has(core, "swizzle") ? (["ZERO", "ONE", "ALPHA", "BLUE"] as const) : [] }),
    rules: ["swizzle.channels", "compare.function"],
    steps: ({ source }, scope) =>
      draw(scope, { ...compared("DEPTH_COMPONENT16", { TEXTURE_SWIZZLE_R: source }), about: [], count: 18 }),
  }),
];

export const compare: Family[] = [functions, throughStages, unanimous, filtered, ...modes];
