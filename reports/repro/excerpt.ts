import { isDefined } from "../../oracle/bounds/allowed.js";
import type { Point, ProbeStep, Step } from "../../oracle/steps.js";
import { leadingDefect } from "../../suite/judge/describe.js";
import { type Ruling, type Trial, verdictOf } from "../../suite/judge/judge.js";

const MOST_POINTS = 4;
const MOST_CHECKS = 8;

function spread(points: readonly Point[]): Point[] {
  const stride = Math.ceil(points.length / MOST_POINTS);
  return points.filter((_, index) => index % stride === 0);
}

/** The start of a case that does not fail: up to its first warning, or else its first draw, or else a few checks. */
export function excerpt({ steps, expectations }: Trial, ruling: Ruling): Step[] {
  const upToDraw = (index: number, points: readonly Point[]): Step[] => [
    ...steps.slice(0, index).filter((step) => step.op !== "probe"),
    { ...(steps[index] as ProbeStep), points: spread(points) },
  ];
  const warning = leadingDefect(ruling);
  if (warning?.kind === "probe") {
    const warned = warning.view.probe.points.filter((_, index) => verdictOf(warning.points[index]) === "warn");
    return upToDraw(warning.step, warned);
  }
  if (warning) return steps.slice(0, warning.step + 1).filter((step) => step.op !== "probe" && step.op !== "snapshot");

  for (const [index, expectation] of expectations.entries()) {
    if (expectation.kind !== "probe") continue;
    const defined = expectation.view.probe.points.filter((point) => isDefined(expectation.view, point));
    if (defined.length > 0) return upToDraw(index, defined);
  }
  const placesOf = (fits: (step: Step) => boolean): number[] => [...steps.keys()].filter((at) => fits(steps[at]));
  const checks = placesOf((step) => step.op === "get" || (step.op === "set" && !step.role));
  // Two snapshots make one comparison, of every parameter.
  const snapshots = placesOf((step) => step.op === "snapshot");
  return steps.slice(0, Math.min(checks[MOST_CHECKS - 1] ?? Infinity, snapshots[1] ?? Infinity) + 1);
}
