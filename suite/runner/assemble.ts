import { describeLowering } from "../lowering/capabilities.js";
import { packageVersion } from "../package-files.js";
import { type RunResults, SCHEMA_VERSION } from "../results/results.js";
import type { Terms } from "./attempt.js";
import { ruleInfos } from "./ledger.js";
import { targetOptionsOf } from "./open-session.js";
import { describePrecision } from "./precision-option.js";
import type { RunOptions } from "./run-options.js";
import type { Session } from "./session.js";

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

/** What the stages of a run found. */
type Found = Pick<RunResults, "incomplete" | "shard" | "seconds" | "gate" | "findings" | "measured" | "cases">;

export function assembleResults(session: Session, terms: Terms, options: RunOptions, found: Found): RunResults {
  const { incomplete, shard, seconds, gate, findings, measured, cases } = found;
  const cited = findings.map(({ rule }) => rule);
  return {
    schemaVersion: SCHEMA_VERSION,
    texproofVersion: packageVersion(),
    api: session.api.name,
    target: session.target,
    driver: session.driver,
    driverTested: session.driverTested,
    ...(incomplete && { incomplete }),
    level: options.level ?? "default",
    ...(shard && { shard }),
    ...(terms.fault && { injected: terms.fault.id }),
    lowering: describeLowering(terms.capabilities),
    precision: describePrecision(terms.precision),
    targetFlags: targetFlags(options, session),
    notes: session.notes,
    seconds,
    gate,
    findings,
    rules: ruleInfos(terms.capabilities.profile, cases, cited),
    ...(measured && { measured }),
    cases,
  };
}
