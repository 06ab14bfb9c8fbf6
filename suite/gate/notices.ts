// What a reader must be told of a gate besides its changes. The HTML page uses it too, so it imports only types.
import type { RunResults } from "../results/results.js";

const MOST_NAMED = 3;

function named(ids: readonly string[]): string {
  const more = ids.length > MOST_NAMED ? ` and ${ids.length - MOST_NAMED} more` : "";
  return `${ids.slice(0, MOST_NAMED).join(", ")}${more}`;
}

function counted(items: readonly unknown[], one: string, many: string): string {
  return `${items.length} ${items.length === 1 ? one : many}`;
}

/** Errors of texproof's own, each with its stack. */
export function internalErrorsOf({ internalErrors = [], cases }: RunResults): string[] {
  const inCases = cases.flatMap(({ id, internalError }) => (internalError ? `in ${id}: ${internalError}` : []));
  return [...inCases, ...internalErrors];
}

/** A sentence or two each, as plain text. */
export function gateNotices(results: RunResults): string[] {
  const { lost = [], newer = [], corrected = [], tolerated = [], failOn } = results.gate;
  const errors = internalErrorsOf(results);
  const isNewer = new Set(newer);
  const failing = results.cases.flatMap(({ id, status }) =>
    isNewer.has(id) && /fail|crash|timeout/.test(status) ? id : [],
  );
  const takeIn = "The gate lets them through until you take them in with --update-baseline.";
  const notices = [
    ...lost,
    errors.length > 0 &&
      `texproof itself went wrong ${counted(errors, "time", "times")}, which is no fault of the driver. Please report it: ${errors[0].split("\n")[0]}`,
    newer.length > 0 &&
      `${counted(newer, "case is", "cases are")} newer than the baseline${failing.length > 0 ? `, with ${counted(failing, "failure", "failures")}: ${named(failing)}` : `: ${named(newer)}`}. ${takeIn}`,
    corrected.length > 0 &&
      `texproof has corrected ${counted(corrected, "verdict", "verdicts")} since it wrote the baseline: ${named(corrected.map(({ id, actual }) => `${id} (now ${actual})`))}. ${takeIn}`,
    tolerated.length > 0 &&
      `${counted(tolerated, "new failure has", "new failures have")} less impact than --fail-on ${failOn}: ${named(tolerated.map(({ id }) => id))}.`,
  ];
  return notices.filter((notice) => notice !== false);
}
