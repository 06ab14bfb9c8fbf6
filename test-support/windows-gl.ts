import { packageFile } from "../suite/package-files.js";
import { compileC, HOST_SOURCE } from "./compile-c.js";
import { smallGlArguments } from "./small-gl.js";
import { MINGW } from "./wine.js";

const WINDOWS_GL = ["-Dtexproof_look_up=small_look_up", packageFile("test-support", "shims", "windows-gl.c")];
const WGL_HOOKS = [packageFile("host", "examples", "wgl_hooks.c"), "-lopengl32", "-lgdi32"];
const STUB = ["stub-gl.c", "stub-hooks.c"].map((name) => packageFile("test-support", name));

/** Builds with MinGW. Each gives the path of its file. */
export const FOR_WINDOWS = {
  /** The small GL for wgl, egl and library, with the faults of shims/windows-gl.c. */
  smallGlDll: (): string => compileC("small-gl.dll", ["-shared", ...WINDOWS_GL, ...smallGlArguments()], MINGW),
  smallGlHost: (): string =>
    compileC("small-gl.exe", [HOST_SOURCE, ...WINDOWS_GL, ...smallGlArguments(), "-lws2_32"], MINGW),
  wglHost: (): string => compileC("wgl.exe", [HOST_SOURCE, ...WGL_HOOKS, "-lws2_32"], MINGW),
  /** With no optional hook, so that its GL functions are found among its exports. */
  bareStubHost: (): string =>
    compileC("stub.exe", ["-DSTUB_BARE", HOST_SOURCE, ...STUB, "-lws2_32", "-Wl,--export-all-symbols"], MINGW),
};
