import { spawnSync } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../suite/package-files.js";

export const HOST_SOURCE = packageFile("host", "texproof_host.c");
export const STRICT_C99 = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"];
export const SHARED = ["-shared", "-fPIC"];

const CACHE = packageFile("node_modules", ".cache", "texproof-c");
const HEADERS = ["texproof.h", "texproof_host_windows.h"].map((name) => packageFile("host", name));

/** Runs the compiler, unless it has built the same from the same files before. Gives the path of the output. */
export function compileC(name: string, args: readonly string[], compiler: string = "cc"): string {
  const hash = createHash("sha256").update(JSON.stringify([compiler, args]));
  for (const file of [...HEADERS, ...args.filter((arg) => /\.[ca]$/.test(arg))]) hash.update(readFileSync(file));
  const output = join(CACHE, `${hash.digest("hex").slice(0, 16)}-${name}`);
  if (existsSync(output)) return output;

  // Test files run side by side, and none may see another's half-written output.
  const unfinished = `${output}.${randomUUID()}`;
  mkdirSync(CACHE, { recursive: true });
  const { status, stderr, error } = spawnSync(compiler, [...STRICT_C99, ...args, "-o", unfinished], {
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${compiler} could not build ${name}:\n${error?.message ?? stderr}`);
  renameSync(unfinished, output);
  return output;
}
