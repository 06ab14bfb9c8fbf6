import { thisBuild } from "../build-id.js";
import { describeLowering } from "../lowering/capabilities.js";
import { packageVersion } from "../package-files.js";
import { type RunResults, SCHEMA_VERSION } from "../results/results.js";
import type { Terms } from "./attempt.js";
import { gapAdvice } from "./gaps-shown.js";
import { ruleInfos } from "./ledger.js";
import { describePrecision } from "./precision-option.js";
import { recordOf, targetFlags } from "./record.js";
import type { RunOptions } from "./run-options.js";
import type { Session } from "./session.js";

/** What the stages of a run found. */
type Found = Pick<
  RunResults,
  "incomplete" | "shard" | "seconds" | "gate" | "findings" | "measured" | "cases" | "internalErrors" | "inputs"
>;

export function assembleResults(session: Session, terms: Terms, options: RunOptions, found: Found): RunResults {
  const { incomplete, internalErrors, inputs, shard, seconds, gate, findings, measured, cases } = found;
  const cited = findings.map(({ rule }) => rule);
  const isFirstLook = gate.baseline === undefined && gate.changes.length > 0 && !terms.fault;
  return {
    schemaVersion: SCHEMA_VERSION,
    texproofVersion: packageVersion(),
    texproofBuild: thisBuild(),
    api: session.api.name,
    reportedApi: terms.capabilities.profile.api.name,
    target: session.target,
    driver: session.driver,
    driverTested: session.driverTested,
    ...(incomplete && { incomplete }),
    ...(internalErrors?.length && { internalErrors }),
    level: options.level ?? "default",
    inputs,
    ...(shard && { shard }),
    ...(terms.fault && { injected: terms.fault.id }),
    lowering: describeLowering(terms.capabilities),
    precision: describePrecision(terms.precision),
    targetFlags: targetFlags(options, session),
    record: recordOf(options, session),
    notes: [...session.notes, ...(isFirstLook ? gapAdvice(cases, options.gaps ?? []) : [])],
    seconds,
    gate,
    findings,
    rules: ruleInfos(terms.capabilities.profile, cases, cited),
    ...(measured && { measured }),
    cases,
  };
}
