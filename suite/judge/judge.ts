import { type PointVerdict, pointJudge } from "../../oracle/bounds/allowed.js";
import type { PrecisionPolicy } from "../../oracle/bounds/precision.js";
import { GL } from "../../oracle/gl/enums.js";
import type { Expectation } from "../../oracle/state/machine.js";
import type { ParameterHolder } from "../../oracle/state/objects.js";
import { type ErrorOutcome, isRefused } from "../../oracle/state/outcome.js";
import type { View } from "../../oracle/state/view.js";
import type { Step } from "../../oracle/steps.js";
import { type Capabilities, readoutFor } from "../lowering/capabilities.js";
import type { Observation, Words } from "../observation.js";
import type { Verdict } from "../results/results.js";
import { checkErrors, checkSnapshot, checkWords, type Mismatch } from "./check-calls.js";

/** What a case is judged by. */
export interface Standard {
  readonly capabilities: Capabilities;
  readonly precision: PrecisionPolicy;
}

/** A case's steps with what should have come of each, and what did. */
export interface Trial {
  readonly steps: readonly Step[];
  readonly expectations: readonly Expectation[];
  readonly observations: readonly Observation[];
}

/** One step that went wrong. */
export type Defect = { readonly step: number; readonly verdict: "warn" | "fail" } & (
  | {
      readonly kind: "call";
      readonly mismatch: Mismatch /** The step to name, which for a snapshot is the last setter. */;
      readonly blamed: number;
    }
  | { readonly kind: "probe"; readonly view: View; readonly points: readonly PointVerdict[] }
  | { readonly kind: "obstacle"; readonly reason: string }
);

export interface Ruling {
  readonly verdict: Verdict;
  readonly defects: readonly Defect[];
  /** Why the case could not go on, when that is no fault of a texture parameter. Steps from there on are not judged. */
  readonly obstacle?: string;
}

const NO_ERROR: ErrorOutcome = { codes: ["NO_ERROR"], elsewhere: {}, rule: "api.functions" };

export function colorAt(colors: ArrayLike<number>, index: number): number[] {
  return [colors[4 * index], colors[4 * index + 1], colors[4 * index + 2], colors[4 * index + 3]];
}

export function verdictOf(point: PointVerdict): Verdict | "undefined" {
  return point === "coarse" || point === "unadvised" ? "warn" : point;
}

/** With `hasty`, the points after the first failure are left out. */
export function judgePoints(
  { capabilities, precision }: Standard,
  view: View,
  colors: ArrayLike<number>,
  hasty = false,
): PointVerdict[] {
  const judge = pointJudge(view, precision, readoutFor(capabilities, view.probe.lookup));
  const verdicts: PointVerdict[] = [];
  for (const [index, point] of view.probe.points.entries()) {
    verdicts.push(judge(point, colorAt(colors, index)));
    if (hasty && verdicts[index] === "fail") break;
  }
  return verdicts;
}

/** With `hasty`, judging stops at the first failure. */
export function judge(standard: Standard, { steps, expectations, observations }: Trial, hasty = false): Ruling {
  const defects: Defect[] = [];
  const snapshots = new Map<ParameterHolder | undefined, readonly Words[]>();
  let lastAction = 0;
  let obstacle: string | undefined;
  const addCall = (step: number, mismatch: Mismatch | undefined, blamed = step): void => {
    if (mismatch) defects.push({ kind: "call", step, verdict: mismatch.verdict, mismatch, blamed });
  };
  for (let index = 0; index < steps.length && !(hasty && defects.at(-1)?.verdict === "fail"); index++) {
    const [step, expectation, observation] = [steps[index], expectations[index], observations[index]];
    if (step.op === "set" && step.role === "quiet") continue;
    const isOurs = expectation.kind === "set" || expectation.kind === "get";
    if (observation.obstacle && isOurs) {
      defects.push({ kind: "obstacle", step: index, verdict: "fail", reason: observation.obstacle });
    } else if (step.op === "snapshot" && expectation.kind === "snapshot") {
      const [before, after] = [snapshots.get(expectation.holder), observation.state];
      const last = expectations[lastAction];
      const wasRefused = last.kind === "set" && isRefused(last.errors);
      if (before && after)
        addCall(
          index,
          checkSnapshot(standard.capabilities.profile, step, expectation, { before, after, wasRefused }),
          lastAction,
        );
      if (after) snapshots.set(expectation.holder, after);
    } else if (observation.obstacle || observation.errors?.includes(GL.OUT_OF_MEMORY)) {
      obstacle = observation.obstacle ?? "GL ran out of memory";
      break;
    } else {
      const wrongError = checkErrors(isOurs ? expectation.errors : NO_ERROR, observation);
      addCall(index, wrongError);
      if (step.op === "get" && expectation.kind === "get" && wrongError?.verdict !== "fail")
        addCall(index, checkWords(step, expectation, observation));
      if (expectation.kind === "probe" && observation.colors && !wrongError) {
        const points = judgePoints(standard, expectation.view, observation.colors, hasty);
        const verdict = points.includes("fail")
          ? "fail"
          : points.some((point) => verdictOf(point) === "warn")
            ? "warn"
            : undefined;
        if (verdict) defects.push({ kind: "probe", step: index, verdict, view: expectation.view, points });
      }
    }
    if (step.op !== "get" && step.op !== "snapshot") lastAction = index;
  }
  const verdict = defects.some((defect) => defect.verdict === "fail") ? "fail" : defects.length > 0 ? "warn" : "pass";
  return { verdict, defects, obstacle };
}
