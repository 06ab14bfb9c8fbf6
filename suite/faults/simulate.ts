import type { Case } from "../cases/family.js";
import { judge, type Standard, type Trial } from "../judge/judge.js";
import { referenceObservations } from "../observation.js";
import type { Verdict } from "../results/results.js";
import { planCase } from "../runner/attempt.js";
import { applyEdits, type Edit, type Fault, signatureOf } from "./fault.js";
import { type Trace, traceOf } from "./trace.js";

/** A case made ready for faults to be tried on it. */
export interface Bench {
  readonly testCase: Case;
  readonly plan: Omit<Trial, "observations">;
  readonly trace: Trace;
  /** By `signatureOf`. */
  readonly verdicts: Map<string, Verdict>;
}

/** Undefined for a case that cannot run there. */
export function benchFor(standard: Standard, testCase: Case): Bench | undefined {
  const plan = planCase(standard, testCase);
  return "status" in plan
    ? undefined
    : { testCase, plan, trace: traceOf(standard.capabilities.profile, plan.steps), verdicts: new Map() };
}

function verdictUnder(standard: Standard, { plan }: Bench, edits: readonly Edit[]): Verdict {
  const rewritten = applyEdits(plan.steps, edits);
  const observations = rewritten.select(referenceObservations(standard.capabilities.profile, rewritten.steps));
  return judge(standard, { ...plan, observations }, true).verdict;
}

/** The verdict that a case would give on an ideal GL with this one fault. Undefined when the fault does not touch it. */
export function simulate(standard: Standard, bench: Bench, fault: Fault): Verdict | undefined {
  const edits = fault.edits(bench.trace);
  if (edits.length === 0) return undefined;
  const signature = signatureOf(fault, edits);
  if (!bench.verdicts.has(signature)) bench.verdicts.set(signature, verdictUnder(standard, bench, edits));
  return bench.verdicts.get(signature);
}
