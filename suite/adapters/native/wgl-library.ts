import { functionAt, type NativeFunction, type Pointer, SharedLibrary, windowsLibrary } from "./ffi.js";
import { refuseWineSubstitute } from "./wine.js";

const pointer = "void *";

/** WGL's entry points, without the `wgl` prefix. Those that a minimal library may lack are optional. */
export interface Wgl {
  readonly choosePixelFormat: NativeFunction<number>;
  readonly setPixelFormat: NativeFunction<number>;
  readonly createContext: NativeFunction<Pointer>;
  readonly makeCurrent: NativeFunction<number>;
  readonly deleteContext?: NativeFunction<number>;
  /** The address of a GL or WGL function. All but those of GL 1.1 need a current context. */
  lookUp(name: string): Pointer;
  extension<Result>(name: string, result: string, parameters: string[]): NativeFunction<Result> | undefined;
}

/** For a function that they lack, drivers answer `wglGetProcAddress` with 1, 2, 3 or -1 as well as with null. */
function realAddress(address: Pointer | undefined): Pointer {
  return !address || [1n, 2n, 3n, -1n, 2n ** 32n - 1n, 2n ** 64n - 1n].includes(address) ? null : address;
}

export function loadWgl(path: string | undefined): Wgl {
  const library = SharedLibrary.loadChosen(path, ["opengl32.dll"], "Install a graphics driver");
  if (path) refuseWineSubstitute(library);
  const createContext = library.required<Pointer>("wglCreateContext", pointer, [pointer]);
  const getProcAddress = library.optional<Pointer>("wglGetProcAddress", pointer, ["str"]);
  const lookUp = (name: string): Pointer => library.address(name) ?? realAddress(getProcAddress?.(name));
  // GDI passes these calls to whichever module is named opengl32.dll, which need not be the user's.
  const pixelFormatCall = (name: string, parameters: string[]): NativeFunction<number> =>
    (path ? library.optional<number>(`wgl${name}`, "int", parameters) : undefined) ??
    windowsLibrary("gdi32.dll").required(name, "int", parameters);

  return {
    choosePixelFormat: pixelFormatCall("ChoosePixelFormat", [pointer, pointer]),
    setPixelFormat: pixelFormatCall("SetPixelFormat", [pointer, "int", pointer]),
    createContext,
    makeCurrent: library.required("wglMakeCurrent", "int", [pointer, pointer]),
    deleteContext: library.optional("wglDeleteContext", "int", [pointer]),
    lookUp,
    extension(name, result, parameters) {
      const address = lookUp(name);
      return address ? functionAt(address, result, parameters) : undefined;
    },
  };
}
