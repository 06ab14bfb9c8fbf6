// How a target falls short of its baseline in ways that no result of a case shows.
import type { Case } from "../cases/family.js";
import type { Baseline } from "../gate/baseline.js";
import { lostSince } from "../gate/origin.js";
import { type Selection, selectCases } from "./select.js";
import type { Session } from "./session.js";

/** A sampler's cases are left out, not skipped, when it stops declaring what they need. */
function lostBySampler(
  { api }: Session,
  selection: Selection,
  cases: readonly Case[],
  { records }: Baseline,
): string[] {
  const kept = new Set(cases.map(({ id }) => id));
  const level = selection.level === "quick" ? "quick" : "full";
  const lost = selectCases(api, { ...selection, level }).filter(({ id }) => records.has(id) && !kept.has(id));
  return lost.length === 0
    ? []
    : [`The sampler no longer suits ${lost.length} of the baseline's cases, such as ${lost[0].id}.`];
}

/** A sentence each. `selection` is absent when the cases were given one by one. */
export function lostBy(session: Session, baseline: Baseline, cases: readonly Case[], selection?: Selection): string[] {
  const { api, target, driver, capabilities } = session;
  return [
    ...lostSince(baseline.origin, { api: api.name, reportedApi: capabilities.profile.api.name, target, driver }),
    ...(capabilities.sampler && selection ? lostBySampler(session, selection, cases, baseline) : []),
  ];
}
