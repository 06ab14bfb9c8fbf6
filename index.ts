import { checkedOptions } from "./commands/library-options.js";
import { judgeWithPage } from "./commands/served-page.js";
import { writeReports } from "./reports/write-reports.js";
import { ensureWritableFolder } from "./suite/files/write-file.js";
import { exitCodeOf } from "./suite/gate/compare.js";
import type { RunResults } from "./suite/results/results.js";
import { dropStaleReports, markReportsStale } from "./suite/results/stale-reports.js";
import { runSuite } from "./suite/runner/run.js";

export type { RunResults };

/** Up to `config`, each option is the flag of `texproof run` of that name. */
export interface RunOptions {
  readonly target?: string;
  readonly api?: string;
  readonly library?: string;
  readonly module?: string;
  readonly browser?: string;
  readonly browserArg?: readonly string[];
  readonly exec?: string;
  readonly execArg?: readonly string[];
  readonly connect?: string;
  readonly listen?: string;
  readonly wait?: number;
  readonly filter?: string | readonly string[];
  readonly level?: "quick" | "default" | "full";
  readonly shard?: string;
  readonly jobs?: number;
  readonly timeout?: number;
  readonly precision?: string;
  readonly inject?: string;
  readonly baseline?: string;
  readonly skips?: string;
  readonly flakes?: string;
  readonly bail?: boolean;
  readonly failOn?: "crash" | "common" | "rare" | "lenient" | "pedantic";
  readonly diagnose?: number;
  readonly fallback?: "reference";
  /** Without a folder, here or in the config file, nothing is written. */
  readonly out?: string;
  readonly config?: string;
  /** Added to the environment of the driver's processes. */
  readonly env?: Readonly<Record<string, string>>;
  /** Stops the run, whose results are then marked incomplete. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (done: number, total: number) => void;
  /** For the `browser` target: gets the address to open. Without it, the address is printed. */
  readonly onAddress?: (address: string) => unknown;
}

export interface RunOutcome {
  /** 0: nothing unexpected. 1: unexpected results. 2: no verdict. */
  readonly exitCode: 0 | 1 | 2;
  /** The content of `results.json`. */
  readonly results: RunResults;
}

/** Runs the suite, and prints nothing. Rejects where the command would refuse to start. */
export async function run({ env, signal, onProgress, onAddress, ...flags }: RunOptions = {}): Promise<RunOutcome> {
  const { out, ...options } = checkedOptions(flags);
  if (out !== undefined) {
    ensureWritableFolder(out);
    markReportsStale(out, [options.baseline]);
  }
  const results = await judgeWithPage(
    { ...options, env, signal, onAddress, onProgress: (done, total) => onProgress?.(done, total) },
    runSuite,
  );
  if (out !== undefined) {
    writeReports(results, out);
    dropStaleReports(out);
  }
  return { exitCode: exitCodeOf(results), results };
}
