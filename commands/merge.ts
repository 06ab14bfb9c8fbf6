import type { Argv, CommandModule } from "yargs";
import { thisBuild } from "../suite/build-id.js";
import { mergeResults } from "../suite/gate/merge.js";
import { readResults, resultsPath } from "../suite/results/read-results.js";
import { markReportsStale } from "../suite/results/stale-reports.js";
import { UserError } from "../suite/user-error.js";
import { DEFAULT_OUT, FAIL_ON_FLAG, finish, GATE_FLAGS, type GateArguments } from "./gate.js";
import { textFlag, withFlags } from "./options.js";

type MergeArguments = Pick<GateArguments, "out" | "baseline" | "updateBaseline" | "exitZero" | "failOn"> & {
  readonly folders: string[];
};

function merge(flags: MergeArguments): void {
  const { folders, out = DEFAULT_OUT, baseline, updateBaseline, failOn } = flags;
  markReportsStale(out, [...folders.map(resultsPath), baseline]);
  if ((baseline !== undefined) !== (updateBaseline === true))
    throw new UserError("For merge, --baseline and --update-baseline go together. Each shard was held to its own.");
  const results = mergeResults(folders.map(readResults), folders, failOn);
  if (updateBaseline && results.texproofBuild !== thisBuild())
    throw new UserError("Only the texproof that ran the shards can write their baseline.");
  finish(results, { ...flags, exitZero: flags.exitZero && results.incomplete === undefined });
}

export const mergeCommand: CommandModule<object, MergeArguments> = {
  command: "merge <folders..>",
  describe: "Join the results of shards into one run's reports",
  builder: (yargs: Argv): Argv<MergeArguments> =>
    withFlags<MergeArguments>(
      yargs.positional("folders", {
        describe: "Each shard's output folder, or its results.json",
        type: "string",
        array: true,
        demandOption: true,
      }),
      {
        out: GATE_FLAGS.out,
        baseline: textFlag("The file that --update-baseline writes"),
        "update-baseline": GATE_FLAGS["update-baseline"],
        "fail-on": { ...FAIL_ON_FLAG, defaultDescription: "that of the shards" },
        "exit-zero": GATE_FLAGS["exit-zero"],
      },
    ).example("$0 merge shard-1 shard-2 --out merged", "Join the two halves of a run"),
  handler: merge,
};
