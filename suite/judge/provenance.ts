import { beforeReadout, componentErrors } from "../../oracle/bounds/color-error.js";
import { combinations } from "../../oracle/bounds/footprints.js";
import type { Readout } from "../../oracle/bounds/precision.js";
import { SWIZZLE_NAMES, SWIZZLES, usesMipmaps, WRAP_NAMES, type WrapMode } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { range, type Vec4 } from "../../oracle/math.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { layerCount, locate } from "../../oracle/sampler/coordinates.js";
import { type Tap, tapsOf } from "../../oracle/sampler/filter.js";
import { lodOf } from "../../oracle/sampler/lod.js";
import { fetchedAddress, incompleteColor, weightedTaps } from "../../oracle/sampler/sample.js";
import { applyMap, channelMaps, ZERO } from "../../oracle/sampler/swizzle.js";
import { filterInput, storedTexel, type TexelAddress } from "../../oracle/sampler/texels.js";
import { isFiltered } from "../../oracle/state/completeness.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import { numberText, placeText, tupleText } from "./wording.js";

/** The texels behind a point's golden. */
export function goldenTaps(view: View, point: Point): Tap[] {
  const { fn } = view.probe.lookup;
  if (view.incomplete || view.undefinedBecause || fn === "size") return [];
  if (fn === "fetch")
    return [fetchedAddress(view, point)].flatMap((address) => (address ? [{ ...address, weight: 1 }] : []));
  const location = locate(view, point);
  return fn === "gather" ? tapsOf(view, location, view.base, "LINEAR") : weightedTaps(view, point, location);
}

export function isBorder(view: View, address: TexelAddress): boolean {
  return !view.seamless && storedTexel(view, address) === view.border;
}

/** Where the golden comes from, in words. */
export function expectedSource(view: View, point: Point): string {
  if (view.incomplete) return `the texture is incomplete, as ${view.incomplete.reason}`;
  const taps = goldenTaps(view, point);
  const levels = [...new Set(taps.map((tap) => tap.level))].map((level) => {
    const own = taps.filter((tap) => tap.level === level);
    const names = new Set(own.map((tap) => (isBorder(view, tap) ? "the border" : tupleText(tap.index))));
    return `${[...names].join(", ")} of ${placeText(view, own[0])}`;
  });
  const hasLod = !["gather", "fetch", "size"].includes(view.probe.lookup.fn);
  const lod = hasLod ? `λ ${numberText(Number(lodOf(view, point, locate(view, point)).toFixed(3)))}, ` : "";
  if (taps.length === 0) return "the level's size";
  const noun = isBorder(view, taps[0]) ? "" : taps.length > 1 ? "texels " : "texel ";
  return `${lod}${noun}${levels.join(" and ")}`;
}

function* everyTexel(view: View): Generator<TexelAddress> {
  for (const [level, faces] of view.images.entries()) {
    // A cube map may lack any of its faces, which leaves holes in the list.
    const needed = range(0, view.shape.cube && !view.shape.layered ? 5 : 0);
    const first = faces?.[0];
    if (!first || needed.some((face) => !faces[face]?.texels)) continue;
    const indices = combinations(first.size.slice(0, view.shape.axes).map((size) => range(0, size - 1)));
    const layers = view.images[view.base] ? layerCount(view) : 1;
    for (const [face, layer] of combinations([range(0, view.shape.cube ? 5 : 0), range(0, layers - 1)])) {
      for (const index of indices) yield { level, face, layer, index };
    }
  }
}

/** What a wrong colour looks like: one texel, the border, or an incomplete texture. */
export function apparentSource(view: View, actual: ArrayLike<number>, readout: Readout): string | undefined {
  const [map] = channelMaps(view);
  const errors = componentErrors(view, readout);
  const shows = (color: Vec4): boolean =>
    color.every((value, channel) => {
      const [low, high] = beforeReadout(view, readout, actual[channel], channel);
      const error = map[channel] < ZERO ? errors[map[channel]] / 2 : 1e-5;
      return low - error <= value && value <= high + error;
    });
  if (view.compares || ["gather", "size"].includes(view.probe.lookup.fn)) return undefined;
  if (shows(incompleteColor(view)) && !view.incomplete) return "what an incomplete texture gives";
  const isTexel = (texel: Vec4): boolean => shows(applyMap(map, filterInput(view, texel, 0)));
  if (has(view.profile, "borderColor") && isTexel(view.border)) return "the border colour";
  // With one or two channels, a match could be chance.
  if (new Set(map.filter((source) => source < ZERO)).size < 3) return undefined;
  const matches: TexelAddress[] = [];
  for (const address of everyTexel(view)) if (isTexel(storedTexel(view, address))) matches.push(address);
  if (matches.length === 0) return "no single texel";
  if (matches.length === 1) return `texel ${tupleText(matches[0].index)} of ${placeText(view, matches[0])}`;
  return matches.every(({ level }) => level === matches[0].level) ? `a texel of level ${matches[0].level}` : undefined;
}

export const WRAP_RULES: Record<WrapMode, RuleId> = {
  REPEAT: "wrap.repeat",
  CLAMP_TO_EDGE: "wrap.clamp-to-edge",
  MIRRORED_REPEAT: "wrap.mirrored-repeat",
  CLAMP_TO_BORDER: "wrap.clamp-to-border",
  MIRROR_CLAMP_TO_EDGE: "wrap.mirror-clamp-to-edge",
  CLAMP: "wrap.clamp",
  MIRROR_CLAMP_EXT: "wrap.mirror-clamp",
  MIRROR_CLAMP_TO_BORDER_EXT: "wrap.mirror-clamp",
};

/** The sampling rules that a probe depends on, the most particular first. With a point, those that bear on it. */
export function rulesInPlay(view: View, point?: Point): RuleId[] {
  const { parameters, shape, probe } = view;
  if (view.incomplete)
    return [view.incomplete.rule, probe.lookup.stage === "fixed" ? "complete.fixed" : "complete.shader"];
  const { TEXTURE_MIN_FILTER: min } = parameters;
  const position = point && locate(view, point).position;
  const leaves = (axis: number): boolean =>
    !position || shape.rectangle === true || Math.abs(position[axis] - 0.5) > 0.45;
  const wraps = view.seamless
    ? []
    : WRAP_NAMES.slice(0, shape.axes)
        .filter((_, axis) => leaves(axis))
        .map((name) => WRAP_RULES[parameters[name]]);
  const meetsBorder = point
    ? goldenTaps(view, point).some((tap) => isBorder(view, tap))
    : wraps.some((rule) => !/repeat|edge/.test(rule));
  const rules: (RuleId | false | undefined)[] = [
    meetsBorder && "border.color",
    view.compares && "compare.function",
    view.stencil && "depth.stencil",
    probe.lookup.fn === "gather" && "lookup.gather",
    probe.lookup.offset && "lookup.offset",
    view.seamless && "cube.seamless",
    ...wraps,
    SWIZZLE_NAMES.some((name, channel) => parameters[name] !== SWIZZLES[channel]) && "swizzle.channels",
    (parameters.TEXTURE_MIN_LOD > -1000 || parameters.TEXTURE_MAX_LOD < 1000) && "lod.clamp",
    parameters.TEXTURE_LOD_BIAS !== 0 && "lod.bias",
    parameters.TEXTURE_BASE_LEVEL > 0 && "level.base",
    parameters.TEXTURE_MAX_LEVEL < 1000 && "level.max",
    usesMipmaps(min) && (min.endsWith("LINEAR") ? "filter.mipmap-linear" : "filter.mipmap-nearest"),
    parameters.TEXTURE_MAG_FILTER !== min && "filter.min-mag",
    isFiltered(parameters) ? "filter.linear" : "filter.nearest",
    shape.cube && "cube.face",
    shape.layered && "filter.layer",
    view.format.srgb && "format.srgb",
    probe.lookup.proj && "lookup.projective",
  ];
  return rules.filter((rule): rule is RuleId => typeof rule === "string");
}
