import { readFileSync } from "node:fs";
import { digestOf } from "./digest.js";
import { packageFile, packageVersion } from "./package-files.js";

let build: string | undefined;

/** A digest of the code, since an install from git can be of any commit. */
export function thisBuild(): string {
  build ??= digestOf(readFileSync(packageFile("dist", "cli.js"), "utf8"));
  return build;
}

export function thisVersion(): string {
  return `${packageVersion()}+${thisBuild()}`;
}
