import { readdirSync } from "node:fs";
import { join } from "node:path";
import { packageFile } from "../suite/package-files.js";
import { type Ended, type Project, startProgram } from "./cli.js";
import { compileC, SHARED } from "./compile-c.js";
import { SMALL_GL_FOLDER, smallGlLibrary } from "./small-gl.js";

export const WINDOW_SYSTEMS = packageFile("test-support", "window-systems.c");
export const INCLUDE_HOOKS = `-I${packageFile("host")}`;

export const smallGlSources = (): string[] =>
  readdirSync(SMALL_GL_FOLDER).flatMap((name) => (name.endsWith(".c") ? join(SMALL_GL_FOLDER, name) : []));

/** The small GL as a library for egl, osmesa and glx. */
export const smallGlBehindWindowSystems = (): string =>
  compileC("libfront.so", [...SHARED, INCLUDE_HOOKS, WINDOW_SYSTEMS, smallGlLibrary()]);

/** The command after these words, on their line or the next that is not empty. */
export function printedAfter(text: string, words: string): string {
  const command = text.split(words)[1]?.trimStart().split("\n")[0];
  if (!command) throw new Error(`No command follows "${words}" in:\n${text}`);
  return command;
}

/** Types a line into a new shell, which has none of the variables that the run was given. */
export function type(project: Project, line: string | undefined, env?: Record<string, string>): Promise<Ended> {
  if (line === undefined) throw new Error("There is no such command.");
  return startProgram(["sh", "-c", line], project.folder, env).ended;
}
