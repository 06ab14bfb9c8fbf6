import { basename, dirname, join } from "node:path";
import type { Argv, CommandModule } from "yargs";
import { plainText } from "../reports/plain-text.js";
import { storedAt } from "../reports/stored-run.js";
import { summaryText, wantsColor } from "../reports/terminal.js";
import { writeComparison, writeReports } from "../reports/write-reports.js";
import { RESULTS_FILE, readResults, resultsPath } from "../suite/results/read-results.js";
import { UserError } from "../suite/user-error.js";

interface ReportArguments {
  readonly folders: string[];
  readonly out: string | undefined;
}

/** Not `texproof-out`, which is usually one of the runs being compared. */
const COMPARISON_FOLDER = "texproof-comparison";

export const reportCommand: CommandModule<object, ReportArguments> = {
  command: "report <folders..>",
  describe: "Rebuild the reports from stored results, or put several runs side by side",
  builder: (yargs: Argv): Argv<ReportArguments> =>
    yargs
      .positional("folders", {
        describe: "Each run's output folder, or its results.json",
        type: "string",
        array: true,
        demandOption: true,
      })
      .option("out", {
        describe: "Folder for the reports",
        defaultDescription: `the run's own folder; ${COMPARISON_FOLDER} for several runs`,
        type: "string",
        requiresArg: true,
        coerce: (value: string | string[]): string => [value].flat().slice(-1)[0],
      })
      .example("$0 report before after --out compared", "Compare two commits or two drivers"),
  handler: ({ folders, out }: ReportArguments): void => {
    const runs = folders.map(readResults);
    if (runs.length === 1) {
      const folder = out ?? ownFolder(folders[0]);
      writeReports(runs[0], folder);
      console.log(summaryText(runs[0], { folder, color: wantsColor(process.stdout) }));
    } else {
      const folder = out ?? COMPARISON_FOLDER;
      writeComparison(
        runs.map((run, index) => storedAt(run, folders[index])),
        folder,
      );
      console.log(`Report of ${runs.length} runs: ${plainText(join(folder, "report.html"))}`);
    }
  },
};

/** Results kept under another name may lie beside another run's results.json, which must not be replaced unasked. */
function ownFolder(folderOrFile: string): string {
  const path = resultsPath(folderOrFile);
  if (basename(path) === RESULTS_FILE) return dirname(path);
  throw new UserError(`${path} is not in a run's own folder. Give --out DIR for the reports.`);
}
