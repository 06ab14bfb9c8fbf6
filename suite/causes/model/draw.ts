import type { PointVerdict } from "../../../oracle/bounds/allowed.js";
import { beforeReadout, componentErrors } from "../../../oracle/bounds/color-error.js";
import { LOGARITHM_ERROR, type Readout } from "../../../oracle/bounds/precision.js";
import { hasDepth } from "../../../oracle/gl/formats.js";
import { range, type Vec4, vec4 } from "../../../oracle/math.js";
import { locate } from "../../../oracle/sampler/coordinates.js";
import { explicitLod, inTexels, scale, switchOvers } from "../../../oracle/sampler/lod.js";
import type { View } from "../../../oracle/state/view.js";
import type { Point } from "../../../oracle/steps.js";
import { colorAt, verdictOf } from "../../judge/judge.js";
import { type Deviation, stagesOf } from "./deviation.js";
import { type Region, regionOf } from "./regions.js";
import { type Nudge, STILL, samplerOf } from "./sample.js";
import { levelsAt } from "./stages.js";

/** A driver's usual rounding, in texels and in λ. A model has to be right to within this. */
const TEXEL_SLACK = 2 ** -6;
const LOD_SLACK = 2 ** -5;
const ROUGHLY = 0.08;
const [JUMP, NEAR_BLEND, BLENDS] = [0.125, 0.02, 32];

const HAIR = 1e-4;
const LOD_HAIRS: readonly Nudge[] = [HAIR, -HAIR].map((lod) => ({ ...STILL, lod }));

const texelNudges = (by: number): Nudge[] =>
  [by, -by].flatMap((one) => [by, -by].map((other) => ({ ...STILL, texels: [one, other, one] })));

/** LINEAR is smooth across the centre of a texel, where a faulty one may jump. */
function hairsFor(view: View, point: Point): readonly Nudge[] {
  if (view.incomplete || !view.images[view.base]?.[0] || point.coord.length === 0) return LOD_HAIRS;
  const halves = inTexels(view, locate(view, point).position).map((u) => 2 * u);
  const isLinear = view.parameters.TEXTURE_MAG_FILTER === "LINEAR" || view.parameters.TEXTURE_MIN_FILTER[0] === "L";
  return isLinear && halves.some((half) => Math.abs(half - Math.round(half)) < HAIR)
    ? [...LOD_HAIRS, ...texelNudges(HAIR)]
    : LOD_HAIRS;
}

const differ = (one: Vec4, other: Vec4): boolean =>
  one.some((value, channel) => Math.abs(value - other[channel]) > 1e-9);

const moved = (color: Vec4, by: number): Vec4 => (by === 0 ? color : vec4((channel) => color[channel] + by));

/** The ends of what rounding, and the freedom in ρ, may do to a lookup. */
function nudgesFor(view: View, point: Point, { pixelSlack }: Readout): Nudge[] {
  if (view.incomplete || !view.images[view.base]?.[0] || point.coord.length === 0) return [];
  const location = locate(view, point);
  const [dx, dy] = [location.dx, location.dy].map((change) => inTexels(view, change).map(Math.abs));
  const largest = dx.map((change, axis) => Math.max(change, dy[axis]));
  const ideal = scale(view, location);
  const isImplicit = explicitLod(view, point) === undefined && ideal > 0;
  const lods = [Math.max(...largest), largest.reduce((sum, each) => sum + each)].map((bound, side) => {
    const sign = 2 * side - 1;
    return sign * LOD_SLACK + (isImplicit ? sign * LOGARITHM_ERROR + Math.log2(bound / ideal) : 0);
  });
  const slack = TEXEL_SLACK + pixelSlack * Math.min(ideal, 4);
  return [...lods.map((lod) => ({ ...STILL, lod })), ...texelNudges(slack)];
}

/** No bug: some versions leave the choice to the driver. */
const OTHER_SWITCH_OVER: Deviation = {
  text: "the other switch-over",
  topic: "lod",
  rule: "filter.switch-over",
  replace: () => ({ levels: (view, lod) => levelsAt(view, lod, switchOvers(view).at(-1)) }),
};

/** What a model makes of the points of a draw. */
interface Prediction {
  readonly sample: ReturnType<typeof samplerOf>;
  colorAt(index: number): Vec4;
}

/** What a driver drew for one probe, to be held against models of it. */
export class Draw {
  readonly view: View;
  readonly readout: Readout;
  /** The points that the specification's sampler does not account for. */
  readonly wrong: readonly number[];
  readonly #colors: ArrayLike<number>;
  readonly #verdicts: readonly PointVerdict[];
  readonly #isWrong: ReadonlySet<number>;
  readonly #error: number;
  readonly #ideal: Prediction;
  readonly #regions: Region[] = [];
  readonly #hairs: (readonly Nudge[])[] = [];
  readonly #predictions = new Map<string, Prediction>();

  /** With `wanted` "warn", the points that warn count as wrong. */
  constructor(
    view: View,
    seen: { colors: ArrayLike<number>; verdicts: readonly PointVerdict[]; readout: Readout },
    wanted: "fail" | "warn" = "fail",
  ) {
    this.view = view;
    this.readout = seen.readout;
    this.#colors = seen.colors;
    this.#verdicts = seen.verdicts;
    this.wrong = seen.verdicts.flatMap((verdict, index) => (verdictOf(verdict) === wanted ? index : []));
    this.#isWrong = new Set(this.wrong);
    this.#error = Math.max(...componentErrors(view, seen.readout)) + 1e-5;
    this.#ideal = this.#predicted([]);
  }

  get points(): readonly Point[] {
    return this.view.probe.points;
  }

  actual(index: number): number[] {
    return colorAt(this.#colors, index);
  }

  ideal(index: number): Vec4 {
    return this.#ideal.colorAt(index);
  }

  #predicted(deviations: readonly Deviation[]): Prediction {
    const key = deviations.map(({ text }) => `${text}|`).join("");
    const known = this.#predictions.get(key);
    if (known) return known;
    const sample = samplerOf(stagesOf(deviations), this.view);
    const colors: Vec4[] = [];
    const colorAt = (index: number): Vec4 => {
      colors[index] ??= sample(this.points[index]);
      return colors[index];
    };
    // A deviation without a text is made for one question.
    if (deviations.every(({ text }) => text !== "")) this.#predictions.set(key, { sample, colorAt });
    return { sample, colorAt };
  }

  isJudged(index: number): boolean {
    return this.#verdicts[index] !== "undefined";
  }

  /** Whether one channel of a point, as read back, lies in a range. */
  channelShows(index: number, channel: number, low: number, high: number = low): boolean {
    if (Number.isNaN(this.ideal(index)[channel])) return true;
    const [least, most] = beforeReadout(this.view, this.readout, this.#colors[4 * index + channel], channel);
    return least - this.#error <= high && low <= most + this.#error;
  }

  shows(index: number, low: Vec4, high: Vec4 = low): boolean {
    for (let channel = 0; channel < 4; channel++)
      if (!this.channelShows(index, channel, low[channel], high[channel])) return false;
    return true;
  }

  #isIdeal(index: number, color: Vec4, error = 1e-9): boolean {
    return this.ideal(index).every(
      (value, channel) => Number.isNaN(value) || Math.abs(value - color[channel]) <= error,
    );
  }

  /** A test of whether a point is what a driver with these deviations would draw. */
  fitter(deviations: readonly Deviation[]): (index: number) => boolean {
    if (deviations.length === 0) return (index) => !this.#isWrong.has(index);
    const fits = this.#fitter(deviations);
    const changesFilter = deviations.some(({ about }) => about?.[0]?.endsWith("FILTER"));
    if (switchOvers(this.view).length === 1 && !changesFilter) return fits;
    return (index) =>
      fits(index) || (this.#isWrong.has(index) && this.#fitter([OTHER_SWITCH_OVER, ...deviations])(index));
  }

  #fitter(deviations: readonly Deviation[]): (index: number) => boolean {
    const { sample, colorAt: predictedAt } = this.#predicted(deviations);
    const slack = Math.max(...deviations.map(({ imageSlack = 0 }) => imageSlack));
    return (index) => {
      if (!this.isJudged(index)) return true;
      const [point, color] = [this.points[index], predictedAt(index)];
      // Where the model changes nothing, the judge has spoken.
      if (this.#isIdeal(index, color))
        return !this.#isWrong.has(index) || this.#changesNear(sample, index).some((near) => this.shows(index, near));
      if (this.shows(index, moved(color, -slack), moved(color, slack))) return true;
      if (hasDepth(this.view.format) && this.shows(index, sample(point, { ...STILL, expansion: 1 }))) return true;
      const near = nudgesFor(this.view, point, this.readout).map((nudge) => sample(point, nudge));
      const known = [color, ...near].filter((each) => !each.some(Number.isNaN));
      return known.length > 0 && this.#showsAmong(index, known, slack);
    };
  }

  /** Where a model jumps, the box round its colours holds unrelated ones too. Then only a blend of two will do. */
  #showsAmong(index: number, colors: readonly Vec4[], slack: number): boolean {
    const [low, high] = [Math.min, Math.max].map((pick) => vec4((at) => pick(...colors.map((each) => each[at]))));
    if (!this.shows(index, moved(low, -slack), moved(high, slack))) return false;
    const width = Math.max(...high.map((value, channel) => value - low[channel]));
    if (width <= JUMP) return true;
    const by = slack + width / BLENDS + NEAR_BLEND;
    const showsBlend = (one: Vec4, other: Vec4): boolean =>
      range(0, BLENDS).some((step) => {
        const blend = vec4((channel) => one[channel] + ((other[channel] - one[channel]) * step) / BLENDS);
        return this.shows(index, moved(blend, -by), moved(blend, by));
      });
    return colors.some((one, at) => colors.slice(at + 1).some((other) => showsBlend(one, other)));
  }

  /** What a model changes a hair from a point, as on the other side of a whole λ, where rounding may have put the driver. */
  #changesNear(sample: Prediction["sample"], index: number): Vec4[] {
    const point = this.points[index];
    this.#hairs[index] ??= hairsFor(this.view, point);
    return this.#hairs[index].flatMap((nudge) => {
      const color = sample(point, nudge);
      return differ(color, this.#ideal.sample(point, nudge)) ? [color] : [];
    });
  }

  /** Whether a model reads an image that does not exist, so that a driver like it may draw anything. */
  isOpenEnded(deviations: readonly Deviation[], index: number): boolean {
    return Number.isNaN(this.#predicted(deviations).colorAt(index)[0]) && !Number.isNaN(this.ideal(index)[0]);
  }

  regionAt(index: number): Region {
    this.#regions[index] ??= regionOf(this.view, this.points[index]);
    return this.#regions[index];
  }

  /** A quick test that most wrong models fail: whether one is roughly right, with no allowance for rounding, at any of some points. */
  isNear(deviations: readonly Deviation[], indices: readonly number[]): boolean {
    const sample = samplerOf(stagesOf(deviations), this.view);
    return indices.some((index) => {
      const color = sample(this.points[index]);
      const widened = (by: number): Vec4 =>
        vec4((channel) => color[channel] + by * Math.max(1, Math.abs(color[channel])));
      return (
        !this.#isIdeal(index, color, this.#error) &&
        (hasDepth(this.view.format) || this.shows(index, widened(-ROUGHLY), widened(ROUGHLY)))
      );
    });
  }

  /** Whether a deviation, on top of some others, would change any of these points. */
  isChangedBy(deviation: Deviation, others: readonly Deviation[], indices: readonly number[] = this.wrong): boolean {
    const [without, withIt] = [others, [...others, deviation]].map((some) => this.#predicted(some));
    return indices.some((index) => {
      return this.isJudged(index) && differ(without.colorAt(index), withIt.colorAt(index));
    });
  }
}
