import { digestOf } from "../digest.js";
import type { Baseline } from "../gate/baseline.js";
import type { Inputs } from "../results/results.js";
import type { RunOptions } from "./run-options.js";

/** Digests are of what the files mean, since each shard may have its own copy at its own path. */
export function inputsOf(options: RunOptions, baseline?: Baseline, ...lists: (readonly RegExp[])[]): Inputs {
  const [skips, flakes] = lists.map((list) => (list.length > 0 ? digestOf(list.map(String)) : undefined));
  const filters = [options.filter ?? []].flat().map((each) => each.trim().toLowerCase());
  return {
    filters: [...new Set(filters)].sort(),
    ...(baseline && { baseline: digestOf([[...baseline.statuses], [...baseline.records]]) }),
    ...(skips && { skips }),
    ...(flakes && { flakes }),
    ...(options.gaps?.length && { gaps: digestOf(options.gaps.map(({ gap }) => gap)) }),
  };
}
