// A failure that a new process does not show may need the cases that ran before it.
import type { Case } from "../cases/family.js";
import type { CaseResult, History } from "../results/results.js";
import type { Start } from "./session.js";
import type { ProcessLog, Tries } from "./tries.js";

/** The search is bounded by counts, so that the machine's load has no part in what it finds. */
const MOST_SEARCHES = 3;
const MOST_STEPS_OF_A_SEARCH = 40;
const MOST_BORROWINGS = 8;
const LAST_CASES_NAMED = 8;

/** A case that failed in a process, and does not in a new one. */
export interface Victim {
  readonly testCase: Case;
  readonly result: CaseResult;
  readonly log: ProcessLog;
}

interface Repeated extends Victim {
  readonly earlier: readonly Case[];
}

/** Those of the victims that fail again when these cases run in one process. */
async function failAgain<Kind extends Victim>(
  tries: Tries,
  start: Start,
  cases: readonly Case[],
  victims: readonly Kind[],
): Promise<Kind[]> {
  const statuses = new Map<Case, string>();
  await tries.run(cases, { start, inOrder: true, seen: (each, { result }) => statuses.set(each, result.status) });
  return victims.filter(({ testCase, result }) => statuses.get(testCase) === result.status);
}

async function repeated(tries: Tries, victims: readonly Victim[], without: ReadonlySet<Case>): Promise<Repeated[]> {
  const found: Repeated[] = [];
  for (const log of new Set(victims.map((victim) => victim.log))) {
    const own = victims.filter((victim) => victim.log === log);
    const cases = log.cases.filter((each) => !without.has(each));
    const places = new Map(cases.map((each, place) => [each, place]));
    const end = own.reduce((last, { testCase }) => Math.max(last, places.get(testCase) ?? 0), 0);
    for (const victim of await failAgain(tries, log.start, cases.slice(0, end + 1), own)) {
      const count = places.get(victim.testCase);
      found.push({
        ...victim,
        // Thousands of victims may share one log.
        get earlier(): Case[] {
          return cases.slice(0, count);
        },
      });
    }
  }
  return found;
}

function halves(cases: readonly Case[]): Case[][] {
  return [cases.slice(cases.length >> 1), cases.slice(0, cases.length >> 1)];
}

/** Looks for the fewest earlier cases that the victim needs. Undefined if it fails with none. */
async function search(tries: Tries, victim: Repeated): Promise<{ cases: Case[]; needs: History["needs"] } | undefined> {
  const { testCase, result, log } = victim;
  let steps = 0;
  const failsAfter = async (cases: readonly Case[], start = log.start): Promise<boolean> =>
    steps++ < MOST_STEPS_OF_A_SEARCH && (await failAgain(tries, start, [...cases, testCase], [victim])).length > 0;

  /** Halves `cases` for as long as one half will do. */
  async function halved(cases: readonly Case[], put: (some: readonly Case[]) => readonly Case[]): Promise<Case[]> {
    for (const half of cases.length > 1 ? halves(cases) : []) if (await failsAfter(put(half))) return halved(half, put);
    return [...cases];
  }

  /** A leak may strike whichever case makes one call too many, so any case that starts to fail counts. */
  async function failsByRepetition(cases: readonly Case[]): Promise<boolean> {
    const first = new Map<Case, string>();
    let fails = false;
    await tries.run([...cases, ...cases, ...cases, ...cases, testCase], {
      start: log.start,
      inOrder: true,
      seen(each, { result: { status } }) {
        fails ||= status === result.status && (each === testCase || (first.get(each) ?? status) !== status);
        first.set(each, first.get(each) ?? status);
      },
      stopped: () => fails,
    });
    return fails;
  }

  if (await failsAfter([], "plain")) return undefined;
  // What the self-check did before the first case was enough.
  if (log.start === "as-opened" && (await failsAfter([]))) return { cases: [], needs: "many" };
  const fewer = await halved(victim.earlier, (some) => some);
  if (fewer.length <= 1) return { cases: fewer, needs: fewer.length === 1 ? "these" : "some" };
  const [late, early] = halves(fewer);
  if ((await failsByRepetition(late)) || (await failsByRepetition(early))) return { cases: fewer, needs: "many" };
  const first = await halved(early, (some) => [...some, ...late]);
  const cases = [...first, ...(await halved(late, (some) => [...first, ...some]))];
  return { cases, needs: cases.length === 2 ? "these" : "some" };
}

function historyOf(cases: readonly Case[], needs: History["needs"], most = cases.length): History {
  return { cases: cases.slice(Math.max(0, cases.length - most)).map(({ id }) => id), count: cases.length, needs };
}

/** Those of the victims that also fail after these cases. A crash or timeout takes a process for itself. */
async function alsoNeed(
  tries: Tries,
  start: Start,
  cases: readonly Case[],
  victims: readonly Repeated[],
): Promise<Repeated[]> {
  const groups = victims[0]?.result.termination ? victims.slice(0, MOST_BORROWINGS).map((each) => [each]) : [victims];
  const found: Repeated[] = [];
  for (const group of groups.filter(({ length }) => length > 0))
    found.push(...(await failAgain(tries, start, [...cases, ...group.map(({ testCase }) => testCase)], group)));
  return found;
}

/**
 * Runs each victim again after the same cases as before, but for those in `without`. The answer has those that fail
 * again, each with what it needs, or with nothing if it turns out to fail alone.
 */
export async function findHistories(
  tries: Tries,
  victims: readonly Victim[],
  without: ReadonlySet<Case>,
): Promise<Map<Case, History | undefined>> {
  const histories = new Map<Case, History | undefined>();
  const sized = (await repeated(tries, victims, without)).map((victim) => ({ victim, size: victim.earlier.length }));
  let open = sized.sort((a, b) => a.size - b.size).map(({ victim }) => victim);
  for (let searches = 0; searches < MOST_SEARCHES && open.length > 0; searches++) {
    const [victim, ...others] = open;
    const found = await search(tries, victim);
    histories.set(victim.testCase, found && historyOf(found.cases, found.needs));
    const { status, termination } = victim.result;
    const alike = others.filter(
      ({ result }) => result.status === status && result.termination?.cause === termination?.cause,
    );
    if (found?.needs === "many")
      for (const each of alike) histories.set(each.testCase, historyOf(each.earlier, "many", LAST_CASES_NAMED));
    else if (found)
      for (const each of await alsoNeed(tries, victim.log.start, found.cases, alike))
        histories.set(each.testCase, historyOf(found.cases, found.needs, LAST_CASES_NAMED));
    open = others.filter(({ testCase }) => !histories.has(testCase));
  }
  for (const each of open) histories.set(each.testCase, historyOf(each.earlier, "some", LAST_CASES_NAMED));
  return histories;
}

/** The sentence that tells a reader why the case passes when they run it alone. */
export function historyText({ cases, count = cases.length, needs }: History): string {
  if (needs === "these") return `It needs ${cases.join(" and then ")} to run before it in the same process.`;
  if (count === 0) return "It needs the calls that texproof makes at the start of a run, and not just its own.";
  const those = `${count} earlier case${count === 1 ? "" : "s"} in the same process, the last being ${cases.at(-1)}`;
  return needs === "many"
    ? `It needs many earlier cases, whichever they are. It had ${those}.`
    : `It does so after ${those}, and not alone.`;
}
