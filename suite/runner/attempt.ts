import { citation, type RuleId } from "../../oracle/rules/catalogue.js";
import { type Expectation, expectationsOf } from "../../oracle/state/machine.js";
import { isRefused } from "../../oracle/state/outcome.js";
import type { Step } from "../../oracle/steps.js";
import type { Case } from "../cases/family.js";
import { type Fault, inject } from "../faults/fault.js";
import { callLines, caseDetail, describeDefect, leadingDefect } from "../judge/describe.js";
import { judge, type Ruling, type Standard, type Trial } from "../judge/judge.js";
import { route } from "../lowering/route.js";
import type { Observation } from "../observation.js";
import type { CaseDetail, CaseResult } from "../results/results.js";
import { DECLARED_GAP, type Gaps, gapFor, NO_GAPS } from "./gaps.js";
import type { Job, Outcome } from "./session.js";

/** What holds for every case of a run. */
export interface Terms extends Standard {
  readonly gaps?: Gaps;
  /** Put in front of the target. */
  readonly fault?: Fault;
}

/** One try at a case. */
export interface Attempt {
  readonly result: CaseResult;
  /** Absent when nothing came back to be judged. */
  readonly trial?: Trial;
  readonly ruling?: Ruling;
  /** Pictures and calls, made on demand. */
  detail?(): CaseDetail;
}

function blocked(terms: Terms, testCase: Case, reason: string, broken: boolean): CaseResult {
  const { id, rules, claim } = testCase;
  if (!claim || !broken || reason.startsWith(DECLARED_GAP))
    return { id, status: "skip", message: reason, seconds: 0, rules };
  const { profile } = terms.capabilities;
  const message = `The context claims ${profile.api.name}, but ${reason.replace(/^needs a way to draw that failed the self-check/, "drawing fails")}. See ${citation("api.functions", profile)}.`;
  return { id, status: "fail", message, seconds: 0, rules, rule: "api.functions" };
}

/** The verdict on what came back for a case. */
export function conclude(terms: Terms, testCase: Case, trial: Trial, seconds: number): Attempt {
  const { id, rules } = testCase;
  const ruling = judge(terms, trial);
  if (ruling.obstacle && ruling.verdict !== "fail") return { result: blocked(terms, testCase, ruling.obstacle, true) };
  const defect = leadingDefect(ruling);
  const account: { message: string; rule?: RuleId } = defect
    ? describeDefect(terms, trial, defect, rules)
    : { message: "" };
  return {
    result: {
      id,
      status: ruling.verdict,
      ...account,
      seconds,
      rules,
      ...(defect?.kind === "obstacle" && { obstacle: defect.reason }),
    },
    trial,
    ruling,
    detail: () => caseDetail(terms, trial, ruling),
  };
}

/** Whether the steps may change a default texture, which no case can delete. */
export function taintsContext(steps: readonly Step[], expectations: readonly Expectation[]): boolean {
  return expectations.some((expectation, index) => {
    if (expectation.kind === "set") return expectation.holder?.name === 0 && !isRefused(expectation.errors);
    return steps[index].op === "upload" && expectation.kind === "command" && expectation.holder?.name === 0;
  });
}

/** A case's steps for this target with their expectations, or its result if it cannot run there. */
export function planCase(terms: Terms, testCase: Case): Omit<Trial, "observations"> | CaseResult {
  const steps = route(terms.capabilities, testCase.steps());
  if (!Array.isArray(steps)) return blocked(terms, testCase, steps.reason, steps.broken ?? false);
  const expectations = expectationsOf(terms.capabilities.profile, steps);
  const gap = gapFor(terms.gaps ?? NO_GAPS, testCase, expectations);
  return gap ? blocked(terms, testCase, gap, false) : { steps, expectations };
}

/** The job that tries a case. There is none for a case that cannot run, which is reported at once. */
export function jobFor(terms: Terms, testCase: Case, report: (attempt: Attempt) => void): Job | undefined {
  const plan = planCase(terms, testCase);
  if ("status" in plan) {
    report({ result: plan });
    return undefined;
  }
  const { profile } = terms.capabilities;
  const injected = terms.fault && inject(terms.fault, profile, plan.steps);
  const steps = injected?.steps ?? plan.steps;
  const done = (outcome: Outcome): void => {
    if ("observations" in outcome) {
      const observations: readonly Observation[] = injected?.select(outcome.observations) ?? outcome.observations;
      report(conclude(terms, testCase, { ...plan, observations }, outcome.seconds));
      return;
    }
    const { kind, detail, output } = outcome.loss;
    const lastWords = output ? ` Its last output: ${output.trim().split("\n").at(-1)?.slice(0, 300)}` : "";
    const message = `The driver ${kind === "crash" ? "crashed" : "hung"}: ${detail}.${lastWords}`;
    const result: CaseResult = {
      id: testCase.id,
      status: kind,
      message,
      seconds: 0,
      rules: testCase.rules,
      rule: testCase.rules[0],
      termination: { cause: detail },
    };
    report({ result, detail: () => ({ calls: callLines(plan.steps), ...(output && { driverOutput: output }) }) });
  };
  return { steps, taints: taintsContext(steps, injected ? expectationsOf(profile, steps) : plan.expectations), done };
}
