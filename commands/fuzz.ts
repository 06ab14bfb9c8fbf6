import { join } from "node:path";
import type { Argv, CommandModule } from "yargs";
import { findingText, fuzzHeading, fuzzProgress, fuzzSummary } from "../reports/fuzz.js";
import { originOf } from "../reports/stored-run.js";
import type { Config } from "../suite/config.js";
import { faultNamed } from "../suite/faults/catalogue.js";
import { ensureWritableFolder } from "../suite/files/write-file.js";
import { type FuzzOutcome, fuzz, fuzzExitCode } from "../suite/fuzz/fuzz.js";
import { resolveGaps } from "../suite/runner/gaps.js";
import { resolvePrecision } from "../suite/runner/precision-option.js";
import { DEFAULT_OUT } from "./gate.js";
import { interruptible } from "./interrupt.js";
import { numberFlag, overConfig, SEED_FLAG, type TargetArguments, textFlag, withTargetFlags } from "./options.js";
import { verdictOf, withSession } from "./served-page.js";

interface FuzzArguments extends TargetArguments {
  readonly seed: number;
  readonly duration?: number;
  readonly count?: number;
  readonly out?: string;
}

const DEFAULT_SECONDS = 60;
const PROGRESS_SECONDS = 15;

function progressPrinter(say: (progress: string) => void): (outcome: FuzzOutcome) => void {
  let due = PROGRESS_SECONDS;
  return (outcome) => {
    say(fuzzProgress(outcome));
    if (outcome.seconds < due) return;
    due = outcome.seconds + PROGRESS_SECONDS;
    console.error(fuzzProgress(outcome));
  };
}

async function run(flags: FuzzArguments, signal: AbortSignal): Promise<void> {
  const options: FuzzArguments & Pick<Config, "gaps"> = overConfig(flags);
  const { seed, count, duration: seconds = count === undefined ? DEFAULT_SECONDS : undefined } = flags;
  // A config file's `out` is the folder of `run`.
  const folder = flags.out ?? join(options.out ?? DEFAULT_OUT, "fuzz");
  const precision = resolvePrecision(options.precision);
  const gaps = resolveGaps(options.gaps ?? []);
  ensureWritableFolder(folder);

  await withSession({ ...options, signal }, gaps, async (session, say) => {
    const { capabilities } = session;
    const fault = options.inject === undefined ? undefined : faultNamed(capabilities.profile, options.inject);
    console.log(fuzzHeading(session, seed));
    const outcome = await fuzz(
      session,
      { capabilities, precision, gaps, fault },
      {
        seed,
        seconds,
        count,
        folder,
        signal,
        onFinding: (finding) => console.log(findingText(finding)),
        onProgress: progressPrinter(say),
      },
    );
    const summary = fuzzSummary(outcome, folder, originOf(options, session, folder));
    console.log(summary);
    process.exitCode = fuzzExitCode(outcome);
    return verdictOf(fuzzExitCode(outcome), fuzzProgress(outcome), summary);
  });
}

export const fuzzCommand: CommandModule<object, FuzzArguments> = {
  command: "fuzz",
  describe: "Try random sequences of calls, and shrink each failure to a case file",
  builder: (yargs: Argv): Argv<FuzzArguments> =>
    withTargetFlags<FuzzArguments>(yargs, {
      seed: SEED_FLAG,
      duration: numberFlag(
        "duration",
        "Seconds to run",
        { least: 0.1, most: 31 * 86_400 },
        { defaultDescription: `${DEFAULT_SECONDS}, or no limit with --count` },
      ),
      count: numberFlag("count", "Stop after this many sequences", { least: 1, most: 2 ** 32, whole: true }),
      out: textFlag("Folder for the case files; those already in it count as known", {
        defaultDescription: join(DEFAULT_OUT, "fuzz"),
      }),
    }).example(
      "$0 fuzz --target egl --api es-3.2 --seed 7 --duration 600",
      "Fuzz the system's ES driver for ten minutes",
    ),
  handler: (flags: FuzzArguments): Promise<void> => interruptible((signal) => run(flags, signal)),
};
