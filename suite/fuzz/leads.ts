import type { Profile } from "../../oracle/gl/profile.js";
import type { ParameterHolder } from "../../oracle/state/objects.js";
import type { Point, Step } from "../../oracle/steps.js";
import type { Attempt } from "../runner/attempt.js";
import { lossOf, symptomOf } from "./attempts.js";
import { circumstancesOf } from "./circumstances.js";
import { type Finding, triggered } from "./known.js";
import type { Goal } from "./shrink.js";

/** A failure that no known finding accounts for, as steps that end with it. */
export interface Lead {
  readonly steps: readonly Step[];
  readonly goal: Goal;
  /** With all points of the last probe, in case the wrong one is wrong only beside the others. */
  readonly whole?: readonly Step[];
}

export function goalFor(symptom: string): Goal {
  return { symptom, atEnd: true };
}

/**
 * Goes through all that went wrong in a sequence. `findings` is read anew for each lead, so one that the caller has
 * added in the meantime counts.
 */
export function* leadsIn(
  profile: Profile,
  findings: readonly Finding[],
  sequence: readonly Step[],
  attempt: Attempt,
): Generator<Lead> {
  const { trial, ruling } = attempt;
  if (ruling?.verdict !== "fail" && !lossOf(attempt)) return;
  const steps = trial?.steps ?? sequence;
  const all = circumstancesOf(profile, steps);
  const isKnown = (symptom: string, index: number, point?: Point): boolean =>
    triggered(
      findings.filter((finding) => finding.symptom === symptom),
      all[index],
      point,
    ) !== undefined;

  if (!trial || !ruling) {
    const symptom = attempt.result.status;
    const pointsOf = (step: Step): readonly (Point | undefined)[] => (step.op === "probe" ? step.points : [undefined]);
    if (!steps.some((step, index) => pointsOf(step).some((point) => isKnown(symptom, index, point))))
      yield { steps, goal: goalFor(symptom) };
    return;
  }

  // After a wrong call the driver's object may differ from the oracle's, so nothing more is concluded from it.
  const doubtful = new Set<ParameterHolder>();
  for (const defect of ruling.defects) {
    const { holders } = all[defect.step];
    if (defect.verdict !== "fail" || holders.some((holder) => doubtful.has(holder))) continue;
    const symptom = symptomOf(trial, defect);
    const [before, step] = [steps.slice(0, defect.step), steps[defect.step]];
    if (defect.kind === "probe") {
      const { probe } = defect.view;
      const point = probe.points.find(
        (each, index) => defect.points[index] === "fail" && !isKnown(symptom, defect.step, each),
      );
      if (point)
        yield { steps: [...before, { ...probe, points: [point] }], goal: goalFor(symptom), whole: [...before, probe] };
      continue;
    }
    if (!isKnown(symptom, defect.step)) yield { steps: [...before, step], goal: goalFor(symptom) };
    // A command that failed may have left anything behind.
    if (!("on" in step)) return;
    for (const holder of holders) doubtful.add(holder);
  }
}
