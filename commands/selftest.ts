import type { Argv, CommandModule } from "yargs";
import { apiNamed } from "../oracle/gl/apis.js";
import { createProgress } from "../reports/progress.js";
import { selftestText } from "../reports/selftest.js";
import type { Level } from "../suite/cases/family.js";
import { selectFaults, selftest } from "../suite/faults/selftest.js";
import { DEFAULT_API } from "../suite/runner/open-session.js";
import { apiFlag, LEVEL_FLAG, listFlag, numberFlag, SEED_FLAG, withFlags } from "./options.js";

interface SelftestArguments {
  readonly api?: string;
  readonly level?: Level;
  readonly filter?: string[];
  readonly sample?: number;
  readonly seed: number;
  readonly list?: boolean;
  readonly verbose?: boolean;
}

export const selftestCommand: CommandModule<object, SelftestArguments> = {
  command: "selftest",
  describe: "Measure the share of known faults that the suite catches, and check that legal variants pass",
  builder: (yargs: Argv): Argv<SelftestArguments> =>
    withFlags(yargs, {
      api: apiFlag(),
      level: LEVEL_FLAG,
      filter: listFlag("Only faults whose id matches this glob; may be repeated"),
      sample: numberFlag("sample", "Try only so many faults, drawn at random", { least: 1, most: 1e6, whole: true }),
      seed: SEED_FLAG,
      list: { describe: "Print the faults and legal variants, and run nothing", type: "boolean" },
      verbose: { describe: "Also name each fault that no conforming test could see", type: "boolean" },
    }),
  handler: ({ api = DEFAULT_API, level = "default", list, verbose = false, ...choice }: SelftestArguments): void => {
    const options = { ...choice, api: apiNamed(api), level };
    if (list) {
      const { faults, variants } = selectFaults(options);
      console.log([...faults, ...variants].map(({ id, text }) => `${id}\tas if ${text}`).join("\n"));
      return;
    }
    const progress = createProgress(process.stderr);
    const results = selftest({ ...options, onProgress: (done, total) => progress.update(done, total, 0) });
    progress.finish();
    console.log(selftestText(results, { api, level, verbose }));
    const isBlunt = results.faults.some(({ fault, caughtBy }) => !caughtBy && !fault.unseen);
    process.exitCode = isBlunt || results.variants.some(({ failed }) => failed.length > 0) ? 1 : 0;
  },
};
