import type { RunResults } from "../suite/results/results.js";

/** One case a line: far smaller than full indentation, and still fit for grep and diff. */
export function renderJson({ cases, ...run }: RunResults): string {
  const head = JSON.stringify(run, null, 2).slice(0, -"\n}".length);
  const lines = cases.map((result) => `\n    ${JSON.stringify(result)}`);
  return `${head},\n  "cases": [${lines.join(",")}\n  ]\n}\n`;
}
