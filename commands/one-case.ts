import type { Argv, Options } from "yargs";
import type { Api } from "../oracle/gl/apis.js";
import { readCaseFile } from "../suite/case-files/read.js";
import type { Case } from "../suite/cases/family.js";
import { caseNamed } from "../suite/runner/select.js";
import { UserError } from "../suite/user-error.js";
import { textFlag } from "./options.js";

/** For the commands that take one case, by id or from a file. */
export interface CaseArguments {
  readonly id?: string;
  readonly caseFile?: string;
}

export interface NamedCase {
  /** The API that a case file names. */
  readonly api?: string;
  on(api: Api): Case;
}

export const ONE_CASE_FILE_FLAG: Options = textFlag("A JSON case file, in place of an id");

export function withCaseId(yargs: Argv): Argv {
  return yargs.positional("id", { describe: "A case of `texproof list`", type: "string" });
}

export function namedCase({ id, caseFile }: CaseArguments): NamedCase {
  if (id !== undefined && caseFile !== undefined) throw new UserError("Give a case id or --case-file, not both.");
  if (id !== undefined) return { on: (api) => caseNamed(api, id) };
  if (caseFile === undefined) throw new UserError("Name a case of `texproof list`, or give --case-file FILE.");
  const stored = readCaseFile(caseFile);
  return { api: stored.api, on: () => stored };
}
