import type { Interval } from "../math.js";
import type { EnumName } from "./enums.js";
import type { Feature } from "./features.js";
import { has, type Profile } from "./profile.js";
import { SHAPES, type Target } from "./targets.js";

export type BaseFormat =
  | "RED"
  | "RG"
  | "RGB"
  | "RGBA"
  | "ALPHA"
  | "LUMINANCE"
  | "LUMINANCE_ALPHA"
  | "INTENSITY"
  | "DEPTH_COMPONENT"
  | "DEPTH_STENCIL"
  | "STENCIL_INDEX";

export type Numeric = "unorm" | "snorm" | "float" | "int" | "uint";

export interface Format {
  readonly base: BaseFormat;
  readonly numeric: Numeric;
  /** Bits of each channel; for floats, of the mantissa. */
  readonly bits: readonly number[];
  /** The type of the data that we upload. */
  readonly type: EnumName;
  readonly feature?: Feature;
  /** The internal format is the base format, and the implementation chooses the resolution. */
  readonly unsized?: boolean;
  readonly srgb?: boolean;
  /** The span of generated float texels. Other formats use their whole range. */
  readonly span?: Interval;
}

function format(
  base: BaseFormat,
  numeric: Numeric,
  bits: number | number[],
  type: EnumName,
  more: Partial<Format> = {},
): Format {
  return {
    base,
    numeric,
    bits: typeof bits === "number" ? [bits, bits, bits, bits] : bits,
    type,
    feature: "modern",
    ...more,
  };
}

const OLD: Partial<Format> = { unsized: true, feature: undefined };
const PACKED: Partial<Format> = { unsized: true, feature: "packedPixels" };
const WIDE: Partial<Format> = { span: [-2, 2] };
const POSITIVE: Partial<Format> = { span: [0, 4] };

const TABLE = {
  RGBA: format("RGBA", "unorm", 8, "UNSIGNED_BYTE", OLD),
  RGB: format("RGB", "unorm", 8, "UNSIGNED_BYTE", OLD),
  ALPHA: format("ALPHA", "unorm", 8, "UNSIGNED_BYTE", OLD),
  LUMINANCE: format("LUMINANCE", "unorm", 8, "UNSIGNED_BYTE", OLD),
  LUMINANCE_ALPHA: format("LUMINANCE_ALPHA", "unorm", 8, "UNSIGNED_BYTE", OLD),
  INTENSITY: format("INTENSITY", "unorm", 8, "UNSIGNED_BYTE", { unsized: true, feature: "compat" }),
  RGB_565: format("RGB", "unorm", [5, 6, 5, 8], "UNSIGNED_SHORT_5_6_5", PACKED),
  RGBA_4444: format("RGBA", "unorm", 4, "UNSIGNED_SHORT_4_4_4_4", PACKED),
  RGBA_FLOAT: format("RGBA", "float", 23, "FLOAT", { unsized: true, feature: "unsizedFloat" }),
  RGBA8: format("RGBA", "unorm", 8, "UNSIGNED_BYTE"),
  RGB8: format("RGB", "unorm", 8, "UNSIGNED_BYTE"),
  RG8: format("RG", "unorm", 8, "UNSIGNED_BYTE"),
  R8: format("RED", "unorm", 8, "UNSIGNED_BYTE"),
  RGB10_A2: format("RGBA", "unorm", [10, 10, 10, 2], "UNSIGNED_INT_2_10_10_10_REV"),
  RGBA16: format("RGBA", "unorm", 16, "UNSIGNED_SHORT", { feature: "norm16" }),
  SRGB8_ALPHA8: format("RGBA", "unorm", 8, "UNSIGNED_BYTE", { srgb: true, feature: "srgb" }),
  SRGB8: format("RGB", "unorm", 8, "UNSIGNED_BYTE", { srgb: true, feature: "srgb" }),
  RGBA8_SNORM: format("RGBA", "snorm", 8, "BYTE", { feature: "signedFormats" }),
  RG8_SNORM: format("RG", "snorm", 8, "BYTE", { feature: "signedFormats" }),
  RGBA16F: format("RGBA", "float", 10, "FLOAT", WIDE),
  R16F: format("RED", "float", 10, "FLOAT", WIDE),
  RGBA32F: format("RGBA", "float", 23, "FLOAT", WIDE),
  RG32F: format("RG", "float", 23, "FLOAT", WIDE),
  R11F_G11F_B10F: format("RGB", "float", [6, 6, 5, 10], "FLOAT", POSITIVE),
  RGB9_E5: format("RGB", "float", 8, "FLOAT", POSITIVE),
  RGBA8I: format("RGBA", "int", 8, "BYTE"),
  RG16I: format("RG", "int", 16, "SHORT"),
  RGBA32I: format("RGBA", "int", 32, "INT"),
  RGBA8UI: format("RGBA", "uint", 8, "UNSIGNED_BYTE"),
  R16UI: format("RED", "uint", 16, "UNSIGNED_SHORT"),
  RGB16UI: format("RGB", "uint", 16, "UNSIGNED_SHORT"),
  RGBA32UI: format("RGBA", "uint", 32, "UNSIGNED_INT"),
  DEPTH_COMPONENT: format("DEPTH_COMPONENT", "unorm", 16, "UNSIGNED_SHORT", { unsized: true, feature: "unsizedDepth" }),
  DEPTH_COMPONENT16: format("DEPTH_COMPONENT", "unorm", 16, "UNSIGNED_SHORT", { feature: "depth" }),
  DEPTH_COMPONENT24: format("DEPTH_COMPONENT", "unorm", 24, "UNSIGNED_INT", { feature: "depth" }),
  DEPTH_COMPONENT32F: format("DEPTH_COMPONENT", "float", 23, "FLOAT"),
  DEPTH24_STENCIL8: format("DEPTH_STENCIL", "unorm", 24, "UNSIGNED_INT_24_8"),
  DEPTH32F_STENCIL8: format("DEPTH_STENCIL", "float", 23, "FLOAT_32_UNSIGNED_INT_24_8_REV"),
  STENCIL_INDEX8: format("STENCIL_INDEX", "uint", 8, "UNSIGNED_BYTE", { feature: "stencilFormat" }),
} satisfies Record<string, Format>;

/** GL's name of the internal format; an unsized one with unusual data has a suffix for that. */
export type FormatName = keyof typeof TABLE;
export const FORMATS: Readonly<Record<FormatName, Format>> = TABLE;
export const FORMAT_NAMES = Object.keys(TABLE) as readonly FormatName[];

export function hasDepth({ base }: Format): boolean {
  return base === "DEPTH_COMPONENT" || base === "DEPTH_STENCIL";
}

export function hasStencil({ base }: Format): boolean {
  return base === "DEPTH_STENCIL" || base === "STENCIL_INDEX";
}

export function isInteger({ numeric }: Format): boolean {
  return numeric === "int" || numeric === "uint";
}

/** The values that a fixed-point or integer format can hold, or that we put into a float format. */
export function valueRange({ numeric, bits, span }: Format): Interval {
  if (numeric === "int") return [-(2 ** (bits[0] - 1)), 2 ** (bits[0] - 1) - 1];
  if (numeric === "uint") return [0, 2 ** bits[0] - 1];
  return numeric === "snorm" ? [-1, 1] : (span ?? [0, 1]);
}

/** Whether a profile can make a texture of this format and target. GL 4.5 §8.5. */
export function acceptsFormat(profile: Profile, name: FormatName, target: Target): boolean {
  const { base, feature, unsized } = FORMATS[name];
  const shape = SHAPES[target];
  if (!has(profile, feature)) return false;
  if (base === "ALPHA" || base.startsWith("LUMINANCE")) return !has(profile, "desktop") || has(profile, "compat");
  // WebGL cannot fill this format from memory. WebGL 2 §4.7.6.
  if (name === "DEPTH32F_STENCIL8" && !has(profile, "native")) return false;
  if (!base.includes("DEPTH") && base !== "STENCIL_INDEX") return true;
  if (unsized) return target === "TEXTURE_2D";
  return shape.axes < 3 && (!shape.cube || has(profile, "modern"));
}

export const FORMAT_CLASSES = [
  "unorm",
  "packed",
  "luminance",
  "srgb",
  "snorm",
  "float",
  "int",
  "uint",
  "depth",
  "float_depth",
  "stencil",
] as const;
export type FormatClass = (typeof FORMAT_CLASSES)[number];

/** The kinds of format that drivers tend to treat alike. */
export function formatClass(format: Format): FormatClass {
  if (format.base === "STENCIL_INDEX") return "stencil";
  if (hasDepth(format)) return format.numeric === "float" ? "float_depth" : "depth";
  if (format.srgb) return "srgb";
  if (format.numeric !== "unorm") return format.numeric;
  if (!format.base.startsWith("R")) return "luminance";
  return format.bits[0] % 8 === 0 ? "unorm" : "packed";
}
