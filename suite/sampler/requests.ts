import { FORMATS } from "../../oracle/gl/formats.js";
import { initialParameters, SWIZZLE_NAMES, WRAP_MODES, WRAP_NAMES } from "../../oracle/gl/parameters.js";
import { mipCount, mipSize, positionCount } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import { applyMap, channelMaps } from "../../oracle/sampler/swizzle.js";
import { imageOf, type View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import type { SamplerLevel, SamplerLookup, SamplerParameters, SamplerRequest } from "../adapters/sampler/request.js";
import { packTexels } from "../lowering/uploads.js";
import { type Declaration, formatWord } from "./declaration.js";
import { sampledFormat } from "./needs.js";

const NO_LEVEL: SamplerLevel = { width: 0, height: 0, depth: 0, data: [], texels: [] };

/** Undefined where a level is absent, or does not belong to the base level's mipmap. */
function levelOf(view: View, level: number): SamplerLevel | undefined {
  const base = imageOf(view, view.base);
  const faces = [...(view.images[level] ?? [])];
  const size = level < view.base ? faces[0]?.size : mipSize(view.shape, base.size, level - view.base);
  const fitting = faces.filter(
    (image) => image?.texels && image.format === base.format && `${image.size}` === `${size}`,
  );
  if (!size || fitting.length !== view.images[view.base]?.length) return undefined;
  const stored = fitting.flatMap((image) => Array.from(image?.texels ?? []));
  // The format's channels, before any comparison or swizzle.
  const [map] = channelMaps({
    ...view,
    parameters: { ...initialParameters(), DEPTH_TEXTURE_MODE: "RED" },
    probe: { ...view.probe, sampler: "float" },
  });
  const texels: number[] = [];
  for (let at = 0; at < stored.length; at += 4) texels.push(...applyMap(map, stored.slice(at, at + 4)));
  const data = Array.from(packTexels(FORMATS[sampledFormat(view)], Float64Array.from(stored)));
  return { width: size[0], height: size[1], depth: size[2] * fitting.length, data, texels };
}

/** All levels that the texture has, even where the parameters use one: a sampler may wrongly read the others. */
function levelsOf({ words }: Declaration, view: View): SamplerLevel[] {
  const hasMipmaps = [...words].some((word) => word.includes("MIPMAP"));
  const count = hasMipmaps ? mipCount(view.shape, imageOf(view, view.base).size) : 1;
  const levels: SamplerLevel[] = [];
  for (const index of range(0, view.base + count - 1)) {
    const level = levelOf(view, index);
    if (!level && index > view.base) break;
    levels.push(level ?? NO_LEVEL);
  }
  return levels;
}

function parametersOf({ words }: Declaration, view: View): SamplerParameters {
  const { parameters } = view;
  // The mode of an axis that the target lacks may be one that the sampler has never heard of.
  const [wrapS, wrapT, wrapR] = WRAP_NAMES.map(
    (name) => [parameters[name], ...WRAP_MODES].find((mode) => words.has(mode)) as string,
  );
  return {
    minFilter: parameters.TEXTURE_MIN_FILTER,
    magFilter: parameters.TEXTURE_MAG_FILTER,
    wrapS,
    wrapT,
    wrapR,
    borderColor: parameters.TEXTURE_BORDER_COLOR.values,
    minLod: parameters.TEXTURE_MIN_LOD,
    maxLod: parameters.TEXTURE_MAX_LOD,
    lodBias: parameters.TEXTURE_LOD_BIAS,
    baseLevel: view.base,
    maxLevel: Math.max(view.base, parameters.TEXTURE_MAX_LEVEL),
    compare: view.compares ? parameters.TEXTURE_COMPARE_FUNC : "NONE",
    swizzle: SWIZZLE_NAMES.map((name) => parameters[name]),
    seamless: view.seamless,
    maxAnisotropy: parameters.TEXTURE_MAX_ANISOTROPY,
    reduction: parameters.TEXTURE_REDUCTION_MODE_ARB,
  };
}

function lookupOf({ shape, probe, compares }: View, point: Point): SamplerLookup {
  const { fn, offset, component = 0 } = probe.lookup;
  const count = positionCount(shape);
  const padded = (values: readonly number[] = []): number[] =>
    [0, 1, 2].map((axis) => (axis < count && values[axis]) || 0);
  const [s, t, r] = padded(point.coord);
  const { lod = 0, ref = 0 } = point;
  return {
    kind: fn === "lod" || fn === "gather" || fn === "fetch" ? fn : "derivatives",
    s,
    t,
    r,
    layer: shape.layered ? point.coord[count] : 0,
    ref,
    lod: fn === "lod" || fn === "fetch" ? lod : 0,
    bias: fn === "bias" ? lod : 0,
    dx: padded(point.dx),
    dy: padded(point.dy),
    offset: padded(offset),
    // GLSL has no component for a gather that compares.
    component: compares ? 0 : component,
  };
}

/** What a sampler is asked for one draw. */
export function requestOf(declaration: Declaration, view: View): SamplerRequest {
  const format = sampledFormat(view);
  const { base: baseFormat, type } = FORMATS[format];
  const levels = levelsOf(declaration, view);
  return {
    texture: { target: view.probe.target, format: formatWord(format), baseFormat, type, levels },
    parameters: parametersOf(declaration, view),
    lookups: view.probe.points.map((point) => lookupOf(view, point)),
  };
}

/** A sampler's answers as a draw would give them. */
export function colorsOf({ words }: Declaration, view: View, answers: readonly number[]): number[] {
  const isShadow = view.compares && view.probe.lookup.fn !== "gather";
  const one = words.has("bytes") ? 255 : 1;
  return answers.map((value, at) => (isShadow && at % 4 > 0 ? Number(at % 4 === 3) : value / one));
}
