import { existsSync } from "node:fs";
import { dirname } from "node:path";
import type { Options } from "yargs";
import { plainText } from "../reports/plain-text.js";
import { createProgress } from "../reports/progress.js";
import { summaryText, wantsColor } from "../reports/terminal.js";
import { writeReports } from "../reports/write-reports.js";
import { ensureWritableFolder } from "../suite/files/write-file.js";
import { updateBaseline } from "../suite/gate/baseline.js";
import { exitCodeOf } from "../suite/gate/compare.js";
import { internalErrorsOf } from "../suite/gate/notices.js";
import { IMPACTS } from "../suite/results/finding.js";
import type { RunResults } from "../suite/results/results.js";
import { dropStaleReports, markReportsStale } from "../suite/results/stale-reports.js";
import { DEFAULT_DIAGNOSE_SECONDS, type RunOptions } from "../suite/runner/run.js";
import { UserError } from "../suite/user-error.js";
import { choiceFlag, FILTER_FLAG, LEVEL_FLAG, numberFlag, textFlag } from "./options.js";

export interface GateArguments extends RunOptions {
  readonly out?: string;
  readonly updateBaseline?: boolean;
  readonly exitZero?: boolean;
}

export const DEFAULT_OUT = "texproof-out";
const MOST_STACKS = 3;

export const FAIL_ON_FLAG: Options = choiceFlag(
  "fail-on",
  `Let through new failures of less impact than this: ${IMPACTS.join(", ")}`,
  IMPACTS,
  { defaultDescription: "every failure counts" },
);

/** The flags of every command that judges cases and writes reports. */
export const GATE_FLAGS: Record<string, Options> = {
  out: textFlag("Folder for the reports", { defaultDescription: DEFAULT_OUT }),
  filter: FILTER_FLAG,
  level: LEVEL_FLAG,
  shard: textFlag("I/N: run only part I of N, from 1"),
  baseline: textFlag("File of known results; only changes against it fail the run"),
  "update-baseline": { describe: "Rewrite the baseline with this run's results", type: "boolean" },
  skips: textFlag("File of regular expressions: cases not to run"),
  flakes: textFlag("File of regular expressions: cases whose result may change"),
  bail: { describe: "Stop at the first unexpected result", type: "boolean" },
  "fail-on": FAIL_ON_FLAG,
  diagnose: numberFlag(
    "diagnose",
    "The most seconds to spend on finding causes; 0 turns it off",
    { least: 0, most: 86_400 },
    { defaultDescription: `${DEFAULT_DIAGNOSE_SECONDS}` },
  ),
  "exit-zero": { describe: "Exit with 0 even if results are unexpected", type: "boolean" },
};

type Ending = Pick<GateArguments, "out" | "baseline" | "updateBaseline" | "exitZero">;

/** Before the run, so that its results are not lost to a folder that cannot take them. */
function checkOutputs({ out = DEFAULT_OUT, baseline, updateBaseline: updates }: Ending): void {
  if (updates && baseline === undefined) throw new UserError("--update-baseline needs --baseline FILE.");
  for (const folder of [out, ...(updates ? [dirname(baseline as string)] : [])]) ensureWritableFolder(folder);
}

/** Writes the reports, updates the baseline and sets the exit code. */
export function finish(
  results: RunResults,
  { out = DEFAULT_OUT, baseline, updateBaseline: updates, exitZero }: Ending,
): void {
  writeReports(results, out);
  dropStaleReports(out);
  console.log(summaryText(results, { folder: out, color: wantsColor(process.stdout) }));
  for (const error of internalErrorsOf(results).slice(0, MOST_STACKS))
    console.error(plainText(`texproof: an internal error, please report it: ${error}`));

  const exitCode = exitCodeOf(results);
  const isJudged = results.incomplete === undefined && exitCode !== 2;
  if (updates && isJudged) updateBaseline(baseline as string, results);
  if (updates) {
    console.log(
      plainText(isJudged ? `Updated ${baseline}.` : `${baseline} was left as it was, since the run gave no verdict.`),
    );
  }
  process.exitCode = exitCode === 1 && (exitZero || (updates && isJudged)) ? 0 : exitCode;
}

/** Gets results from `judge` under a progress bar, and finishes with them. */
export async function gate(options: GateArguments, judge: (options: RunOptions) => Promise<RunResults>): Promise<void> {
  const { out = DEFAULT_OUT, baseline, updateBaseline: updates } = options;
  checkOutputs(options);
  markReportsStale(out, [baseline]);
  const isNew = updates && !existsSync(baseline as string);
  const progress = createProgress(process.stderr);
  const results = await judge({
    ...options,
    baseline: isNew ? undefined : baseline,
    // The reference must never write a baseline that was meant for a driver.
    fallback: updates ? undefined : options.fallback,
    onProgress: progress.update,
    onStage: progress.stage,
  }).finally(progress.finish);
  finish(results, options);
}
