import { IMPACTS, type Impact } from "../results/finding.js";
import { byId } from "../results/order.js";
import { type Change, isFailure, type RunResults } from "../results/results.js";

/**
 * Lets through the new failures whose every finding has less impact than `failOn`. A failure of unknown impact, a fix
 * and a lost case all stay unexpected.
 */
export function withFailOn(results: RunResults, failOn: Impact | undefined): RunResults {
  if (failOn === undefined) return results;
  const isSlight = new Map<string, boolean>();
  for (const { impact, cases } of results.findings) {
    const slight = impact !== undefined && IMPACTS.indexOf(impact) > IMPACTS.indexOf(failOn);
    for (const id of cases) isSlight.set(id, slight && (isSlight.get(id) ?? true));
  }
  const isTolerated = ({ id, actual }: Change): boolean => isFailure(actual) && isSlight.get(id) === true;
  const all = [...results.gate.changes, ...(results.gate.tolerated ?? [])].sort(byId);
  const changes = all.filter((change) => !isTolerated(change));
  return { ...results, gate: { ...results.gate, changes, failOn, tolerated: all.filter(isTolerated) } };
}
