import { quoted } from "../files/file-error.js";
import type { Impact } from "../results/finding.js";
import { byId, compareFindings, worseStatus } from "../results/order.js";
import type { Finding, RunResults } from "../results/results.js";
import { UserError } from "../user-error.js";
import { withFailOn } from "./fail-on.js";

/** What shards must share for their union to be one run. */
const COMMON: Readonly<Record<string, (run: RunResults) => string>> = {
  drivers: ({ driver }) => `${driver.renderer}; ${driver.version}; ${driver.vendor}`,
  targets: (run) => run.target,
  APIs: (run) => run.api,
  levels: (run) => run.level,
  precisions: (run) => run.precision,
  "injected faults": (run) => run.injected ?? "none",
  "texproof versions": (run) => [run.texproofVersion, run.texproofBuild ?? []].flat().join("+"),
  filters: (run) => run.inputs?.filters.join(" ") || "none",
  baselines: (run) => run.inputs?.baseline ?? "none",
  "skip lists": (run) => run.inputs?.skips ?? "none",
  "flake lists": (run) => run.inputs?.flakes ?? "none",
  gaps: (run) => run.inputs?.gaps ?? "none",
  "values of --fail-on": (run) => run.gate.failOn ?? "none",
};

/** Joins the shards of one run, given in any order. `names` says where each came from, for messages. */
export function mergeResults(runs: readonly RunResults[], names: readonly string[] = [], failOn?: Impact): RunResults {
  if (runs.length === 0) throw new UserError("There are no results to merge.");
  const nameOf = (index: number): string => names[index] ?? `input ${index + 1}`;
  checkCommon(runs, nameOf);
  checkShards(runs, nameOf);

  const shards = runs.toSorted((a, b) => (a.shard?.index ?? 1) - (b.shard?.index ?? 1));
  const cases = shards.flatMap((run) => run.cases).sort(byId);
  const repeated = cases.find((result, index) => result.id === cases[index - 1]?.id);
  if (repeated) throw new UserError(`Cannot merge: the case ${repeated.id} is in more than one shard.`);

  const { shard: _shard, incomplete: _incomplete, ...first } = shards[0];
  const stops = shards.flatMap(({ shard, incomplete }) => {
    if (incomplete === undefined) return [];
    return shard ? `shard ${shard.index}/${shard.count}: ${incomplete}` : incomplete;
  });
  const measured = shards.find((run) => run.measured)?.measured;
  const union = (pick: (run: RunResults) => readonly string[] | undefined): string[] => [
    ...new Set(shards.flatMap((run) => pick(run) ?? [])),
  ];
  const [internalErrors, lost] = [union((run) => run.internalErrors), union((run) => run.gate.lost)];
  const newer = union((run) => run.gate.newer).sort();
  const corrected = shards.flatMap((run) => run.gate.corrected ?? []).sort(byId);
  const merged: RunResults = {
    ...first,
    ...(stops.length > 0 && { incomplete: stops.join("; ") }),
    ...(internalErrors.length > 0 && { internalErrors }),
    ...(measured && { measured }),
    notes: union((run) => run.notes),
    seconds: Number(shards.reduce((sum, run) => sum + run.seconds, 0).toFixed(3)),
    gate: {
      ...first.gate,
      changes: shards.flatMap((run) => run.gate.changes).sort(byId),
      ...(first.gate.failOn && { tolerated: shards.flatMap((run) => run.gate.tolerated ?? []) }),
      ...(lost.length > 0 && { lost }),
      ...(newer.length > 0 && { newer }),
      ...(corrected.length > 0 && { corrected }),
      stale: union((run) => run.gate.stale).sort(),
      flaky: union((run) => run.gate.flaky).sort(),
    },
    findings: joinFindings(shards.flatMap((run) => run.findings)),
    rules: [...new Map(shards.flatMap((run) => run.rules).map((rule) => [rule.id, rule])).values()].sort(byId),
    cases,
  };
  return withFailOn(merged, failOn ?? first.gate.failOn);
}

function checkCommon(runs: readonly RunResults[], nameOf: (index: number) => string): void {
  for (const [what, pick] of Object.entries(COMMON)) {
    const other = runs.findIndex((run) => pick(run) !== pick(runs[0]));
    if (other < 0) continue;
    const [a, b] = [0, other].map((index) => `${nameOf(index)} has ${quoted(pick(runs[index]), 500)}`);
    throw new UserError(`Cannot merge different ${what}: ${a}, ${b}. "texproof report" puts runs side by side.`);
  }
}

function checkShards(runs: readonly RunResults[], nameOf: (index: number) => string): void {
  if (runs.length === 1 && !runs[0].shard) return;
  const count = runs[0].shard?.count ?? 0;
  const seen = new Map<number, string>();
  runs.forEach(({ shard }, position) => {
    const name = nameOf(position);
    if (!shard) throw new UserError(`Cannot merge: ${name} is a whole run, not a shard made with --shard I/N.`);
    if (shard.count !== count) {
      throw new UserError(
        `Cannot merge: ${nameOf(0)} is one of ${count} shards, but ${name} is one of ${shard.count}.`,
      );
    }
    const earlier = seen.get(shard.index);
    if (earlier)
      throw new UserError(`Cannot merge: shard ${shard.index}/${count} is repeated: ${earlier} and ${name}.`);
    seen.set(shard.index, name);
  });
  const missing = Array.from({ length: count }, (_, index) => index + 1).filter((index) => !seen.has(index));
  if (missing.length === 0) return;
  const shown = missing.slice(0, 10).map((index) => `${index}/${count}`);
  const more = missing.length > shown.length ? ` and ${missing.length - shown.length} more` : "";
  throw new UserError(`Cannot merge: missing shard ${shown.join(", ")}${more}.`);
}

function joinFindings(findings: readonly Finding[]): Finding[] {
  const byCause = new Map<string, Finding>();
  // The first part of a cause is its worst and largest, and gives the wording. The others add what it lacks.
  for (const finding of findings.toSorted(compareFindings)) {
    const cause = JSON.stringify(finding.cause ?? finding.fault ?? [finding.rule, finding.title]);
    const earlier = byCause.get(cause);
    const status = worseStatus(finding.status, earlier?.status ?? finding.status);
    byCause.set(cause, {
      ...finding,
      ...earlier,
      status,
      cases: [...new Set([...finding.cases, ...(earlier?.cases ?? [])])].sort(),
    });
  }
  return [...byCause.values()].sort(compareFindings);
}
