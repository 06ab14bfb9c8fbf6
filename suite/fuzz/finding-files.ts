import { createHash } from "node:crypto";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { illegalStep } from "../case-files/legality.js";
import { readCaseFile } from "../case-files/read.js";
import { caseFileText } from "../case-files/write.js";
import { fileError } from "../files/file-error.js";
import { writeAtomically } from "../files/write-file.js";
import { describeDefect } from "../judge/describe.js";
import type { Attempt } from "../runner/attempt.js";
import { attemptAll, type Bench } from "./attempts.js";
import { type Finding, triggerOf } from "./known.js";
import { goalFor } from "./leads.js";
import { meets, type Shrunk, wantedDefect } from "./shrink.js";

const FILE_NAME = /^fuzz\..+\.json$/;

function accountOf({ terms }: Bench, attempt: Attempt, symptom: string): { message: string; rule?: RuleId } {
  const defect = wantedDefect(attempt, goalFor(symptom));
  return defect && attempt.trial
    ? describeDefect(terms, attempt.trial, defect, [])
    : { message: attempt.result.message };
}

/** Writes a finding's case file. The name follows from what goes wrong, not from the sequence that showed it. */
export function storeFinding(
  bench: Bench,
  folder: string,
  { steps, attempt }: Shrunk,
  origin: { symptom: string; seed: number; sequence: number },
): Finding {
  const { api, driver, capabilities } = bench.session;
  const { symptom, seed, sequence } = origin;
  const { status } = attempt.result;
  const { message, rule } = accountOf(bench, attempt, symptom);
  const trigger = triggerOf(capabilities.profile, steps);
  const hash = createHash("sha256")
    .update([api.name, symptom, ...trigger].join("\n"))
    .digest("hex")
    .slice(0, 8);
  const id = `fuzz.${rule ?? status}.${hash}`;
  const path = join(folder, `${id}.json`);
  const note = `Sequence ${sequence} of seed ${seed} on ${driver.renderer}, ${driver.version}: ${message}`;
  writeAtomically(path, caseFileText({ id, api: api.name, rules: rule ? [rule] : [], note, symptom, steps }));
  return { id, path, status, message, symptom, trigger, sequence };
}

function storedPaths(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => FILE_NAME.test(name));
    return names.sort().map((name) => join(folder, name));
  } catch (error) {
    throw fileError(`read the folder ${folder}`, error);
  }
}

/** Runs the findings of earlier runs. One that no longer shows is not known, or the fuzzer would avoid a fix. */
export async function recallFindings(
  bench: Bench,
  folder: string,
  signal?: AbortSignal,
): Promise<{ known: Finding[]; gone: string[] }> {
  const { profile } = bench.session.capabilities;
  const files = storedPaths(folder).map((path) => ({ path, ...readCaseFile(path) }));
  const legal = files.filter(({ steps }) => !illegalStep(profile, steps()));
  const { attempts } = await attemptAll(
    bench,
    legal.map(({ steps }) => steps()),
    () => signal?.aborted === true,
  );
  const known = legal.flatMap(({ id, path, symptom, steps }, index): Finding[] => {
    const attempt = attempts[index];
    if (!attempt || symptom === undefined || !meets(attempt, goalFor(symptom))) return [];
    const { message } = accountOf(bench, attempt, symptom);
    const trigger = triggerOf(profile, attempt.trial?.steps ?? steps());
    return [{ id, path, status: attempt.result.status, message, symptom, trigger }];
  });
  const gone = files.map(({ path }) => path).filter((path) => !known.some((finding) => finding.path === path));
  return { known, gone: signal?.aborted ? [] : gone };
}
