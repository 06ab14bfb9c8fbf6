import type { Argv, CommandModule } from "yargs";
import { apiNamed } from "../oracle/gl/apis.js";
import { explainText } from "../reports/explain/explain-text.js";
import { DEFAULT_API } from "../suite/runner/open-session.js";
import { resolvePrecision } from "../suite/runner/precision-option.js";
import { type CaseArguments, namedCase, ONE_CASE_FILE_FLAG, withCaseId } from "./one-case.js";
import { apiFlag, CONFIG_FLAG, numberFlag, overConfig, PRECISION_FLAG, withFlags } from "./options.js";

interface ExplainArguments extends CaseArguments {
  readonly api?: string;
  readonly draw?: number;
  readonly point?: number;
  readonly precision?: string;
  readonly config?: string;
}

const FROM_ONE = { least: 1, most: 1_000_000, whole: true };
const CHOSEN = { defaultDescription: "an instructive one" };

export const explainCommand: CommandModule<object, ExplainArguments> = {
  command: "explain [id]",
  describe: "Print a case's rules and calls, and the oracle's working for one lookup",
  builder: (yargs: Argv): Argv<ExplainArguments> =>
    withFlags<ExplainArguments>(withCaseId(yargs), {
      "case-file": ONE_CASE_FILE_FLAG,
      api: apiFlag(),
      draw: numberFlag("draw", "The draw to work through, from 1", FROM_ONE, CHOSEN),
      point: numberFlag("point", "The point of that draw, from 1", FROM_ONE, CHOSEN),
      precision: PRECISION_FLAG,
      config: CONFIG_FLAG,
    }).example("$0 explain wrap.2d.mirrored_repeat.linear --api es-3.2", "Show what a case expects, and why"),
  handler: (flags: ExplainArguments): void => {
    const named = namedCase(flags);
    const { api: name = DEFAULT_API, precision, draw, point } = overConfig({ ...flags, api: flags.api ?? named.api });
    const api = apiNamed(name);
    console.log(explainText(named.on(api), { api, precision: resolvePrecision(precision), draw, point }));
  },
};
