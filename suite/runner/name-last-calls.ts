import type { Case } from "../cases/family.js";
import { inject } from "../faults/fault.js";
import { UserError } from "../user-error.js";
import { planCase } from "./attempt.js";
import type { RunState } from "./run-cases.js";

/** Each search costs a process, and that for a hang a whole timeout. */
const MOST_SEARCHES = { crash: 30, timeout: 1 };

/** Finds the call that did not return, in the crashes and timeouts that the baseline does not expect. */
export async function nameLastCalls(
  { session, terms, options, gate, ledger }: RunState,
  cases: readonly Case[],
): Promise<void> {
  const left = { ...MOST_SEARCHES };
  const deaths = cases.flatMap((testCase) => {
    const result = ledger.results.get(testCase.id);
    // Alone, one that needs history survives, and one that damages the heap dies wherever luck has it.
    const diesAlone = result?.termination && !result.termination.corruptsHeap && !result.history;
    return diesAlone && gate.differs(result) ? { testCase, result } : [];
  });
  // The first of each kind of death comes before the second of any.
  const seen = new Map<string, number>();
  const turns = deaths.map((death) => {
    const kind = `${death.result.message} ${death.result.rule}`;
    seen.set(kind, (seen.get(kind) ?? 0) + 1);
    return { ...death, turn: seen.get(kind) as number };
  });
  for (const { testCase, result } of turns.sort((a, b) => a.turn - b.turn)) {
    const plan = planCase(terms, testCase);
    if (options.signal?.aborted || "status" in plan || left[result.status as keyof typeof left]-- <= 0) continue;
    const steps = (terms.fault && inject(terms.fault, terms.capabilities.profile, plan.steps)?.steps) ?? plan.steps;
    const last = await session.lastCall?.(steps).catch((error: unknown) => {
      // The driver cannot be started again, or the run was interrupted. The verdicts stand.
      if (!(error instanceof UserError) && !options.signal?.aborted) throw error;
      Object.assign(left, { crash: 0, timeout: 0 });
    });
    if (!last || !result.termination) continue;
    ledger.results.set(result.id, {
      ...result,
      message: result.message.replace(/^The driver \w+/, `$& in ${last.name}`),
      termination: { ...result.termination, call: last.name },
    });
  }
}
