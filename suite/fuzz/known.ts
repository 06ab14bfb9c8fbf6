import type { Profile } from "../../oracle/gl/profile.js";
import type { Point, Step } from "../../oracle/steps.js";
import { legalSteps } from "../case-files/legality.js";
import type { Status } from "../results/results.js";
import { type Circumstances, circumstancesOf } from "./circumstances.js";
import { pointTraits, type Trait } from "./traits.js";

/** One way in which the target goes wrong, as the least steps that show it. */
export interface Finding {
  readonly id: string;
  readonly path: string;
  readonly status: Status;
  readonly message: string;
  readonly symptom: string;
  /** The traits of its last step. A step that has them all is expected to go wrong in the same way. */
  readonly trigger: readonly Trait[];
  /** The sequence that first showed it. Absent for a finding of an earlier run. */
  readonly sequence?: number;
}

export function triggerOf(profile: Profile, steps: readonly Step[]): Trait[] {
  const { traits, view } = circumstancesOf(profile, steps)[steps.length - 1];
  // Of several points, nothing says which is the wrong one.
  const ofPoint = view?.probe.points.length === 1 ? pointTraits(view, view.probe.points[0]) : [];
  return [...new Set([...traits, ...ofPoint])].sort();
}

/** The first finding whose trigger a step has, or one point of a probe. */
export function triggered(
  findings: readonly Finding[],
  { traits, view }: Circumstances,
  point?: Point,
): Finding | undefined {
  let ofPoint: readonly Trait[] | undefined;
  const holds = (trait: Trait): boolean => {
    if (traits.has(trait)) return true;
    ofPoint ??= view && point ? pointTraits(view, point) : [];
    return ofPoint.includes(trait);
  };
  return findings.find(({ trigger }) => trigger.every(holds));
}

/** Without the calls and points that would only show a known finding again, and might spoil the rest. */
export function steerClear(profile: Profile, findings: readonly Finding[], steps: readonly Step[]): Step[] {
  const kept: (Step | undefined)[] = [...steps];
  let isChanged = false;
  for (const [index, circumstances] of (findings.length > 0 ? circumstancesOf(profile, steps) : []).entries()) {
    const step = steps[index];
    if (step.op === "probe") {
      const points = step.points.filter((point) => !triggered(findings, circumstances, point));
      kept[index] = points.length > 0 ? { ...step, points } : undefined;
    } else if (triggered(findings, circumstances)) {
      kept[index] = undefined;
      // What a getter shows may be the setter's fault, and then the draws after it would be wrong too.
      if (circumstances.setter !== undefined) kept[circumstances.setter] = undefined;
      isChanged = true;
    }
  }
  const rest = kept.filter((step) => step !== undefined);
  // Without a call the steps after it meet other state.
  return isChanged ? steerClear(profile, findings, legalSteps(profile, rest)) : rest;
}
