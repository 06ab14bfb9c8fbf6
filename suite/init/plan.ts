// Which files a project needs, and which commands then lead to its first baseline.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { thisVersion } from "../build-id.js";
import { CONFIG_FILE } from "../config.js";
import { readText } from "../files/read-text.js";
import { originLines } from "../gate/origin.js";
import { packageFile } from "../package-files.js";
import { UserError } from "../user-error.js";
import { BUILD_FOLDER, buildScript, shellWord } from "./build-script.js";
import { hooksSource, samplerSource } from "./c-starters.js";
import { readSymbols } from "./c-symbols.js";
import { matchNames } from "./match-names.js";
import { FOLDER, isC, type Setup } from "./setup.js";
import { WORKFLOWS } from "./workflows.js";

export interface PlannedFile {
  /** From the working folder. */
  readonly path: string;
  readonly text: string;
}

export interface Plan {
  readonly files: readonly PlannedFile[];
  /** What the user does by hand. */
  readonly tasks: readonly string[];
  readonly commands: readonly string[];
}

/** The part of a plan that depends on the target. */
interface Attachment extends Plan {
  readonly config: Readonly<Record<string, string | readonly string[]>>;
}

const INSTALLED = "node_modules/texproof";
const BASELINE = `${FOLDER}/baseline.csv`;
const TCP_PORT = "7300";

function isInstalled(): boolean {
  return existsSync(INSTALLED) && realpathSync(INSTALLED) === realpathSync(packageFile());
}

const installation = (): string => (isInstalled() ? INSTALLED : packageFile().replaceAll("\\", "/"));

/** A header may only include the one that has the functions, so a sampler is taken for bare unless it shows them. */
function hasGlCalls({ header }: Setup): boolean {
  const { functions } = matchNames(readSymbols(header.map((path) => readText(path, "header")).join("\n")));
  return ["glGenTextures", "glBindTexture", "glTexImage2D", "glTexParameteri"].every((name) => functions.has(name));
}

function inC(setup: Setup): Attachment {
  const { target, language, header } = setup;
  const isSampler = target === "sampler";
  const stem = isSampler ? "sampler" : "hooks";
  const main = `${FOLDER}/${stem}.${language === "c++" ? "cpp" : "c"}`;
  const isLibrary = isSampler || target === "library";
  const output = `${BUILD_FOLDER}/${isLibrary ? `lib${stem}.${process.platform === "win32" ? "dll" : "so"}` : "gl-host"}`;
  const hasNames = isSampler ? hasGlCalls(setup) : header.length > 0;
  const script = `${FOLDER}/build.sh`;
  return {
    config: target === "tcp" ? { connect: `127.0.0.1:${TCP_PORT}` } : { [isLibrary ? "library" : "exec"]: output },
    files: [
      { path: main, text: isSampler ? samplerSource(setup, hasNames) : hooksSource(setup) },
      { path: script, text: buildScript(setup, { main, output, hasNames, installation: installation() }) },
      { path: `${FOLDER}/.gitignore`, text: "build/\n" },
    ],
    tasks: [
      `Fill in ${isSampler ? "texproof_sample and the declaration" : "texproof_create_context"} in ${main}.`,
      ...(header.length + setup.source.length === 0 ? [`Name your sources in ${script}.`] : []),
      ...(target === "tcp" ? [`For another device, run the host there and put its address in ${CONFIG_FILE}.`] : []),
    ],
    commands: [`sh ${script}`, ...(target === "tcp" ? [`${output} --listen ${TCP_PORT} &`] : [])],
  };
}

function inScript({ target, language }: Setup): Attachment {
  const name = target === "module" ? "webgl.mjs" : language === "python" ? "sampler.py" : "sampler.mjs";
  const path = `${FOLDER}/${name}`;
  const python = process.platform === "win32" ? "python" : "python3";
  return {
    config: language === "python" ? { exec: python, execArg: [path] } : { module: path },
    files: [{ path, text: readFileSync(packageFile("examples", "starters", name), "utf8") }],
    tasks: [`Fill in ${target === "module" ? "createContext" : "sample and the declaration"} in ${path}.`],
    commands: [],
  };
}

function attachment(setup: Setup): Attachment {
  if (setup.language) return isC(setup.language) ? inC(setup) : inScript(setup);
  return { config: setup.library ? { library: setup.library } : {}, files: [], tasks: [], commands: [] };
}

function asFlags(config: Attachment["config"]): string {
  const flag = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return Object.entries(config)
    .flatMap(([key, values]) => [values].flat().map((value) => ` --${flag(key)} ${shellWord(value)}`))
    .join("");
}

function ciPlan(setup: Setup, prepare: readonly string[], flags: string): Omit<Plan, "commands"> {
  const { ci = "none", target } = setup;
  if (ci === "none") return { files: [], tasks: [] };
  if (target === "browser")
    throw new UserError("--target browser waits for a person. For CI, take chromium or firefox.");
  if (target === "wgl") throw new UserError("The workflows of --ci run on Linux, and --target wgl needs Windows.");
  const { path, text } = WORKFLOWS[ci];
  return {
    files: [{ path, text: text(setup, prepare, flags) }],
    tasks: [
      ...(isInstalled()
        ? []
        : [
            `For CI, add texproof to the devDependencies${prepare.length > 0 ? `, and set TEXPROOF in ${FOLDER}/build.sh to ${INSTALLED}` : ""}.`,
          ]),
      ...(ci === "gitlab" ? [`Add "include: ${path}" to .gitlab-ci.yml.`] : []),
    ],
  };
}

/** Without its version, the gate would take it for one of release 0.1.0, and excuse the cases that are newer. */
function emptyBaseline(): string {
  return `${originLines({ version: thisVersion(), selections: [] }).join("\n")}\n`;
}

export function planProject(setup: Setup): Plan {
  const own = attachment(setup);
  const settings = { target: setup.target, ...(setup.api && { api: setup.api }), ...own.config, baseline: BASELINE };
  const schema = isInstalled() && { $schema: `${INSTALLED}/texproof.config.schema.json` };
  const config = `${JSON.stringify({ ...schema, ...settings }, null, 2)}\n`;
  // A config file that is already there may be about another target.
  const isOurs = !existsSync(CONFIG_FILE) || readText(CONFIG_FILE, "config") === config;
  const flags = isOurs ? "" : asFlags(settings);
  const ci = ciPlan(setup, own.commands, flags);
  const run = `${isInstalled() ? "npx texproof" : `node ${shellWord(`${installation()}/dist/cli.js`)}`} run${flags}`;
  return {
    files: [...own.files, { path: BASELINE, text: emptyBaseline() }, { path: CONFIG_FILE, text: config }, ...ci.files],
    tasks: [...own.tasks, ...ci.tasks],
    commands: [...own.commands, run, `${run} --update-baseline`],
  };
}
