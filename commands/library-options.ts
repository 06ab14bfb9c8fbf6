import yargs, { type Argv } from "yargs";
import type { RunOptions } from "../suite/runner/run.js";
import { didYouMean } from "../suite/suggest.js";
import { UserError } from "../suite/user-error.js";
import { flagNames, usageFailure } from "./failure.js";
import { overConfig } from "./options.js";
import { runCommand } from "./run.js";

type CheckedOptions = RunOptions & { readonly out?: string; readonly config?: string };

/** These act on the exit code and the baseline after the run, which only the command does. */
const COMMAND_ONLY = ["exit-zero", "update-baseline"];

function camelCase(flag: string): string {
  return flag.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Puts options through the parser of `texproof run`, so that the library and the command accept the same. */
export function checkedOptions(given: object): CheckedOptions {
  const parser = (runCommand.builder as (parser: Argv) => Argv)(yargs().help(false).version(false).locale("en"));
  const flags = new Map(
    flagNames(parser).flatMap((flag) => (COMMAND_ONLY.includes(flag) ? [] : [[camelCase(flag), flag]])),
  );
  const words = Object.entries(given).flatMap(([name, value]) => {
    const flag = flags.get(name);
    if (!flag) throw new UserError(`Unknown option "${name}".${didYouMean(name, flags.keys())}`);
    return [value ?? []].flat().map((each: unknown) => {
      // The parser would take any other word for false.
      const kinds = name === "bail" ? ["boolean"] : ["string", "number"];
      if (!kinds.includes(typeof each))
        throw new UserError(`The option "${name}" does not take a value of type ${typeof each}.`);
      return `--${flag}=${each}`;
    });
  });
  const parsed = parser
    .fail((message, error) => {
      throw usageFailure(parser, message, error);
    })
    .parseSync(words);
  return overConfig<CheckedOptions>(Object.fromEntries([...flags.keys()].map((name) => [name, parsed[name]])));
}
