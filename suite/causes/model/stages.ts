import {
  type Filter,
  initialParameters,
  SWIZZLE_NAMES,
  SWIZZLES,
  type WrapMode,
} from "../../../oracle/gl/parameters.js";
import { frac, type Vec4, vec4 } from "../../../oracle/math.js";
import { type Location, locate, selectLayer, texelCoordinate } from "../../../oracle/sampler/coordinates.js";
import type { Tap } from "../../../oracle/sampler/filter.js";
import {
  biasTerms,
  clampBias,
  explicitLod,
  type LevelChoice,
  scale,
  selectLevels,
} from "../../../oracle/sampler/lod.js";
import { applyMap, type ChannelMap, channelMaps, ZERO } from "../../../oracle/sampler/swizzle.js";
import { filterInput, storedTexel, type TexelAddress } from "../../../oracle/sampler/texels.js";
import { clampCoordinate, wrapTexel } from "../../../oracle/sampler/wrap.js";
import type { View } from "../../../oracle/state/view.js";
import type { Point } from "../../../oracle/steps.js";

/** One axis of one level, as the filter meets it. */
export interface Axis {
  readonly view: View;
  readonly axis: number;
  readonly level: number;
  readonly size: number;
  readonly mode: WrapMode;
  readonly filter: Filter;
}

/** The wrapped indices along an axis, and the weight of the second. NEAREST reads only the first. */
export interface Span {
  readonly first: number;
  readonly second: number;
  readonly weight: number;
}

export interface Levels extends LevelChoice {
  /** The level that `fraction` weighs. */
  readonly next: number;
}

/** The sampler as a pipeline of plain functions, in order, so that a model of a driver can replace any of them. */
export interface Stages {
  state(view: View): View;
  point(view: View, point: Point): Point;
  locate(view: View, point: Point): Location;
  scale(view: View, location: Location): number;
  lodBase(view: View, point: Point, scale: number): number;
  bias(view: View, point: Point): number;
  lod(view: View, lodBase: number, bias: number): number;
  /** `unbiased` is λ base, for drivers that choose the filter too early. */
  levels(view: View, lod: number, unbiased: number): Levels;
  layer(view: View, coordinate: number): number;
  coordinate(at: Axis, location: Location): number;
  clamp(at: Axis, u: number): number;
  /** The first unwrapped index, and the weight of the next. */
  split(at: Axis, u: number): readonly [index: number, weight: number];
  wrap(at: Axis, index: number): number;
  /** `wrap` is the model's own. */
  span(at: Axis, index: number, weight: number, wrap: Stages["wrap"]): Span;
  spans(view: View, spans: readonly Span[]): readonly Span[];
  taps(view: View, taps: readonly Tap[]): readonly Tap[];
  texel(view: View, address: TexelAddress): Vec4;
  input(view: View, texel: Vec4, ref: number, isBorder: boolean): Vec4;
  expand(view: View, components: Vec4, expansion: ChannelMap, isBorder: boolean): Vec4;
  swizzle(view: View, color: Vec4, isBorder: boolean): Vec4;
  /** `unfiltered` is the colour of the nearest texel. */
  result(view: View, color: Vec4, unfiltered: Vec4): Vec4;
}

export function clampLod({ parameters }: View, lod: number): number {
  return Math.max(parameters.TEXTURE_MIN_LOD, Math.min(lod, parameters.TEXTURE_MAX_LOD));
}

/** For what is asked of one view many times. */
function ofView<Value>(make: (view: View) => Value): (view: View) => Value {
  const known = new WeakMap<View, Value>();
  return (view) => known.get(view) ?? (known.set(view, make(view)).get(view) as Value);
}

export const swizzleSources: (view: View) => ChannelMap = ofView(({ parameters }) =>
  vec4((channel) => SWIZZLES.indexOf(parameters[SWIZZLE_NAMES[channel]])),
);

/** How stored components become a colour before the swizzle; the ideal first. */
export const expansionsOf: (view: View) => ChannelMap[] = ofView((view) => {
  const initial = initialParameters();
  const unswizzled = Object.fromEntries(SWIZZLE_NAMES.map((name) => [name, initial[name]]));
  const parameters = { ...view.parameters, ...unswizzled };
  return channelMaps({ ...view, parameters, probe: { ...view.probe, sampler: "float" } });
});

export function levelsAt(view: View, lod: number, switchOver?: number): Levels {
  const { magnified, filter, level, fraction } = selectLevels(view, lod, switchOver);
  return { magnified, filter, level, fraction, next: level + 1 };
}

export const SPECIFIED: Stages = {
  state: (view) => view,
  point: (_, point) => point,
  locate: (view, point) => locate(view, point),
  scale,
  lodBase: (view, point, rho) => explicitLod(view, point) ?? Math.log2(rho),
  bias: (view, point) => {
    const [own, unit, shader] = biasTerms(view, point);
    return clampBias(view, own + unit + shader);
  },
  lod: (view, lodBase, bias) => clampLod(view, lodBase + bias),
  levels: (view, lod) => levelsAt(view, lod),
  layer: selectLayer,
  coordinate: ({ view, level, axis }, location) => texelCoordinate(view, level, location, axis),
  clamp: ({ mode, size }, u) => clampCoordinate(mode, u, size),
  split: ({ filter }, u) => (filter === "NEAREST" ? [Math.floor(u), 0] : [Math.floor(u - 0.5), frac(u - 0.5)]),
  wrap: ({ mode, size, filter }, index) => wrapTexel(mode, index, size, filter),
  span: (at, index, weight, wrap) => ({ first: wrap(at, index), second: wrap(at, index + 1), weight }),
  spans: (_, spans) => spans,
  taps: (_, taps) => taps,
  texel: storedTexel,
  input: (view, texel, ref) => filterInput(view, texel, ref),
  expand: (_, components, expansion) => applyMap(expansion, components),
  swizzle: (view, color) => {
    const sources = swizzleSources(view);
    return vec4((channel) => (sources[channel] < ZERO ? color[sources[channel]] : sources[channel] - ZERO));
  },
  result: (_, color) => color,
};
