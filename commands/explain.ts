import type { Argv, CommandModule } from "yargs";
import { apiNamed } from "../oracle/gl/apis.js";
import { precisionOf } from "../reports/command-line.js";
import { explainText } from "../reports/explain/explain-text.js";
import { DEFAULT_API } from "../suite/runner/open-session.js";
import { resolvePrecision } from "../suite/runner/precision-option.js";
import { capabilitiesOf } from "../suite/runner/reported-context.js";
import { UserError } from "../suite/user-error.js";
import { type CaseArguments, namedCase, ONE_CASE_FLAGS, withCaseId } from "./one-case.js";
import { apiFlag, CONFIG_FLAG, numberFlag, overConfig, PRECISION_FLAG, withFlags } from "./options.js";

interface ExplainArguments extends CaseArguments {
  readonly api?: string;
  readonly draw?: number;
  readonly point?: number;
  readonly precision?: string;
}

const FROM_ONE = { least: 1, most: 1_000_000, whole: true };
const CHOSEN = { defaultDescription: "the one that failed in --results, or an instructive one" };

export const explainCommand: CommandModule<object, ExplainArguments> = {
  command: "explain [id]",
  describe: "Print a case's rules and calls, and the oracle's working for one lookup",
  builder: (yargs: Argv): Argv<ExplainArguments> =>
    withFlags<ExplainArguments>(withCaseId(yargs), {
      ...ONE_CASE_FLAGS,
      api: apiFlag(),
      draw: numberFlag("draw", "The draw to work through, from 1", FROM_ONE, CHOSEN),
      point: numberFlag("point", "The point of that draw, from 1", FROM_ONE, CHOSEN),
      precision: PRECISION_FLAG,
      config: CONFIG_FLAG,
    }).example("$0 explain wrap.2d.mirrored_repeat.linear --api es-3.2", "Show what a case expects, and why"),
  handler: (flags: ExplainArguments): void => {
    const named = namedCase(flags);
    const { run } = named;
    const given = { api: flags.api ?? named.api, precision: flags.precision ?? (run && precisionOf(run)) };
    const { api: name = DEFAULT_API, precision, draw, point } = overConfig({ ...flags, ...given });
    const api = apiNamed(name);
    const testCase = named.on(api);
    if (run && name !== run.api) throw new UserError(`--api is ${name}, but the results are of ${run.api}.`);
    const reported = run?.record && {
      renderer: run.driver.renderer,
      capabilities: capabilitiesOf(run.record.context, run.texproofVersion),
    };
    const seen = run?.cases.find(({ id }) => id === testCase.id)?.detail?.probe;
    console.log(explainText(testCase, { api, precision: resolvePrecision(precision), draw, point, reported, seen }));
  },
};
