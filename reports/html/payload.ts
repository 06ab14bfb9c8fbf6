import type { PointDetail, RunResults } from "../../suite/results/results.js";

/** The element that carries the runs: JSON, gzipped, in base64, which no driver string can break out of. */
export const PAYLOAD_ID = "texproof-results";

const FEWEST_DIGITS = 4;
const DOUBLE_DIGITS = 17;

function roundPoint(point: PointDetail, digits: number): PointDetail {
  const round = (values: readonly number[]): number[] =>
    values.map((value) => (Number.isFinite(value) && !Number.isInteger(value) ? +value.toPrecision(digits) : value));
  const { expected, low, high, actual } = point;
  return {
    ...point,
    expected: round(expected),
    low: low && round(low),
    high: high && round(high),
    actual: round(actual),
  };
}

/** Where a channel lies against its bounds. After JSON, null stands for a number that was not finite. */
export function sideOfBounds(point: PointDetail, channel: number): "below" | "within" | "above" | "not finite" {
  const actual = point.actual[channel];
  if (!Number.isFinite(actual)) return "not finite";
  if (actual < (point.low?.[channel] ?? -Infinity)) return "below";
  return actual > (point.high?.[channel] ?? Infinity) ? "above" : "within";
}

/** Rounds to the fewest digits at which a value outside its bounds still reads as outside. */
export function shortenPoint(point: PointDetail): PointDetail {
  for (let digits = FEWEST_DIGITS; digits < DOUBLE_DIGITS; digits++) {
    const rounded = roundPoint(point, digits);
    if (point.actual.every((_, channel) => sideOfBounds(rounded, channel) === sideOfBounds(point, channel))) {
      return rounded;
    }
  }
  return point;
}

/** Probe values are nearly all of a report's size, and their last digits do not compress. */
export function shortenRun(run: RunResults): RunResults {
  const cases = run.cases.map((result) => {
    const { detail } = result;
    if (!detail?.probe) return result;
    return {
      ...result,
      detail: { ...detail, probe: { ...detail.probe, points: detail.probe.points.map(shortenPoint) } },
    };
  });
  return { ...run, cases };
}
