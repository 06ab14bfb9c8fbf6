import type { Case } from "../cases/family.js";
import { allCases } from "../cases/index.js";
import { faultNamed } from "../faults/catalogue.js";
import { readBaseline } from "../gate/baseline.js";
import { gateOutcome, SKIPPED_BY_LIST } from "../gate/compare.js";
import { readPatterns } from "../gate/patterns.js";
import { parseShard } from "../gate/shard.js";
import { isFailure, type RunResults } from "../results/results.js";
import { casesFor } from "../sampler/cases.js";
import { UserError } from "../user-error.js";
import { assembleResults } from "./assemble.js";
import type { Terms } from "./attempt.js";
import { findCauses } from "./causes-stage.js";
import { type Gaps, resolveGaps } from "./gaps.js";
import { Ledger } from "./ledger.js";
import { measurePrecision } from "./measure.js";
import { nameLastCalls } from "./name-last-calls.js";
import { openSession } from "./open-session.js";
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
  const shard = options.shard === undefined ? undefined : parseShard(options.shard);
  const precision = resolvePrecision(options.precision);
  const gaps = resolveGaps(options.gaps ?? []);
  const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline);
  const [skips, flakes] = [options.skips, options.flakes].map((path) => (path === undefined ? [] : readPatterns(path)));

  const session = typeof opening === "function" ? await opening(gaps) : opening;
  try {
    const { capabilities, api } = session;
    const terms: Terms = {
      capabilities,
      precision,
      gaps,
      fault: options.inject === undefined ? undefined : faultNamed(capabilities.profile, options.inject),
    };
    const cases =
      (typeof given === "function" ? given(session) : given) ??
      casesFor(session, { filter: [options.filter ?? []].flat(), level, shard });
    // A shard of a small selection may be empty, and `merge` still needs its results.
    if (cases.length === 0 && !shard) throw new UserError("No case is selected.");

    const ledger = new Ledger(cases.length);
    const listed = cases.filter(({ id }) => skips.some((pattern) => pattern.test(id)));
    for (const each of listed)
      ledger.record(each, {
        result: { id: each.id, status: "skip", message: SKIPPED_BY_LIST, seconds: 0, rules: each.rules },
      });
    const toRun = cases.filter(({ id }) => !ledger.results.has(id));
    const state = { session, terms, options, baseline, flakes, ledger };
    const incomplete = await runCases(state, toRun, cases.length);
    await nameLastCalls(state, toRun);
    const wantsMeasure = session.driverTested && !incomplete && !given && options.filter === undefined;
    const measured = wantsMeasure ? await measurePrecision(session, terms) : undefined;

    const results = ledger.sorted();
    const knownIds = baseline && new Set([...allCases(api), ...cases].map(({ id }) => id));
    const gate = gateOutcome(results, {
      baseline,
      baselinePath: options.baseline,
      flakes,
      isKnownId: (id) => knownIds?.has(id) ?? true,
    });
    const newFailures = new Set(gate.changes.flatMap(({ id, actual }) => (isFailure(actual) ? id : [])));
    const { evidence } = ledger;
    const findings = await findCauses({ session, terms, options, cases, results, newFailures, evidence });
    const seconds = (performance.now() - start) / 1000;
    const found = { incomplete, shard, seconds, gate, findings, measured, cases: results };
    return assembleResults(session, terms, options, found);
  } finally {
    await session.close();
  }
}

export function runSuite(options: RunOptions, given?: (session: Session) => Case[]): Promise<RunResults> {
  return judgeSession((gaps) => openSession(options, gaps), options, given);
}
