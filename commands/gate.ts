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
import type { RunResults } from "../suite/results/results.js";
import { DEFAULT_DIAGNOSE_SECONDS, type RunOptions } from "../suite/runner/run.js";
import { UserError } from "../suite/user-error.js";
import { FILTER_FLAG, LEVEL_FLAG, numberFlag, textFlag } from "./options.js";

export interface GateArguments extends RunOptions {
  readonly out?: string;
  readonly updateBaseline?: boolean;
  readonly exitZero?: boolean;
}

export const DEFAULT_OUT = "texproof-out";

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
  diagnose: numberFlag(
    "diagnose",
    "Seconds to spend on finding causes",
    { least: 0, most: 86_400 },
    { defaultDescription: `${DEFAULT_DIAGNOSE_SECONDS}` },
  ),
  "exit-zero": { describe: "Exit with 0 even if results are unexpected", type: "boolean" },
};

/** Gets results from `judge` under a progress bar, writes the reports, updates the baseline and sets the exit code. */
export async function gate(options: GateArguments, judge: (options: RunOptions) => Promise<RunResults>): Promise<void> {
  const { out = DEFAULT_OUT, baseline, updateBaseline: updates } = options;
  if (updates && baseline === undefined) throw new UserError("--update-baseline needs --baseline FILE.");
  // Before the run, so that its results are not lost to a folder that cannot take them.
  for (const folder of [out, ...(updates ? [dirname(baseline as string)] : [])]) ensureWritableFolder(folder);
  const isNew = updates && !existsSync(baseline as string);
  const progress = createProgress(process.stderr);
  const results = await judge({
    ...options,
    baseline: isNew ? undefined : baseline,
    onProgress: progress.update,
  }).finally(progress.finish);
  writeReports(results, out);
  console.log(summaryText(results, { folder: out, color: wantsColor(process.stdout) }));

  const exitCode = exitCodeOf(results);
  const isJudged = results.incomplete === undefined && exitCode !== 2;
  if (updates && isJudged) updateBaseline(baseline as string, results.cases);
  if (updates) {
    console.log(
      plainText(isJudged ? `Updated ${baseline}.` : `${baseline} was left as it was, since the run gave no verdict.`),
    );
  }
  process.exitCode = exitCode === 1 && (options.exitZero || (updates && isJudged)) ? 0 : exitCode;
}
