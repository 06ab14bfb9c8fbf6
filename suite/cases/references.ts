import type { Profile } from "../../oracle/gl/profile.js";
import { golden } from "../../oracle/sampler/sample.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import type { Point, ProbeStep, Step } from "../../oracle/steps.js";
import { cycle } from "./family.js";

/** Far beyond the rounding of a 16-bit depth. */
const NEAR = 1 / 128;

/** Exactly 0 and 1 can be met, and passed to show the clamp. Any other depth is approached from either side. */
function referenceNear(depth: number, turn: number): number {
  if (depth === 0 || depth === 1) return depth + (2 * depth - 1) * cycle([0, 0.5, -NEAR], turn);
  return depth + cycle([NEAR, -NEAR], turn);
}

/**
 * Puts every other reference of a shadow probe next to the depth that it will meet after `before`. A comparison tells
 * one bit, and only there does that bit show a small error.
 */
export function withCloseReferences(profile: Profile, before: readonly Step[], probe: ProbeStep): ProbeStep {
  if (probe.sampler !== "shadow") return probe;
  const last = expectationsOf(profile, [...before, probe]).at(-1);
  if (last?.kind !== "probe" || last.view.incomplete) return probe;
  const uncompared = { ...last.view, compares: false };
  const points = probe.points.map((point, index): Point => {
    // Two in four, since other aims of a point alternate.
    if (index % 4 === 0 || index % 4 === 3) return point;
    const [depth] = golden(uncompared, point, [0, 0, 0, 0]);
    const reference = referenceNear(depth, Math.floor(index / 4) + Math.floor(index / 2));
    return Number.isNaN(depth) ? point : { ...point, ref: Math.fround(reference * (point.q ?? 1)) };
  });
  return { ...probe, points };
}
