import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";
import { packageFile } from "../suite/package-files.js";
import type { RunResults, Status } from "../suite/results/results.js";
import { compileC, SHARED } from "./compile-c.js";
import { DRIVERS } from "./drivers.js";
import { type Absence, needsAll, needsCompiler } from "./presence.js";
import { scratchFolder } from "./scratch-files.js";

type Env = Record<string, string | undefined>;

export const CLI = packageFile("dist", "cli.js");
/** softpipe compiles nothing, so it is the quickest real driver. Diagnosis has tests of its own. */
export const ON_SOFTPIPE = ["--target=egl", "--api=es-3.1", "--jobs=1", "--diagnose=0"];

export const needsShim: Absence = needsAll(DRIVERS.softpipe.absent, needsCompiler);

/** Mesa behind shims/NAME-egl.c. */
export function shimLibrary(name: "unsteady" | "aging"): string {
  const source = packageFile("test-support", "shims", `${name}-egl.c`);
  return compileC(`lib${name}.so`, [...SHARED, "-D_GNU_SOURCE", "-Wno-pedantic", source, "-ldl"]);
}

export const unsteadyDriver = (): string => `--library=${shimLibrary("unsteady")}`;

export interface Ended {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function startProgram(
  [program, ...args]: readonly string[],
  cwd: string,
  env: Env = {},
): { child: ChildProcess; ended: Promise<Ended> } {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, ...DRIVERS.softpipe.env, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  const text = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (chunk: string) => {
      text[name] += chunk;
    });
  }
  return { child, ended: once(child, "close").then(([code]) => ({ code, ...text })) };
}

/** A user's working folder, which lasts for one test. */
export class Project {
  readonly folder: string = scratchFolder();

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | object): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), typeof content === "string" ? content : JSON.stringify(content));
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  start(args: readonly string[], env?: Env): ReturnType<typeof startProgram> {
    const started = startProgram([process.execPath, CLI, ...args], this.folder, env);
    onTestFinished(() => void started.child.kill("SIGKILL"));
    return started;
  }

  texproof(args: readonly string[], env?: Env): Promise<Ended> {
    return this.start(args, env).ended;
  }

  /** `texproof run` on softpipe. */
  run(args: readonly string[], env?: Env): Promise<Ended> {
    return this.texproof(["run", ...ON_SOFTPIPE, ...args], env);
  }

  results(out = "texproof-out"): RunResults {
    return JSON.parse(this.read(join(out, "results.json")));
  }

  /** The cases of the last run that have this status. */
  ids(status: Status): string[] {
    return this.results().cases.flatMap((each) => (each.status === status ? [each.id] : []));
  }
}
