// What must hold however a command ends.
import { Parser } from "yargs/helpers";
import { readConfig } from "../suite/config.js";
import { fileError } from "../suite/files/file-error.js";
import { resultsPath } from "../suite/results/read-results.js";
import { markReportsStale } from "../suite/results/stale-reports.js";
import { DEFAULT_OUT } from "./gate.js";

/** A command whose output was lost, as on a full disk, ends with 2. A reader such as `head` may close the pipe early. */
export function guardOutput(): void {
  let isLost = false;
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || isLost) return;
    isLost = true;
    console.error(`texproof: ${(fileError("write to standard output", error) as Error).message}`);
  });
  // There is nowhere left to say so.
  process.stderr.on("error", () => {});
  process.on("exit", () => {
    if (isLost) process.exitCode = 2;
  });
}

/** Comes before the flags are checked, so that a run which a wrong flag stops leaves no earlier results either. */
export function markOutputStale(args: readonly string[]): void {
  const boolean = ["help", "version", "bail", "exit-zero", "update-baseline", "partial"];
  const flags = Parser([...args], { string: ["_", "out", "config", "baseline"], boolean });
  const [command, ...inputs] = flags._.map(String);
  if (!["run", "diff", "merge"].includes(command) || flags.help || flags.version || inputs.at(-1) === "help") return;
  const last = (name: string): string | undefined => [flags[name]].flat().at(-1) || undefined;
  try {
    const config = command === "merge" ? {} : configOrNothing(last("config"));
    markReportsStale(last("out") ?? config.out ?? DEFAULT_OUT, [
      last("baseline") ?? config.baseline,
      ...inputs.map(resultsPath).filter(() => command === "merge"),
    ]);
  } catch {
    // The command meets the same problem, and reports it.
  }
}

function configOrNothing(path: string | undefined): ReturnType<typeof readConfig> {
  try {
    return readConfig(path);
  } catch {
    return {};
  }
}
