import { isDefined } from "../../oracle/bounds/allowed.js";
import { type Expectation, expectationsOf } from "../../oracle/state/machine.js";
import type { Case } from "../cases/family.js";
import { applyEdits, type Edit } from "../faults/fault.js";
import type { Bench } from "../faults/simulate.js";
import { leadingDefect } from "../judge/describe.js";
import { judge, type Ruling, type Standard, type Trial } from "../judge/judge.js";
import type { Observation } from "../observation.js";
import type { Verdict } from "../results/results.js";

/** What a case that failed or warned leaves for the diagnosis. Its steps are made again when they are needed. */
export interface Evidence {
  readonly testCase: Case;
  readonly observations: readonly Observation[];
  readonly verdict: Verdict;
  /** The first step with that verdict. */
  readonly step: number;
  /** Roughly what it takes to keep. */
  readonly bytes: number;
}

export function evidenceOf(testCase: Case, { observations }: Trial, ruling: Ruling): Evidence {
  const bytes = observations.reduce(
    (sum, { colors, state, words }) =>
      sum + 80 + 8 * (colors?.length ?? 0) + 80 * (state?.length ?? 0) + (words ? 80 : 0),
    0,
  );
  return { testCase, observations, verdict: ruling.verdict, step: leadingDefect(ruling)?.step ?? 0, bytes };
}

const COMMAND: Expectation = { kind: "command" };

/** Whether everything that the driver did in a case is what it should have done, had the steps been edited so. */
export function explains(standard: Standard, { plan }: Bench, evidence: Evidence, edits: readonly Edit[]): boolean {
  if (edits.length === 0 || edits[0].index > evidence.step) return false;
  const { steps, places } = applyEdits(plan.steps, edits);
  const all = expectationsOf(standard.capabilities.profile, steps);
  const expectations = places.map((place) => all[place] ?? COMMAND);
  // A hypothesis under which anything goes explains nothing.
  const atFault = expectations[evidence.step];
  if (atFault.kind === "probe" && !atFault.view.probe.points.some((point) => isDefined(atFault.view, point)))
    return false;
  const trial = {
    steps: places.map((place, index) => steps[place] ?? plan.steps[index]),
    expectations,
    observations: evidence.observations,
  };
  const { verdict } = judge(standard, trial, true);
  return verdict === "pass" || (verdict === "warn" && evidence.verdict === "fail");
}
