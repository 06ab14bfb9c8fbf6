// Runs texproof on GLs with known bugs, and writes its titles beside the truth, ready to be graded.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import type { RunOptions, RunResults } from "../index.js";
import { readBaseline, updateBaseline } from "../suite/gate/baseline.js";
import { packageFile } from "../suite/package-files.js";
import { type CaseResult, isFailure } from "../suite/results/results.js";
import { BUGGY_MESA_FOLDER, buggyMesa } from "../test-support/buggy-mesa.js";
import { SMALL_GL_FOLDER, smallGl } from "../test-support/small-gl.js";
import { entryOf, figuresOf, type Outcome, sheetOf, UNGRADED, withGrades } from "./causes-sheet.js";
import { alone, mixtures, readBugs, type Trial } from "./causes-trials.js";

const USAGE = `Usage: node dist/bench/causes.js SET... [options]
       node dist/bench/causes.js --tally FOLDER...

  SET            a, b, ...: the bugs of test-support/small-gl/bugs-SET.json, each alone
  --mixtures N   Instead, N mixtures of four to six
  --seed N       Of the mixtures [1]
  --mesa         Use test-support/buggy-mesa, in front of llvmpipe with its own failures baselined
  --only A,B     Only these bugs
  --again        Run only the cases that failed last time, with the same baseline: for tuning, not for a score
  --diagnose N   As for texproof run
  --build FOLDER Another build of texproof [this one]
  --out FOLDER   For sheet.txt and each run's reports [texproof-out/causes/SET, SET-mixtures or SET-mesa]
  --tally        Print the figures of folders whose sheet.txt is graded

A title that comes up again for the same bugs keeps its grade.`;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    mixtures: { type: "string" },
    seed: { type: "string", default: "1" },
    mesa: { type: "boolean", default: false },
    only: { type: "string" },
    again: { type: "boolean" },
    diagnose: { type: "string" },
    build: { type: "string", default: packageFile() },
    out: { type: "string" },
    tally: { type: "boolean" },
  },
});
const kind = [...positionals, options.mesa && "mesa", options.mixtures && "mixtures"].filter(Boolean).join("-");
const out = options.out ?? join("texproof-out", "causes", kind);
const baseline = options.mesa ? join(out, "llvmpipe.csv") : undefined;

function readOutcomes(folder: string): Outcome[] {
  const text = (name: string): string => readFileSync(join(folder, name), "utf8");
  return withGrades(JSON.parse(text("score.json")), text("sheet.txt"));
}

function writeOutcomes(outcomes: readonly Outcome[]): void {
  writeFileSync(join(out, "score.json"), `${JSON.stringify(outcomes, null, 2)}\n`);
  writeFileSync(join(out, "sheet.txt"), sheetOf(outcomes));
}

/** All runs share this process: once the oracle is compiled and the cases are made, a run costs a third as much. */
async function runTrial({ version, bugs }: Omit<Trial, "name">, more: RunOptions): Promise<RunResults> {
  const { run }: typeof import("../index.js") = await import(
    pathToFileURL(resolve(options.build, "dist", "index.js")).href
  );
  const names = bugs.map(({ name }) => name);
  const gl = options.mesa ? buggyMesa({ bugs: names }) : smallGl({ version, bugs: names });
  const api = options.mesa ? "gl-4.5-core" : undefined;
  // Probes are too small for llvmpipe's threads to pay.
  const { results } = await run({ ...gl.options, env: { ...gl.env, LP_NUM_THREADS: "0" }, api, jobs: 1, ...more });
  if (results.incomplete) throw new Error(`The run with ${names.join(", ")} stopped early: ${results.incomplete}`);
  return results;
}

async function outcomeOf(trial: Trial, before: Outcome | undefined): Promise<Outcome> {
  const { cases, findings } = await runTrial(trial, {
    baseline,
    out: join(out, trial.name),
    filter: options.again && before?.failed.length ? before.failed : undefined,
    diagnose: options.diagnose === undefined ? undefined : Number(options.diagnose),
  });
  const known = baseline === undefined ? undefined : readBaseline(baseline).statuses;
  // A baseline lists no warnings, so over one they cannot be told from the driver's own.
  const isNew = ({ id, status }: CaseResult): boolean =>
    known ? isFailure(status) && status !== known.get(id) : isFailure(status) || status === "warn";
  const failed = new Set(cases.filter(isNew).map(({ id }) => id));
  const titles = findings.map(({ title, impact, cases: ids }) => ({
    title,
    impact,
    failures: ids.filter((id) => failed.has(id)).length,
    grade: before?.findings.find((each) => each.title === title)?.grade ?? UNGRADED,
  }));
  return { ...trial, baselined: options.mesa, failed: [...failed], findings: titles };
}

const bugsOf = ({ bugs }: Trial): string => bugs.map(({ name }) => name).join();

async function score(): Promise<void> {
  const bugs = readBugs(options.mesa ? BUGGY_MESA_FOLDER : SMALL_GL_FOLDER, positionals, options.only?.split(","));
  const trials = options.mixtures ? mixtures(bugs, Number(options.mixtures), Number(options.seed)) : bugs.map(alone);
  mkdirSync(out, { recursive: true });
  if (baseline && !(options.again && existsSync(baseline))) {
    rmSync(baseline, { force: true });
    updateBaseline(baseline, await runTrial({ bugs: [] }, { diagnose: 0 }));
  }
  const sheet = new Map(
    (existsSync(join(out, "score.json")) ? readOutcomes(out) : []).map((each) => [each.name, each]),
  );
  const outcomes: Outcome[] = [];
  for (const trial of trials) {
    const before = sheet.get(trial.name);
    const outcome = await outcomeOf(trial, before && bugsOf(before) === bugsOf(trial) ? before : undefined);
    outcomes.push(outcome);
    console.log(`${entryOf(outcome)}\n`);
    writeOutcomes([...sheet.set(trial.name, outcome).values()]);
  }
  console.log(`${figuresOf(outcomes)}\nSheet: ${join(out, "sheet.txt")}`);
}

if (positionals.length === 0) {
  console.error(USAGE);
  process.exitCode = 2;
} else if (options.tally) {
  console.log(figuresOf(positionals.flatMap(readOutcomes)));
} else {
  await score();
}
