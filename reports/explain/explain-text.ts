import type { PrecisionPolicy } from "../../oracle/bounds/precision.js";
import type { Api } from "../../oracle/gl/apis.js";
import { type Profile, widestProfile } from "../../oracle/gl/profile.js";
import { applies, citation, RULES } from "../../oracle/rules/catalogue.js";
import { sectionOf } from "../../oracle/rules/sections.js";
import type { Expectation } from "../../oracle/state/machine.js";
import { isRefused } from "../../oracle/state/outcome.js";
import type { View } from "../../oracle/state/view.js";
import type { Step } from "../../oracle/steps.js";
import type { Case } from "../../suite/cases/family.js";
import { answersText, expectedErrorText } from "../../suite/judge/check-calls.js";
import type { Standard, Trial } from "../../suite/judge/judge.js";
import { lookupText, pointText, stateText, stepText } from "../../suite/judge/wording.js";
import { type Capabilities, idealCapabilities, readoutFor } from "../../suite/lowering/capabilities.js";
import type { ProbeDetail } from "../../suite/results/results.js";
import { planCase } from "../../suite/runner/attempt.js";
import { UserError } from "../../suite/user-error.js";
import { plainText } from "../plain-text.js";
import { type Choice, choosePoint, failedPoint } from "./choose-point.js";
import { workingOf } from "./working.js";

export interface ExplainOptions extends Partial<Choice> {
  readonly api: Api;
  readonly precision: PrecisionPolicy;
  /** The context of a run, in place of an ideal one with every extension. */
  readonly reported?: { readonly renderer: string; readonly capabilities: Capabilities };
  /** The draw that failed in that run. */
  readonly seen?: ProbeDetail;
}

function ruleLines(profile: Profile, { rules }: Case): string[] {
  return rules
    .filter((rule) => applies(rule, profile))
    .flatMap((rule) => [`  ${rule} (${citation(rule, profile)})`, `      ${RULES[rule].text}`]);
}

/** What a setter or getter must do. Nothing for a call that only prepares. */
function outcomeText(profile: Profile, step: Step, expectation: Expectation): string | undefined {
  if (expectation.kind !== "set" && expectation.kind !== "get") return undefined;
  if (step.op === "set" && step.role) return step.role === "quiet" ? "not judged" : undefined;
  const { errors } = expectation;
  const answer =
    step.op === "get" && expectation.kind === "get" && expectation.answers && !isRefused(errors)
      ? [`returns ${answersText(step.pname, expectation.answers)}`]
      : [];
  if (errors.codes.every((code) => code === "NO_ERROR")) return answer[0] ?? "no error";
  return [...answer, `${expectedErrorText(errors)} (${errors.rule}, ${citation(errors.rule, profile)})`].join("; ");
}

function callLines(profile: Profile, { steps, expectations }: Omit<Trial, "observations">): string[] {
  const width = `${steps.length}`.length;
  const seen = new Set<unknown>();
  let draws = 0;
  return steps.map((step, index) => {
    const expectation = expectations[index];
    let outcome = outcomeText(profile, step, expectation);
    if (expectation.kind === "probe") {
      const { incomplete, undefinedBecause } = expectation.view;
      outcome = `draw ${++draws}${undefinedBecause ? ", undefined" : incomplete ? ", incomplete" : ""}`;
    } else if (expectation.kind === "snapshot") {
      const except = expectation.touched.size > 0 ? `, but for ${[...expectation.touched].join(", ")}` : "";
      if (seen.has(expectation.holder)) outcome = `as at the last such query${except}`;
      seen.add(expectation.holder);
    }
    return `  ${`${index + 1}`.padStart(width)}  ${stepText(step)}${outcome ? `  → ${outcome}` : ""}`;
  });
}

function workingLines({ capabilities, precision }: Standard, views: readonly View[], choice: Choice): string[] {
  const view = views[choice.draw - 1];
  const { lookup, points } = view.probe;
  const point = points[choice.point - 1];
  const allowance = { ...precision.pass, readout: readoutFor(capabilities, lookup), lenient: false };
  const stages = workingOf(view, point, allowance).flatMap(({ name, section, lines }) => {
    const cited = section && sectionOf(capabilities.profile.api, section);
    return [`  ${name}${cited ? ` (${cited})` : ""}`, ...lines.map((line) => `      ${line}`)];
  });
  return [
    `Working for draw ${choice.draw} of ${views.length}, point ${choice.point} of ${points.length} (--draw and --point pick another)`,
    `  State: ${stateText(view)}`,
    `  Lookup: ${lookupText(lookup)} at ${pointText(lookup, point)}`,
    "",
    ...stages,
  ];
}

/** A case's rules and calls, and the oracle's working for one point. */
export function explainText(testCase: Case, options: ExplainOptions): string {
  const { api, precision, reported, seen } = options;
  const capabilities = reported?.capabilities ?? idealCapabilities(widestProfile(api));
  const { profile } = capabilities;
  const standard = { capabilities, precision };
  const plan = planCase(standard, testCase);
  if ("status" in plan) throw new UserError(`${testCase.id} cannot run on ${api.name}: ${plan.message}.`);
  const views = plan.expectations.flatMap((expectation) => (expectation.kind === "probe" ? [expectation.view] : []));
  const failed = seen && (options.draw ?? options.point) === undefined ? failedPoint(views, seen) : undefined;
  const choice = choosePoint(views, testCase.rules, failed ?? options);
  const context = reported
    ? `as ${reported.renderer} reported itself: ${profile.api.name} and its extensions`
    : "with every extension that texproof knows";
  const rules = ruleLines(profile, testCase);
  const parts = [
    [`${testCase.id} on ${api.name}, ${context}`],
    ...(rules.length > 0 ? [["Rules", ...rules]] : []),
    ["Calls", ...callLines(profile, plan)],
    ...(choice ? [workingLines(standard, views, choice)] : []),
    ...(failed ? [[`The driver gave (${failed.actual.join(", ")}).`]] : []),
  ];
  return plainText(parts.map((lines) => lines.join("\n")).join("\n\n"));
}
