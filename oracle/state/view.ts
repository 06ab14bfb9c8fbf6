import { FORMATS, type Format, hasDepth, isInteger, valueRange } from "../gl/formats.js";
import { offsetLimitsOf } from "../gl/limits.js";
import {
  type Parameters,
  SAMPLER_STATE,
  type StateName,
  type StateValue,
  usesMipmaps,
  WRAP_NAMES,
  WRAPS,
} from "../gl/parameters.js";
import { has, type Profile } from "../gl/profile.js";
import { SHAPES, type Shape } from "../gl/targets.js";
import { clamp, type Interval, range, type Vec4, vec4 } from "../math.js";
import type { ProbeStep } from "../steps.js";
import { type Incompleteness, incompleteness, levelRange, readsStencil } from "./completeness.js";
import type { Image } from "./images.js";
import { boundTexture, type Context, type ParameterHolder, type Texture, unitOf } from "./objects.js";
import { inVersion } from "./versions.js";

/** All that decides the result of a probe, as it stood at the draw. */
export interface View {
  readonly profile: Profile;
  readonly probe: ProbeStep;
  readonly shape: Shape;
  /** The texture's, under those of a bound sampler. */
  readonly parameters: Parameters;
  readonly format: Format;
  readonly base: number;
  /** The last level that the minification filter may use. */
  readonly last: number;
  /** By level, then face. */
  readonly images: Texture["images"];
  readonly immutableLevels: number;
  readonly stencil: boolean;
  readonly compares: boolean;
  readonly decodesSrgb: boolean;
  readonly seamless: boolean;
  readonly unitBias: number;
  /** The border as a texel; NaN where it is undefined. */
  readonly border: Vec4;
  readonly incomplete?: Incompleteness;
  /** Why no point of the probe has a defined result. */
  readonly undefinedBecause?: string;
}

export function imageOf(view: View, level: number, face = 0): Image {
  return view.images[level]?.[face] as Image;
}

export function effectiveParameters(texture: Parameters, sampler: Parameters | undefined): Parameters {
  if (!sampler) return texture;
  const merged: Record<StateName, StateValue> = { ...texture };
  for (const name of SAMPLER_STATE) merged[name] = sampler[name];
  return merged as Parameters;
}

const UNDEFINED_TEXEL: Vec4 = vec4(() => Number.NaN);

/** GL 4.5 §8.14.2. */
function borderTexel(profile: Profile, format: Format, parameters: Parameters, stencil: boolean): Vec4 {
  const { type, values } = parameters.TEXTURE_BORDER_COLOR;
  if (type !== (stencil ? "uint" : isInteger(format) ? format.numeric : "float")) return UNDEFINED_TEXEL;
  // No text says which component is the stencil value.
  if (stencil && values.some((value) => value !== values[0])) return UNDEFINED_TEXEL;
  const isFloat = format.numeric === "float" && !stencil;
  const floatRange: Interval = hasDepth(format) ? [0, 1] : [format.span?.[0] === 0 ? 0 : -65000, 65000];
  const [low, high] = stencil ? [0, 255] : isFloat ? floatRange : valueRange(format);
  const clamps = !isFloat && inVersion(profile, "borderBeyondRange") === "clamped";
  return vec4((channel) => {
    const held = clamp(values[channel], low, high);
    return clamps || held === values[channel] ? held : Number.NaN;
  });
}

function mismatchedSampler({ probe, format, stencil, parameters }: View): string | undefined {
  if (probe.lookup.stage === "fixed")
    return stencil || isInteger(format) ? "fixed function reads an integer texture" : undefined;
  const isCompared = hasDepth(format) && !stencil && parameters.TEXTURE_COMPARE_MODE !== "NONE";
  const wanted = isCompared ? "shadow" : stencil ? "uint" : isInteger(format) ? format.numeric : "float";
  return probe.sampler === wanted
    ? undefined
    : `the texture needs a ${wanted} sampler, and the shader has a ${probe.sampler} one`;
}

function unspecifiedLookup(view: View, isImmutable: boolean): string | undefined {
  const { parameters, shape, probe, images } = view;
  const { fn, offset } = probe.lookup;
  if (range(view.base, view.last).some((level) => images[level]?.some((image) => image && !image.texels))) {
    return "the content of generated mipmaps is up to the implementation";
  }
  // The level then lies above q. GL 4.5 §11.1.3.2 and §11.1.3.4.
  if ((fn === "size" || fn === "fetch") && parameters.TEXTURE_MAX_LEVEL < view.base && !isImmutable)
    return "the base level is above the maximum level";
  if (fn === "size") return undefined;
  if (fn === "fetch")
    return view.format.srgb && !view.decodesSrgb ? "texelFetch may or may not skip sRGB decoding" : undefined;
  if (parameters.TEXTURE_MIN_LOD > parameters.TEXTURE_MAX_LOD && fn !== "gather") return "MIN_LOD is above MAX_LOD";
  const [low, high] = offsetLimitsOf(fn === "gather").map((name) => view.profile.limits[name]);
  if (offset?.slice(0, shape.axes).some((texels) => texels < low || texels > high))
    return "the offset is beyond the implementation's limits";
  if (
    (offset || fn === "gather") &&
    WRAP_NAMES.slice(0, shape.axes).some((name) => WRAPS[parameters[name]].byExtension)
  ) {
    return "EXT_texture_mirror_clamp does not cover offsets and gathers";
  }
  if (view.compares && parameters.TEXTURE_REDUCTION_MODE_ARB !== "WEIGHTED_AVERAGE_ARB")
    return "a comparison is reduced";
  if (view.compares && fn === "gather" && parameters.TEXTURE_SWIZZLE_R !== "RED")
    return "a gathered comparison is swizzled";
  return undefined;
}

/** Why GL 4.5 §11.1.3.5 and its neighbours leave the probe's result open, if they do. */
function whyUndefined(view: View, holders: { texture: Texture; sampler?: ParameterHolder }): string | undefined {
  const { texture, sampler } = holders;
  const unknown = [
    ...texture.unknown.filter((name) => !sampler || !SAMPLER_STATE.includes(name)),
    ...(sampler?.unknown ?? []),
  ];
  const open = unknown.find((name) => name !== "TEXTURE_PRIORITY");
  if (open) return `a call with an unspecified outcome may have changed ${open}`;
  if (!view.incomplete) return mismatchedSampler(view) ?? unspecifiedLookup(view, texture.immutableLevels > 0);
  if (view.incomplete.unsure) return `the texture may or may not be complete: ${view.incomplete.reason}`;
  const { sampler: type, lookup } = view.probe;
  if (lookup.stage === "fixed") return undefined;
  if (type === "int" || type === "uint") return "an integer sampler reads an incomplete texture";
  // WebGL 2 §6.12 can be read as allowing a fetch either zero or (0, 0, 0, 1).
  if (lookup.fn === "size" || lookup.fn === "fetch") return "the texture is incomplete";
  return type === "shadow" && inVersion(view.profile, "incompleteShadow") === "open"
    ? "a shadow sampler reads an incomplete texture"
    : undefined;
}

export function viewOf(context: Context, probe: ProbeStep): View {
  const { profile } = context;
  const { sampler, bias } = unitOf(context, probe.unit);
  const texture = boundTexture(context, probe.target, probe.unit);
  const parameters = effectiveParameters(texture.parameters, sampler?.parameters);
  const { base, last } = levelRange(texture, parameters);
  const format = FORMATS[texture.images[base]?.[0]?.format ?? "RGBA"];
  const stencil = readsStencil(format, parameters);
  const shape = SHAPES[probe.target];
  const isSeamless = has(profile, "seamlessAlways") || context.seamless || parameters.TEXTURE_CUBE_MAP_SEAMLESS === 1;
  const view: View = {
    profile,
    probe,
    shape,
    parameters,
    format,
    base,
    last: usesMipmaps(parameters.TEXTURE_MIN_FILTER) ? last : base,
    images: texture.images,
    immutableLevels: texture.immutableLevels,
    stencil,
    compares: hasDepth(format) && !stencil && parameters.TEXTURE_COMPARE_MODE !== "NONE",
    decodesSrgb: format.srgb === true && parameters.TEXTURE_SRGB_DECODE_EXT === "DECODE_EXT",
    seamless: shape.cube === true && isSeamless,
    unitBias: bias,
    border: borderTexel(profile, format, parameters, stencil),
    incomplete: incompleteness(profile, texture, parameters),
  };
  return { ...view, undefinedBecause: whyUndefined(view, { texture, sampler }) };
}
