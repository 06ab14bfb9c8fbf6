// Finds the cases that damage the heap, so that a later case is not blamed for dying of it.
import type { Case } from "../cases/family.js";
import type { Attempt } from "./attempt.js";
import { diedOfHeapDamage } from "./heap-checks.js";
import type { Tries } from "./tries.js";

function blamed(attempt: Attempt): Attempt {
  const { message, termination } = attempt.result;
  if (!termination) return attempt;
  const result = {
    ...attempt.result,
    message: message.replace(
      "The driver crashed",
      "The driver crashed under heap checks, as this case damages its heap",
    ),
    termination: { ...termination, corruptsHeap: true },
  };
  return { ...attempt, result };
}

/** Tries a case alone under heap checks. Its result says `corruptsHeap` if it does. */
export async function checkedAlone(tries: Tries, testCase: Case): Promise<Attempt | undefined> {
  const attempt = tries.hasHeapChecks ? await tries.alone(testCase, "heap-checks") : undefined;
  return attempt && diedOfHeapDamage(attempt.result) ? blamed(attempt) : attempt;
}

/** The first of the cases that damages the heap by itself. */
export async function firstToDamageHeap(tries: Tries, cases: readonly Case[]): Promise<[Case, Attempt] | undefined> {
  if (!tries.hasHeapChecks) return undefined;
  let suspect: Case | undefined;
  await tries.run(cases, {
    start: "heap-checks",
    inOrder: true,
    seen(testCase, { result }) {
      if (diedOfHeapDamage(result)) suspect ??= testCase;
    },
    stopped: () => suspect !== undefined,
  });
  const attempt = suspect && (await checkedAlone(tries, suspect));
  return suspect && attempt?.result.termination?.corruptsHeap ? [suspect, attempt] : undefined;
}
