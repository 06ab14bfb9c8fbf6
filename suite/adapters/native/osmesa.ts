import { UserError } from "../../user-error.js";
import { type OpenAdapter, WINDOW_SIZE } from "../adapter.js";
import { ApiRefused } from "../api-refused.js";
import { type Pointer, SharedLibrary } from "./ffi.js";
import { majorAndMinor, nativeAdapter, OTHER_API_ADVICE, refuseWebGl } from "./native-adapter.js";

const LIBRARY_NAMES: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ["libOSMesa.8.dylib", "/opt/homebrew/lib/libOSMesa.dylib", "/usr/local/lib/libOSMesa.dylib"],
  win32: ["osmesa.dll", "libOSMesa.dll"],
};
const UNIX_NAMES = ["libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so"];
const INSTALL_ADVICE =
  process.platform === "win32" ? "Put the DLL of OSMesa on PATH" : "Install OSMesa (Debian and Ubuntu: libosmesa6)";

const GL_UNSIGNED_BYTE = 0x1401;
const OSMESA = {
  FORMAT: 0x22,
  PROFILE: 0x33,
  CORE_PROFILE: 0x34,
  COMPAT_PROFILE: 0x35,
  CONTEXT_MAJOR_VERSION: 0x36,
  CONTEXT_MINOR_VERSION: 0x37,
  RGBA: 0x1908,
} as const;

/** OSMesa draws into this for as long as the process lives. */
const frame = new Uint8Array(WINDOW_SIZE * WINDOW_SIZE * 4);

export const openOsmesa: OpenAdapter = async ({ api, library }) => {
  refuseWebGl(api);
  if (api.family === "es") throw new ApiRefused("OSMesa offers only desktop GL. Use --target egl for ES.");
  const names = LIBRARY_NAMES[process.platform] ?? UNIX_NAMES;
  const osmesa = SharedLibrary.loadChosen(library, names, INSTALL_ADVICE);
  const pointer = "void *";
  const makeCurrent = osmesa.required("OSMesaMakeCurrent", "uint8", [pointer, pointer, "uint32", "int", "int"]);
  const createWithVersion = osmesa.optional<Pointer>("OSMesaCreateContextAttribs", pointer, [pointer, pointer]);
  const createPlain = osmesa.optional<Pointer>("OSMesaCreateContext", pointer, ["uint32", pointer]);
  const destroy = osmesa.optional("OSMesaDestroyContext", "void", [pointer]);
  const getProcAddress = osmesa.optional<Pointer>("OSMesaGetProcAddress", pointer, ["str"]);

  const [major, minor] = majorAndMinor(api);
  const attributes = Int32Array.from(
    [
      [OSMESA.FORMAT, OSMESA.RGBA],
      [OSMESA.PROFILE, api.legacy ? OSMESA.COMPAT_PROFILE : OSMESA.CORE_PROFILE],
      [OSMESA.CONTEXT_MAJOR_VERSION, major],
      [OSMESA.CONTEXT_MINOR_VERSION, minor],
      [0],
    ].flat(),
  );
  let context: Pointer | undefined;

  return nativeAdapter(api, {
    lookUp: (name) => getProcAddress?.(name) ?? osmesa.address(name),
    createContext() {
      context = createWithVersion?.(attributes, null) ?? (api.legacy ? createPlain?.(OSMESA.RGBA, null) : null);
      if (!context) throw new ApiRefused(`OSMesa refused the context. ${OTHER_API_ADVICE}`);
      if (!makeCurrent(context, frame, GL_UNSIGNED_BYTE, WINDOW_SIZE, WINDOW_SIZE)) {
        throw new UserError("OSMesaMakeCurrent failed for an RGBA8 frame.");
      }
    },
    destroyContext() {
      // Old releases cannot be told to release a context, but all do so when it is destroyed.
      destroy?.(context);
    },
  });
};
