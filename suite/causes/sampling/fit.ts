import { range } from "../../../oracle/math.js";
import type { Deviation } from "../model/deviation.js";
import type { Draw } from "../model/draw.js";
import { type Account, evenSample } from "../model/driver-model.js";
import { REGIONS, type Region } from "../model/regions.js";
import { deviationsFor } from "../model/vocabulary.js";

/** A draw, with what the known causes leave open in it. */
export interface Measurement {
  readonly draw: Draw;
  readonly account: Account;
}

/** A single point may lie where a driver's rounding and the model's part ways. */
const REFUTING_POINTS = 2;
const MOST_FIRST_HALVES = 3;
const SCOUTS = 2;
const [LEAST_ROUGH_POINTS, ROUGH_SHARE] = [8, 0.75];

/** The open points that lean on the fewest stages. */
export function firstOpen({ draw, account }: Measurement): { region: Region; points: number[] } {
  const regions = account.open.map((index) => draw.regionAt(index));
  const region = REGIONS.find((each) => regions.includes(each)) ?? "inside";
  return { region, points: account.open.filter((_, at) => regions[at] === region) };
}

const settled = new WeakMap<Measurement, number[]>();

/** The points that are as the known causes have them. */
function settledPoints(measurement: Measurement): number[] {
  const { draw, account } = measurement;
  const fits = draw.fitter(account.deviations);
  const points =
    settled.get(measurement) ?? range(0, draw.points.length - 1).filter((index) => draw.isJudged(index) && fits(index));
  settled.set(measurement, points);
  return points;
}

/** Whether a deviation would show at points where the driver shows nothing new. */
export function isRefuted(measurement: Measurement, ...deviations: Deviation[]): boolean {
  const fits = measurement.draw.fitter([...measurement.account.deviations, ...deviations]);
  let misfits = 0;
  // Where another bug spoils points, it also puts some right by chance.
  const least = REFUTING_POINTS + Math.floor(measurement.account.open.length / 16);
  return settledPoints(measurement).some((index) => !fits(index) && ++misfits >= least);
}

export function explainedCount({ draw, account }: Measurement, deviation: Deviation, points = account.open): number {
  return points.length === 0 ? 0 : points.filter(draw.fitter([...account.deviations, deviation])).length;
}

function unknownDeviations({ draw, account }: Measurement): Deviation[] {
  const known = new Set(account.deviations.map(({ text }) => text));
  return deviationsFor(draw.view).filter(({ text }) => !known.has(text));
}

function completing(
  measurement: Measurement,
  vocabulary: readonly Deviation[],
  first: readonly Deviation[],
): Deviation[] {
  const { draw, account } = measurement;
  const { points } = firstOpen(measurement);
  const fitsSoFar = draw.fitter([...account.deviations, ...first]);
  const ordered = points.toSorted((one, other) => Number(fitsSoFar(one)) - Number(fitsSoFar(other)));
  const scouts = evenSample(
    ordered.filter((index) => !fitsSoFar(index)),
    SCOUTS,
  );
  return vocabulary.filter((deviation) => {
    const all = [...account.deviations, ...first, deviation];
    return draw.isNear(all, scouts) && ordered.every(draw.fitter(all)) && !isRefuted(measurement, ...first, deviation);
  });
}

/** The deviations that explain the first open points, and spoil no others. With `inPairs`, also those that do with a second. */
export function fitting(measurement: Measurement, inPairs = true): Deviation[] {
  const vocabulary = unknownDeviations(measurement);
  const alone = completing(measurement, vocabulary, []);
  if (alone.length > 0 || !inPairs) return alone;
  const sample = evenSample(firstOpen(measurement).points, 5);
  return vocabulary
    .filter((deviation) => measurement.draw.isNear([...measurement.account.deviations, deviation], sample))
    .map((deviation) => ({ deviation, count: explainedCount(measurement, deviation, sample) }))
    .filter(({ deviation, count }) => count >= 2 && !isRefuted(measurement, deviation))
    .sort((one, other) => other.count - one.count)
    .slice(0, MOST_FIRST_HALVES)
    .map(({ deviation }) => deviation)
    .filter((deviation) => completing(measurement, vocabulary, [deviation]).length > 0);
}

/** For a driver whose other errors no model has: the deviations that explain nearly all of many points. */
export function roughlyFitting(measurement: Measurement): Deviation[] {
  const { draw, account } = measurement;
  const points = evenSample(firstOpen(measurement).points, 24);
  if (points.length < LEAST_ROUGH_POINTS) return [];
  return unknownDeviations(measurement).filter(
    (deviation) =>
      draw.isNear([...account.deviations, deviation], evenSample(points, 3)) &&
      explainedCount(measurement, deviation, points) >= ROUGH_SHARE * points.length &&
      !isRefuted(measurement, deviation),
  );
}
