import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../suite/package-files.js";
import { compileC, HOST_SOURCE, SHARED } from "./compile-c.js";

export const SMALL_GL_FOLDER = packageFile("test-support", "small-gl");

export type SmallGlVersion = "1.1" | "1.5";

export interface SmallGlOptions {
  /** 1.5 comes with extensions. The default is 1.1. */
  readonly version?: SmallGlVersion;
  /** Names from small-gl/bugs-*.json. */
  readonly bugs?: readonly string[];
  /** Names from small-gl/oddities.c, and `without-glName` for any function. */
  readonly oddities?: readonly string[];
  readonly target?: "library" | "exec";
}

function filesEnding(folder: string, ending: RegExp): string[] {
  const names = readdirSync(folder).filter((name) => ending.test(name));
  return names.sort().map((name) => join(folder, name));
}

export const cFilesIn = (folder: string): string[] => filesEnding(folder, /\.[ch]$/);

/** A folder's C files, and a flag that changes with its headers: compileC notices only the files on its command line. */
export function sourcesIn(folder: string): string[] {
  const headers = createHash("sha256");
  for (const file of filesEnding(folder, /\.h$/)) headers.update(readFileSync(file));
  return [`-DHEADERS_${headers.digest("hex")}`, ...filesEnding(folder, /\.c$/)];
}

export function smallGlArguments(): string[] {
  return ["-O2", `-I${packageFile("host")}`, ...sourcesIn(SMALL_GL_FOLDER), "-lm"];
}

export const smallGlLibrary = (): string =>
  compileC("libsmallgl.so", [...SHARED, "-fvisibility=hidden", ...smallGlArguments()]);

export const smallGlHost = (): string => compileC("small-gl-host", [HOST_SOURCE, ...smallGlArguments()]);

/** How texproof reaches a stand-in: `flags` for the command, or `options` for `run`. */
export interface StandIn {
  readonly flags: string[];
  readonly options: Readonly<Record<string, string>>;
  readonly env: Record<string, string>;
}

export function standIn(options: StandIn["options"], env: StandIn["env"]): StandIn {
  return { flags: Object.entries(options).map(([name, value]) => `--${name}=${value}`), options, env };
}

/** The environment that switches these on. A misspelt name would switch on nothing, and a test of it could not fail. */
export function switches(
  sources: readonly string[],
  bugs: readonly string[],
  oddities: readonly string[],
): StandIn["env"] {
  const source = sources.map((file) => readFileSync(file, "utf8")).join("");
  const checked = (kind: "bug" | "odd", names: readonly string[]): string => {
    const unknown = names.filter((name) => !source.includes(`${kind}("${name}")`) && !name.startsWith("without-gl"));
    if (unknown.length > 0) throw new Error(`The stand-in has no ${kind}() switch named ${unknown.join(", ")}.`);
    return names.join(",");
  };
  return { SMALL_GL_BUGS: checked("bug", bugs), SMALL_GL_ODDITIES: checked("odd", oddities) };
}

/** The small GL, which is compiled when first needed. */
export function smallGl({
  version = "1.1",
  bugs = [],
  oddities = [],
  target = "library",
}: SmallGlOptions = {}): StandIn {
  return standIn(
    { target, [target]: target === "library" ? smallGlLibrary() : smallGlHost() },
    { SMALL_GL_VERSION: version, ...switches(cFilesIn(SMALL_GL_FOLDER), bugs, oddities) },
  );
}
