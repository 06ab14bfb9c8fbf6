import { existsSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { APIS } from "../oracle/gl/apis.js";
import { DRIVER_TARGETS, type TargetOptions } from "./adapters/adapter.js";
import { quoted } from "./files/file-error.js";
import { isObject, JsonValueError, pathText, readJsonAs } from "./files/read-json.js";
import { MEBIBYTE } from "./files/read-text.js";
import type { JsonPath } from "./files/scan-json.js";
import { IMPACTS, type Impact } from "./results/finding.js";
import { didYouMean } from "./suggest.js";

export const CONFIG_FILE = "texproof.config.json";

const TARGETS = ["auto", ...DRIVER_TARGETS, "reference"] as const;
const LEVELS = ["quick", "default", "full"] as const;

export interface Gap {
  /** A gap's name, or a rule id or glob: lower case, with hyphens for spaces. */
  readonly gap: string;
  readonly reason?: string;
}

interface PrecisionBits {
  readonly subtexelBits: number;
  readonly lodBits: number;
}

/** Each key but `gaps`, `version` and `extensions` stands for the flag of that name. Paths are absolute. */
export interface Config extends TargetOptions {
  readonly target?: (typeof TARGETS)[number];
  readonly api?: string;
  readonly precision?: string | PrecisionBits;
  readonly level?: (typeof LEVELS)[number];
  readonly baseline?: string;
  readonly skips?: string;
  readonly flakes?: string;
  readonly failOn?: Impact;
  readonly jobs?: number;
  readonly timeout?: number;
  readonly out?: string;
  readonly gaps?: readonly Gap[];
  /** The API and the extensions to judge by, in place of those that the context reports. */
  readonly version?: string;
  readonly extensions?: readonly string[];
}

type Reader<T> = (value: unknown, path: JsonPath) => T;
type Readers<T> = { readonly [Key in keyof T]-?: Reader<NonNullable<T[Key]>> };

/** Without a path, reads texproof.config.json in the working directory if there is one. */
export function readConfig(path: string | undefined): Config {
  if (path === undefined && !existsSync(CONFIG_FILE)) return {};
  const file = path ?? CONFIG_FILE;
  return readJsonAs(file, "config", (value) => fields(configReaders(dirname(file)))(value, []), MEBIBYTE);
}

export function configKeys(): string[] {
  return Object.keys(configReaders("."));
}

function configReaders(folder: string): Readers<Config> {
  const file: Reader<string> = (value, path) => resolve(folder, word(value, path));
  // A bare name is left to the system's search of libraries or programs.
  const fileOrName: Reader<string> = (value, path) => {
    const [name, beside] = [word(value, path), file(value, path)];
    return /[\\/]/.test(name) || (existsSync(beside) && statSync(beside).isFile()) ? beside : name;
  };
  return {
    target: oneOf(TARGETS),
    api: oneOf(APIS.map((api) => api.name)),
    library: fileOrName,
    module: file,
    browser: fileOrName,
    browserArg: listOf(argument),
    exec: fileOrName,
    execArg: listOf(argument),
    connect: word,
    listen: (value, path) => (typeof value === "number" ? `${wholeNumber(0, 65535)(value, path)}` : word(value, path)),
    precision,
    level: oneOf(LEVELS),
    baseline: file,
    skips: file,
    flakes: file,
    failOn: oneOf(IMPACTS),
    jobs: wholeNumber(1, 1024),
    timeout: seconds,
    out: file,
    version,
    extensions,
    gaps: listOf(gap),
  };
}

function refuse(value: unknown, path: JsonPath, wanted: string, hint: string = ""): never {
  throw new JsonValueError(path, `${pathText(path)} must be ${wanted}, not ${quoted(value)}.${hint}`);
}

function argument(value: unknown, path: JsonPath): string {
  return typeof value === "string" ? value : refuse(value, path, "a string");
}

function word(value: unknown, path: JsonPath): string {
  return argument(value, path).trim() || refuse(value, path, "a string with something in it");
}

function oneOf<Word extends string>(words: readonly Word[]): Reader<Word> {
  return (value, path) => {
    const given = word(value, path).toLowerCase();
    const found = words.find((known) => known === given);
    return found ?? refuse(value, path, `one of ${words.join(", ")}`, didYouMean(given, words));
  };
}

/** Templates and environment variables put numbers in quotes. */
function numberOf(value: unknown): number {
  if (typeof value === "string" && /^\s*\d+(\.\d+)?\s*$/.test(value)) return Number(value);
  return typeof value === "number" ? value : Number.NaN;
}

function wholeNumber(least: number, greatest: number): Reader<number> {
  return (value, path) => {
    const number = numberOf(value);
    if (Number.isInteger(number) && number >= least && number <= greatest) return number;
    return refuse(value, path, `a whole number from ${least} to ${greatest}`);
  };
}

function seconds(value: unknown, path: JsonPath): number {
  const number = numberOf(value);
  return number > 0 && number <= 86400 ? number : refuse(value, path, "a number of seconds above 0, up to 86400");
}

function listOf<T>(item: Reader<T>): Reader<T[]> {
  return (value, path) => {
    if (!Array.isArray(value)) refuse(value, path, "a list in [ ]");
    return value.map((element, index) => item(element, [...path, index]));
  };
}

/** Keys match in any letter case, and with the hyphens of the flags. A null counts as absent. */
function fields<T>(readers: Readers<T>, required: readonly (keyof T & string)[] = []): Reader<T> {
  const keys = Object.keys(readers) as (keyof T & string)[];
  const fold = (key: string): string => key.toLowerCase().replace(/[\s_-]/g, "");
  return (value, path) => {
    if (!isObject(value)) refuse(value, path, "an object in { }");
    const result: Partial<T> = {};
    const spellings = new Map<string, string>();
    for (const [given, member] of Object.entries(value)) {
      if (path.length === 0 && fold(given) === "$schema") continue;
      const at = [...path, given];
      const key = keys.find((known) => fold(known) === fold(given));
      if (!key) {
        const hint = didYouMean(given, keys) || ` The keys are ${keys.join(", ")}.`;
        throw new JsonValueError(at, `unknown key ${quoted(given)}.${hint}`);
      }
      const earlier = spellings.get(key);
      if (earlier) throw new JsonValueError(at, `${quoted(earlier)} and ${quoted(given)} are the same key. Keep one.`);
      spellings.set(key, given);
      if (member !== null) result[key] = readers[key](member, at);
    }
    const missing = required.find((key) => result[key] === undefined);
    if (missing) throw new JsonValueError(path, `${pathText(path)} needs the key "${missing}".`);
    return result as T;
  };
}

function precision(value: unknown, path: JsonPath): string | PrecisionBits {
  if (typeof value === "string") return word(value, path).toLowerCase();
  if (!isObject(value)) refuse(value, path, "a name, or an object with subtexelBits and lodBits");
  const bits = wholeNumber(1, 16);
  return fields<PrecisionBits>({ subtexelBits: bits, lodBits: bits }, ["subtexelBits", "lodBits"])(value, path);
}

/** A bare number is a version of desktop GL. */
function version(value: unknown, path: JsonPath): string {
  const given = typeof value === "number" ? `${value}${Number.isInteger(value) ? ".0" : ""}` : word(value, path);
  return oneOf(APIS.map((api) => api.name))(/^\d/.test(given) ? `gl-${given}` : given, path);
}

/** A list, or one string as glGetString gives it. */
function extensions(value: unknown, path: JsonPath): string[] {
  const names = typeof value === "string" ? [word(value, path)] : listOf(word)(value, path);
  const words = names.flatMap((name) => name.split(/[\s,]+/)).filter(Boolean);
  const odd = words.find((name) => !/^[A-Z0-9]+_\w+$/.test(name));
  return odd ? refuse(odd, path, "names such as GL_ARB_multitexture") : words;
}

function gap(value: unknown, path: JsonPath): Gap {
  const name: Reader<string> = (text, at) => word(text, at).toLowerCase().replace(/\s+/g, "-");
  if (typeof value === "string") return { gap: name(value, path) };
  if (!isObject(value)) refuse(value, path, "a name, or an object with gap and reason");
  return fields<Gap>({ gap: name, reason: word }, ["gap"])(value, path);
}
