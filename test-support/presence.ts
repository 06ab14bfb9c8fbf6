import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, it } from "vitest";

/** Names what is not installed, or gives undefined when all is there. */
export type Absence = () => string | undefined;

export function needsProgram(...alternatives: string[]): Absence {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = (name: string) => folders.some((folder) => existsSync(join(folder, name)));
  return () => (alternatives.some(onPath) ? undefined : alternatives[0]);
}

let linkerCache: string | undefined;

/** The full path of a system library, on Linux. */
export function systemLibrary(name: string): string | undefined {
  linkerCache ??= spawnSync("/sbin/ldconfig", ["-p"], { encoding: "utf8" }).stdout ?? "";
  const line = linkerCache.split("\n").find((entry) => entry.trim().startsWith(`${name} `));
  return line?.split("=> ")[1];
}

export function needsLibrary(name: string): Absence {
  return () => (systemLibrary(name) ? undefined : name);
}

export function needsFile(path: string): Absence {
  return () => (existsSync(path) ? undefined : path);
}

export function needsAll(...checks: Absence[]): Absence {
  return () => checks.map((check) => check()).find(Boolean);
}

/** A group of tests that is skipped by name when something is not installed. In CI that is a failure. */
export function describeIfPresent(title: string, absent: Absence, body: () => void): void {
  const lacking = absent();
  if (!lacking) {
    describe(title, body);
  } else if (process.env.CI) {
    it(title, () => {
      throw new Error(`${lacking} is not installed, and CI must not skip`);
    });
  } else {
    describe.skip(`${title} (needs ${lacking})`, body);
  }
}
