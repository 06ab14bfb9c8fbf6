import { apiNamed } from "../oracle/gl/apis.js";
import { tableText } from "../reports/text-table.js";
import { casesAt } from "../suite/cases/index.js";
import { spreadOf } from "../suite/faults/spread.js";

// Usage: node dist/bench/isolation.js API [--verbose]
const [name = "gl-4.5-core", verbose] = process.argv.slice(2);
const api = apiNamed(name);
const spreads = spreadOf(api, casesAt(api, "default"));
console.log(
  tableText([
    ["stage", "fault", "within", "outside"],
    ...spreads.map(({ stage, fault, within, outside }) => [stage, fault, `${within.length}`, `${outside.length}`]),
  ]),
);
if (verbose) for (const { fault, outside } of spreads) console.log(`\n${fault}: ${outside.join(" ")}`);
