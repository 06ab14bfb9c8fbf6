import { basename, dirname, join } from "node:path";
import type { Api } from "../../../oracle/gl/apis.js";
import { functionAt, type NativeFunction, type Pointer, SharedLibrary } from "./ffi.js";

type Names = Readonly<Record<"egl" | "gl" | "es1" | "es2", readonly string[]>>;

const UNIX_NAMES: Names = {
  egl: ["libEGL.so.1", "libEGL.so"],
  gl: ["libOpenGL.so.0", "libGL.so.1"],
  es1: ["libGLESv1_CM.so.1", "libGLESv1_CM.so"],
  es2: ["libGLESv2.so.2", "libGLESv2.so"],
};

const PLATFORM_NAMES: Partial<Record<NodeJS.Platform, Names>> = {
  darwin: {
    egl: ["libEGL.dylib", "/opt/homebrew/lib/libEGL.dylib", "/usr/local/lib/libEGL.dylib"],
    gl: ["libGL.dylib"],
    es1: ["libGLESv1_CM.dylib"],
    es2: ["libGLESv2.dylib"],
  },
  win32: { egl: ["libEGL.dll", "EGL.dll"], gl: ["opengl32.dll"], es1: ["libGLESv1_CM.dll"], es2: ["libGLESv2.dll"] },
};

const NAMES = PLATFORM_NAMES[process.platform] ?? UNIX_NAMES;

const INSTALL_ADVICE =
  process.platform === "win32"
    ? "Put the DLLs of ANGLE or Mesa on PATH"
    : "Install EGL (Debian and Ubuntu: libegl1 libegl-mesa0 libgl1-mesa-dri)";

/** EGL's entry points, without the `egl` prefix. Those that a minimal library may lack are optional. */
export interface Egl {
  readonly getError?: NativeFunction<number>;
  readonly queryString?: NativeFunction<string | null>;
  readonly getDisplay?: NativeFunction<Pointer>;
  readonly getPlatformDisplay?: NativeFunction<Pointer>;
  readonly queryDevices?: NativeFunction<number>;
  readonly initialize: NativeFunction<number>;
  readonly terminate?: NativeFunction<number>;
  readonly bindApi?: NativeFunction<number>;
  readonly chooseConfig: NativeFunction<number>;
  readonly getConfigAttrib?: NativeFunction<number>;
  readonly createPbufferSurface: NativeFunction<Pointer>;
  readonly destroySurface?: NativeFunction<number>;
  readonly createContext: NativeFunction<Pointer>;
  readonly destroyContext?: NativeFunction<number>;
  readonly makeCurrent: NativeFunction<number>;
  /** The address of a GL function. */
  lookUp(name: string): Pointer;
}

/** Before EGL 1.5, core functions came only from the client library. One beside libEGL belongs to it. */
function clientLibrary(eglPath: string, api: Api): SharedLibrary | undefined {
  const names = NAMES[api.family === "gl" ? "gl" : api.legacy ? "es1" : "es2"];
  const siblings = basename(eglPath) === eglPath ? [] : names.map((name) => join(dirname(eglPath), name));
  return SharedLibrary.loadIfPresent([...siblings, ...names]);
}

export function loadEgl(path: string | undefined, api: Api): Egl {
  const library = SharedLibrary.loadChosen(path, NAMES.egl, INSTALL_ADVICE);
  const pointer = "void *";
  const getProcAddress = library.optional<Pointer>("eglGetProcAddress", pointer, ["str"]);
  const extension = <Result>(name: string, result: string, types: string[]): NativeFunction<Result> | undefined => {
    const address = library.address(name) ?? getProcAddress?.(name);
    return address ? functionAt(address, result, types) : undefined;
  };
  const platformParameters = ["uint32", pointer, pointer];
  let client: SharedLibrary | null | undefined;

  return {
    initialize: library.required("eglInitialize", "uint32", [pointer, pointer, pointer]),
    getError: library.optional("eglGetError", "int32", []),
    queryString: library.optional("eglQueryString", "str", [pointer, "int32"]),
    getDisplay: library.optional("eglGetDisplay", pointer, [pointer]),
    getPlatformDisplay:
      library.optional("eglGetPlatformDisplay", pointer, platformParameters) ??
      extension("eglGetPlatformDisplayEXT", pointer, platformParameters),
    queryDevices: extension("eglQueryDevicesEXT", "uint32", ["int32", pointer, pointer]),
    terminate: library.optional("eglTerminate", "uint32", [pointer]),
    bindApi: library.optional("eglBindAPI", "uint32", ["uint32"]),
    chooseConfig: library.required("eglChooseConfig", "uint32", [pointer, pointer, pointer, "int32", pointer]),
    getConfigAttrib: library.optional("eglGetConfigAttrib", "uint32", [pointer, pointer, "int32", pointer]),
    createPbufferSurface: library.required("eglCreatePbufferSurface", pointer, [pointer, pointer, pointer]),
    destroySurface: library.optional("eglDestroySurface", "uint32", [pointer, pointer]),
    createContext: library.required("eglCreateContext", pointer, [pointer, pointer, pointer, pointer]),
    destroyContext: library.optional("eglDestroyContext", "uint32", [pointer, pointer]),
    makeCurrent: library.required("eglMakeCurrent", "uint32", [pointer, pointer, pointer, pointer]),
    lookUp(name) {
      const own = getProcAddress?.(name) ?? library.address(name);
      if (own) return own;
      if (client === undefined) client = clientLibrary(library.name, api) ?? null;
      return client?.address(name) ?? null;
    },
  };
}
