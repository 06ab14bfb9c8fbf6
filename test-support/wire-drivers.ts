import { packageFile } from "../suite/package-files.js";
import { compileC, HOST_SOURCE, SHARED } from "./compile-c.js";
import type { TestDriver } from "./drivers.js";
import { needsAll, needsFile, needsLibrary, needsProgram } from "./presence.js";
import { startHost } from "./tcp-host.js";

const EGL_HOOKS = packageFile("host", "examples", "egl_hooks.c");
const LLVMPIPE = { GALLIUM_DRIVER: "llvmpipe", LIBGL_ALWAYS_SOFTWARE: "1" };

const mesaWithHeaders = needsAll(
  needsProgram("cc"),
  needsLibrary("libEGL_mesa.so.0"),
  needsFile("/usr/include/EGL/egl.h"),
  needsFile("/usr/include/GL/gl.h"),
);

export function mesaLibrary(): string {
  return compileC("libhooks.so", [...SHARED, EGL_HOOKS, "-lEGL"]);
}

export function mesaHost(): string {
  return compileC("host", ["-O1", HOST_SOURCE, EGL_HOOKS, "-lEGL"]);
}

/** Mesa cut down to GL 1.1, as crippled-gl.c describes. The path is for the `library` target. */
export function crippledLibrary(): string {
  return compileC("libcrippled.so", [...SHARED, packageFile("test-support", "crippled-gl.c"), "-lEGL"]);
}

const overMesa = { env: LLVMPIPE, apis: ["gl-4.5-core", "gl-2.1", "es-3.2", "es-1.1"], absent: mesaWithHeaders };

export const WIRE_DRIVERS: readonly TestDriver[] = [
  {
    ...overMesa,
    name: "library",
    options: { target: "library" },
    prepare: async () => ({ options: { library: mesaLibrary() } }),
  },
  {
    ...overMesa,
    name: "exec",
    options: { target: "exec" },
    prepare: async () => ({ options: { exec: mesaHost() } }),
  },
  {
    ...overMesa,
    name: "tcp",
    options: { target: "tcp" },
    async prepare() {
      const { address, stop } = await startHost(mesaHost(), ["--listen", "0"], LLVMPIPE);
      return { options: { connect: address }, stop };
    },
  },
];

export const CRIPPLED_DRIVER: TestDriver = {
  ...overMesa,
  name: "crippled Mesa",
  options: { target: "library" },
  apis: ["gl-1.1"],
  prepare: async () => ({ options: { library: crippledLibrary() } }),
};
