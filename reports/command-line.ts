// Every command that a report prints is made here, from the run's `targetFlags` and `record`.
import type { CaseResult, RunResults } from "../suite/results/results.js";
import type { Invocation, RunRecord } from "../suite/results/run-record.js";
import { commandLine, pathWord } from "./shell-words.js";

export { commandLine };

/** Results, with the place where they are kept if that is known. */
export interface StoredRun extends RunResults {
  /** The folder or file, as seen from the run's working folder. */
  readonly storedAt?: string;
}

export type Origin = Pick<StoredRun, "api" | "target" | "targetFlags" | "storedAt" | "shard"> & {
  readonly record?: Invocation & Partial<RunRecord>;
};

/** For results of 0.1.0, which have no record. */
const USUAL: Omit<Invocation, "folder"> = { texproof: ["npx", "texproof"], shell: "posix", env: [] };

function texproofCommand({ texproof, shell, env }: typeof USUAL, words: readonly string[]): string {
  return commandLine([...texproof, ...words], shell, env);
}

function pathFlag(flag: string, path: string): string[] {
  return [flag, pathWord(path)];
}

function onTarget(run: Origin, before: readonly string[], after: readonly string[] = []): string {
  return texproofCommand(run.record ?? USUAL, [...before, ...run.targetFlags, ...after]);
}

/** A page would test a browser, and not the module. */
function reproCommand(run: Origin, subject: readonly string[]): string {
  return onTarget(run, ["repro", ...subject], run.target === "module" ? ["--format", "json"] : []);
}

function runAgain(run: Origin, flags: readonly string[]): string {
  return onTarget(run, [run.target === "images" ? "diff" : "run"], flags);
}

function selectionOf({ record, shard }: Origin): string[] {
  return [
    ...(record?.selectionFlags ?? []),
    ...(record?.caseFiles ?? []).flatMap(({ path }) => pathFlag("--case-file", path)),
    ...(shard ? ["--shard", `${shard.index}/${shard.count}`] : []),
  ];
}

function outFlag({ storedAt }: Origin, below = ""): string[] {
  return storedAt === undefined || storedAt.endsWith(".json") ? [] : pathFlag("--out", storedAt + below);
}

/** A folder of its own, so that the report which is being read stays. */
const asideFlag = (run: Origin): string[] => outFlag(run, "/again");

/** The command that gave these results, with further flags. */
export function rerunCommand(run: Origin, flags: readonly string[]): string {
  return runAgain(run, [...selectionOf(run), ...outFlag(run), ...flags]);
}

/** The command that judges a case file as the run would have. */
export function caseFileCommand(run: Origin, path: string): string {
  return runAgain(run, [...pathFlag("--case-file", path), ...asideFlag(run)]);
}

export function caseFileReproCommand(run: Origin, path: string): string {
  return reproCommand(run, pathFlag("--case-file", path));
}

/** The value of the run's `--precision`. */
export function precisionOf({ targetFlags }: Origin): string {
  const at = targetFlags.indexOf("--precision");
  return at < 0 ? "default" : targetFlags[at + 1];
}

function explainCommand(run: Origin, subject: readonly string[]): string {
  const precision = precisionOf(run);
  const source =
    run.storedAt === undefined
      ? ["--api", run.api, ...(precision === "default" ? [] : ["--precision", precision])]
      : pathFlag("--results", run.storedAt);
  return texproofCommand({ ...(run.record ?? USUAL), env: [] }, ["explain", ...subject, ...source]);
}

export interface NextCommands {
  readonly rerun: string;
  readonly explain: string;
  /** Absent for images, which have no driver to shrink a case on, and for a case that fails only after others. */
  readonly repro?: string;
}

type Trouble = Pick<CaseResult, "history" | "termination">;

/** Damage to the heap may not show unless glibc checks for it, as it did when the run found the case. */
function withHeapChecks(run: Origin, { termination }: Trouble): Origin {
  if (!termination?.corruptsHeap || !run.record) return run;
  const isPreload = (setting: string): boolean => setting.startsWith("LD_PRELOAD=");
  const { env } = run.record;
  const preload = `${env.find(isPreload)?.concat(":") ?? "LD_PRELOAD="}libc_malloc_debug.so.0`;
  return {
    ...run,
    record: { ...run.record, env: [...env.filter((each) => !isPreload(each)), preload, "MALLOC_CHECK_=3"] },
  };
}

/** What a reader can type next about one case of a run. */
export function caseCommands(origin: Origin, result: Trouble & Pick<CaseResult, "id">): NextCommands {
  const [{ id, history }, run] = [result, withHeapChecks(origin, result)];
  const fileOf = (wanted: string): string[] | undefined => {
    const file = run.record?.caseFiles?.find((each) => each.id === wanted);
    return file && pathFlag("--case-file", file.path);
  };
  const isHistoryWhole = !history || (history.count ?? 0) <= history.cases.length;
  const selection = isHistoryWhole
    ? [...(history?.cases ?? []), id].flatMap((each) => fileOf(each) ?? ["--filter", each])
    : selectionOf(run);
  const subject = fileOf(id) ?? [id];
  return {
    rerun: runAgain(run, [...selection, ...(history ? ["--jobs", "1"] : []), ...asideFlag(run)]),
    explain: explainCommand(run, subject),
    ...(run.target !== "images" && !history && { repro: reproCommand(run, subject) }),
  };
}

/** The same for the fewest calls of the finding with this number. Undefined where the results have no known place. */
export function findingCommands(
  run: Origin,
  number: number,
  trouble: Trouble = {},
): Omit<NextCommands, "rerun"> | undefined {
  if (run.storedAt === undefined) return undefined;
  const subject = ["--finding", `${number}`];
  const repro = reproCommand(withHeapChecks(run, trouble), [...subject, ...pathFlag("--results", run.storedAt)]);
  return { explain: explainCommand(run, subject), ...(run.target !== "images" && { repro }) };
}
