import type { Argv, CommandModule } from "yargs";
import { apiNamed } from "../oracle/gl/apis.js";
import type { Level } from "../suite/cases/family.js";
import { parseShard } from "../suite/gate/shard.js";
import { DEFAULT_API } from "../suite/runner/open-session.js";
import { selectCases } from "../suite/runner/select.js";
import { apiFlag, CONFIG_FLAG, FILTER_FLAG, LEVEL_FLAG, overConfig, textFlag, withFlags } from "./options.js";

interface ListArguments {
  readonly api?: string;
  readonly filter?: string[];
  readonly level?: Level;
  readonly shard?: string;
  readonly rules?: boolean;
  readonly config?: string;
}

export const listCommand: CommandModule<object, ListArguments> = {
  command: "list",
  describe: "Print the ids of the cases, one a line",
  builder: (yargs: Argv): Argv<ListArguments> =>
    withFlags(yargs, {
      api: apiFlag(),
      filter: FILTER_FLAG,
      level: LEVEL_FLAG,
      shard: textFlag("I/N: list only part I of N, from 1"),
      rules: { describe: "Also print the rules that each case checks", type: "boolean" },
      config: CONFIG_FLAG,
    }),
  handler: (flags: ListArguments): void => {
    const { api = DEFAULT_API, filter, level, shard, rules } = overConfig(flags);
    const cases = selectCases(apiNamed(api), {
      filter,
      level,
      shard: shard === undefined ? undefined : parseShard(shard),
    });
    console.log(
      cases
        .map((each) => (rules ? `${each.id}\t${each.rules.join(" ")}` : each.id))
        .sort()
        .join("\n"),
    );
  },
};
