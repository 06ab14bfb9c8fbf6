import type { RuleId } from "../../../oracle/rules/catalogue.js";
import type { Step } from "../../../oracle/steps.js";
import type { Moment } from "../timeline.js";

/** A way to get one kind of call wrong, as the calls that would make a right driver do the same. */
export interface Mistake {
  readonly text: string;
  readonly rule: RuleId;
  /** What takes the place of one step. Undefined where it stays. */
  rewrite(moment: Moment, earlier: readonly Moment[], later: readonly Moment[]): readonly Step[] | undefined;
}

function activeUnit(earlier: readonly Moment[]): number {
  return earlier.findLast(({ step }) => step.op === "activeTexture")?.unit ?? 0;
}

const isDefinition = (step: Step): step is Extract<Step, { op: "upload" }> =>
  step.op === "upload" && (step.via === undefined || step.via === "copy");

export const MISTAKES: readonly Mistake[] = [
  {
    text: "glBindSampler binds to the active unit, not to the unit that it is given",
    rule: "sampler.override",
    rewrite: ({ step }, earlier) =>
      step.op === "bindSampler" && step.unit !== activeUnit(earlier)
        ? [{ ...step, unit: activeUnit(earlier) }]
        : undefined,
  },
  {
    text: "glBindSampler binds to unit 0, whichever unit it is given",
    rule: "sampler.override",
    rewrite: ({ step }) => (step.op === "bindSampler" && step.unit > 0 ? [{ ...step, unit: 0 }] : undefined),
  },
  {
    text: "glPopAttrib does not restore the texture binding",
    rule: "order.attributes",
    rewrite: ({ step }, earlier) => {
      const last = earlier.findLast((each) => each.step.op === "bindTexture" || each.step.op === "pushAttrib")?.step;
      return step.op === "popAttrib" && last?.op === "bindTexture" ? [step, last] : undefined;
    },
  },
  {
    text: "glTexImage for level 0 discards the other levels",
    rule: "complete.mipmap",
    rewrite: ({ step, holders }, _, later) => {
      if (!isDefinition(step) || (step.level ?? 0) + (step.levels ?? 1) === 1) return undefined;
      const isDiscarded = later.some(
        (each) => each.holders[0] === holders[0] && isDefinition(each.step) && !each.step.level,
      );
      return isDiscarded ? (step.level ? [] : [{ ...step, levels: 1 }]) : undefined;
    },
  },
];

/** Undefined where the mistake would change none of the steps. */
export function mistakenSteps({ rewrite }: Mistake, moments: readonly Moment[]): Step[] | undefined {
  const rewritten = moments.map((moment, at) => rewrite(moment, moments.slice(0, at), moments.slice(at + 1)));
  return rewritten.some(Boolean) ? rewritten.flatMap((steps, at) => steps ?? [moments[at].step]) : undefined;
}
