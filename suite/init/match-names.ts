// Finds GL's functions and enums among the names of a user's GL.
import { GL } from "../../oracle/gl/enums.js";
import { GL_FUNCTIONS } from "../adapters/gl-functions.js";
import { parameterTypes } from "./c-signatures.js";
import type { CSymbols } from "./c-symbols.js";

export interface Callee {
  /** As the user's GL spells it. */
  readonly name: string;
  readonly isMacro: boolean;
  /** Functions that it needs from the linker. */
  readonly externals: readonly string[];
  /** It is a variable, which may be null. */
  readonly pointer?: string;
}

export interface Prefixes {
  readonly prefix?: string;
  readonly enumPrefix?: string;
}

export interface MatchedNames extends Required<Prefixes> {
  /** By GL's name. */
  readonly functions: ReadonlyMap<string, Callee>;
  /** The user's name for each of `STANDARD_ENUMS` that they have. */
  readonly enums: ReadonlyMap<string, string>;
  /** Why a function that was found cannot be called, by GL's name. */
  readonly leftOut: ReadonlyMap<string, string>;
}

const FACES = [..."XYZ"].flatMap((axis) => ["POSITIVE", "NEGATIVE"].map((sign) => `TEXTURE_CUBE_MAP_${sign}_${axis}`));

export const STANDARD_ENUMS: Readonly<Record<string, number>> = {
  ...GL,
  ...Object.fromEntries(FACES.map((face, n) => [face, GL.TEXTURE_CUBE_MAP_POSITIVE_X + n])),
};

const FORMER_NAMES: Readonly<Record<string, string>> = { COMPARE_REF_TO_TEXTURE: "COMPARE_R_TO_TEXTURE" };
const VENDORS = ["", "_ARB", "_EXT", "_OES", "_SGIS", "_ATI", "_NV"];
const KEYWORDS = new Set(["if", "while", "for", "switch", "return", "sizeof", "do", "else"]);

/** So that `my_tex_image_2d` is found as well as `myTexImage2D`. */
const fold = (name: string): string => name.replaceAll("_", "").toLowerCase();

/** The beginning that the most names have before one of the stems. */
function commonPrefix(names: readonly string[], stems: readonly string[], usual: string): string {
  const known = new Set(stems);
  const votes = new Map([[usual, 0.5]]);
  for (const name of new Set(names)) {
    for (let length = 0; length < name.length; length++) {
      const prefix = name.slice(0, length);
      if (known.has(name.slice(length))) votes.set(prefix, (votes.get(prefix) ?? 0) + 1);
    }
  }
  return [...votes].reduce((best, each) => (each[1] > best[1] ? each : best))[0];
}

/** The functions that a name ends up calling, through any macros. */
function reached(symbols: CSymbols, name: string, open: readonly string[] = []): string[] {
  const macro = open.includes(name) ? undefined : symbols.macros.get(name);
  if (!macro) return [name];
  const { body, parameters } = macro;
  const called =
    !parameters && /^[A-Za-z_]\w*$/.test(body)
      ? [body]
      : [...body.matchAll(/(?<!(?:\.|->|##)\s*)\b([A-Za-z_]\w*)\s*\(/g)].map(([, each]) => each);
  return called
    .filter((each) => !KEYWORDS.has(each) && !each.startsWith("__") && !parameters?.includes(each))
    .flatMap((each) => reached(symbols, each, [...open, name]));
}

/** What a chain of `#define a b` ends in. */
function aliased({ macros }: CSymbols, name: string): string {
  const passed = new Set<string>();
  let last = name;
  for (let macro = macros.get(last); macro && !macro.parameters && !passed.has(last); macro = macros.get(last)) {
    passed.add(last);
    last = macro.body;
  }
  return last;
}

function takes(symbols: CSymbols, name: string, count: number): boolean {
  const parameters = symbols.macros.get(name)?.parameters;
  if (!parameters) return symbols.functions.get(name)?.counts(count) ?? true;
  return parameters.at(-1)?.endsWith("...") ? count >= parameters.length - 1 : count === parameters.length;
}

function calleeFor(symbols: CSymbols, glName: string, name: string): Callee | string {
  const target = aliased(symbols, name);
  const count = parameterTypes(glName, GL_FUNCTIONS[glName]).length;
  if (!takes(symbols, target, count)) return `${name} does not take GL's ${count} argument${count === 1 ? "" : "s"}`;
  const called = reached(symbols, name);
  const undeclared = called.find((each) => !symbols.identifiers.has(each));
  if (undeclared) return `${name} calls ${undeclared}, which is not declared`;
  const isMacro = symbols.macros.get(target)?.parameters !== undefined;
  const isPointer = !isMacro && !symbols.functions.has(target) && symbols.globals.has(target);
  return {
    name,
    isMacro,
    externals: [...new Set(called.filter((each) => symbols.functions.get(each)?.isExternal))],
    ...(isPointer && { pointer: target }),
  };
}

function matchFunctions(symbols: CSymbols, given?: string): Pick<MatchedNames, "prefix" | "functions" | "leftOut"> {
  // GL_VIEWPORT is not glViewport.
  const callable = [...symbols.macros.keys(), ...symbols.functions.keys()].filter((name) => /[a-z]/.test(name));
  const byFolded = new Map(callable.map((name) => [fold(name), name]));
  const stem = (glName: string): string => fold(glName.slice(2));
  const glNames = Object.keys(GL_FUNCTIONS);
  const prefix = given ?? commonPrefix([...byFolded.keys()], glNames.map(stem), "gl");
  const functions = new Map<string, Callee>();
  const leftOut = new Map<string, string>();
  for (const glName of glNames) {
    // GL's own name wins, so that a macro can mend one function.
    const isOffered = symbols.macros.has(glName) || symbols.globals.has(glName);
    const name = isOffered ? glName : byFolded.get(fold(prefix) + stem(glName));
    const callee = name && calleeFor(symbols, glName, name);
    if (typeof callee === "object") functions.set(glName, callee);
    else if (callee) leftOut.set(glName, callee);
  }
  return { prefix, functions, leftOut };
}

function matchEnums({ macros, identifiers }: CSymbols, given?: string): Pick<MatchedNames, "enumPrefix" | "enums"> {
  const constants = [...macros].flatMap(([name, { parameters, body }]) => (!parameters && body ? name : []));
  const names = new Set([...identifiers, ...constants]);
  const standard = Object.keys(STANDARD_ENUMS);
  const enumPrefix = given ?? commonPrefix([...names], standard, "GL_");
  const enums = new Map<string, string>();
  for (const name of standard) {
    const stems = [name.replace(/_(EXT|ARB)$/, ""), FORMER_NAMES[name] ?? []].flat();
    const spellings = ["GL_", enumPrefix].flatMap((start) =>
      stems.flatMap((stem) => VENDORS.map((vendor) => start + stem + vendor)),
    );
    const own = spellings.find((spelling) => names.has(spelling));
    if (own) enums.set(name, own);
  }
  // The faces follow one another, so that a header may name only the first.
  const firstFace = enums.get(FACES[0]);
  for (const [n, face] of FACES.entries()) if (firstFace && !enums.has(face)) enums.set(face, `${firstFace} + ${n}`);
  return { enumPrefix, enums };
}

/** A prefix that is not given is the one that fits the most names. */
export function matchNames(symbols: CSymbols, { prefix, enumPrefix }: Prefixes = {}): MatchedNames {
  return { ...matchFunctions(symbols, prefix), ...matchEnums(symbols, enumPrefix) };
}
