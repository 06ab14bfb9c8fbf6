import type { Argv, Options } from "yargs";
import type { Api } from "../oracle/gl/apis.js";
import type { StoredRun } from "../reports/command-line.js";
import { leadingCase, listFindings } from "../reports/findings.js";
import { storedAt } from "../reports/stored-run.js";
import { caseFromText, readCaseFile, type StoredCase } from "../suite/case-files/read.js";
import type { Case } from "../suite/cases/family.js";
import { readConfig } from "../suite/config.js";
import { readResults } from "../suite/results/read-results.js";
import { caseNamed } from "../suite/runner/select.js";
import { UserError } from "../suite/user-error.js";
import { DEFAULT_OUT } from "./gate.js";
import { numberFlag, textFlag } from "./options.js";

/** For the commands that take one case: by id, from a file, or as the fewest calls of a finding. */
export interface CaseArguments {
  readonly id?: string;
  readonly caseFile?: string;
  readonly finding?: number;
  readonly results?: string;
  readonly config?: string;
}

export interface NamedCase {
  /** The API of the run, or that a case file names. */
  readonly api?: string;
  /** The run that `--results` or `--finding` refers to. */
  readonly run?: StoredRun;
  /** The title of the finding whose fewest calls these are. */
  readonly title?: string;
  on(api: Api): Case;
}

export const ONE_CASE_FLAGS: Record<string, Options> = {
  "case-file": textFlag("A JSON case file, in place of an id"),
  finding: numberFlag("finding", "A finding's number in the report, in place of an id", {
    least: 1,
    most: 1e6,
    whole: true,
  }),
  results: textFlag("The folder of the run that the case or finding is from", {
    defaultDescription: `${DEFAULT_OUT} with --finding`,
  }),
};

export function withCaseId(yargs: Argv): Argv {
  return yargs.positional("id", { describe: "A case of `texproof list`", type: "string" });
}

function fromFile(stored: StoredCase, run: StoredRun | undefined): NamedCase {
  return { api: run?.api ?? stored.api, run, on: () => stored };
}

function byId(id: string, run: StoredRun | undefined): NamedCase {
  const file = run?.record?.caseFiles.find((each) => each.id === id);
  return file ? fromFile(readCaseFile(file.path), run) : { api: run?.api, run, on: (api) => caseNamed(api, id) };
}

function ofFinding(number: number, run: StoredRun, place: string): NamedCase {
  const finding = listFindings(run)[number - 1];
  if (!finding) throw new UserError(`There is no finding ${number}: ${place} has ${run.findings.length || "none"}.`);
  const { example, title } = finding;
  if (example) return { ...fromFile(caseFromText(example.caseFile, `finding ${number} of ${place}`), run), title };
  const first = leadingCase(run, finding);
  if (!first) throw new UserError(`Finding ${number} of ${place} has neither calls nor cases.`);
  return byId(first.id, run);
}

export function namedCase({ id, caseFile, finding, results, config }: CaseArguments): NamedCase {
  if ([id, caseFile, finding].filter((given) => given !== undefined).length > 1)
    throw new UserError(
      `Give a case id or ${finding === undefined ? "--case-file, not both" : "--case-file or --finding, and only one"}.`,
    );
  const runAt = (place: string): StoredRun => storedAt(readResults(place), place);
  if (finding !== undefined) {
    const place = results ?? readConfig(config).out ?? DEFAULT_OUT;
    return ofFinding(finding, runAt(place), place);
  }
  const run = results === undefined ? undefined : runAt(results);
  if (id !== undefined) return byId(id, run);
  if (caseFile !== undefined) return fromFile(readCaseFile(caseFile), run);
  throw new UserError("Name a case of `texproof list`, or give --case-file FILE or --finding NUMBER.");
}
