import type { Argv, CommandModule } from "yargs";
import { caseFileCases } from "../suite/case-files/cases.js";
import { runSuite } from "../suite/runner/run.js";
import { GATE_FLAGS, type GateArguments, gate } from "./gate.js";
import { interruptible } from "./interrupt.js";
import { choiceFlag, numberFlag, overConfig, type TargetArguments, withTargetFlags } from "./options.js";
import { judgeWithPage } from "./served-page.js";

type RunArguments = TargetArguments & GateArguments & { readonly caseFile?: string[] };

function run(flags: RunArguments, signal: AbortSignal): Promise<void> {
  const options = { ...overConfig(flags), signal };
  const files = flags.caseFile && caseFileCases(flags.caseFile);
  const withFiles = { ...options, api: options.api ?? files?.api, caseFiles: files?.paths };
  return gate(withFiles, (settled) => judgeWithPage(settled, (served) => runSuite(served, files?.casesFor)));
}

export const runCommand: CommandModule<object, RunArguments> = {
  command: "run",
  describe: "Run the suite on a GL implementation, and write the reports",
  builder: (yargs: Argv): Argv<RunArguments> =>
    withTargetFlags<RunArguments>(yargs, {
      ...GATE_FLAGS,
      "case-file": {
        describe: "Run these case files instead of the suite",
        type: "string",
        array: true,
        requiresArg: true,
        conflicts: ["filter", "shard"],
      },
      jobs: numberFlag(
        "jobs",
        "Driver processes",
        { least: 1, most: 256, whole: true },
        { defaultDescription: "one for each core, up to 8; 1 for browsers and tcp" },
      ),
      fallback: choiceFlag("fallback", "reference: with no driver, run the built-in reference", ["reference"]),
    })
      .example("$0 run --target egl --api es-3.2", "Judge the system's ES driver")
      .example("$0 run --filter 'wrap.*' --baseline known.csv", "Gate one topic on changes"),
  handler: (flags: RunArguments): Promise<void> => interruptible((signal) => run(flags, signal)),
};
