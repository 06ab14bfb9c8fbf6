import { type Api, apiNamed } from "../../oracle/gl/apis.js";
import { widestProfile } from "../../oracle/gl/profile.js";
import { applies, RULE_IDS, type RuleId } from "../../oracle/rules/catalogue.js";
import { casesAt } from "./index.js";

/** The APIs that the docs and the stored fixtures cover. Those between them work too. */
export const MAIN_APIS: readonly Api[] = [
  ...[
    "gl-1.1",
    "gl-1.2",
    "gl-1.3",
    "gl-1.4",
    "gl-1.5",
    "gl-2.0",
    "gl-2.1",
    "gl-3.3-core",
    "gl-4.5-core",
    "gl-4.5-compat",
    "gl-4.6-core",
  ],
  ...["es-1.1", "es-2.0", "es-3.0", "es-3.1", "es-3.2", "webgl-1", "webgl-2"],
].map(apiNamed);

/** For each rule that applies to an API or to its extensions, the number of default cases that name it. */
export function ruleCoverage(api: Api): Map<RuleId, number> {
  const profile = widestProfile(api);
  const counts = new Map(RULE_IDS.filter((rule) => applies(rule, profile)).map((rule) => [rule, 0]));
  for (const { rules } of casesAt(api, "default")) {
    for (const rule of rules) if (counts.has(rule)) counts.set(rule, (counts.get(rule) as number) + 1);
  }
  return counts;
}
