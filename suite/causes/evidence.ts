import type { PointVerdict } from "../../oracle/bounds/allowed.js";
import type { Case } from "../cases/family.js";
import type { Defect, Ruling, Trial } from "../judge/judge.js";
import type { Observation } from "../observation.js";
import type { Verdict } from "../results/results.js";
import { planCase, type Terms } from "../runner/attempt.js";

/** A draw's defect without its view, which holds the images. */
interface StoredDraw {
  readonly kind: "draw";
  readonly step: number;
  readonly verdict: "warn" | "fail";
  readonly points: readonly PointVerdict[];
}

/** What a case that failed or warned leaves for the search for causes. Its steps are made again when they are needed. */
export interface Evidence {
  readonly testCase: Case;
  readonly observations: readonly Observation[];
  readonly verdict: Verdict;
  readonly defects: readonly (Exclude<Defect, { kind: "probe" }> | StoredDraw)[];
  /** Roughly what it takes to keep. */
  readonly bytes: number;
}

export function evidenceOf(testCase: Case, { observations }: Trial, ruling: Ruling): Evidence {
  const bytes = observations.reduce(
    (sum, { colors, state, words }) =>
      sum + 80 + 10 * (colors?.length ?? 0) + 80 * (state?.length ?? 0) + (words ? 80 : 0),
    0,
  );
  const defects = ruling.defects.map((defect): Evidence["defects"][number] =>
    defect.kind === "probe"
      ? { kind: "draw", step: defect.step, verdict: defect.verdict, points: defect.points }
      : defect,
  );
  return { testCase, observations, verdict: ruling.verdict, defects, bytes };
}

/** The case as it was judged. */
export function recalled(terms: Terms, evidence: Evidence): { trial: Trial; ruling: Ruling } | undefined {
  const plan = planCase(terms, evidence.testCase);
  if ("status" in plan) return undefined;
  const defects = evidence.defects.flatMap((defect): Defect[] => {
    if (defect.kind !== "draw") return [defect];
    const expectation = plan.expectations[defect.step];
    return expectation.kind === "probe" ? [{ ...defect, kind: "probe", view: expectation.view }] : [];
  });
  return { trial: { ...plan, observations: evidence.observations }, ruling: { verdict: evidence.verdict, defects } };
}
