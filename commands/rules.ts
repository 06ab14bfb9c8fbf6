import type { Argv, CommandModule } from "yargs";
import { apiNamed } from "../oracle/gl/apis.js";
import { widestProfile } from "../oracle/gl/profile.js";
import { citation, RULE_IDS, RULES } from "../oracle/rules/catalogue.js";
import { tableText } from "../reports/text-table.js";
import { MAIN_APIS, ruleCoverage } from "../suite/cases/coverage.js";
import { apiFlag, withFlags } from "./options.js";

interface RulesArguments {
  readonly api?: string;
}

function matrixText(): string {
  const columns = MAIN_APIS.map((api) => ruleCoverage(api));
  const rows = RULE_IDS.map((rule) => [rule, ...columns.map((counts) => `${counts.get(rule) ?? "-"}`)]);
  const legend = "Cases of the default level that check each rule. A dash means that the API has no such rule.";
  return `${tableText([["rule", ...MAIN_APIS.map(({ name }) => name)], ...rows])}\n\n${legend}`;
}

function rulesText(name: string): string {
  const api = apiNamed(name);
  const profile = widestProfile(api);
  const entries = [...ruleCoverage(api)].map(([rule, count]) => {
    const { text, recommended } = RULES[rule];
    return `${rule} (${citation(rule, profile)}; ${recommended ? "recommended" : "required"}; cases: ${count})\n  ${text}`;
  });
  return entries.join("\n");
}

export const rulesCommand: CommandModule<object, RulesArguments> = {
  command: "rules",
  describe: "Print the matrix of rules by API, or one API's rules with their sections",
  builder: (yargs: Argv): Argv<RulesArguments> => withFlags(yargs, { api: apiFlag("the matrix of all") }),
  handler: ({ api }: RulesArguments): void => console.log(api === undefined ? matrixText() : rulesText(api)),
};
