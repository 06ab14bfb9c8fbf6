// Tells what texproof has changed since it wrote a baseline from what the driver has.
import type { Api } from "../../oracle/gl/apis.js";
import { thisVersion } from "../build-id.js";
import { type Case, LEVELS, type Level } from "../cases/family.js";
import { allCases } from "../cases/index.js";
import type { CaseResult } from "../results/results.js";
import type { Baseline } from "./baseline.js";
import { caseDigest } from "./case-digest.js";
import { changeOf } from "./compare.js";
import { OWN_CASE } from "./coverage.js";
import { FIRST_RELEASE, firstReleaseCases, firstReleaseHas, firstReleaseStatuses } from "./first-release.js";
import { wasSelected } from "./origin.js";

/** A run against a baseline, with the options that reach its target again. */
export interface Comparison {
  readonly baseline: Baseline;
  readonly api: Api;
  readonly options: { readonly target: string; readonly level?: Level };
}

function isOfFirstRelease({ baseline, options }: Comparison): boolean {
  return (baseline.origin.version ?? FIRST_RELEASE) === FIRST_RELEASE && firstReleaseHas(options.target);
}

function isOfAnotherBuild({ origin }: Baseline): boolean {
  return origin.version !== undefined && origin.version !== thisVersion();
}

/** Those of the cases that the texproof which wrote the baseline did not have. */
export async function newerCases(comparison: Comparison, cases: readonly Case[]): Promise<string[]> {
  const { baseline, api, options } = comparison;
  const ours = new Set(allCases(api).map(({ id }) => id));
  const unlisted = cases.filter(({ id }) => ours.has(id) && !baseline.statuses.has(id) && !baseline.records.has(id));
  if (unlisted.length > 0 && isOfFirstRelease(comparison)) {
    const older = new Map((await firstReleaseCases(api.name)).map(({ id, level }) => [id, LEVELS.indexOf(level)]));
    // A case that has moved to a lower level is new to the runs of that level.
    const isNewer = ({ id, level }: Case): boolean =>
      (older.get(id) ?? Infinity) > Math.max(LEVELS.indexOf(level), LEVELS.indexOf(options.level ?? "default"));
    return unlisted.filter(isNewer).map(({ id }) => id);
  }
  if (!isOfAnotherBuild(baseline)) return [];
  return unlisted.flatMap((each) => (wasSelected(baseline.origin, each) ? each.id : []));
}

/** Of results that differ from the baseline, those that differ because the case or its verdict was corrected. */
export async function correctedCases(
  comparison: Comparison,
  results: readonly CaseResult[],
  release: () => Promise<void>,
): Promise<string[]> {
  const { baseline, api, options } = comparison;
  const ours = new Map(allCases(api).map((each) => [each.id, each]));
  // A bug that needs history is not seen in a case by itself, by any release.
  const candidates = results.filter(({ id, history }) => ours.has(id) && !history);
  const unrecorded = new Set(candidates.flatMap(({ id }) => (baseline.records.has(id) ? [] : id)));
  const asked = unrecorded.size > 0 && isOfFirstRelease(comparison);
  if (asked) await release();
  const older = asked ? await firstReleaseStatuses({ ...options, api: api.name }, unrecorded) : undefined;

  function isCorrected({ id, message, seconds, rules }: CaseResult): boolean {
    const [record, status] = [baseline.records.get(id), older?.get(id)];
    if (!record) return status !== undefined && !changeOf({ id, status, message, seconds, rules }, baseline);
    if (!isOfAnotherBuild(baseline) || record.case === OWN_CASE) return false;
    // A later texproof may find a way to run what an earlier one skipped.
    return record.skipped || record.case !== caseDigest(api, ours.get(id) as Case);
  }
  return candidates.filter(isCorrected).map(({ id }) => id);
}
