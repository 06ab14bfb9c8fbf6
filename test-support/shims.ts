import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Call } from "../suite/adapters/adapter.js";
import { packageFile } from "../suite/package-files.js";
import { DRIVERS, type TestDriver } from "./drivers.js";
import { needsAll, needsProgram } from "./presence.js";

/** Calls on which the EGL shim misbehaves. */
export const MISBEHAVE = {
  segfault: ["glEnable", 1],
  hang: ["glEnable", 2],
  exit: ["glEnable", 3],
  chatter: ["glEnable", 4],
  breed: ["glEnable", 5],
  dieInRenew: ["glEnable", 6],
} satisfies Record<string, Call>;

/** `base`, reached through a library compiled from `shims/`. */
function shimmed(base: TestDriver, name: string, source: string, defines: string[], apis: string[]): TestDriver {
  return {
    ...base,
    name,
    apis,
    absent: needsAll(base.absent, needsProgram("cc")),
    async prepare() {
      const folder = mkdtempSync(join(tmpdir(), "texproof-shim-"));
      const library = join(folder, "libshim.so");
      const flags = ["-shared", "-fPIC", "-D_GNU_SOURCE", ...defines.map((define) => `-D${define}`)];
      execFileSync("cc", [...flags, packageFile("test-support", "shims", source), "-o", library, "-ldl"]);
      const prepared = await base.prepare?.();
      const stop = async () => {
        await prepared?.stop?.();
        rmSync(folder, { recursive: true });
      };
      return { env: prepared?.env, options: { library }, stop };
    },
  };
}

export const SHIMS = {
  egl: shimmed(DRIVERS.softpipe, "thin EGL", "egl.c", [], ["gl-3.3-core"]),
  eglWithoutLookUp: shimmed(
    DRIVERS.softpipe,
    "EGL without eglGetProcAddress",
    "egl.c",
    ["NO_PROC_ADDRESS"],
    ["es-2.0"],
  ),
  glx12: shimmed(DRIVERS.glx, "GLX 1.2 only", "glx.c", ["GLX_12"], ["gl-2.1"]),
  glx13: shimmed(DRIVERS.glx, "GLX 1.3 only", "glx.c", ["GLX_13"], ["gl-2.1"]),
  glxWidePbuffers: shimmed(
    DRIVERS.glx,
    "GLX whose pbuffers are addresses",
    "glx.c",
    ["GLX_13", "WIDE_PBUFFERS"],
    ["gl-2.1"],
  ),
  glxBadPbuffers: shimmed(DRIVERS.glx, "GLX whose pbuffers fail", "glx.c", ["GLX_13", "BAD_PBUFFERS"], ["gl-2.1"]),
};
