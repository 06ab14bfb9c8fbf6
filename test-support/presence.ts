import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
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

/** The stand-ins are written for ELF and the GNU linker. A compiler may be installed without the C library's headers. */
export const needsCompiler: Absence = needsAll(
  () => (process.platform === "linux" ? undefined : "Linux"),
  needsProgram("cc"),
  needsFile("/usr/include/stdio.h"),
);

export function needsAll(...checks: Absence[]): Absence {
  return () => checks.reduce<string | undefined>((lacking, check) => lacking ?? check(), undefined);
}

/** A file of an environment that .ci/run makes from conda-forge: mesa18, mesa26 or node-win. */
export function condaFile(environment: string, ...parts: string[]): string {
  return join(process.env.TEXPROOF_TEST_CONDA ?? join(homedir(), ".cache", "texproof-tests"), environment, ...parts);
}

const FROM_CONDA = " from conda-forge";

export function needsConda(environment: string): Absence {
  return () => (existsSync(condaFile(environment, "conda-meta")) ? undefined : environment + FROM_CONDA);
}

/** .ci/run installs everything, or without micromamba everything that Debian has. */
function mustBeThere(lacking: string): boolean {
  const installed = process.env.TEXPROOF_TEST_INSTALLED;
  return installed === "all" || (installed === "debian" && !lacking.endsWith(FROM_CONDA));
}

/** A group of tests that is skipped by name when something is not installed. Under .ci/run that is a failure. */
export function describeIfPresent(title: string, absent: Absence, body: () => void): void {
  const lacking = absent();
  if (!lacking) {
    describe(title, body);
  } else if (mustBeThere(lacking)) {
    it(title, () => {
      throw new Error(`${lacking} is not installed, and .ci/run must not skip`);
    });
  } else {
    describe.skip(`${title} (needs ${lacking})`, body);
  }
}
