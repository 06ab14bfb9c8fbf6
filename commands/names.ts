import { statSync } from "node:fs";
import type { Argv, CommandModule } from "yargs";
import { plainText } from "../reports/plain-text.js";
import { readText } from "../suite/files/read-text.js";
import { writeAtomically } from "../suite/files/write-file.js";
import { readSymbols } from "../suite/init/c-symbols.js";
import { type MatchedNames, matchNames, type Prefixes } from "../suite/init/match-names.js";
import { NAMES_MARK, namesHeader } from "../suite/init/names-header.js";
import { UserError } from "../suite/user-error.js";
import { textFlag, withFlags } from "./options.js";

interface NamesArguments extends Prefixes {
  readonly file: string;
  readonly out: string;
}

function summary({ functions, enums, prefix, enumPrefix, leftOut }: MatchedNames, out: string): string {
  return [
    `Wrote ${out}: ${functions.size} functions (${prefix}*) and ${enums.size} enums (${enumPrefix}*).`,
    ...[...leftOut].map(([name, reason]) => `Left out ${name}: ${reason}.`),
    ...(leftOut.size > 0 ? ["To put one right, define a macro with GL's name and arguments after your header."] : []),
  ].join("\n");
}

function writeNames({ file, out, prefix, enumPrefix }: NamesArguments): void {
  const names = matchNames(readSymbols(readText(file, "C file")), { prefix, enumPrefix });
  if (names.functions.size === 0)
    throw new UserError(
      `${file} declares none of GL's functions${prefix === undefined ? "" : ` with the prefix ${prefix}`}. ` +
        "Give it the output of `cc -E -dD` for a file that includes your GL's header.",
    );
  const earlier = statSync(out, { throwIfNoEntry: false })?.isFile() ? readText(out, "header") : "";
  if (earlier.trim() && !earlier.includes(NAMES_MARK))
    throw new UserError(`${out} exists, and this command did not write it. Choose another --out.`);
  writeAtomically(out, namesHeader(names));
  console.log(plainText(summary(names, out)));
}

export const namesCommand: CommandModule<object, NamesArguments> = {
  command: "names <file>",
  describe: "Write a C header for a GL whose names are macros, inline or prefixed, or whose enums are its own",
  builder: (yargs: Argv): Argv<NamesArguments> =>
    withFlags<NamesArguments>(
      yargs.positional("file", { describe: "Your GL's header, as `cc -E -dD` prints it", type: "string" }),
      {
        out: textFlag("The header to write", { default: "names.h" }),
        prefix: textFlag("What stands for gl in glBegin", { defaultDescription: "the one that fits best" }),
        "enum-prefix": textFlag("What stands for GL_ in GL_LINEAR", { defaultDescription: "the one that fits best" }),
      },
    ),
  handler: writeNames,
};
