import { allowedRange, allows } from "../../oracle/bounds/allowed.js";
import { beforeReadout } from "../../oracle/bounds/color-error.js";
import type { Allowance, PrecisionPolicy, Readout } from "../../oracle/bounds/precision.js";
import type { Box } from "../../oracle/bounds/texel-range.js";
import { clamp, type Interval, range, vec4 } from "../../oracle/math.js";
import { golden } from "../../oracle/sampler/sample.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import { channelType } from "../../suite/lowering/geometry.js";

/** What a repro accepts as one pixel, as it is read back. Every colour that the judge would not fail is accepted. */
export interface PixelBounds {
  readonly hull: Box;
  /** A part of the hull that holds no allowed colour, and holds the one that the driver gave. */
  readonly hole?: Box;
}

/** Bounds are printed to four decimals. */
const STEPS = 1e4;
/** Above the judge's own room for a value that went through a float or two. */
const ROUNDING = 2e-5;
const HOLE_RADII = range(2, 11).map((power) => 2 ** -power);

const down = (value: number): number => Math.floor(value * STEPS) / STEPS;
const up = (value: number): number => Math.ceil(value * STEPS) / STEPS;

export function isInside({ low, high }: Box, color: readonly number[]): boolean {
  return color.every((value, channel) => low[channel] <= value && value <= high[channel]);
}

function boxOf(intervals: readonly Interval[]): Box {
  return { low: intervals.map(([low]) => low), high: intervals.map(([, high]) => high) };
}

/** The values read back that may stand for a result in an interval. */
function afterReadout(view: View, readout: Readout, channel: number, [low, high]: Interval): Interval {
  const type = channelType(view.probe, readout);
  if (type === "int" || type === "uint") return [Math.ceil(low - ROUNDING), Math.floor(high + ROUNDING)];
  const margin = (value: number): number => ROUNDING + Math.abs(value) * 2 ** -22;
  const [least, most] = [low - margin(low), high + margin(high)];
  if (type === "float") return [down(least), up(most)];
  const bytes = range(0, 255).filter((byte) => {
    const [from, to] = beforeReadout(view, readout, byte / 255, channel);
    return from <= most && least <= to;
  });
  return [down(Math.min(...bytes) / 255), up(Math.max(...bytes) / 255)];
}

function hullOf(view: View, point: Point, allowance: Allowance): Box {
  const { low, high } = allowedRange(view, point, allowance);
  const ideal = golden(view, point);
  return boxOf(
    range(0, 3).map((channel) => {
      const isOpen = Number.isNaN(ideal[channel]) || !(low[channel] <= high[channel]);
      const interval: Interval = isOpen ? [-Infinity, Infinity] : [low[channel], high[channel]];
      return afterReadout(view, allowance.readout, channel, interval);
    }),
  );
}

/**
 * The widest box round a wrong colour that is wrong throughout. A colour from a buffer of few bits stands for a box of
 * results, so the oracle proves a whole box wrong when it refuses its centre from such a buffer.
 */
function holeAround(view: View, point: Point, allowance: Allowance, wrong: readonly number[]): Box {
  const { readout } = allowance;
  const coarsened = (radius: number): Readout => {
    const colorBits = vec4((channel) => {
      const middle = readout.encoding === "unorm" ? 0.5 : wrong[channel];
      const ownError = beforeReadout(view, readout, middle, channel)[1] - middle;
      // A channel that the buffer lacks has no bound on its error, and so keeps its 0 bits.
      return clamp(Math.log2(1 + 1 / (radius + ownError + 2 / STEPS)), 0, 32);
    });
    return { ...readout, encoding: "unorm", colorBits };
  };
  const radius = HOLE_RADII.find((each) => !allows(view, point, wrong, { ...allowance, readout: coarsened(each) }));
  return boxOf(wrong.map((value) => (radius ? [down(value - radius), up(value + radius)] : [value, value])));
}

/** For a defined point. `wrong` is a colour that failed there, which the bounds then refuse. */
export function pixelBounds(
  view: View,
  point: Point,
  { precision, readout }: { precision: PrecisionPolicy; readout: Readout },
  wrong?: readonly number[],
): PixelBounds {
  // A warning is no violation, so the bounds are those of a failure.
  const allowance = { ...precision.warn, readout, lenient: true };
  const hull = hullOf(view, point, allowance);
  return wrong && isInside(hull, wrong) ? { hull, hole: holeAround(view, point, allowance, wrong) } : { hull };
}
