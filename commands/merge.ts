import type { Argv, CommandModule } from "yargs";
import { summaryText, wantsColor } from "../reports/terminal.js";
import { writeReports } from "../reports/write-reports.js";
import { exitCodeOf } from "../suite/gate/compare.js";
import { mergeResults } from "../suite/gate/merge.js";
import { readResults } from "../suite/results/read-results.js";

interface MergeArguments {
  readonly folders: string[];
  readonly out: string;
  readonly "exit-zero": boolean;
}

export const mergeCommand: CommandModule<object, MergeArguments> = {
  command: "merge <folders..>",
  describe: "Join the results of shards into one run's reports",
  builder: (yargs: Argv): Argv<MergeArguments> =>
    yargs
      .positional("folders", {
        describe: "Each shard's output folder, or its results.json",
        type: "string",
        array: true,
        demandOption: true,
      })
      .option("out", {
        describe: "Folder for the reports",
        type: "string",
        default: "texproof-out",
        requiresArg: true,
        coerce: (value: string | string[]): string => [value].flat().slice(-1)[0],
      })
      .option("exit-zero", { describe: "Exit with 0 despite unexpected results", type: "boolean", default: false })
      .example("$0 merge shard-1 shard-2 --out merged", "Join the two halves of a run"),
  handler: ({ folders, out, "exit-zero": exitZero }: MergeArguments): void => {
    const results = mergeResults(folders.map(readResults), folders);
    writeReports(results, out);
    console.log(summaryText(results, { folder: out, color: wantsColor(process.stdout) }));
    const code = exitCodeOf(results);
    process.exitCode = code === 1 && exitZero && results.incomplete === undefined ? 0 : code;
  },
};
