import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SMALL_GL_FOLDER } from "./small-gl.js";

/** The small GL as a project that has never heard of texproof: no hooks, functions `sgl*`, and enums `OWN_*`. */
function ownSource(name: string): string {
  const source = readFileSync(join(SMALL_GL_FOLDER, name), "utf8");
  // The shift makes many of them the standard value of another enum.
  const shifted = (_: string, value: string): string => `= ${Number(value) > 1 ? Number(value) + 0x100 : value}`;
  // The small GL counts on from RED. A header for users names each.
  const unnamed = source.includes("GL_GREEN =") ? "" : "enum { GL_GREEN = 0x1904, GL_BLUE = 0x1905 };\n";
  return (name === "enums.h" ? (source + unnamed).replace(/= (0x\w+)/g, shifted) : source)
    .replace(/\bGL_(?=[A-Z])/g, "OWN_")
    .replace(/"(?:[^"\\\n]|\\.)*"/g, (text) => text.replaceAll("OWN_", "GL_"))
    .replaceAll('#include "texproof.h"', "typedef void (*own_function)(void); void own_destroy_context(void);")
    .replaceAll("TEXPROOF_FAMILY_GL", "0")
    .replaceAll("texproof_", "own_");
}

/** Writes that GL into a folder, runs `init` there, and fills in the one hook. Gives what `init` printed. */
export async function attachOwnNamesGl(
  folder: string,
  texproof: (...args: string[]) => Promise<string>,
  target = "library",
): Promise<string> {
  mkdirSync(join(folder, "my src"));
  for (const name of readdirSync(SMALL_GL_FOLDER).filter((each) => /\.[ch]$/.test(each)))
    writeFileSync(join(folder, "my src", name), ownSource(name));
  const files = ["--header", "my src/entry-points.h", "--source", "my src/*.c"];
  const printed = await texproof("init", "--target", target, ...files);
  const hooks = join(folder, "texproof", "hooks.c");
  const filledIn = `const char *own_create_context(int, int, int, int, int);
  return own_create_context(family, version, profile, width, height);`;
  writeFileSync(hooks, readFileSync(hooks, "utf8").replace(/return ".*not filled in yet";/, filledIn));
  return printed;
}
