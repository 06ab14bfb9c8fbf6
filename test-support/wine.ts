import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, cpSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { packageFile } from "../suite/package-files.js";
import type { RunResults } from "../suite/results/results.js";
import { DRIVERS } from "./drivers.js";
import { type Absence, condaFile, needsAll, needsConda, needsProgram } from "./presence.js";
import { startXvfb } from "./xvfb.js";

type Env = Readonly<Record<string, string>>;

export const MINGW = "x86_64-w64-mingw32-gcc";
/** Wine would otherwise offer to download Mono and Gecko, and write to the user's menus. */
export const NO_EXTRAS = "mscoree,mshtml,winemenubuilder.exe=";

export const needsWine: Absence = needsAll(
  ...["wine", "wineserver", MINGW].map((name) => needsProgram(name)),
  DRIVERS.glx.absent,
  needsConda("node-win"),
);

const run = promisify(execFile);
const SET_UP_TIMEOUT = 600_000;
const NODE = condaFile("node-win", "node.exe");
const PROJECT = "my prøject";
const CLI = `C:\\${PROJECT}\\node_modules\\texproof\\dist\\cli.js`;

/** Packing the checkout itself would build it, and other tests are running its dist. */
async function installTarball(scratch: string, project: string): Promise<void> {
  const manifest = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));
  const copy = join(scratch, "package");
  for (const name of manifest.files.filter((each: string) => !each.startsWith("!")))
    cpSync(packageFile(name), join(copy, name), { recursive: true });
  writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = (await run("npm", ["pack", "--silent", "--prefix", copy], { cwd: copy })).stdout.trim();
  mkdirSync(project);
  const flags = ["--os=win32", "--cpu=x64", "--ignore-scripts", "--prefer-offline", "--no-audit", "--no-fund"];
  await run("npm", ["install", ...flags, "--prefix", project, join(copy, tarball)], { cwd: project });
  // npx starts a batch file, which only npm on Windows writes, and in a form that Wine's cmd misreads.
  writeFileSync(
    join(project, "node_modules", ".bin", "texproof.cmd"),
    '@node "%~dp0..\\texproof\\dist\\cli.js" %*\r\n',
  );
}

export interface WineProgram {
  readonly child: ChildProcess;
  /** Standard output and error so far. */
  output(): string;
  readonly ended: Promise<{ code: number | null; output: string }>;
}

/** A Wine prefix for one group of tests, with texproof installed from its tarball into a project on drive C. */
export class Wine {
  #scratch = "";
  #env: Env = {};
  #logs = 0;

  constructor() {
    let stopXvfb: (() => Promise<void>) | undefined;
    beforeAll(async () => {
      const { display, stop } = await startXvfb();
      stopXvfb = stop;
      this.#scratch = mkdtempSync(join(tmpdir(), "texproof-wine-"));
      this.#env = {
        ...DRIVERS.llvmpipe.env,
        DISPLAY: display,
        WINEPREFIX: join(this.#scratch, "prefix"),
        WINEDEBUG: "-all",
        WINEDLLOVERRIDES: `${NO_EXTRAS};opengl32=n,b`,
        WINEPATH: `Z:${condaFile("node-win").replaceAll("/", "\\")}`,
        LC_ALL: "C.UTF-8",
        npm_config_offline: "true",
        npm_config_update_notifier: "false",
      };
      mkdirSync(this.#env.WINEPREFIX);
      // The server stays up between programs, since each start of it takes seconds.
      await this.#spawn("wineserver", ["-p120"], this.#scratch).ended;
      await this.#spawn("wine", ["winecfg", "-v", "win10"], this.#scratch).ended;
      await installTarball(this.#scratch, this.path());
    }, SET_UP_TIMEOUT);
    afterAll(async () => {
      if (this.#scratch) for (const flag of ["-k", "-w"]) await this.#spawn("wineserver", [flag], this.#scratch).ended;
      await stopXvfb?.();
      rmSync(this.#scratch, { recursive: true, force: true });
    });
  }

  /** Where a file of the project is for this process. */
  path(...parts: string[]): string {
    return join(this.#env.WINEPREFIX, "drive_c", PROJECT, ...parts);
  }

  /** Copies a file into the project, and gives its path as Windows has it. */
  add(file: string, name: string): string {
    cpSync(file, this.path(name));
    return `C:\\${PROJECT}\\${name.replaceAll("/", "\\")}`;
  }

  start(words: readonly string[], env?: Env): WineProgram {
    const program = this.#spawn("wine", words, this.path(), env);
    onTestFinished(() => void program.child.kill("SIGKILL"));
    return program;
  }

  node(args: readonly string[], env?: Env): WineProgram {
    return this.start([NODE, ...args], env);
  }

  texproof(args: readonly string[], env?: Env): WineProgram {
    return this.node([CLI, ...args], env);
  }

  results(out = "texproof-out"): RunResults {
    return JSON.parse(readFileSync(this.path(out, "results.json"), "utf8"));
  }

  /** Under Wine, Node cannot write to a Unix pipe. */
  #spawn(program: string, args: readonly string[], cwd: string, env: Env = {}): WineProgram {
    const log = join(this.#scratch, `${this.#logs++}.log`);
    const file = openSync(log, "a");
    const inherited = Object.entries(process.env).filter(([name]) => !/^(npm_|VITEST|NODE)/.test(name));
    const child = spawn(program, args, {
      cwd,
      env: { ...Object.fromEntries(inherited), ...this.#env, ...env },
      stdio: ["ignore", file, file],
    });
    closeSync(file);
    const output = (): string => readFileSync(log, "utf8");
    return { child, output, ended: once(child, "exit").then(([code]) => ({ code, output: output() })) };
  }
}
