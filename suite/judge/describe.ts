import { allowedRange, unadvisedRule } from "../../oracle/bounds/allowed.js";
import { valueRange } from "../../oracle/gl/formats.js";
import { applies, citation, type RuleId } from "../../oracle/rules/catalogue.js";
import { golden } from "../../oracle/sampler/sample.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import { readoutFor } from "../lowering/capabilities.js";
import type { CaseDetail, CheckDetail, ProbeDetail } from "../results/results.js";
import { answersText, expectedErrorText, wordsText } from "./check-calls.js";
import { colorAt, type Defect, judgePoints, type Ruling, type Standard, type Trial, verdictOf } from "./judge.js";
import { apparentSource, expectedSource, rulesInPlay } from "./provenance.js";
import { errorText, lookupText, pointText, stateText, stepText, tupleText } from "./wording.js";

/** Points in a row of a probe's picture. */
export const IMAGE_WIDTH = 8;
const MOST_CALLS = 80;
const MOST_CHECKS = 24;

/** The values that a probe's picture shows as black and as white. */
export function displayRange(view: View): readonly [number, number] {
  if (view.probe.lookup.fn === "size" || view.stencil) return [0, 255];
  return view.compares || view.incomplete ? [0, 1] : valueRange(view.format);
}

export function leadingDefect({ verdict, defects }: Ruling): Defect | undefined {
  return defects.find((defect) => defect.verdict === verdict);
}

function failureRule(view: View, point: Point, rules: readonly RuleId[]): RuleId {
  const own = rules.filter((rule) => applies(rule, view.profile));
  const inPlay = rulesInPlay(view, point);
  return inPlay.find((rule) => own.includes(rule)) ?? own[0] ?? inPlay[0];
}

function describeProbe(
  standard: Standard,
  trial: Trial,
  defect: Extract<Defect, { kind: "probe" }>,
  rules: readonly RuleId[],
): { text: string; rule: RuleId } {
  const { view, points, verdict } = defect;
  const wrong = points.flatMap((point, index) => (verdictOf(point) === verdict ? [index] : []));
  // Among warnings, one that no precision would explain tells the most.
  const shown = wrong.find((index) => points[index] !== "coarse") ?? wrong[0];
  const point = view.probe.points[shown];
  const actual = colorAt(trial.observations[defect.step].colors as ArrayLike<number>, shown);
  const apparent =
    verdict === "fail" ? apparentSource(view, actual, readoutFor(standard.capabilities, view.probe.lookup)) : undefined;
  const isCoarse = points[shown] === "coarse";
  const what =
    verdict === "fail"
      ? "are wrong"
      : isCoarse
        ? "are right only at a coarse precision"
        : "go against a recommendation";
  const draws = trial.steps.filter((step) => step.op === "probe").length;
  const which =
    draws > 1
      ? ` in draw ${trial.steps.slice(0, defect.step + 1).filter((step) => step.op === "probe").length} of ${draws}`
      : "";
  const text = [
    `${wrong.length} of ${points.length} points ${what}${which}.`,
    `State: ${stateText(view)}.`,
    `With ${lookupText(view.probe.lookup)} at ${pointText(view.probe.lookup, point)},`,
    `expected ${tupleText(golden(view, point))} [${expectedSource(view, point)}]`,
    `but got ${tupleText(actual)}${apparent ? ` [${apparent}]` : ""}.`,
  ].join(" ");
  return {
    text,
    rule: verdict === "fail" ? failureRule(view, point, rules) : isCoarse ? "filter.precision" : unadvisedRule(view),
  };
}

/** What went wrong, in words, and the rule that it breaks. `rules` are the case's. */
export function describeDefect(
  standard: Standard,
  trial: Trial,
  defect: Defect,
  rules: readonly RuleId[],
): { message: string; rule: RuleId } {
  const cite = ({ text, rule }: { text: string; rule: RuleId }): { message: string; rule: RuleId } => ({
    message: `${text} See ${citation(rule, standard.capabilities.profile)}.`,
    rule,
  });
  if (defect.kind === "probe") return cite(describeProbe(standard, trial, defect, rules));
  const step = trial.steps[defect.step];
  if (defect.kind === "obstacle")
    return cite({ text: `${stepText(step)} could not be made: ${defect.reason}.`, rule: "api.functions" });
  const { verb, actual, expected, remark, rule } = defect.mismatch;
  const setter =
    step.op === "get"
      ? trial.steps.slice(0, defect.step).findLast((earlier) => earlier.op === "set" && earlier.role !== "quiet")
      : undefined;
  const after = setter && verb === "returned" ? `After ${stepText(setter)}, ` : "";
  // A wrong value shows in a query, but what it breaks is the rule that the case is about.
  const cited =
    rule === "query.value" ? (rules.find((own) => applies(own, standard.capabilities.profile)) ?? rule) : rule;
  return cite({
    text: `${after}${stepText(trial.steps[defect.blamed])} ${verb} ${actual}; expected ${expected}.${remark ? ` ${remark}` : ""}`,
    rule: cited,
  });
}

function probeDetail(standard: Standard, view: View, colors: ArrayLike<number>): ProbeDetail {
  const allowance = {
    ...standard.precision.pass,
    readout: readoutFor(standard.capabilities, view.probe.lookup),
    lenient: false,
  };
  const rounded = (values: readonly number[]): number[] =>
    values.map((value) => (Number.isInteger(value) ? value : Number(value.toPrecision(4))));
  const points = judgePoints(standard, view, colors).map((verdict, index) => {
    const point = view.probe.points[index];
    const bounds = verdict === "undefined" ? undefined : allowedRange(view, point, allowance);
    return {
      at: pointText(view.probe.lookup, point),
      expected: rounded(golden(view, point)),
      ...(bounds && { low: rounded(bounds.low), high: rounded(bounds.high) }),
      actual: rounded(colorAt(colors, index)),
      verdict: verdictOf(verdict),
    };
  });
  return {
    width: Math.min(points.length, IMAGE_WIDTH * (points.length > 96 ? 2 : 1)),
    range: displayRange(view),
    points,
  };
}

/** Every wrong call, and the first right ones, in the order of the calls. */
function checkDetails({ steps, expectations, observations }: Trial, { defects }: Ruling): CheckDetail[] {
  const wrong = defects.flatMap((defect) => (defect.kind === "call" ? [defect] : [])).slice(0, MOST_CHECKS);
  const rows = new Map<number, CheckDetail>(
    wrong.map(({ step, blamed, verdict, mismatch: { verb, expected, actual } }) => [
      step,
      { call: stepText(steps[blamed]), expected, actual: blamed === step ? actual : `${verb} ${actual}`, verdict },
    ]),
  );
  const lastListed = wrong.length < MOST_CHECKS ? steps.length : wrong[0].step;
  for (const [index, step] of steps.slice(0, lastListed).entries()) {
    const [expectation, { errors, words }] = [expectations[index], observations[index]];
    if (rows.size >= MOST_CHECKS || rows.has(index) || defects.some((defect) => defect.step === index)) continue;
    if (step.op === "set" && !step.role && expectation.kind === "set" && errors) {
      rows.set(index, {
        call: stepText(step),
        expected: expectedErrorText(expectation.errors),
        actual: errorText(errors),
        verdict: "pass",
      });
    } else if (step.op === "get" && expectation.kind === "get" && expectation.answers && words) {
      rows.set(index, {
        call: stepText(step),
        expected: answersText(step.pname, expectation.answers),
        actual: wordsText(step.pname, words),
        verdict: "pass",
      });
    }
  }
  return [...rows].sort(([a], [b]) => a - b).map(([, row]) => row);
}

/** The calls up to one step, with a long run-up cut short. */
export function callLines(steps: Trial["steps"], last: number = steps.length - 1): string[] {
  const lines = steps.slice(0, last + 1).map(stepText);
  if (lines.length <= MOST_CALLS) return lines;
  return [
    ...lines.slice(0, MOST_CALLS / 2),
    `(${lines.length - MOST_CALLS} more calls)`,
    ...lines.slice(-MOST_CALLS / 2),
  ];
}

export function caseDetail(standard: Standard, trial: Trial, ruling: Ruling): CaseDetail {
  const defect = leadingDefect(ruling);
  const shown = defect ? defect.step : trial.steps.findLastIndex((step) => step.op === "probe");
  const [expectation, colors] = [trial.expectations[shown], trial.observations[shown]?.colors];
  const probe = expectation?.kind === "probe" && colors ? probeDetail(standard, expectation.view, colors) : undefined;
  const checks = checkDetails(trial, ruling);
  return { calls: callLines(trial.steps, defect?.step), ...(probe && { probe }), ...(checks.length > 0 && { checks }) };
}
