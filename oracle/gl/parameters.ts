import type { Vec4 } from "../math.js";
import type { EnumName } from "./enums.js";
import type { Feature } from "./features.js";
import { has, type Profile } from "./profile.js";
import { SHAPES, type Target } from "./targets.js";

export const MAG_FILTERS = ["NEAREST", "LINEAR"] as const;
export const MIN_FILTERS = [
  ...MAG_FILTERS,
  "NEAREST_MIPMAP_NEAREST",
  "LINEAR_MIPMAP_NEAREST",
  "NEAREST_MIPMAP_LINEAR",
  "LINEAR_MIPMAP_LINEAR",
] as const;
export const WRAP_MODES = [
  "REPEAT",
  "CLAMP_TO_EDGE",
  "MIRRORED_REPEAT",
  "CLAMP_TO_BORDER",
  "MIRROR_CLAMP_TO_EDGE",
  "CLAMP",
  "MIRROR_CLAMP_EXT",
  "MIRROR_CLAMP_TO_BORDER_EXT",
] as const;
export const COMPARE_FUNCS = ["LEQUAL", "GEQUAL", "LESS", "GREATER", "EQUAL", "NOTEQUAL", "ALWAYS", "NEVER"] as const;
export const SWIZZLES = ["RED", "GREEN", "BLUE", "ALPHA", "ZERO", "ONE"] as const;
export const DEPTH_MODES = ["LUMINANCE", "INTENSITY", "ALPHA", "RED"] as const;

export type Filter = (typeof MAG_FILTERS)[number];
export type MinFilter = (typeof MIN_FILTERS)[number];
export type WrapMode = (typeof WRAP_MODES)[number];
export type CompareFunc = (typeof COMPARE_FUNCS)[number];
export type Swizzle = (typeof SWIZZLES)[number];

export interface BorderColor {
  readonly type: "float" | "int" | "uint";
  readonly values: Vec4;
}

/** The state of a texture object. A sampler object has the part marked `sampler` in `PARAMETERS`. */
export interface Parameters {
  readonly TEXTURE_MIN_FILTER: MinFilter;
  readonly TEXTURE_MAG_FILTER: Filter;
  readonly TEXTURE_WRAP_S: WrapMode;
  readonly TEXTURE_WRAP_T: WrapMode;
  readonly TEXTURE_WRAP_R: WrapMode;
  readonly TEXTURE_MIN_LOD: number;
  readonly TEXTURE_MAX_LOD: number;
  readonly TEXTURE_LOD_BIAS: number;
  readonly TEXTURE_BASE_LEVEL: number;
  readonly TEXTURE_MAX_LEVEL: number;
  readonly TEXTURE_BORDER_COLOR: BorderColor;
  readonly TEXTURE_COMPARE_MODE: "NONE" | "COMPARE_REF_TO_TEXTURE";
  readonly TEXTURE_COMPARE_FUNC: CompareFunc;
  readonly TEXTURE_SWIZZLE_R: Swizzle;
  readonly TEXTURE_SWIZZLE_G: Swizzle;
  readonly TEXTURE_SWIZZLE_B: Swizzle;
  readonly TEXTURE_SWIZZLE_A: Swizzle;
  readonly DEPTH_STENCIL_TEXTURE_MODE: "DEPTH_COMPONENT" | "STENCIL_INDEX";
  readonly DEPTH_TEXTURE_MODE: (typeof DEPTH_MODES)[number];
  readonly TEXTURE_PRIORITY: number;
  readonly GENERATE_MIPMAP: number;
  readonly TEXTURE_MAX_ANISOTROPY: number;
  readonly TEXTURE_SRGB_DECODE_EXT: "DECODE_EXT" | "SKIP_DECODE_EXT";
  readonly TEXTURE_REDUCTION_MODE_ARB: "WEIGHTED_AVERAGE_ARB" | "MIN" | "MAX";
  readonly TEXTURE_CUBE_MAP_SEAMLESS: number;
}

export type StateName = keyof Parameters;
export type StateValue = Parameters[StateName];
/** SWIZZLE_RGBA is a way to reach four pieces of state, not a piece of its own. */
export type ParameterName = StateName | "TEXTURE_SWIZZLE_RGBA";

export interface ParameterRow {
  readonly kind: "enum" | "level" | "float" | "boolean" | "color";
  readonly feature?: Feature;
  readonly sampler?: boolean;
  readonly vector?: boolean;
  /** No state table gives it an attribute group, so that glPopAttrib need not restore it. */
  readonly ungrouped?: boolean;
  /** No version has it, so that it stands in none of their tables. */
  readonly byExtension?: boolean;
  /** Its extension names no fixed-point command. */
  readonly noFixedPoint?: boolean;
  /** Every value that some API accepts. */
  readonly values?: readonly EnumName[];
}

const swizzle: ParameterRow = { kind: "enum", feature: "swizzle", values: SWIZZLES };

export const PARAMETERS: Readonly<Record<ParameterName, ParameterRow>> = {
  TEXTURE_MIN_FILTER: { kind: "enum", sampler: true, values: MIN_FILTERS },
  TEXTURE_MAG_FILTER: { kind: "enum", sampler: true, values: MAG_FILTERS },
  TEXTURE_WRAP_S: { kind: "enum", sampler: true, values: WRAP_MODES },
  TEXTURE_WRAP_T: { kind: "enum", sampler: true, values: WRAP_MODES },
  TEXTURE_WRAP_R: { kind: "enum", sampler: true, feature: "texture3D", values: WRAP_MODES },
  TEXTURE_MIN_LOD: { kind: "float", sampler: true, feature: "lodClamp" },
  TEXTURE_MAX_LOD: { kind: "float", sampler: true, feature: "lodClamp" },
  TEXTURE_LOD_BIAS: { kind: "float", sampler: true, feature: "lodBias" },
  TEXTURE_BASE_LEVEL: { kind: "level", feature: "lodClamp" },
  TEXTURE_MAX_LEVEL: { kind: "level", feature: "maxLevel" },
  TEXTURE_BORDER_COLOR: { kind: "color", sampler: true, feature: "borderColor", vector: true },
  TEXTURE_COMPARE_MODE: { kind: "enum", sampler: true, feature: "compare", values: ["NONE", "COMPARE_REF_TO_TEXTURE"] },
  TEXTURE_COMPARE_FUNC: { kind: "enum", sampler: true, feature: "compare", values: COMPARE_FUNCS },
  TEXTURE_SWIZZLE_R: swizzle,
  TEXTURE_SWIZZLE_G: swizzle,
  TEXTURE_SWIZZLE_B: swizzle,
  TEXTURE_SWIZZLE_A: swizzle,
  TEXTURE_SWIZZLE_RGBA: { ...swizzle, feature: "swizzleAll", vector: true },
  DEPTH_STENCIL_TEXTURE_MODE: {
    kind: "enum",
    feature: "stencilMode",
    ungrouped: true,
    values: ["DEPTH_COMPONENT", "STENCIL_INDEX"],
  },
  DEPTH_TEXTURE_MODE: { kind: "enum", feature: "depthMode", values: DEPTH_MODES },
  TEXTURE_PRIORITY: { kind: "float", feature: "compat" },
  GENERATE_MIPMAP: { kind: "boolean", feature: "autoMipmap" },
  TEXTURE_MAX_ANISOTROPY: { kind: "float", sampler: true, feature: "anisotropy", noFixedPoint: true },
  TEXTURE_SRGB_DECODE_EXT: {
    kind: "enum",
    sampler: true,
    feature: "srgbDecode",
    byExtension: true,
    values: ["DECODE_EXT", "SKIP_DECODE_EXT"],
  },
  TEXTURE_REDUCTION_MODE_ARB: {
    kind: "enum",
    sampler: true,
    feature: "reduction",
    byExtension: true,
    ungrouped: true,
    values: ["WEIGHTED_AVERAGE_ARB", "MIN", "MAX"],
  },
  TEXTURE_CUBE_MAP_SEAMLESS: { kind: "boolean", sampler: true, feature: "seamlessParameter", byExtension: true },
};

export const PARAMETER_NAMES = Object.keys(PARAMETERS) as readonly ParameterName[];
export const STATE_NAMES = PARAMETER_NAMES.filter((name): name is StateName => name !== "TEXTURE_SWIZZLE_RGBA");
export const SAMPLER_STATE = STATE_NAMES.filter((name) => PARAMETERS[name].sampler);
export const WRAP_NAMES = ["TEXTURE_WRAP_S", "TEXTURE_WRAP_T", "TEXTURE_WRAP_R"] as const;
export const SWIZZLE_NAMES = [
  "TEXTURE_SWIZZLE_R",
  "TEXTURE_SWIZZLE_G",
  "TEXTURE_SWIZZLE_B",
  "TEXTURE_SWIZZLE_A",
] as const;

export function isParameter(name: unknown): name is ParameterName {
  return typeof name === "string" && Object.hasOwn(PARAMETERS, name);
}

/** A parameter's name without `TEXTURE_` and vendor suffix, as in messages and ids. */
export function shortName(name: string): string {
  return name.replace(/^TEXTURE_|_(EXT|ARB)$/g, "");
}

interface WrapRow {
  readonly feature?: Feature;
  /** Some filter reads the border under it. */
  readonly border?: boolean;
  /** A rectangle texture accepts it. */
  readonly rectangle?: boolean;
  /** No version has it. */
  readonly byExtension?: boolean;
}

export const WRAPS: Readonly<Record<WrapMode, WrapRow>> = {
  REPEAT: {},
  CLAMP: { feature: "compat", border: true, rectangle: true },
  CLAMP_TO_EDGE: { feature: "clampToEdge", rectangle: true },
  CLAMP_TO_BORDER: { feature: "clampToBorder", border: true, rectangle: true },
  MIRRORED_REPEAT: { feature: "mirroredRepeat" },
  MIRROR_CLAMP_TO_EDGE: { feature: "mirrorClampToEdge" },
  MIRROR_CLAMP_EXT: { feature: "mirrorClamp", border: true, byExtension: true },
  MIRROR_CLAMP_TO_BORDER_EXT: { feature: "mirrorClampToBorder", border: true, byExtension: true },
};

/** What a profile must have, beyond the parameter itself, to accept one of its enums. */
export function valueFeature(name: ParameterName, value: EnumName): Feature | undefined {
  if (name === "TEXTURE_COMPARE_FUNC") return value === "LEQUAL" || value === "GEQUAL" ? undefined : "compareAll";
  if (name === "DEPTH_TEXTURE_MODE") return value === "RED" ? "depthModeRed" : undefined;
  return WRAPS[value as WrapMode]?.feature;
}

export function legalValues<Name extends StateName>(profile: Profile, name: Name): Parameters[Name][] {
  const values = (PARAMETERS[name].values ?? []).filter((value) => has(profile, valueFeature(name, value)));
  return values as Parameters[Name][];
}

/** The state that a profile's textures, or its samplers, have. */
export function stateNames(profile: Profile, ofSampler: boolean): StateName[] {
  return (ofSampler ? SAMPLER_STATE : STATE_NAMES).filter((name) => has(profile, PARAMETERS[name].feature));
}

export function usesMipmaps(filter: MinFilter): boolean {
  return filter !== "NEAREST" && filter !== "LINEAR";
}

/** Wrap modes that a rectangle texture accepts. */
export function isClamping(mode: string): boolean {
  return WRAPS[mode as WrapMode]?.rectangle === true;
}

/** GL 4.5 §8.22 and table 23.18. */
const INITIAL: Parameters = {
  TEXTURE_MIN_FILTER: "NEAREST_MIPMAP_LINEAR",
  TEXTURE_MAG_FILTER: "LINEAR",
  TEXTURE_WRAP_S: "REPEAT",
  TEXTURE_WRAP_T: "REPEAT",
  TEXTURE_WRAP_R: "REPEAT",
  TEXTURE_MIN_LOD: -1000,
  TEXTURE_MAX_LOD: 1000,
  TEXTURE_LOD_BIAS: 0,
  TEXTURE_BASE_LEVEL: 0,
  TEXTURE_MAX_LEVEL: 1000,
  TEXTURE_BORDER_COLOR: { type: "float", values: [0, 0, 0, 0] },
  TEXTURE_COMPARE_MODE: "NONE",
  TEXTURE_COMPARE_FUNC: "LEQUAL",
  TEXTURE_SWIZZLE_R: "RED",
  TEXTURE_SWIZZLE_G: "GREEN",
  TEXTURE_SWIZZLE_B: "BLUE",
  TEXTURE_SWIZZLE_A: "ALPHA",
  DEPTH_STENCIL_TEXTURE_MODE: "DEPTH_COMPONENT",
  DEPTH_TEXTURE_MODE: "LUMINANCE",
  TEXTURE_PRIORITY: 1,
  GENERATE_MIPMAP: 0,
  TEXTURE_MAX_ANISOTROPY: 1,
  TEXTURE_SRGB_DECODE_EXT: "DECODE_EXT",
  TEXTURE_REDUCTION_MODE_ARB: "WEIGHTED_AVERAGE_ARB",
  TEXTURE_CUBE_MAP_SEAMLESS: 0,
};

const INITIAL_RECTANGLE: Parameters = {
  ...INITIAL,
  TEXTURE_MIN_FILTER: "LINEAR",
  TEXTURE_WRAP_S: "CLAMP_TO_EDGE",
  TEXTURE_WRAP_T: "CLAMP_TO_EDGE",
  TEXTURE_WRAP_R: "CLAMP_TO_EDGE",
};

/** The state of a new texture of this target, or without a target, of a new sampler. */
export function initialParameters(target?: Target): Parameters {
  return target && SHAPES[target].rectangle ? INITIAL_RECTANGLE : INITIAL;
}
