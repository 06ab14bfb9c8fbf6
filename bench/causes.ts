// Runs texproof on a GL with known bugs, and prints its findings beside the truth, ready to be graded.
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { packageFile } from "../suite/package-files.js";
import { sampleOf } from "../suite/random.js";
import type { RunResults } from "../suite/results/results.js";
import { compileC, SHARED } from "../test-support/compile-c.js";
import { SMALL_GL_FOLDER, type SmallGlVersion, smallGl } from "../test-support/small-gl.js";

const USAGE = `Usage: node dist/bench/causes.js SET [options] [-- flags for texproof run]

  SET            a, b, ...: the bugs of test-support/small-gl/bugs-SET.json
  --mesa         Use test-support/buggy-mesa, in front of llvmpipe with its own failures baselined
  --only A,B     Only these bugs
  --mixtures N   Instead of each bug alone, N seeded mixtures of four to six
  --seed N       Of the mixtures [1]
  --cli FILE     Another build's cli.js
  --out FOLDER   For each run's reports, and score.json [texproof-out/causes]`;

interface Bug {
  readonly name: string;
  /** Of the small GL: the versions in which the bug shows, lowest first. */
  readonly versions?: readonly SmallGlVersion[];
  readonly truth: string;
}

interface Trial {
  readonly name: string;
  readonly version?: SmallGlVersion;
  readonly bugs: readonly Bug[];
}

interface Outcome extends Trial {
  readonly failures: number;
  /** `failures` counts a finding's cases that failed and are not in the baseline. */
  readonly findings: readonly { title: string; failures: number }[];
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    mesa: { type: "boolean" },
    only: { type: "string" },
    mixtures: { type: "string" },
    seed: { type: "string", default: "1" },
    cli: { type: "string", default: packageFile("dist", "cli.js") },
    out: { type: "string", default: join("texproof-out", "causes") },
  },
});
const [set, ...runFlags] = positionals;
const MESA_FOLDER = packageFile("test-support", "buggy-mesa");
const baseline = join(options.out, "llvmpipe.csv");

function readBugs(): Bug[] {
  const file = join(options.mesa ? MESA_FOLDER : SMALL_GL_FOLDER, `bugs-${set}.json`);
  const all: Bug[] = JSON.parse(readFileSync(file, "utf8"));
  return (options.only?.split(",") ?? all.map(({ name }) => name)).map((name) => {
    const bug = all.find((each) => each.name === name);
    if (!bug) throw new Error(`${file} has no bug named ${name}.`);
    return bug;
  });
}

/** Every other mixture is for GL 1.1, of the bugs that show there. */
function mixture(bugs: readonly Bug[], index: number): Trial {
  const version = options.mesa ? undefined : index % 2 ? "1.5" : "1.1";
  const eligible = bugs.filter(({ versions }) => !version || versions?.includes(version));
  const seed = 1000 * Number(options.seed) + index;
  return { name: `mixture-${index + 1}`, version, bugs: sampleOf(eligible, 4 + (index % 3), seed) };
}

function buggyMesa(bugs: readonly string[]): ReturnType<typeof smallGl> {
  const sources = [join(MESA_FOLDER, "shim.c"), join(SMALL_GL_FOLDER, "switches.c")];
  const library = compileC("libbuggy.so", [...SHARED, "-D_GNU_SOURCE", "-Wno-pedantic", ...sources, "-ldl"]);
  return {
    flags: ["--target=egl", "--api=gl-4.5-core", `--library=${library}`, `--baseline=${baseline}`],
    env: { LIBGL_ALWAYS_SOFTWARE: "1", GALLIUM_DRIVER: "llvmpipe", SMALL_GL_BUGS: bugs.join(",") },
  };
}

function run({ name, version, bugs }: Trial, ...more: string[]): RunResults {
  const names = bugs.map((bug) => bug.name);
  const { flags, env } = options.mesa ? buggyMesa(names) : smallGl({ version, bugs: names });
  const out = join(options.out, name);
  rmSync(join(out, "results.json"), { force: true });
  const command = [options.cli, "run", ...flags, `--out=${out}`, "--exit-zero", ...runFlags, ...more];
  const { stderr } = spawnSync(process.execPath, command, { env: { ...process.env, ...env }, encoding: "utf8" });
  try {
    return JSON.parse(readFileSync(join(out, "results.json"), "utf8"));
  } catch (cause) {
    throw new Error(`The run of ${name} left no results:\n${stderr}`, { cause });
  }
}

const failedIn = ({ cases }: RunResults): string[] =>
  cases.flatMap(({ id, status }) => (status === "pass" || status === "skip" ? [] : [id]));

function outcomeOf(trial: Trial, known: ReadonlySet<string>): Outcome {
  const results = run(trial);
  const failed = new Set(failedIn(results).filter((id) => !known.has(id)));
  const findings = results.findings.map(({ title, cases }) => ({
    title,
    failures: cases.filter((id) => failed.has(id)).length,
  }));
  return { ...trial, failures: failed.size, findings };
}

function describe({ name, version, bugs, failures, findings }: Outcome): string {
  return [
    `${name}${version ? ` (GL ${version})` : ""}: ${failures} new failures, ${findings.length} findings`,
    ...bugs.map((bug) => `  truth${bugs.length > 1 ? ` (${bug.name})` : ""}: ${bug.truth}`),
    ...findings.map((finding, index) => `  ${index + 1}. ${finding.title} [${finding.failures}]`),
  ].join("\n");
}

function summary(outcomes: readonly Outcome[]): string {
  const caught = outcomes.filter(({ failures }) => failures > 0);
  const total = (count: (outcome: Outcome) => number): number => caught.reduce((sum, each) => sum + count(each), 0);
  const perBug = total(({ findings }) => findings.length) / total(({ bugs }) => bugs.length);
  const gathered = total(({ findings, failures }) => Number((findings[0]?.failures ?? 0) >= 0.9 * failures));
  const missed = outcomes.filter(({ failures }) => failures === 0).map(({ name }) => name);
  return [
    `${caught.length} of ${outcomes.length} runs failed a case, with ${perBug.toFixed(2)} findings a bug.`,
    `In ${gathered}, the first finding holds nine tenths of the new failures.`,
    ...(missed.length > 0 ? [`Not caught: ${missed.join(", ")}`] : []),
  ].join("\n");
}

function score(): void {
  const bugs = readBugs();
  const trials: Trial[] = options.mixtures
    ? Array.from({ length: Number(options.mixtures) }, (_, index) => mixture(bugs, index))
    : bugs.map((bug) => ({ name: bug.name, version: bug.versions?.[0], bugs: [bug] }));
  mkdirSync(options.out, { recursive: true });
  const known = new Set(options.mesa ? failedIn(run({ name: "llvmpipe", bugs: [] }, "--update-baseline")) : []);
  const outcomes: Outcome[] = [];
  for (const trial of trials) {
    const outcome = outcomeOf(trial, known);
    outcomes.push(outcome);
    console.log(`${describe(outcome)}\n`);
    writeFileSync(join(options.out, "score.json"), `${JSON.stringify(outcomes, null, 2)}\n`);
  }
  console.log(summary(outcomes));
}

if (set) {
  score();
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
