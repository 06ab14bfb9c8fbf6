import { readdirSync } from "node:fs";
import { join } from "node:path";
import { readCaseFile } from "../case-files/read.js";
import { caseFileText } from "../case-files/write.js";
import type { Case } from "../cases/family.js";
import type { Experiment } from "../causes/experiments.js";
import { fileError } from "../files/file-error.js";
import { writeAtomically } from "../files/write-file.js";
import type { Status } from "../results/results.js";
import type { Session } from "../runner/session.js";

/** One bug, as the case file with the least steps that show it. */
export interface StoredFinding {
  readonly path: string;
  readonly status: Status;
  readonly title: string;
  readonly message: string;
  /** The sequence that first showed it. Absent for a finding of an earlier run. */
  readonly sequence?: number;
}

const FILE_NAME = /^fuzz\..+\.json$/;

/** Writes a finding's case file. The name follows from the cause, not from the sequence that showed it. */
export function storeFinding(
  { api, driver }: Session,
  folder: string,
  { steps, result }: Experiment,
  about: { cause: string; title: string; rule?: string; seed: number; sequence: number },
): StoredFinding {
  const { cause, title, rule, seed, sequence } = about;
  const id = `fuzz.${cause}`;
  const path = join(folder, `${id}.json`);
  const note = `${title}. Sequence ${sequence} of seed ${seed} on ${driver.renderer}, ${driver.version}: ${result.message}`;
  writeAtomically(path, caseFileText({ id, api: api.name, rules: rule ? [rule] : [], note, steps }));
  return { path, status: result.status, title, message: result.message, sequence };
}

/** The case files of earlier runs. */
export function storedCases(folder: string): { path: string; steps: Case["steps"] }[] {
  let names: string[];
  try {
    names = readdirSync(folder).filter((name) => FILE_NAME.test(name));
  } catch (error) {
    throw fileError(`read the folder ${folder}`, error);
  }
  return names.sort().map((name) => ({ path: join(folder, name), steps: readCaseFile(join(folder, name)).steps }));
}
