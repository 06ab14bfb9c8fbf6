// Runs the default suite several times over under new ids: `node repeated.js API TIMES FOLDER`.
import { keepHeapSmall } from "../commands/small-heap.js";
import { writeReports } from "../reports/write-reports.js";
import type { Case } from "../suite/cases/family.js";
import { casesAt } from "../suite/cases/index.js";
import { runSuite } from "../suite/runner/run.js";

keepHeapSmall();
const [api, times, folder] = process.argv.slice(2);
const copy = (cases: Case[], round: number): Case[] => cases.map((each) => ({ ...each, id: `${each.id}.${round}` }));
const results = await runSuite({ target: "egl", api, jobs: 1 }, (session) =>
  Array.from({ length: Number(times) }, (_, round) => copy(casesAt(session.api, "default"), round)).flat(),
);
writeReports(results, folder);
console.log(`${results.cases.length} cases in all`);
