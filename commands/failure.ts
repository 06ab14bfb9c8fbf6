import type { Argv } from "yargs";
import { plainText } from "../reports/plain-text.js";
import { didYouMean } from "../suite/suggest.js";
import { UserError } from "../suite/user-error.js";

export function flagNames(parser: Argv): string[] {
  // yargs has this method, and its typings leave it out.
  return Object.keys((parser as unknown as { getOptions(): { key: object } }).getOptions().key);
}

/** What yargs objects to, as an error that suggests the nearest flag. An error of a handler passes through. */
export function usageFailure(parser: Argv, message: string | null, error: Error | undefined): Error {
  if (error && error.name !== "YError") return error;
  const unknown = /^Unknown arguments?: ([^,]+)/.exec(message ?? "")?.[1];
  if (unknown === undefined) return new UserError(message ?? error?.message);
  const flags = flagNames(parser).map((name) => `--${name}`);
  return new UserError(`Unknown argument "${unknown}".${didYouMean(`--${unknown}`, flags)} --help lists the flags.`);
}

export function reportFailure(error: unknown): void {
  const text =
    error instanceof UserError
      ? error.message
      : `an internal error, please report it: ${error instanceof Error ? error.stack : error}`;
  console.error(plainText(`texproof: ${text}`));
  process.exitCode = 2;
}
