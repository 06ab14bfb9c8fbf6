import type { Api } from "../../oracle/gl/apis.js";
import type { Step } from "../../oracle/steps.js";
import { caseFileText } from "../../suite/case-files/write.js";
import type { Case } from "../../suite/cases/family.js";
import { shrink } from "../../suite/causes/shrink-case.js";
import { type Attempt, jobFor, planCase, type Terms } from "../../suite/runner/attempt.js";
import type { Session } from "../../suite/runner/session.js";
import { UserError } from "../../suite/user-error.js";
import { cProgram } from "./c-program.js";
import { excerpt } from "./excerpt.js";
import { headerLines, type Subject } from "./header.js";
import { htmlPage } from "./html-page.js";
import { type Evidence, scriptOf } from "./script.js";

export const REPRO_FORMATS = ["c", "html", "json"] as const;
export type ReproFormat = (typeof REPRO_FORMATS)[number];

/** A case cut down to what shows its result. */
export interface Reduced extends Omit<Subject, "reach"> {
  readonly evidence: Evidence;
}

/** A bare sampling function has no GL calls to make. */
export function formatsFor({ family }: Api, target: string | undefined): readonly ReproFormat[] {
  return target === "sampler" ? ["json"] : [family === "webgl" ? "html" : "c", "json"];
}

async function tryCase(session: Session, terms: Terms, testCase: Case): Promise<Attempt> {
  let attempt: Attempt | undefined;
  const report = (made: Attempt): void => {
    attempt = made;
  };
  const stopReason = await session.execute({ count: 1, job: () => jobFor(terms, testCase, report) });
  if (!attempt) throw new UserError(`${testCase.id} did not run: ${stopReason ?? "the target gave no answer"}.`);
  if (attempt.result.status === "skip")
    throw new UserError(`${testCase.id} is skipped on this target: ${attempt.result.message}.`);
  return attempt;
}

/** Shrinks a case that fails, crashes or hangs on the target, and cuts any other short. */
export async function reduce(
  session: Session,
  terms: Terms,
  testCase: Case,
  budget: { seconds: number; signal?: AbortSignal },
): Promise<Reduced> {
  const withSteps = (steps: readonly Step[]): Case => ({ ...testCase, steps: () => [...steps] });
  const reduced = (steps: readonly Step[], { result, trial }: Attempt): Reduced => {
    const evidence = trial ?? planCase(terms, withSteps(steps));
    if ("status" in evidence) throw new UserError(`${testCase.id} fails before it makes a call. ${result.message}`);
    return { session, terms, result, evidence };
  };

  const whole = await tryCase(session, terms, testCase).finally(() => budget.signal?.throwIfAborted());
  if (whole.trial && whole.ruling && whole.ruling.verdict !== "fail") {
    const steps = excerpt(whole.trial, whole.ruling);
    const short = await tryCase(session, terms, withSteps(steps));
    return short.result.status === whole.result.status ? reduced(steps, short) : reduced(whole.trial.steps, whole);
  }
  // A failure that does not come again is still written down, whole.
  const shrunk = (await shrink(session, terms, testCase, budget)) ?? { steps: testCase.steps(), attempt: whole };
  return reduced(shrunk.steps, shrunk.attempt);
}

export function reproText(reduced: Reduced & Subject, format: ReproFormat, fileName: string): string {
  const { session, terms, result, evidence } = reduced;
  if (format === "c") return cProgram(reduced, scriptOf(terms, evidence), fileName);
  if (format === "html") return htmlPage(reduced, scriptOf(terms, evidence));
  // The oracle judges a case file by its own steps, so a fault's calls in it would be no failure.
  const fault = terms.fault && `Run it with --inject ${terms.fault.id}.`;
  const header = headerLines({ ...reduced, terms: { ...terms, fault: undefined } });
  const note = [fault ?? "", ...header].join(" ").replace(/ +/g, " ").trim();
  return caseFileText({ id: result.id, rules: result.rules, api: session.api.name, note, steps: evidence.steps });
}
