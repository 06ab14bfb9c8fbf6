import { citation, type RuleId } from "../../oracle/rules/catalogue.js";
import { type Expectation, expectationsOf } from "../../oracle/state/machine.js";
import { isRefused } from "../../oracle/state/outcome.js";
import type { Step } from "../../oracle/steps.js";
import type { Case } from "../cases/family.js";
import { type Fault, inject } from "../faults/fault.js";
import { callLines, caseDetail, describeDefect, leadingDefect } from "../judge/describe.js";
import { judge, type Ruling, type Standard, type Trial } from "../judge/judge.js";
import { failureSignature } from "../judge/signature.js";
import { lackBehind, obstacleKind } from "../lowering/read-reply.js";
import { type Blocked, ownLack, route } from "../lowering/route.js";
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

function blocked(terms: Terms, testCase: Case, { reason, broken, lacks }: Blocked): CaseResult {
  const { id, rules, claim } = testCase;
  if (reason.startsWith(DECLARED_GAP)) return { id, status: "skip", message: reason, seconds: 0, rules };
  if (!claim || !broken) return { id, status: "skip", message: reason, seconds: 0, rules, ...(lacks && { lacks }) };
  const { profile } = terms.capabilities;
  const message = `The context claims ${profile.api.name}, but ${reason.replace(/^needs a way to draw that failed the self-check/, "drawing fails")}. See ${citation("api.functions", profile)}.`;
  return { id, status: "fail", message, seconds: 0, rules, rule: "api.functions", ...(lacks && { lacks }) };
}

/** For the result of a case that did not pass. */
function lackShown({ capabilities }: Terms, { id }: Case): Pick<CaseResult, "lacks"> {
  const lack = ownLack(capabilities, id);
  return lack ? { lacks: lack.name } : {};
}

/** The verdict on what came back for a case. */
export function conclude(terms: Terms, testCase: Case, trial: Trial, seconds: number): Attempt {
  const { id, rules } = testCase;
  const ruling = judge(terms, trial);
  const defect = leadingDefect(ruling);
  const hindrance = defect?.kind === "obstacle" ? defect.reason : ruling.obstacle;
  const obstacle = hindrance && obstacleKind(hindrance);
  if (ruling.obstacle && ruling.verdict !== "fail") {
    const lacks = lackShown(terms, testCase).lacks ?? lackBehind(ruling.obstacle);
    return { result: { ...blocked(terms, testCase, { reason: ruling.obstacle, broken: true, lacks }), obstacle } };
  }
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
      ...(obstacle && { obstacle }),
      ...(ruling.verdict === "fail" && lackShown(terms, testCase)),
      ...(ruling.verdict === "fail" && { signature: failureSignature(trial, ruling) }),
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
  const steps = route(terms.capabilities, testCase.steps(), testCase);
  if (!Array.isArray(steps)) return blocked(terms, testCase, steps);
  const expectations = expectationsOf(terms.capabilities.profile, steps);
  const gap = gapFor(terms.gaps ?? NO_GAPS, testCase, expectations);
  return gap ? blocked(terms, testCase, { reason: gap }) : { steps, expectations };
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
      ...lackShown(terms, testCase),
    };
    report({ result, detail: () => ({ calls: callLines(plan.steps), ...(output && { driverOutput: output }) }) });
  };
  return { steps, taints: taintsContext(steps, injected ? expectationsOf(profile, steps) : plan.expectations), done };
}
