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

function filesEnding(ending: string): string[] {
  const names = readdirSync(SMALL_GL_FOLDER).filter((name) => name.endsWith(ending));
  return names.sort().map((name) => join(SMALL_GL_FOLDER, name));
}

function compilerArguments(): string[] {
  // compileC notices changes to the files on its command line only.
  const headers = createHash("sha256");
  for (const file of filesEnding(".h")) headers.update(readFileSync(file));
  return ["-O2", `-DHEADERS_${headers.digest("hex")}`, `-I${packageFile("host")}`, ...filesEnding(".c"), "-lm"];
}

export const smallGlLibrary = (): string =>
  compileC("libsmallgl.so", [...SHARED, "-fvisibility=hidden", ...compilerArguments()]);

export const smallGlHost = (): string => compileC("small-gl-host", [HOST_SOURCE, ...compilerArguments()]);

/** A misspelt name would switch on nothing, and a test of it could not fail. */
function checked(kind: "bug" | "odd", names: readonly string[]): string {
  const source = filesEnding(".c")
    .map((file) => readFileSync(file, "utf8"))
    .join("");
  const unknown = names.filter((name) => !source.includes(`${kind}("${name}")`) && !name.startsWith("without-gl"));
  if (unknown.length > 0) throw new Error(`The small GL has no ${kind}() switch named ${unknown.join(", ")}.`);
  return names.join(",");
}

/** The flags and the environment with which texproof reaches the small GL. It is compiled when first needed. */
export function smallGl({ version = "1.1", bugs = [], oddities = [], target = "library" }: SmallGlOptions = {}): {
  flags: string[];
  env: Record<string, string>;
} {
  const file = target === "library" ? smallGlLibrary() : smallGlHost();
  return {
    flags: [`--target=${target}`, `--${target}=${file}`],
    env: {
      SMALL_GL_VERSION: version,
      SMALL_GL_BUGS: checked("bug", bugs),
      SMALL_GL_ODDITIES: checked("odd", oddities),
    },
  };
}
