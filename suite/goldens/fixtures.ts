import { createHash } from "node:crypto";
import type { Api } from "../../oracle/gl/apis.js";
import { MAIN_APIS } from "../cases/coverage.js";
import { casesAt } from "../cases/index.js";
import { topicOf } from "../results/results.js";
import { goldensOf } from "./case-goldens.js";
import { contactSheet } from "./contact-sheet.js";
import { type ErrorRow, errorRows, errorSummaryCsv, errorTableCsv } from "./error-table.js";
import type { Picture } from "./picture.js";
import { usualSubject } from "./profile-file.js";

/** Relative to fixtures/. */
export const HASHES_PATH = "goldens/hashes.csv";
/** The contact sheets show this API, which has the most cases. */
const SHEET_API = "gl-4.5-compat";

export interface ApiFixtures {
  /** For each case that draws, the hashes of its goldens; and one of the whole error table. */
  readonly hashes: ReadonlyMap<string, string>;
  /** By path, relative to fixtures/. */
  readonly files: ReadonlyMap<string, string | Buffer>;
}

function shortHash(data: string | Float64Array): string {
  return createHash("sha256").update(data).digest("hex").slice(0, 8);
}

function pictureHash({ width, ranges, values }: Picture): string {
  // The bits of a NaN differ between processors.
  const numbers = [width, ...ranges[0], ...values].map((value) => (Number.isNaN(value) ? Infinity : value));
  return shortHash(new Float64Array(numbers));
}

/** What the fixtures hold of one API's default cases. */
export function fixturesOf(api: Api): ApiFixtures {
  const { capabilities } = usualSubject(api);
  const hashes = new Map<string, string>();
  const topics = new Map<string, Picture[]>();
  const rows: ErrorRow[] = [];
  for (const testCase of casesAt(api, "default")) {
    const made = goldensOf(capabilities, testCase);
    if ("skipped" in made) continue;
    for (const row of errorRows(capabilities.profile, testCase.id, made.steps)) rows.push(row);
    if (made.goldens.length === 0) continue;
    hashes.set(testCase.id, made.goldens.map(pictureHash).join(" "));
    const topic = topicOf(testCase.id);
    if (api.name === SHEET_API) topics.set(topic, [...(topics.get(topic) ?? []), ...made.goldens]);
  }
  hashes.set("error-table.csv", shortHash(errorTableCsv(rows)));
  const files = new Map<string, string | Buffer>([[`error-tables/${api.name}.csv`, errorSummaryCsv(rows)]]);
  for (const [topic, pictures] of topics) files.set(`goldens/${topic}.png`, contactSheet(pictures));
  return { hashes, files };
}

/** One letter for each API keeps the file small. */
function letterOf(api: Api): string {
  return String.fromCharCode("a".charCodeAt(0) + MAIN_APIS.indexOf(api));
}

/** APIs in which a case has the same goldens share a line. */
export function hashesText(byApi: ReadonlyMap<Api, ApiFixtures["hashes"]>): string {
  const letters = new Map<string, string>();
  for (const [api, hashes] of byApi) {
    for (const entry of hashes) letters.set(entry.join(), (letters.get(entry.join()) ?? "") + letterOf(api));
  }
  const legend = MAIN_APIS.map((api) => `${letterOf(api)}=${api.name}`).join(" ");
  return [`# ${legend}`, "case,hashes,apis", ...[...letters].map((entry) => entry.join()).sort(), ""].join("\n");
}

/** One API's part of `hashesText`. */
export function storedHashes(text: string, api: Api): Map<string, string> {
  const rows = text
    .split(/\r?\n/)
    .slice(2)
    .map((line) => line.split(","));
  return new Map(rows.flatMap(([id, hashes, letters]) => (letters?.includes(letterOf(api)) ? [[id, hashes]] : [])));
}
