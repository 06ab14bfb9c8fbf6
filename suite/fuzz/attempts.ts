import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Step } from "../../oracle/steps.js";
import type { Case } from "../cases/family.js";
import type { Defect, Trial } from "../judge/judge.js";
import { type Attempt, jobFor, type Terms } from "../runner/attempt.js";
import type { Session } from "../runner/session.js";

/** The target that lists of steps are tried on, and the case that they pass for. */
export interface Bench {
  readonly session: Session;
  readonly terms: Terms;
  readonly id: string;
  readonly rules: readonly RuleId[];
  readonly claim?: boolean;
}

export interface Batch {
  /** Undefined for a list that was not reached. */
  readonly attempts: readonly (Attempt | undefined)[];
  /** Why the driver made it stop early. */
  readonly stopReason?: string;
}

/** Tries all lists in one go, since round trips are most of the cost. */
export async function attemptAll(
  { session, terms, id, rules, claim }: Bench,
  lists: readonly (readonly Step[])[],
  stopped: (attempts: Batch["attempts"]) => boolean,
): Promise<Batch> {
  const attempts: (Attempt | undefined)[] = lists.map(() => undefined);
  const stopReason = await session.execute({
    count: lists.length,
    job: (index) => {
      const testCase: Case = { id, rules, claim, level: "quick", steps: () => [...lists[index]] };
      return jobFor(terms, testCase, (attempt) => {
        attempts[index] = attempt;
      });
    },
    stopped: () => stopped(attempts),
  });
  return { attempts, stopReason };
}

/** The kind of a defect, in terms that do not change when the steps round it are dropped or simplified. */
export function symptomOf({ steps }: Trial, defect: Defect): string {
  const start = `${defect.verdict}: ${steps[defect.step].op}`;
  if (defect.kind === "obstacle") return `${start} could not be made`;
  if (defect.kind === "probe") return `${start} of ${defect.view.incomplete ? "an incomplete" : "a complete"} texture`;
  const { verb, actual, expected } = defect.mismatch;
  if (verb === "raised") return `${start} raised ${actual}, not ${expected}`;
  return `${start} ${verb === "returned" ? "returned a wrong value" : "shows a change"}`;
}

/** The symptom of a case after which there is nothing to judge. */
export function lossOf({ result, ruling }: Attempt): string | undefined {
  return ruling || result.status === "skip" ? undefined : result.status;
}
