import { FORMATS, type Format, hasDepth, isInteger } from "../gl/formats.js";
import { type Parameters, usesMipmaps, WRAP_NAMES } from "../gl/parameters.js";
import { has, type Profile } from "../gl/profile.js";
import { faceCount, mipCount, mipSize, SHAPES } from "../gl/targets.js";
import { clamp, isPowerOfTwo, range, type Size } from "../math.js";
import type { RuleId } from "../rules/catalogue.js";
import type { Image } from "./images.js";
import type { Texture } from "./objects.js";
import { targetRefusals } from "./target-rules.js";
import { inVersion } from "./versions.js";

export interface Incompleteness {
  readonly rule: RuleId;
  readonly reason: string;
  /** The profile's texts do not settle it, so that a lookup is not judged. */
  readonly unsure?: boolean;
}

/** Level base and q, the last level that a mipmap filter may use. GL 4.5 §8.14.3. */
export function levelRange(texture: Texture, parameters: Parameters): { base: number; last: number } {
  const { TEXTURE_BASE_LEVEL: wanted, TEXTURE_MAX_LEVEL: max } = parameters;
  if (texture.immutableLevels > 0) {
    const base = clamp(wanted, 0, texture.immutableLevels - 1);
    return { base, last: clamp(max, base, texture.immutableLevels - 1) };
  }
  const size = texture.images[wanted]?.[0]?.size ?? [1, 1, 1];
  return { base: wanted, last: Math.min(wanted + mipCount(SHAPES[texture.target], size) - 1, max) };
}

export function isFiltered({
  TEXTURE_MAG_FILTER: mag,
  TEXTURE_MIN_FILTER: min,
}: Pick<Parameters, "TEXTURE_MAG_FILTER" | "TEXTURE_MIN_FILTER">): boolean {
  return mag !== "NEAREST" || (min !== "NEAREST" && min !== "NEAREST_MIPMAP_NEAREST");
}

export function readsStencil({ base }: Format, parameters: Parameters): boolean {
  return (
    base === "STENCIL_INDEX" || (base === "DEPTH_STENCIL" && parameters.DEPTH_STENCIL_TEXTURE_MODE === "STENCIL_INDEX")
  );
}

function mismatch(image: Image | undefined, base: Image, size: Size): Omit<Incompleteness, "rule"> | undefined {
  if (!image) return { reason: "is missing" };
  if (image.size.some((length, axis) => length !== size[axis])) return { reason: "has the wrong size" };
  if (image.border !== base.border) return { reason: "has another border width" };
  if (image.format === base.format) return undefined;
  // An unsized format may resolve to the same effective format as another.
  const [own, other] = [FORMATS[image.format], FORMATS[base.format]];
  return { reason: "has another format", unsure: own.base === other.base && (own.unsized || other.unsized) };
}

function imageFault(texture: Texture, parameters: Parameters): Incompleteness | undefined {
  const shape = SHAPES[texture.target];
  const { base, last } = levelRange(texture, parameters);
  const first = texture.images[base]?.[0];
  if (!first || first.size.includes(0)) return { rule: "complete.base", reason: `level ${base} has no image` };
  const isMipmapped = usesMipmaps(parameters.TEXTURE_MIN_FILTER);
  if (isMipmapped && last < base)
    return { rule: "complete.mipmap", reason: "the base level is above the maximum level" };
  for (const level of range(base, isMipmapped ? last : base)) {
    for (const face of range(0, faceCount(shape) - 1)) {
      const fault = mismatch(texture.images[level]?.[face], first, mipSize(shape, first.size, level - base));
      const where = `level ${level}${faceCount(shape) > 1 ? ` of face ${face}` : ""}`;
      if (fault)
        return {
          ...fault,
          rule: level === base ? "complete.cube" : "complete.mipmap",
          reason: `${where} ${fault.reason}`,
        };
    }
  }
  return undefined;
}

function filterFault(profile: Profile, format: Format, parameters: Parameters): Incompleteness | undefined {
  const hasMipmappedStencil =
    format.base === "DEPTH_STENCIL" && readsStencil(format, parameters) && parameters.TEXTURE_MIN_FILTER !== "NEAREST";
  if (!isFiltered(parameters) && hasMipmappedStencil && inVersion(profile, "mipmappedStencil") === "open") {
    return { rule: "complete.stencil", reason: "stencil values may need the filter NEAREST", unsure: true };
  }
  if (!isFiltered(parameters)) return undefined;
  // MIN and MAX need no arithmetic, so ARB_texture_filter_minmax lifts these two rules for them.
  const unsure = parameters.TEXTURE_REDUCTION_MODE_ARB !== "WEIGHTED_AVERAGE_ARB";
  if (readsStencil(format, parameters))
    return { rule: "complete.stencil", reason: "stencil values cannot be filtered", ...(unsure && { unsure }) };
  if (isInteger(format))
    return { rule: "complete.integer", reason: "integer formats cannot be filtered", ...(unsure && { unsure }) };
  if (has(profile, "desktop")) return undefined;
  if (hasDepth(format)) {
    if (parameters.TEXTURE_COMPARE_MODE !== "NONE") return undefined;
    // OES_depth_texture is silent on filtering, and ES 3.0 speaks of sized formats.
    return {
      rule: "complete.depth",
      reason: "depth values are filtered only with a comparison",
      unsure: format.unsized,
    };
  }
  const isFloat32 = format.numeric === "float" && format.bits[0] === 23;
  return isFloat32 && !has(profile, "floatLinear")
    ? { rule: "complete.float", reason: "32-bit floats cannot be filtered" }
    : undefined;
}

/** ARB_texture_filter_minmax promises a reduction only for formats of one channel. */
function reductionFault(format: Format, parameters: Parameters): Incompleteness | undefined {
  const isPromised = ["RED", "LUMINANCE", "INTENSITY"].includes(format.base) && !isInteger(format);
  if (parameters.TEXTURE_REDUCTION_MODE_ARB === "WEIGHTED_AVERAGE_ARB" || isPromised) return undefined;
  return { rule: "filter.reduction", reason: "the format may allow no MIN or MAX reduction", unsure: true };
}

function npotFault(
  profile: Profile,
  image: Image,
  texture: Texture,
  parameters: Parameters,
): Incompleteness | undefined {
  const { axes, rectangle } = SHAPES[texture.target];
  if (has(profile, "npotSampling") || rectangle || image.size.slice(0, axes).every(isPowerOfTwo)) return undefined;
  const repeats = WRAP_NAMES.slice(0, axes).some((name) => parameters[name] !== "CLAMP_TO_EDGE");
  if (!repeats && !usesMipmaps(parameters.TEXTURE_MIN_FILTER)) return undefined;
  const reason = "a size that is no power of two allows neither mipmaps nor any wrap mode but CLAMP_TO_EDGE";
  return { rule: "complete.npot", reason, unsure: profile.unsure.has("npotSampling") };
}

/** A sampler may hold what TexParameter would have refused for the texture. GL 4.5 §8.2. */
function samplerFault(profile: Profile, texture: Texture, parameters: Parameters): Incompleteness | undefined {
  if (!SHAPES[texture.target].rectangle) return undefined;
  for (const name of ["TEXTURE_MIN_FILTER", ...WRAP_NAMES] as const) {
    if (targetRefusals(profile, texture.target, name, parameters[name]).length === 0) continue;
    if (name === "TEXTURE_WRAP_R" && inVersion(profile, "samplerWrapR") === "complete") continue;
    const reason = `a rectangle texture does not allow ${parameters[name]}`;
    return { rule: "complete.sampler-state", reason, unsure: name === "TEXTURE_WRAP_R" };
  }
  return undefined;
}

/** Why a texture is incomplete under these parameters, which are the sampler's where one is bound. GL 4.5 §8.17. */
export function incompleteness(profile: Profile, texture: Texture, parameters: Parameters): Incompleteness | undefined {
  const image = texture.images[levelRange(texture, parameters).base]?.[0];
  const faults = [
    samplerFault(profile, texture, parameters),
    imageFault(texture, parameters),
    image && filterFault(profile, FORMATS[image.format], parameters),
    image && reductionFault(FORMATS[image.format], parameters),
    image && npotFault(profile, image, texture, parameters),
  ];
  return faults.find((fault) => fault && !fault.unsure) ?? faults.find((fault) => fault);
}
