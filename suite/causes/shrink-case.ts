import type { Step } from "../../oracle/steps.js";
import type { Case } from "../cases/family.js";
import { leadingDefect } from "../judge/describe.js";
import { type Defect, verdictOf } from "../judge/judge.js";
import type { Attempt, Terms } from "../runner/attempt.js";
import type { Session } from "../runner/session.js";
import { fatalStart } from "./deaths.js";
import { type Experiment, Experiments, isDeath, UNLIMITED } from "./experiments.js";
import { shrinkSteps, symptomOf } from "./shrink.js";

/** Steps, and what came of them. */
export interface Shrunk {
  readonly steps: Step[];
  readonly attempt: Attempt;
}

function lastSymptom(experiment: Experiment): string | undefined {
  if (isDeath(experiment)) return experiment.result.status;
  const defect = experiment.ruling?.defects.find(({ step }) => step === experiment.steps.length - 1);
  return defect && symptomOf(defect);
}

/** The steps up to a defect: with one wrong point of a draw, then with all. */
function cutsAt(steps: readonly Step[], defect: Defect): Step[][] {
  const cut = steps.slice(0, defect.step + 1);
  if (defect.kind !== "probe") return [cut];
  const { probe } = defect.view;
  const wrong = defect.points.findIndex((point) => verdictOf(point) === defect.verdict);
  return [cut.with(-1, { ...probe, points: [probe.points[wrong]] }), cut];
}

async function shrunkFrom(lab: Experiments, whole: Experiment): Promise<Experiment | undefined> {
  const defect = whole.ruling && leadingDefect(whole.ruling);
  const symptom = defect ? symptomOf(defect) : whole.result.status;
  const shows = (experiment: Experiment | undefined): experiment is Experiment =>
    experiment !== undefined && lastSymptom(experiment) === symptom;
  const start = defect ? (await lab.all(cutsAt(whole.steps, defect))).find(shows) : await fatalStart(lab, whole.steps);
  if (!start) return undefined;
  const results = await shrinkSteps(lab, start, { shows, withPoints: true });
  const least = results[results.length - 1];
  // Another hang would cost a whole timeout.
  if (lab.isSpent || least.result.status === "timeout") return least;
  // Candidates share a context, so one of them may have failed only through what another left behind.
  for (const { steps } of new Set([least, results[results.length >> 1], start])) {
    const alone = await lab.alone(steps);
    if (shows(alone)) return alone;
  }
  return undefined;
}

/** The fewest and plainest steps that go wrong as the case does. Undefined if the case passes or is skipped. */
export async function shrink(
  session: Session,
  terms: Terms,
  testCase: Case,
  { seconds, signal }: { readonly seconds: number; readonly signal?: AbortSignal },
): Promise<Shrunk | undefined> {
  const [first, lab] = [Number.POSITIVE_INFINITY, seconds].map(
    (cap) => new Experiments(session, terms, { allowance: UNLIMITED, seconds: cap, signal }, testCase),
  );
  const whole = await first.one(testCase.steps());
  if (!whole || whole.result.status === "pass") return undefined;
  const least = (whole.ruling || isDeath(whole) ? await shrunkFrom(lab, whole) : undefined) ?? whole;
  return { steps: [...least.steps], attempt: least };
}
