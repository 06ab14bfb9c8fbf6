// Where the state rules differ between versions. What a version has at all is in `gl/features.ts`.
import type { Profile } from "../gl/profile.js";
import type { ErrorCode } from "./outcome.js";

/** What holds from one version on, until the next row, and where that is written. */
type Row<Rule> = readonly [from: number, rule: Rule, source: string];

/** Oldest first. WebGL takes the rows of the ES that it rests on. */
interface History<Rule> {
  readonly gl: readonly Row<Rule>[];
  readonly es: readonly Row<Rule>[];
}

/** The rule `open` means that the texts do not say, so that nothing is judged. */
interface Rules {
  /** Any of these codes is right. */
  badSwizzle: readonly ErrorCode[];
  badSampler: readonly ErrorCode[];
  rectangleBaseLevel: readonly ErrorCode[];
  /** Sampler state on a multisample texture, through glTextureParameter. */
  directMultisample: readonly ErrorCode[];
  /** Whether that error is certain for MAX_ANISOTROPY. */
  multisampleAnisotropy: "refused" | "open";
  /** MIRROR_CLAMP_TO_EDGE in a rectangle's WRAP_S or WRAP_T. */
  rectangleMirrorClamp: "refused" | "open";
  /** A repeating mode in a rectangle's WRAP_R. */
  rectangleWrapR: "refused" | "open" | "accepted";
  /** A rectangle under a sampler that has such a mode. */
  samplerWrapR: "open" | "complete";
  /** A fraction given for integer or enum state. */
  fraction: "rounded" | "either neighbour";
  /** A number other than 0 and 1 for boolean state. */
  otherBoolean: "open" | "true";
  /** A signed integer c as a fraction. */
  signedNormalized: "(2c + 1) / (2^32 - 1)" | "c / (2^31 - 1)";
  integerPriority: "open" | "normalized";
  /** A sampler's border through the iv form. */
  samplerIntegerBorder: "open" | "normalized";
  /** A border beyond the range of a fixed-point or integer format, when it is sampled. */
  borderBeyondRange: "clamped" | "open";
  colorStorage: "fixed or float" | "float";
  /** Whether a core context has the switch that clamps colours, which reaches a query of the border. */
  clampSwitch: boolean;
  /** A negative value through an unsigned getter. */
  negativeUnsigned: "open" | "zero";
  /** BASE_LEVEL and MAX_LEVEL of an immutable texture, when they are queried. */
  immutableLevelQuery: "open" | "as set";
  /** Whether the version itself has these queries. Extensions bring them too. */
  immutableLevelsQuery: boolean;
  targetQuery: boolean;
  /** Stencil values under NEAREST_MIPMAP_NEAREST. */
  mipmappedStencil: "open" | "complete";
  /** A shadow sampler on an incomplete texture. */
  incompleteShadow: "open" | "zero";
}

const [ENUM, VALUE, OPERATION] = ["INVALID_ENUM", "INVALID_VALUE", "INVALID_OPERATION"] as const;
const UNREAD = "we lack the texts of GL 4.0 to 4.3, so those of 3.3 and 4.4 both pass";
const ABSENT = "there is no such state";
const SILENT = "the older texts do not say";

// biome-ignore format: a table
export const VERSIONS: { readonly [Name in keyof Rules]: History<Rules[Name]> } = {
  badSwizzle: {
    gl: [[11, [OPERATION], "ARB_texture_swizzle"], [33, [ENUM], "GL 3.3 §3.8.8"]],
    es: [[11, [OPERATION], ABSENT], [30, [ENUM], "ES 3.0 §3.8.7"]],
  },
  badSampler: {
    gl: [[11, [OPERATION], "ARB_sampler_objects"], [33, [VALUE], "GL 3.3 §3.8.2"], [40, [OPERATION, VALUE], UNREAD], [44, [OPERATION], "GL 4.4 §8.2"]],
    es: [[11, [OPERATION], "ES 3.0 §3.8.2"]],
  },
  rectangleBaseLevel: {
    gl: [[11, [ENUM], "ARB_texture_rectangle"], [31, [VALUE], "GL 3.3 §3.8.8"], [40, [VALUE, OPERATION], UNREAD], [44, [OPERATION], "GL 4.4 §8.10"]],
    es: [[11, [ENUM], ABSENT]],
  },
  directMultisample: {
    gl: [[11, [ENUM], "GL 4.5 §8.10"], [46, [OPERATION], "GL 4.6 §8.10"]],
    es: [[11, [ENUM], ABSENT]],
  },
  multisampleAnisotropy: {
    gl: [[11, "open", "EXT_texture_filter_anisotropic"], [46, "refused", "GL 4.6 §8.10"]],
    es: [[11, "open", "EXT_texture_filter_anisotropic"]],
  },
  rectangleMirrorClamp: {
    gl: [[11, "refused", "ARB_texture_mirror_clamp_to_edge"], [44, "open", "GL 4.4 §8.10 leaves its new mode out"], [45, "refused", "GL 4.5 §8.10"]],
    es: [[11, "refused", ABSENT]],
  },
  rectangleWrapR: {
    gl: [[11, "refused", "GL 3.3 §3.8.8"], [40, "open", UNREAD], [44, "accepted", "GL 4.4 §8.10"]],
    es: [[11, "refused", ABSENT]],
  },
  samplerWrapR: {
    gl: [[11, "open", SILENT], [45, "complete", "GL 4.5 §8.2"]],
    es: [[11, "open", ABSENT]],
  },
  fraction: {
    gl: [[11, "either neighbour", SILENT], [44, "rounded", "GL 4.4 §2.2.1"]],
    es: [[11, "either neighbour", SILENT], [30, "rounded", "ES 3.0 §2.3.1"]],
  },
  otherBoolean: {
    gl: [[11, "open", "GL 2.1 §3.8.4 lists only TRUE and FALSE"], [44, "true", "GL 4.4 §2.2.1"]],
    es: [[11, "open", "ES 1.1 §3.7.5 lists only TRUE and FALSE"]],
  },
  signedNormalized: {
    gl: [[11, "(2c + 1) / (2^32 - 1)", "GL 3.3 equation 2.2"], [42, "c / (2^31 - 1)", "GL 4.5 equation 2.2"]],
    es: [[11, "c / (2^31 - 1)", "ES 3.2 equation 2.2"]],
  },
  integerPriority: {
    gl: [[11, "open", SILENT], [21, "normalized", "GL 2.1 §3.8.4"]],
    es: [[11, "open", ABSENT]],
  },
  samplerIntegerBorder: {
    gl: [[11, "normalized", "ARB_sampler_objects"], [33, "open", "GL 3.3 §3.8.2 cites the unsigned conversion"], [40, "normalized", "GL 4.4 §8.2"]],
    es: [[11, "normalized", "ES 3.2 §8.2"]],
  },
  borderBeyondRange: {
    gl: [[11, "clamped", "GL 3.3 §3.8.11"], [40, "open", "GL 4.5 §8.14.2"]],
    es: [[11, "clamped", "ES 3.2 §8.14.2"]],
  },
  colorStorage: {
    gl: [[11, "fixed or float", "GL 2.1 §2.14.9"], [30, "float", "GL 3.3 §3.8.8"]],
    es: [[11, "float", "ES 3.2 §8.10"]],
  },
  clampSwitch: {
    gl: [[11, true, "GL 3.3 §6.1.2"], [44, false, "GL 4.4 §2.2.2"]],
    es: [[11, false, ABSENT]],
  },
  negativeUnsigned: {
    gl: [[11, "open", SILENT], [45, "zero", "GL 4.5 §2.2.2"]],
    es: [[11, "open", SILENT], [32, "zero", "ES 3.2 §2.2.2"]],
  },
  immutableLevelQuery: {
    gl: [[11, "open", "GL 4.5 §8.14.3"]],
    es: [[11, "as set", "ES 3.0 §3.8.7"]],
  },
  immutableLevelsQuery: {
    gl: [[11, false, ABSENT], [43, true, "GL 4.4 §8.11"]],
    es: [[11, false, ABSENT], [30, true, "ES 3.0 §6.1.3"]],
  },
  targetQuery: {
    gl: [[11, false, ABSENT], [45, true, "GL 4.5 §8.11.2"]],
    es: [[11, false, ABSENT]],
  },
  mipmappedStencil: {
    gl: [[11, "open", "GL 4.4 §8.17 and ARB_stencil_texturing leave the filter out"], [45, "complete", "GL 4.5 §8.17"]],
    es: [[11, "complete", "ES 3.1 §8.16"]],
  },
  incompleteShadow: {
    gl: [[11, "open", SILENT], [44, "zero", "GL 4.4 §11.1.3.5"]],
    es: [[11, "open", SILENT], [30, "zero", "ES 3.0 §3.9.2.1"]],
  },
};

/** The rule that holds in a profile's version. */
export function inVersion<Name extends keyof Rules>({ api }: Profile, name: Name): Rules[Name] {
  const rows = VERSIONS[name][api.family === "gl" ? "gl" : "es"];
  return (rows.findLast(([from]) => from <= api.version) ?? rows[0])[1];
}
