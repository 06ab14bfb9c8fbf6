import { setImmediate as nextTurn } from "node:timers/promises";
import { range } from "../../oracle/math.js";
import type { Step } from "../../oracle/steps.js";
import type { Attempt, Terms } from "../runner/attempt.js";
import type { Session } from "../runner/session.js";
import { attemptAll, type Bench } from "./attempts.js";
import { recallFindings, storeFinding } from "./finding-files.js";
import { type Finding, steerClear, triggerOf } from "./known.js";
import { type Lead, leadsIn } from "./leads.js";
import { sequenceOf } from "./sequence.js";
import { confirmed, shrinkSteps } from "./shrink.js";

/** The run ends at whichever of `seconds` and `count` comes first. */
export interface FuzzPlan {
  readonly seed: number;
  readonly seconds?: number;
  readonly count?: number;
  /** An existing folder: case files are written to it, and those in it are known findings. */
  readonly folder: string;
  readonly signal?: AbortSignal;
  readonly onFinding?: (finding: Finding) => void;
  readonly onProgress?: (outcome: FuzzOutcome) => void;
}

export interface FuzzOutcome {
  /** Sequences that were judged, and their steps and points. */
  sequences: number;
  steps: number;
  points: number;
  /** Sequences that the target could not run, and why for the first of them. */
  skipped: number;
  skipReason?: string;
  /** Those of earlier runs first. */
  readonly findings: Finding[];
  /** Case files in the folder that this target does not fail. */
  readonly gone: readonly string[];
  /** Sequences with a failure that did not happen again, or not in a new process. */
  readonly unrepeatable: Set<number>;
  /** Sequences with a failure that there was no time left to shrink. */
  readonly unexamined: Set<number>;
  /** Why it stopped early. */
  incomplete?: string;
  seconds: number;
}

/** Sequences tried at once. A fixed number, so that what is known at each sequence does not depend on timing. */
const ROUND = 8;
const SHRINK_SECONDS = 30;
/** How long the last shrink may go on after the time is up. */
const GRACE_SECONDS = 10;

function tally(outcome: FuzzOutcome, steps: readonly Step[], { result }: Attempt): void {
  if (result.status === "skip") {
    outcome.skipped++;
    outcome.skipReason ??= result.message;
    return;
  }
  outcome.sequences++;
  outcome.steps += steps.length;
  for (const step of steps) if (step.op === "probe") outcome.points += step.points.length;
}

async function examine(
  bench: Bench,
  plan: FuzzPlan,
  outcome: FuzzOutcome,
  lead: Lead,
  sequence: number,
): Promise<void> {
  const { seed, folder, signal } = plan;
  const { symptom } = lead.goal;
  const seconds = Math.min(SHRINK_SECONDS, Math.max(0, (plan.seconds ?? Infinity) - outcome.seconds) + GRACE_SECONDS);
  const from = (steps: readonly Step[]): ReturnType<typeof shrinkSteps> =>
    shrinkSteps(bench, steps, { seconds, signal }, lead.goal);
  const shrunk = (await from(lead.steps)) ?? (lead.whole && (await from(lead.whole)));
  const isNew = (steps: readonly Step[]): boolean => {
    const traits = triggerOf(bench.session.capabilities.profile, steps);
    return !outcome.findings.some(
      (known) => known.symptom === symptom && known.trigger.every((trait) => traits.includes(trait)),
    );
  };
  // Simplified, it may turn out to be a known finding after all.
  if (shrunk && !isNew(shrunk.results[shrunk.results.length - 1].steps)) return;
  const least = shrunk && (await confirmed(bench, shrunk, signal));
  if (!least) {
    (signal?.aborted ? outcome.unexamined : outcome.unrepeatable).add(sequence);
    return;
  }
  const finding = storeFinding(bench, folder, least, { symptom, seed, sequence });
  outcome.findings.push(finding);
  plan.onFinding?.(finding);
}

/** Runs random sequences on a target, and writes a case file for each new way in which it fails. */
export async function fuzz(session: Session, terms: Terms, plan: FuzzPlan): Promise<FuzzOutcome> {
  const start = performance.now();
  const { seed, seconds = Infinity, count = Infinity, signal } = plan;
  const { capabilities } = session;
  const { profile } = capabilities;
  const bench: Bench = { session, terms, id: "fuzz", rules: [] };
  const elapsed = (): number => (performance.now() - start) / 1000;
  const isAborted = (): boolean => signal?.aborted === true;
  const isOver = (): boolean => isAborted() || elapsed() >= seconds;

  const { known: findings, gone } = await recallFindings(bench, plan.folder, signal);
  const counts = { sequences: 0, steps: 0, points: 0, skipped: 0, seconds: 0 };
  const outcome: FuzzOutcome = { ...counts, findings, gone, unrepeatable: new Set(), unexamined: new Set() };
  // However short the time, the first round is run and its first failure shrunk.
  for (let first = 0; first < count && !outcome.incomplete && !(first === 0 ? isAborted() : isOver()); first += ROUND) {
    const lists = range(first, Math.min(first + ROUND, count) - 1).map((index) =>
      steerClear(profile, findings, sequenceOf(capabilities, seed, index)),
    );
    const { attempts, stopReason } = await attemptAll(bench, lists, first === 0 ? isAborted : isOver);
    outcome.incomplete = stopReason;
    for (const [at, attempt] of attempts.entries()) {
      if (!attempt) continue;
      tally(outcome, lists[at], attempt);
      for (const lead of leadsIn(profile, findings, lists[at], attempt)) {
        outcome.seconds = elapsed();
        const hasNews = findings.some(({ sequence }) => sequence !== undefined);
        if (isAborted() || (hasNews && isOver())) outcome.unexamined.add(first + at);
        else await examine(bench, plan, outcome, lead, first + at);
      }
    }
    outcome.seconds = elapsed();
    plan.onProgress?.(outcome);
    // The reference answers without a pause, in which a signal could arrive.
    await nextTurn();
  }
  if (isAborted()) outcome.incomplete = "it was interrupted";
  return outcome;
}

/** As for a run: 1 for a new finding, 2 when nothing could be judged or the run was cut short. */
export function fuzzExitCode({ findings, sequences, incomplete }: FuzzOutcome): 0 | 1 | 2 {
  if (findings.some(({ sequence }) => sequence !== undefined)) return 1;
  return sequences === 0 || incomplete ? 2 : 0;
}
