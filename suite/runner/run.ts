import { availableParallelism } from "node:os";
import type { Precision } from "../../oracle/bounds/precision.js";
import type { Case, Level } from "../cases/family.js";
import { allCases } from "../cases/index.js";
import type { Gap } from "../config.js";
import type { Evidence } from "../diagnosis/evidence.js";
import { diagnose } from "../diagnosis/findings.js";
import { faultNamed } from "../faults/catalogue.js";
import { type Baseline, readBaseline } from "../gate/baseline.js";
import { changeOf, gateOutcome, SKIPPED_BY_LIST } from "../gate/compare.js";
import { readPatterns } from "../gate/patterns.js";
import { parseShard } from "../gate/shard.js";
import { describeLowering } from "../lowering/capabilities.js";
import { packageVersion } from "../package-files.js";
import { type CaseResult, type RunResults, SCHEMA_VERSION } from "../results/results.js";
import { UserError } from "../user-error.js";
import { jobFor, type Terms } from "./attempt.js";
import { type Gaps, resolveGaps } from "./gaps.js";
import { Ledger, ruleInfos } from "./ledger.js";
import { measurePrecision } from "./measure.js";
import { openSession, type SessionOptions, targetOptionsOf } from "./open-session.js";
import { describePrecision, resolvePrecision } from "./precision-option.js";
import { selectCases } from "./select.js";
import type { Session } from "./session.js";

/** Each option is the flag of `texproof run` of the same name. */
export interface RunOptions extends SessionOptions {
  readonly filter?: string | readonly string[];
  readonly level?: Level;
  /** `I/N`, from 1. */
  readonly shard?: string;
  readonly jobs?: number;
  readonly precision?: string | Precision;
  readonly inject?: string;
  /** Paths of a baseline, and of lists of regular expressions. */
  readonly baseline?: string;
  readonly skips?: string;
  readonly flakes?: string;
  readonly bail?: boolean;
  readonly gaps?: readonly Gap[];
  /** Seconds to spend on finding causes. When given, failures that the baseline expects are looked into as well. */
  readonly diagnose?: number;
  readonly onProgress?: (done: number, total: number, failures: number) => void;
}

export const DEFAULT_DIAGNOSE_SECONDS = 10;
const MOST_DEFAULT_JOBS = 8;
/** A process takes about as long to start as this many cases to run. */
const CASES_FOR_A_JOB = 40;

const MOST_THIRD_TRIES = 20;

function jobCount({ jobs }: RunOptions, { target }: Session, cases: number): number {
  // A remote host serves one connection at a time, and a browser has processes of its own.
  const usual = ["tcp", "chromium", "firefox"].includes(target)
    ? 1
    : Math.min(availableParallelism(), MOST_DEFAULT_JOBS);
  return Math.max(1, Math.min(jobs ?? usual, Math.ceil(cases / (jobs ? 1 : CASES_FOR_A_JOB))));
}

/** The flags that give the same verdicts again. */
function targetFlags(options: RunOptions, { target, api }: Session): string[] {
  const { precision, inject } = options;
  const bits = typeof precision === "object" ? `${precision.subtexelBits},${precision.lodBits}` : precision;
  const flags = Object.entries({ target, api: api.name, ...targetOptionsOf(options), precision: bits, inject });
  return flags.flatMap(([name, given]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return [given ?? []].flat().flatMap((value) => (value.startsWith("-") ? [`${flag}=${value}`] : [flag, value]));
  });
}

function diedOnRerun(result: CaseResult | undefined): boolean {
  return result?.flaky === "fail" && (result.status === "crash" || result.status === "timeout");
}

interface Course {
  readonly session: Session;
  readonly terms: Terms;
  readonly options: RunOptions;
  readonly baseline?: Baseline;
  readonly flakes: readonly RegExp[];
  readonly ledger: Ledger;
}

/** Runs the cases, and those with unexpected results once more in a new process. Gives the reason for stopping early. */
async function runCases(
  { session, terms, options, baseline, flakes, ledger }: Course,
  cases: readonly Case[],
  total: number,
): Promise<string | undefined> {
  const isAborted = (): boolean => options.signal?.aborted === true;
  const changes = (some: readonly Case[]): readonly { id: string }[] =>
    gateOutcome(
      some.map(({ id }) => ledger.results.get(id) as CaseResult),
      { baseline, flakes, isKnownId: () => true },
    ).changes;
  const pass = (
    some: readonly Case[],
    seen: (testCase: Case, result: CaseResult) => void,
    stopped: () => boolean,
  ): Promise<string | undefined> => {
    const job = (index: number): ReturnType<typeof jobFor> =>
      jobFor(terms, some[index], (attempt) => {
        ledger.record(some[index], attempt);
        seen(some[index], attempt.result);
        options.onProgress?.(ledger.results.size, total, ledger.failures);
      });
    return session.execute({ count: some.length, job, stopped }, jobCount(options, session, some.length));
  };

  for (let left = cases; left.length > 0; left = left.filter(({ id }) => !ledger.results.has(id))) {
    const unexpected: Case[] = [];
    const note = (testCase: Case, result: CaseResult): void =>
      void (changeOf(result, baseline) && unexpected.push(testCase));
    let stopReason = await pass(left, note, () => isAborted() || (options.bail === true && unexpected.length > 0));
    // The reference and a skip would say the same again.
    const again = session.driverTested ? unexpected.filter(({ id }) => ledger.results.get(id)?.status !== "skip") : [];
    if (again.length > 0 && !stopReason && !isAborted()) {
      await session.close();
      stopReason = await pass(again, () => {}, isAborted);
    }
    // A case that dies only now may be the victim of one before it, which corrupted the driver's memory.
    for (const testCase of again.filter(({ id }) => diedOnRerun(ledger.results.get(id))).slice(0, MOST_THIRD_TRIES)) {
      if (stopReason || isAborted()) break;
      await session.close();
      stopReason = await pass([testCase], () => {}, isAborted);
    }
    if (isAborted()) return "it was interrupted";
    if (stopReason) return stopReason;
    const [first] = options.bail ? changes(unexpected) : [];
    if (first && ledger.results.size < total) return `--bail stopped it at ${first.id}`;
  }
  return undefined;
}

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
      selectCases(api, { filter: [options.filter ?? []].flat(), level, shard });
    // A shard of a small selection may be empty, and `merge` still needs its results.
    if (cases.length === 0 && !shard) throw new UserError("No case is selected.");

    const ledger = new Ledger(cases.length);
    const listed = cases.filter(({ id }) => skips.some((pattern) => pattern.test(id)));
    for (const each of listed)
      ledger.record(each, {
        result: { id: each.id, status: "skip", message: SKIPPED_BY_LIST, seconds: 0, rules: each.rules },
      });
    const toRun = cases.filter(({ id }) => !ledger.results.has(id));
    const incomplete = await runCases({ session, terms, options, baseline, flakes, ledger }, toRun, cases.length);
    const wantsMeasure = session.driverTested && !incomplete && !given && options.filter === undefined;
    const measured = wantsMeasure ? await measurePrecision(session, terms) : undefined;
    await session.close();

    const results = ledger.sorted();
    const passed = cases.filter(({ id }) => ledger.results.get(id)?.status === "pass");
    const knownIds = baseline && new Set([...allCases(api), ...cases].map(({ id }) => id));
    const gate = gateOutcome(results, {
      baseline,
      baselinePath: options.baseline,
      flakes,
      isKnownId: (id) => knownIds?.has(id) ?? true,
    });
    // A run with no new failure spends nothing on causes, unless it is told how long to.
    const news = new Set(gate.changes.filter(({ actual }) => actual === "fail").map(({ id }) => id));
    const isWanted = ([id, { verdict }]: [string, Evidence]): boolean =>
      options.diagnose !== undefined || news.has(id) || (news.size > 0 && verdict === "warn");
    const budget = { seconds: options.diagnose ?? DEFAULT_DIAGNOSE_SECONDS, signal: options.signal };
    const findings = await diagnose(
      terms,
      { results, evidence: new Map([...ledger.evidence].filter(isWanted)), passed },
      budget,
    );
    return {
      schemaVersion: SCHEMA_VERSION,
      texproofVersion: packageVersion(),
      api: api.name,
      target: session.target,
      driver: session.driver,
      driverTested: session.driverTested,
      ...(incomplete && { incomplete }),
      level,
      ...(shard && { shard }),
      ...(terms.fault && { injected: terms.fault.id }),
      lowering: describeLowering(capabilities),
      precision: describePrecision(precision),
      targetFlags: targetFlags(options, session),
      notes: session.notes,
      seconds: (performance.now() - start) / 1000,
      gate,
      findings,
      rules: ruleInfos(
        capabilities.profile,
        results,
        findings.map(({ rule }) => rule),
      ),
      ...(measured && { measured }),
      cases: results,
    };
  } finally {
    await session.close();
  }
}

export function runSuite(options: RunOptions, given?: (session: Session) => Case[]): Promise<RunResults> {
  return judgeSession((gaps) => openSession(options, gaps), options, given);
}
