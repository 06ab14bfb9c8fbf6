import type { PointVerdict } from "../../../oracle/bounds/allowed.js";
import { beforeReadout, componentErrors } from "../../../oracle/bounds/color-error.js";
import { LOGARITHM_ERROR, type Readout } from "../../../oracle/bounds/precision.js";
import { type Vec4, vec4 } from "../../../oracle/math.js";
import { locate } from "../../../oracle/sampler/coordinates.js";
import { explicitLod, inTexels, scale } from "../../../oracle/sampler/lod.js";
import type { View } from "../../../oracle/state/view.js";
import type { Point } from "../../../oracle/steps.js";
import { colorAt, verdictOf } from "../../judge/judge.js";
import { type Deviation, stagesOf } from "./deviation.js";
import { type Nudge, type Sample, STILL, samplerOf } from "./sample.js";
import { SPECIFIED } from "./stages.js";

/** A driver's usual rounding, in texels and in λ. A model has to be right to within this. */
const TEXEL_SLACK = 2 ** -6;
const LOD_SLACK = 2 ** -5;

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
  const moves = [1, -1].flatMap((sign) => [1, -1].map((other) => [sign * slack, other * slack, sign * slack]));
  return [...lods.map((lod) => ({ ...STILL, lod })), ...moves.map((texels) => ({ ...STILL, texels }))];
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
  readonly #specified: ReturnType<typeof samplerOf>;
  readonly #ideals: Vec4[] = [];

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
    this.#specified = samplerOf(SPECIFIED, view);
  }

  get points(): readonly Point[] {
    return this.view.probe.points;
  }

  actual(index: number): number[] {
    return colorAt(this.#colors, index);
  }

  sampleAt(index: number): Sample {
    return this.#specified(this.points[index]);
  }

  ideal(index: number): Vec4 {
    this.#ideals[index] ??= this.sampleAt(index).color;
    return this.#ideals[index];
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
    const sample = samplerOf(stagesOf(deviations), this.view);
    return (index) => {
      if (!this.isJudged(index)) return true;
      const point = this.points[index];
      const { color } = sample(point);
      // Where the model changes nothing, the judge has spoken.
      if (this.#isIdeal(index, color)) return !this.#isWrong.has(index);
      if (this.shows(index, color) || this.shows(index, sample(point, { ...STILL, expansion: 1 }).color)) return true;
      const near = nudgesFor(this.view, point, this.readout).map((nudge) => sample(point, nudge).color);
      const known = [color, ...near].filter((each) => !each.some(Number.isNaN));
      const end = (pick: (...values: number[]) => number): Vec4 =>
        vec4((channel) => pick(...known.map((each) => each[channel])));
      return known.length > 0 && this.shows(index, end(Math.min), end(Math.max));
    };
  }

  /** The points that such a driver would not draw so, the wrong ones first. It stops at `most`. */
  misfits(deviations: readonly Deviation[], most: number = Number.POSITIVE_INFINITY): number[] {
    const fits = this.fitter(deviations);
    const misfits: number[] = [];
    for (const index of this.wrong) if (!fits(index) && misfits.push(index) >= most) return misfits;
    for (let index = 0; index < this.points.length && deviations.length > 0; index++)
      if (!this.#isWrong.has(index) && !fits(index) && misfits.push(index) >= most) break;
    return misfits;
  }

  /** Whether a deviation, on top of some others, would change any of these points. */
  isChangedBy(deviation: Deviation, others: readonly Deviation[], indices: readonly number[] = this.wrong): boolean {
    const [without, withIt] = [others, [...others, deviation]].map((some) => samplerOf(stagesOf(some), this.view));
    return indices.some((index) => {
      const [before, after] = [without, withIt].map((sample) => sample(this.points[index]).color);
      return this.isJudged(index) && before.some((value, channel) => Math.abs(value - after[channel]) > 1e-9);
    });
  }
}
