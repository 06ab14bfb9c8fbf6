import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { apiNamed } from "../../oracle/gl/apis.js";
import { thisVersion } from "../build-id.js";
import { allCases } from "../cases/index.js";
import { readIdList } from "../files/read-text.js";
import { ensureWritableFolder, writeAtomically } from "../files/write-file.js";
import type { RunResults, Status } from "../results/results.js";
import { caseDigest } from "./case-digest.js";
import { isSkippedByList } from "./compare.js";
import { type CaseRecord, OWN_CASE, recordFor, recordLines, splitRecords } from "./coverage.js";
import { FIRST_RELEASE } from "./first-release.js";
import { checkOrigin, type Origin, originLines, splitOrigin, updatedOrigin } from "./origin.js";
import { type Group, parseBaseline } from "./parse-baseline.js";
import { updatedLines } from "./update-lines.js";

export interface Baseline {
  readonly origin: Origin;
  readonly statuses: ReadonlyMap<string, Status>;
  readonly records: ReadonlyMap<string, CaseRecord>;
}

function readParts(path: string): Omit<Baseline, "statuses"> & { groups: Group[] } {
  const { origin, rest: body } = splitOrigin(readIdList(path, "baseline"), path);
  const { records, rest } = splitRecords(body);
  return { origin, records, groups: parseBaseline(rest, path) };
}

export function readBaseline(path: string): Baseline {
  const { origin, records, groups } = readParts(path);
  const entries = groups.flatMap((group) => group.entries);
  return { origin, records, statuses: new Map(entries.map(({ id, status }) => [id, status])) };
}

/** Rewrites or creates the baseline so that these results are what it expects. */
export function updateBaseline(path: string, results: RunResults): void {
  const old = existsSync(path) ? readParts(path) : undefined;
  if (old) checkOrigin(old.origin, results, path);
  const api = apiNamed(results.api);
  const suite = new Map(allCases(api).map((each) => [each.id, each]));
  const ran = results.cases.filter((result) => !isSkippedByList(result));

  const records = new Map([...(old?.records ?? [])].filter(([id, each]) => suite.has(id) || each.case === OWN_CASE));
  for (const result of ran) {
    const [testCase, before] = [suite.get(result.id), records.get(result.id)];
    const known = old?.origin.version === thisVersion() ? before?.case : undefined;
    records.set(result.id, recordFor(result, known ?? (testCase ? caseDigest(api, testCase) : OWN_CASE), before));
  }

  const origin = updatedOrigin(results, thisVersion(), old && { version: FIRST_RELEASE, ...old.origin });
  const lines = updatedLines(old?.groups ?? [], new Map(ran.map(({ id, status }) => [id, status])));
  const parts = [originLines(origin).join("\n"), lines.trimEnd(), recordLines(records).join("\n")];
  if (!old) ensureWritableFolder(dirname(path));
  writeAtomically(path, `${parts.filter(Boolean).join("\n\n")}\n`);
}
