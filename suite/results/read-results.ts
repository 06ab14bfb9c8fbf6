import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { isObject, JsonValueError, readJsonAs } from "../files/read-json.js";
import { MEBIBYTE } from "../files/read-text.js";
import { byId } from "./order.js";
import { type RunResults, SCHEMA_VERSION } from "./results.js";
import { RESULTS_SHAPE } from "./results-shape.js";

export const RESULTS_FILE = "results.json";
export const RESULTS_SIZE_LIMIT = 256 * MEBIBYTE;

export function resultsPath(folderOrFile: string): string {
  const isFolder = existsSync(folderOrFile) && statSync(folderOrFile).isDirectory();
  return isFolder ? join(folderOrFile, RESULTS_FILE) : folderOrFile;
}

/** Fields that this version does not know are kept: a later texproof may add some within the schema version. */
export function readResults(folderOrFile: string): RunResults {
  return readJsonAs(resultsPath(folderOrFile), "results", toResults, RESULTS_SIZE_LIMIT);
}

function toResults(value: unknown): RunResults {
  const version = isObject(value) ? value.schemaVersion : undefined;
  if (version === undefined) throw new JsonValueError([], "these are not texproof results: there is no schemaVersion.");
  if (typeof version === "number" && version > SCHEMA_VERSION) {
    const cause = `these results have schema version ${version}, and this texproof reads version ${SCHEMA_VERSION}.`;
    throw new JsonValueError(["schemaVersion"], `${cause} Install a newer texproof.`);
  }
  RESULTS_SHAPE(value, []);
  const results = value as RunResults;
  if (results.shard && results.shard.index > results.shard.count) {
    throw new JsonValueError(["shard"], "shard.index is greater than shard.count.");
  }
  const seen = new Set<string>();
  for (const [index, { id }] of results.cases.entries()) {
    if (seen.has(id)) throw new JsonValueError(["cases", index], `the case ${id} appears twice.`);
    seen.add(id);
  }
  return { ...results, cases: results.cases.toSorted(byId) };
}
