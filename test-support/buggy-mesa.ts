import { join } from "node:path";
import { packageFile } from "../suite/package-files.js";
import { compileC, SHARED } from "./compile-c.js";
import { cFilesIn, SMALL_GL_FOLDER, type StandIn, sourcesIn, standIn, switches } from "./small-gl.js";

export const BUGGY_MESA_FOLDER = packageFile("test-support", "buggy-mesa");

export interface BuggyMesaOptions {
  /** Names from buggy-mesa/bugs-*.json. */
  readonly bugs?: readonly string[];
  /** The habits that need shaders or framebuffer objects: `no-shadow-sampler` and `blit-sets-filters`. */
  readonly oddities?: readonly string[];
}

/** llvmpipe behind an EGL library that rewrites calls and shaders. The caller chooses the API. */
export function buggyMesa({ bugs = [], oddities = [] }: BuggyMesaOptions = {}): StandIn {
  const sources = [...sourcesIn(BUGGY_MESA_FOLDER), join(SMALL_GL_FOLDER, "switches.c")];
  const library = compileC("libbuggy.so", [...SHARED, "-D_GNU_SOURCE", "-Wno-pedantic", ...sources, "-ldl"]);
  return standIn(
    { target: "egl", library },
    {
      LIBGL_ALWAYS_SOFTWARE: "1",
      GALLIUM_DRIVER: "llvmpipe",
      ...switches(cFilesIn(BUGGY_MESA_FOLDER), bugs, oddities),
    },
  );
}
