import { packageFile } from "../suite/package-files.js";
import { compileC, HOST_SOURCE, SHARED } from "./compile-c.js";
import { DESKTOP_LLVMPIPE, DRIVERS, type TestDriver } from "./drivers.js";
import { needsAll, needsCompiler, needsFile } from "./presence.js";
import { startHost } from "./tcp-host.js";

const EGL_HOOKS = packageFile("host", "examples", "egl_hooks.c");
const LLVMPIPE = DRIVERS.llvmpipe.env;

const headers = needsAll(needsCompiler, needsFile("/usr/include/EGL/egl.h"), needsFile("/usr/include/GL/gl.h"));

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

const overMesa = {
  env: LLVMPIPE,
  apis: ["gl-4.5-core", "gl-2.1", "es-3.2", "es-1.1"],
  absent: needsAll(headers, DRIVERS.llvmpipe.absent),
};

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
  absent: needsAll(headers, DESKTOP_LLVMPIPE.absent),
  prepare: async () => ({ options: { library: crippledLibrary() } }),
};
