import { inShard } from "../suite/gate/shard.js";
import type { RunResults } from "../suite/results/results.js";

/** The results that `count` shards of the same run would have given. */
export function splitRun(run: RunResults, count: number): RunResults[] {
  return Array.from({ length: count }, (_, position) => {
    const shard = { index: position + 1, count };
    const mine = (id: string): boolean => inShard(id, shard);
    const { changes, flaky } = run.gate;
    return {
      ...run,
      shard,
      seconds: run.seconds / count,
      cases: run.cases.filter(({ id }) => mine(id)),
      gate: { ...run.gate, changes: changes.filter(({ id }) => mine(id)), flaky: flaky.filter(mine) },
      findings: run.findings
        .map((finding) => ({ ...finding, cases: finding.cases.filter(mine) }))
        .filter((finding) => finding.cases.length > 0),
    };
  });
}
