import { functionAt, type NativeFunction, type Pointer, SharedLibrary } from "./ffi.js";
import type { XDisplay, Xid } from "./x11.js";

const LIBRARY_NAMES = ["libGL.so.1", "libGL.so", "/opt/X11/lib/libGL.1.dylib"];
const INSTALL_ADVICE = "Install libGL (Debian and Ubuntu: libgl1 libglx-mesa0 libgl1-mesa-dri)";

/**
 * GLX's entry points, without the `glX` prefix and with the display already applied.
 * A library may have only those of GLX 1.2, or only those of 1.3; one that it lacks returns undefined.
 */
export interface Glx {
  readonly chooseVisual: NativeFunction<Pointer | undefined>;
  readonly createContext: NativeFunction<Pointer | undefined>;
  readonly makeCurrent: NativeFunction<number | undefined>;
  readonly destroyContext: NativeFunction;
  readonly chooseFBConfig: NativeFunction<Pointer | undefined>;
  readonly getFBConfigAttrib: NativeFunction;
  readonly getVisualFromFBConfig: NativeFunction<Pointer | undefined>;
  readonly createPbuffer: NativeFunction<Xid | undefined>;
  readonly createWindow: NativeFunction<Xid | undefined>;
  readonly createNewContext: NativeFunction<Pointer | undefined>;
  readonly createContextAttribs: NativeFunction<Pointer | undefined>;
  readonly makeContextCurrent: NativeFunction<number | undefined>;
  /** The address of a GL function. */
  lookUp(name: string): Pointer;
}

export function loadGlxLibrary(path: string | undefined): SharedLibrary {
  return SharedLibrary.loadChosen(path, LIBRARY_NAMES, INSTALL_ADVICE);
}

export function bindGlx(library: SharedLibrary, display: XDisplay): Glx {
  const pointer = "void *";
  const getProcAddress =
    library.optional<Pointer>("glXGetProcAddressARB", pointer, ["str"]) ??
    library.optional<Pointer>("glXGetProcAddress", pointer, ["str"]);
  // Exports come first, as they would for a program linked with the library.
  const lookUp = (name: string): Pointer => library.address(name) ?? getProcAddress?.(name) ?? null;

  function at<Result>(address: Pointer, result: string, types: string[]): NativeFunction<Result | undefined> {
    const native = address ? functionAt<Result>(address, result, [pointer, ...types]) : undefined;
    return (...values) => native?.(display.pointer, ...values);
  }
  const exported = <Result>(name: string, result: string, ...types: string[]): NativeFunction<Result | undefined> =>
    at(library.address(name), result, types);

  // glXGetProcAddress may give an address for any name, so only the extension string proves this one.
  const extensions = exported<string | null>("glXQueryExtensionsString", "str", "int")(display.screen);
  const findAttribs = extensions?.includes("GLX_ARB_create_context") ? lookUp : (name: string) => library.address(name);

  return {
    chooseVisual: exported("glXChooseVisual", pointer, "int", pointer),
    createContext: exported("glXCreateContext", pointer, pointer, pointer, "int"),
    makeCurrent: exported("glXMakeCurrent", "int", "ulong", pointer),
    destroyContext: exported("glXDestroyContext", "void", pointer),
    chooseFBConfig: exported("glXChooseFBConfig", pointer, "int", pointer, pointer),
    getFBConfigAttrib: exported("glXGetFBConfigAttrib", "int", pointer, "int", pointer),
    getVisualFromFBConfig: exported("glXGetVisualFromFBConfig", pointer, pointer),
    createPbuffer: exported("glXCreatePbuffer", "ulong", pointer, pointer),
    createWindow: exported("glXCreateWindow", "ulong", pointer, "ulong", pointer),
    createNewContext: exported("glXCreateNewContext", pointer, pointer, "int", pointer, "int"),
    createContextAttribs: at(findAttribs("glXCreateContextAttribsARB"), pointer, [pointer, pointer, "int", pointer]),
    makeContextCurrent: exported("glXMakeContextCurrent", "int", "ulong", "ulong", pointer),
    lookUp,
  };
}
