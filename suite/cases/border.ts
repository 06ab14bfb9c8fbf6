import { FORMATS, type FormatName, formatClass, isInteger, valueRange } from "../../oracle/gl/formats.js";
import { type BorderColor, MAG_FILTERS, type Parameters } from "../../oracle/gl/parameters.js";
import { has, since } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import type { Step } from "../../oracle/steps.js";
import { BORDER, floatBorder, otherValue, set } from "./calls.js";
import { type Family, family, product, type Scope } from "./family.js";
import { bestFilter, drawableFormats, formatScene } from "./format.js";
import {
  borderFor,
  borderMode,
  canDraw,
  draw,
  drawableTargets,
  holderOf,
  LINEAR,
  NEAREST,
  objectsOf,
  probeOf,
  type Scene,
  settingsOf,
  setUp,
  throughs,
  uploadOf,
  withParameters,
  wrapModes,
  wrapsOf,
} from "./scene.js";

function borderFormats({ wide }: Scope, among?: readonly FormatName[]): FormatName[] {
  const all = has(wide, "borderColor") ? drawableFormats(wide) : [];
  return all.filter(
    (format) => (among?.includes(format) ?? true) && (has(wide, "integerForms") || !isInteger(FORMATS[format])),
  );
}

function borderScene(scope: Scope, format: FormatName, color: BorderColor = borderFor(format)): Scene {
  const scene = formatScene(scope, format, bestFilter(scope.core, format) === "LINEAR" ? LINEAR : NEAREST);
  return {
    ...withParameters(scene, { ...wrapsOf("TEXTURE_2D", () => borderMode(scope.core)), TEXTURE_BORDER_COLOR: color }),
    count: 24,
  };
}

const formats = family("border", {
  params: (scope) => product({ format: borderFormats(scope), through: throughs(scope.core, "direct") }),
  rules: ({ format }) => (isInteger(FORMATS[format]) ? ["border.color", "border.conversion"] : ["border.color"]),
  level: ({ format, through }) =>
    !through && /^(RGB|RGBA8UI|RGBA32I|DEPTH_COMPONENT16)$/.test(format) ? "quick" : "default",
  steps: ({ format, through }, scope) => draw(scope, { ...borderScene(scope, format), through }),
});

const SWIZZLED: Partial<Parameters> = {
  TEXTURE_SWIZZLE_R: "ALPHA",
  TEXTURE_SWIZZLE_G: "RED",
  TEXTURE_SWIZZLE_B: "GREEN",
  TEXTURE_SWIZZLE_A: "BLUE",
};
const MISSING_CHANNELS: readonly FormatName[] = [
  "RGBA8",
  "RGB8",
  "R8",
  "ALPHA",
  "LUMINANCE",
  "RG16I",
  "R16F",
  "DEPTH_COMPONENT24",
];

const swizzled = family("border.swizzled", {
  params: (scope) =>
    product({ format: has(scope.core, "swizzle") ? borderFormats(scope) : [], through: throughs(scope.core) }),
  rules: ["border.color", "swizzle.channels"],
  level: ({ format }) => (MISSING_CHANNELS.includes(format) ? "default" : "full"),
  steps: ({ format, through }, scope) =>
    draw(scope, { ...withParameters(borderScene(scope, format), SWIZZLED), through }),
});

const stencil = family("border.stencil_mode", {
  params: (scope) =>
    product({
      format: has(scope.wide, "stencilMode") ? borderFormats(scope, ["DEPTH24_STENCIL8"]) : [],
      through: throughs(scope.core),
    }),
  rules: ["border.color", "depth.stencil"],
  steps: ({ format, through }, scope) =>
    draw(scope, {
      ...withParameters(borderScene(scope, format, borderFor(format, true)), {
        ...NEAREST,
        DEPTH_STENCIL_TEXTURE_MODE: "STENCIL_INDEX",
      }),
      through,
    }),
});

const normalized = family("border.iv", {
  params: (scope) =>
    product({ format: borderFormats(scope, ["RGBA", "RGBA8_SNORM"]), through: throughs(scope.core, "direct") }),
  rules: ["border.conversion"],
  steps: ({ format, through }, scope) => {
    const scene = { ...borderScene(scope, format, floatBorder(0, 0, 0, 0)), through };
    return [
      ...setUp(scope, scene),
      set(holderOf(scene), "TEXTURE_BORDER_COLOR", borderFor(format), "iv"),
      probeOf(scene),
    ];
  },
});

function beyondRange(name: FormatName): BorderColor {
  const [low, high] = valueRange(FORMATS[name]);
  const { type } = borderFor(name);
  return {
    type,
    values: [
      high + 2 * (high - low),
      type === "uint" ? low : low - (high - low),
      high + 1,
      Math.round((low + high) / 2),
    ],
  };
}

/** Clamped for fixed point where the version says so. A float format keeps any value, in every version. */
const range = family("border.range", {
  params: (scope) => {
    const clamped: FormatName[] = since(scope.core, 40)
      ? []
      : ["RGBA", "RGBA8_SNORM", "RGBA8I", "RGBA8UI", "DEPTH_COMPONENT16"];
    return product({ format: borderFormats(scope, [...clamped, "RGBA16F", "RGBA32F"]), through: throughs(scope.core) });
  },
  rules: ({ format }) => (FORMATS[format].numeric === "float" ? ["border.color"] : ["border.range"]),
  steps: ({ format, through }, scope) => draw(scope, { ...borderScene(scope, format, beyondRange(format)), through }),
});

const REDEFINITIONS = [
  ["RGB", "RGBA"],
  ["RGBA", "RGB"],
  ["ALPHA", "LUMINANCE"],
  ["R8", "RGBA8"],
  ["RGBA8", "RG8"],
  ["RGBA8", "RGBA8_SNORM"],
  ["RGBA8", "RGBA16F"],
] as const;

/** The border is set once. Under a sampler the two formats are two textures. */
const redefined = family("border.redefined", {
  params: (scope) =>
    product({
      pair: REDEFINITIONS.filter((pair) => borderFormats(scope, pair).length === 2),
      through: throughs(scope.core),
    }).map(({ pair: [from, to], through }) => ({ from, to, through })),
  rules: ["border.color", "order.kept"],
  steps: ({ from, to, through }, scope): Step[] => {
    const isWider = formatClass(FORMATS[to]) === "snorm" || formatClass(FORMATS[to]) === "float";
    const color = isWider ? borderFor(to) : BORDER;
    const [first, second] = [from, to].map((format) => ({ ...borderScene(scope, format, color), through }));
    const change: Step[] = through ? [{ op: "bindTexture", target: "TEXTURE_2D", texture: 2 }] : [];
    return [...draw(scope, first), ...change, uploadOf(scope, second), probeOf(second)];
  },
});

const changed = family("border.changed", {
  params: (scope) =>
    product({
      format: borderFormats(scope, ["RGBA8I", "RGBA8UI", "DEPTH_COMPONENT16"]),
      through: throughs(scope.core, "direct"),
    }),
  rules: ["border.color", "order.next-draw"],
  steps: ({ format, through }, scope) => {
    const scene = { ...borderScene(scope, format), through };
    const other = otherValue(scope.core, "TEXTURE_BORDER_COLOR", borderFor(format)) as BorderColor;
    return [...draw(scope, scene), set(holderOf(scene), "TEXTURE_BORDER_COLOR", other), probeOf(scene)];
  },
});

const imageBorders = family("border.image", {
  params: ({ core }) =>
    product({
      target: has(core, "compat")
        ? drawableTargets(core).filter((target) => !SHAPES[target].layered && !SHAPES[target].rectangle)
        : [],
      mode: wrapModes(core, "TEXTURE_2D").filter((mode) => mode.startsWith("CLAMP") || mode === "REPEAT"),
      filter: MAG_FILTERS,
    }).filter(({ target }) => canDraw(core, { target, parameters: {} })),
  rules: ["border.image"],
  level: ({ target }) => (target === "TEXTURE_2D" ? "default" : "full"),
  steps: ({ target, mode, filter }, scope) => {
    const parameters = {
      ...(filter === "LINEAR" ? LINEAR : NEAREST),
      ...wrapsOf(target, () => mode),
      TEXTURE_BORDER_COLOR: BORDER,
    };
    const scene: Scene = { target, parameters, about: ["filter", "wrap"], lods: [-2] };
    return [...objectsOf(scope, scene), { ...uploadOf(scope, scene), border: 1 }, ...settingsOf(scene), probeOf(scene)];
  },
});

export const border: Family[] = [formats, swizzled, stencil, normalized, range, redefined, changed, imageBorders];
