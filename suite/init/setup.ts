// What `texproof init` is told, checked and completed.
import { statSync } from "node:fs";
import { APIS } from "../../oracle/gl/apis.js";
import { DRIVER_TARGETS } from "../adapters/adapter.js";
import { readText } from "../files/read-text.js";
import { UserError } from "../user-error.js";

export const INIT_TARGETS = ["auto", ...DRIVER_TARGETS] as const;
export const LANGUAGES = ["c", "c++", "js", "python"] as const;
export const CI_SERVICES = ["github", "gitlab", "none"] as const;

export type InitTarget = (typeof INIT_TARGETS)[number];
export type Language = (typeof LANGUAGES)[number];

export interface InitOptions {
  readonly target: InitTarget;
  readonly api?: string;
  readonly language?: Language;
  readonly header?: readonly string[];
  readonly source?: readonly string[];
  /** Of `egl`, `glx` and the like. */
  readonly library?: string;
  readonly ci?: (typeof CI_SERVICES)[number];
}

export interface Setup extends InitOptions {
  /** Absent for a target that needs no code. */
  readonly language?: Language;
  readonly header: readonly string[];
  readonly source: readonly string[];
  /** Macros that make a single-header library define its functions. */
  readonly defines: readonly string[];
}

/** Of the files that `init` writes, but the config file and the workflow. */
export const FOLDER = "texproof";

const C_LANGUAGES: readonly Language[] = ["c", "c++"];
const WEB_TARGETS: readonly InitTarget[] = ["module", "chromium", "firefox", "browser"];
const CPP_FILE = /\.(cc|cpp|cxx|c\+\+|hh|hpp|hxx)$/i;

export const isC = (language: Language | undefined): boolean => C_LANGUAGES.includes(language as Language);

export function languagesFor(target: InitTarget): readonly Language[] {
  if (target === "sampler") return LANGUAGES;
  return target === "module" ? ["js"] : ["library", "exec", "tcp"].includes(target) ? C_LANGUAGES : [];
}

function chooseLanguage({ target, language, header = [], source = [] }: InitOptions): Language | undefined {
  const offered = languagesFor(target);
  if (language && !offered.includes(language))
    throw new UserError(
      `--target ${target} takes ${offered.length ? `--language ${offered.join(" or ")}` : "no --language"}.`,
    );
  const files = [...header, ...source];
  if (language || !offered.includes("c")) return language ?? offered[0];
  if (target === "sampler" && files.length === 0) return "js";
  return files.some((file) => CPP_FILE.test(file)) ? "c++" : "c";
}

function checkApi({ target, api }: InitOptions): void {
  const family = APIS.find(({ name }) => name === api)?.family;
  if (!family || target === "auto" || target === "sampler" || (family === "webgl") === WEB_TARGETS.includes(target))
    return;
  throw new UserError(`--target ${target} cannot offer ${api}. WebGL is reached by ${WEB_TARGETS.join(", ")}.`);
}

function implementationMacros(header: string): string[] {
  const tests = readText(header, "header").matchAll(/^\s*#\s*if(?:def\s+|\s+defined\W+)(\w+_IMPL(?:EMENTATION)?)\b/gm);
  return [...tests].map(([, name]) => name);
}

/** Build files keep forward slashes on every system. */
function checkedPath(flag: string, given: string): string {
  const path = given.replaceAll("\\", "/");
  if (/["\p{Cc}]/u.test(path)) throw new UserError(`${flag}: a C build cannot name ${JSON.stringify(given)}.`);
  return path;
}

function sourcePattern(given: string): string {
  const path = checkedPath("--source", given).replace(/(?<=.)\/+$/, "");
  // A pattern, or a library that is not built yet, need not exist.
  const found = statSync(path, { throwIfNoEntry: false });
  if (found?.isDirectory()) throw new UserError(`--source: ${path} is a folder. Name its files, as in '${path}/*.c'.`);
  if (!found && !/[*?]|\.(a|o|so|dylib)$/.test(path)) throw new UserError(`--source: ${path} does not exist.`);
  return path;
}

export function completeSetup(options: InitOptions): Setup {
  const language = chooseLanguage(options);
  checkApi(options);
  if ((options.header?.length || options.source?.length) && !isC(language))
    throw new UserError("--header and --source are for C and C++, with --target library, exec, tcp or sampler.");
  if (options.library && language)
    throw new UserError(`--library is not for --target ${options.target}. Name a library to link with --source.`);
  const header = (options.header ?? []).map((path) => checkedPath("--header", path));
  const source = (options.source ?? []).map(sourcePattern);
  const macros = [...new Set(header.flatMap(implementationMacros))];
  // With sources, one of those holds the implementation.
  return { ...options, language, header, source, defines: source.length > 0 ? [] : macros };
}
