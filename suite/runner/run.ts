import type { Case } from "../cases/family.js";
import { faultNamed } from "../faults/catalogue.js";
import { readBaseline } from "../gate/baseline.js";
import { SKIPPED_BY_LIST } from "../gate/compare.js";
import { withFailOn } from "../gate/fail-on.js";
import { openGate } from "../gate/gate.js";
import { checkOrigin } from "../gate/origin.js";
import { readPatterns } from "../gate/patterns.js";
import { parseShard } from "../gate/shard.js";
import { isFailure, type RunResults } from "../results/results.js";
import { casesFor } from "../sampler/cases.js";
import { UserError } from "../user-error.js";
import { assembleResults } from "./assemble.js";
import type { Terms } from "./attempt.js";
import { findCauses } from "./causes-stage.js";
import { type Gaps, resolveGaps } from "./gaps.js";
import { inputsOf } from "./inputs.js";
import { Ledger } from "./ledger.js";
import { lostBy } from "./lost.js";
import { measurePrecision } from "./measure.js";
import { nameLastCalls } from "./name-last-calls.js";
import { openSession } from "./open-session.js";
import { stackOf } from "./own-error.js";
import { resolvePrecision } from "./precision-option.js";
import { runCases } from "./run-cases.js";
import type { RunOptions } from "./run-options.js";
import type { Session } from "./session.js";

export { DEFAULT_DIAGNOSE_SECONDS } from "./causes-stage.js";
export type { RunOptions };

/**
 * Runs the suite, or the cases that `given` makes for the target, and judges the results. Writes nothing.
 * The target is opened after the user's files have been read, so that a mistake in one shows at once.
 */
export async function judgeSession(
  opening: Session | ((gaps: Gaps) => Promise<Session>),
  options: RunOptions,
  given?: readonly Case[] | ((session: Session) => Case[]),
): Promise<RunResults> {
  const start = performance.now();
  const { level = "default" } = options;
  if (options.bail && options.failOn)
    throw new UserError("--bail cannot go with --fail-on: the impact of a failure is known only after the run.");
  const shard = options.shard === undefined ? undefined : parseShard(options.shard);
  const precision = resolvePrecision(options.precision);
  const gaps = resolveGaps(options.gaps ?? []);
  const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  const [skips, flakes] = [options.skips, options.flakes].map((path) => (path === undefined ? [] : readPatterns(path)));

  const session = typeof opening === "function" ? await opening(gaps) : opening;
  try {
    const { capabilities, api, target } = session;
    if (baseline) checkOrigin(baseline.origin, { api: api.name, target }, options.baseline as string);
    const terms: Terms = {
      capabilities,
      precision,
      gaps,
      fault: options.inject === undefined ? undefined : faultNamed(capabilities.profile, options.inject),
    };
    const selection = { filter: [options.filter ?? []].flat(), level, shard };
    const cases = (typeof given === "function" ? given(session) : given) ?? casesFor(session, selection);
    // A shard of a small selection may be empty, and `merge` still needs its results.
    if (cases.length === 0 && !shard) throw new UserError("No case is selected.");

    const ledger = new Ledger(cases.length);
    const listed = cases.filter(({ id }) => skips.some((pattern) => pattern.test(id)));
    for (const each of listed)
      ledger.record(each, {
        result: { id: each.id, status: "skip", message: SKIPPED_BY_LIST, seconds: 0, rules: each.rules },
      });
    const toRun = cases.filter(({ id }) => !ledger.results.has(id));
    const release = (): Promise<void> => session.close();
    const gate = await openGate({ api, baseline, flakes, options: { ...options, target }, release }, toRun);

    const internalErrors: string[] = [];
    async function stage<Result>(work: () => Promise<Result>, otherwise: Result): Promise<Result> {
      try {
        return await work();
      } catch (error) {
        if (!options.signal?.aborted) internalErrors.push(stackOf(error));
        return otherwise;
      }
    }
    const state = { session, terms, options, gate, ledger };
    const running = (): Promise<string | undefined> => runCases(state, toRun, cases.length);
    const stopped = await stage(running, "texproof went wrong");
    const incomplete = stopped && options.signal?.aborted ? "it was interrupted" : stopped;
    await stage(() => nameLastCalls(state, toRun), undefined);
    const wantsMeasure = session.driverTested && !incomplete && !given && options.filter === undefined;
    const measured = wantsMeasure ? await stage(() => measurePrecision(session, terms), undefined) : undefined;

    const results = ledger.sorted();
    const lost = baseline ? lostBy(session, baseline, cases, given ? undefined : selection) : [];
    const outcome = { ...gate.outcome(results), ...(lost.length > 0 && { lost }) };
    const newFailures = new Set(outcome.changes.flatMap(({ id, actual }) => (isFailure(actual) ? id : [])));
    const { evidence } = ledger;
    const findings = await stage(
      () => findCauses({ session, terms, options, cases, results, newFailures, evidence }),
      [],
    );
    const seconds = (performance.now() - start) / 1000;
    const inputs = inputsOf(options, baseline, skips, flakes);
    const found = {
      incomplete,
      internalErrors,
      inputs,
      shard,
      seconds,
      gate: outcome,
      findings,
      measured,
      cases: results,
    };
    return withFailOn(assembleResults(session, terms, options, found), options.failOn);
  } finally {
    await session.close();
  }
}

export function runSuite(options: RunOptions, given?: (session: Session) => Case[]): Promise<RunResults> {
  return judgeSession((gaps) => openSession(options, gaps), options, given);
}
