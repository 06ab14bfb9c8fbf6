#!/usr/bin/env node
import yargs from "yargs";
import { hideBin } from "yargs/helpers";
import { diffCommand } from "./commands/diff.js";
import { explainCommand } from "./commands/explain.js";
import { reportFailure, usageFailure } from "./commands/failure.js";
import { fuzzCommand } from "./commands/fuzz.js";
import { goldensCommand } from "./commands/goldens.js";
import { initCommand } from "./commands/init.js";
import { listCommand } from "./commands/list.js";
import { mergeCommand } from "./commands/merge.js";
import { namesCommand } from "./commands/names.js";
import { guardOutput, markOutputStale } from "./commands/process-guards.js";
import { reportCommand } from "./commands/report.js";
import { reproCommand } from "./commands/repro.js";
import { rulesCommand } from "./commands/rules.js";
import { runCommand } from "./commands/run.js";
import { selftestCommand } from "./commands/selftest.js";
import { keepHeapSmall } from "./commands/small-heap.js";
import { targetsCommand } from "./commands/targets.js";
import { packageVersion } from "./suite/package-files.js";

keepHeapSmall();
guardOutput();
markOutputStale(hideBin(process.argv));

const parser = yargs(hideBin(process.argv));
try {
  await parser
    .scriptName("texproof")
    .locale("en")
    .version(packageVersion())
    .command(runCommand)
    .command(initCommand)
    .command(namesCommand)
    .command(listCommand)
    .command(targetsCommand)
    .command(rulesCommand)
    .command(explainCommand)
    .command(reproCommand)
    .command(fuzzCommand)
    .command(selftestCommand)
    .command(goldensCommand)
    .command(diffCommand)
    .command(mergeCommand)
    .command(reportCommand)
    .demandCommand(1, "Name a command, such as `texproof run`.")
    .recommendCommands()
    .strict()
    .parserConfiguration({ "dot-notation": false })
    .wrap(Math.min(120, parser.terminalWidth() ?? 120))
    .fail((message, error) => {
      throw usageFailure(parser, message, error);
    })
    .parseAsync();
} catch (error) {
  reportFailure(error);
}
