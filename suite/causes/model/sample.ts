import type { Filter, Parameters } from "../../../oracle/gl/parameters.js";
import { type Vec4, vec4 } from "../../../oracle/math.js";
import type { Location } from "../../../oracle/sampler/coordinates.js";
import type { Tap } from "../../../oracle/sampler/filter.js";
import { GATHER_ORDER, golden, incompleteColor } from "../../../oracle/sampler/sample.js";
import { type ChannelMap, ONE } from "../../../oracle/sampler/swizzle.js";
import { resolveSeams, wrapModeOf } from "../../../oracle/sampler/texels.js";
import { newContext, newTexture, unitOf } from "../../../oracle/state/objects.js";
import { type View, viewOf } from "../../../oracle/state/view.js";
import type { Point } from "../../../oracle/steps.js";
import { type Axis, expansionsOf, type Levels, type Span, type Stages } from "./stages.js";

/** How far a driver's rounding may have moved a lookup: in λ, and in texels along each axis. */
export interface Nudge {
  readonly lod: number;
  readonly texels: readonly number[];
  /** Which of the legal expansions of a depth format. */
  readonly expansion: number;
}

export const STILL: Nudge = { lod: 0, texels: [0, 0, 0], expansion: 0 };

const UNKNOWN: Vec4 = vec4(() => Number.NaN);

/** The same images under other parameters. */
export function withParameters(view: View, changes: Partial<Parameters>): View {
  const { profile, probe, images, immutableLevels, parameters } = view;
  const context = newContext(profile);
  const unit = unitOf(context, probe.unit);
  const texture = {
    ...newTexture(1, probe.target),
    images,
    immutableLevels,
    parameters: { ...parameters, ...changes },
  };
  unit.textures.set(probe.target, texture);
  unit.bias = view.unitBias;
  context.seamless = view.seamless && parameters.TEXTURE_CUBE_MAP_SEAMLESS !== 1;
  return viewOf(context, probe);
}

/** As a driver samples a texture that it takes for complete: from the levels that are there. */
export function asComplete(view: View): View {
  let last = view.base;
  while (last < view.last && view.images[last + 1]?.[0]) last++;
  return { ...view, last, incomplete: undefined };
}

function tapsAt(
  stages: Stages,
  view: View,
  location: Location,
  at: { level: number; filter: Filter; share: number; nudge: Nudge },
): readonly Tap[] | undefined {
  const { level, filter, share, nudge } = at;
  const image = view.images[level]?.[0];
  if (!image) return undefined;
  const spans: Span[] = [];
  for (let index = 0; index < view.shape.axes; index++) {
    const mode = wrapModeOf(view, index, filter);
    const axis: Axis = { view, axis: index, level, size: image.size[index], mode, filter };
    const [first, weight] = stages.split(
      axis,
      stages.clamp(axis, stages.coordinate(axis, location) + nudge.texels[index]),
    );
    spans.push(stages.span(axis, first, weight, stages.wrap));
  }
  const [{ face }, layer, final] = [location, stages.layer(view, location.layer), stages.spans(view, spans)];
  const taps: Tap[] = [];
  for (let corner = 0; corner < (filter === "NEAREST" ? 1 : 2 ** final.length); corner++) {
    const index: number[] = [];
    let weight = share;
    for (let axis = 0; axis < final.length; axis++) {
      const [span, isSecond] = [final[axis], (corner >> axis) & 1];
      index.push(isSecond ? span.second : span.first);
      if (filter === "LINEAR") weight *= isSecond ? span.weight : 1 - span.weight;
    }
    taps.push({ level, face, layer, index, weight });
  }
  return stages.taps(view, taps);
}

function colorOf(stages: Stages, view: View, tap: Tap, ref: number, expansion: ChannelMap): Vec4 {
  const colors = resolveSeams(view, tap).map((address) => {
    if (!view.images[address.level]?.[view.shape.layered ? 0 : address.face]?.texels) return UNKNOWN;
    const texel = stages.texel(view, address);
    const isBorder = texel === view.border;
    const expanded = stages.expand(view, stages.input(view, texel, ref, isBorder), expansion, isBorder);
    const color = stages.swizzle(view, expanded, isBorder);
    // MODULATE keeps the fragment's white in the channels that the format lacks, whatever the swizzle puts there.
    if (view.probe.lookup.stage !== "fixed" || !expansion.includes(ONE)) return color;
    return vec4((channel) => (expansion[channel] === ONE ? expanded[channel] : color[channel]));
  });
  return colors.length === 1 ? colors[0] : vec4((at) => (colors[0][at] + colors[1][at] + colors[2][at]) / 3);
}

function filtered(view: View, taps: readonly Tap[], colors: readonly Vec4[]): Vec4 {
  const mode = view.parameters.TEXTURE_REDUCTION_MODE_ARB;
  return vec4((channel) => {
    if (mode !== "WEIGHTED_AVERAGE_ARB")
      return (mode === "MIN" ? Math.min : Math.max)(...colors.map((each) => each[channel]));
    let sum = 0;
    for (let at = 0; at < taps.length; at++) sum += taps[at].weight * colors[at][channel];
    return sum;
  });
}

function levelsFor(stages: Stages, view: View, point: Point, location: Location, nudge: Nudge): Levels {
  const lodBase = stages.lodBase(view, point, stages.scale(view, location)) + nudge.lod;
  return stages.levels(view, stages.lod(view, lodBase, stages.bias(view, point)), lodBase);
}

function footprint(stages: Stages, view: View, point: Point, location: Location, nudge: Nudge): readonly Tap[] {
  const { fn, offset } = view.probe.lookup;
  const { axes, layered } = view.shape;
  if (fn === "fetch") {
    const index = point.coord.slice(0, axes).map((along, axis) => along + (offset?.[axis] ?? 0));
    const layer = layered ? point.coord[axes] : 0;
    return stages.taps(view, [{ level: view.base + (point.lod ?? 0), face: 0, layer, index, weight: 1 }]);
  }
  if (fn === "gather")
    return tapsAt(stages, view, location, { level: view.base, filter: "LINEAR", share: 1, nudge }) ?? [];
  const { filter, level, next, fraction } = levelsFor(stages, view, point, location, nudge);
  const first = tapsAt(stages, view, location, { level, filter, share: 1 - fraction, nudge });
  const second = fraction === 0 ? [] : tapsAt(stages, view, location, { level: next, filter, share: fraction, nudge });
  return first && second ? first.concat(second).filter(({ weight }) => weight !== 0) : [];
}

/** A model's sampler for the points of one probe. A colour is NaN where it would read an image that does not exist. */
export function samplerOf(stages: Stages, specified: View): (point: Point, nudge?: Nudge) => Vec4 {
  const view = stages.state(specified);
  const { lookup, sampler } = view.probe;
  const expansions = expansionsOf(view);
  return (given, nudge = STILL) => {
    if (view.incomplete) return incompleteColor(view);
    if (!view.images[view.base]?.[0]) return UNKNOWN;
    const point = stages.point(view, given);
    if (lookup.fn === "size") {
      if (!view.images[view.base + (point.lod ?? 0)]?.[0]) return UNKNOWN;
      const size = golden({ ...view, undefinedBecause: undefined }, point);
      return stages.result(view, size, size);
    }
    const location = stages.locate(view, point);
    const taps = footprint(stages, view, point, location, nudge);
    if (taps.length === 0 || taps.some(({ index }) => !index.every(Number.isFinite))) return UNKNOWN;
    const expansion = expansions[nudge.expansion] ?? expansions[0];
    const colors = taps.map((tap) => colorOf(stages, view, tap, location.ref, expansion));
    const nearest = colors[taps.reduce((best, tap, at) => (tap.weight > taps[best].weight ? at : best), 0)];
    const component = view.compares ? 0 : (lookup.component ?? 0);
    const color =
      lookup.fn === "gather" ? vec4((at) => colors[GATHER_ORDER[at]][component]) : filtered(view, taps, colors);
    const isShadow = sampler === "shadow" && lookup.stage !== "fixed" && lookup.fn !== "gather";
    return stages.result(view, isShadow ? [color[0], 0, 0, 1] : color, nearest);
  };
}
