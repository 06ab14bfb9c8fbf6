import type { RunResults } from "../suite/results/results.js";

// A leading "=" is left out because zsh expands it to a program's path.
const PLAIN_WORD = /^[\w@%+:,./-][\w@%+=:,./-]*$/;
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

function octalBytes(character: string): string {
  return Array.from(new TextEncoder().encode(character), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
}

/** One argument for a POSIX shell. Control characters become `$'...'` escapes, so that what is shown is what runs. */
export function shellQuote(argument: string): string {
  if (PLAIN_WORD.test(argument)) return argument;
  if (argument.search(UNPRINTABLE) < 0) return `'${argument.replaceAll("'", "'\\''")}'`;
  return `$'${argument.replace(/['\\]/g, "\\$&").replace(UNPRINTABLE, octalBytes)}'`;
}

export function commandLine(words: readonly string[]): string {
  return words.map(shellQuote).join(" ");
}

type Origin = Pick<RunResults, "api" | "target" | "targetFlags">;

/** The command that gave these results, with further flags. */
export function rerunCommand(run: Origin, flags: readonly string[]): string {
  return commandLine(["npx", "texproof", run.target === "images" ? "diff" : "run", ...run.targetFlags, ...flags]);
}

export interface CaseCommands {
  readonly rerun: string;
  readonly explain: string;
  /** Absent for images, which have no driver to shrink a case on. */
  readonly repro?: string;
}

/** What a reader can type next about one case of a run. */
export function caseCommands(run: Origin, id: string): CaseCommands {
  return {
    rerun: rerunCommand(run, ["--filter", id]),
    explain: commandLine(["npx", "texproof", "explain", id, "--api", run.api]),
    ...(run.target !== "images" && { repro: commandLine(["npx", "texproof", "repro", id, ...run.targetFlags]) }),
  };
}
