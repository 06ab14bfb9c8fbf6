import type { Api } from "../../../oracle/gl/apis.js";
import { WINDOW_SIZE } from "../../../suite/adapters/adapter.js";
import { type ContextKind, major, minor } from "./context.js";

const LIBRARIES: Readonly<Record<string, readonly string[]>> = {
  darwin: ["libOSMesa.8.dylib", "/opt/homebrew/lib/libOSMesa.dylib", "/usr/local/lib/libOSMesa.dylib"],
  win32: ["osmesa.dll", "libOSMesa.dll"],
};

function source(api: Api): string {
  const profile = api.legacy ? "0x35 /* compatibility */" : "0x34 /* core */";
  const plain = "\n  if (!context) context = CALL(void *, OSMesaCreateContext, (unsigned, void *), 0x1908, NULL);";
  return `static Function look_up(const char *name) {
  Function found = CALL(Function, OSMesaGetProcAddress, (const char *), name);
  return found ? found : symbol(name);
}

static const char *create_context(void) {
  load_library();
  static unsigned char frame[${WINDOW_SIZE} * ${WINDOW_SIZE} * 4];
  const int wanted[] = {0x22 /* format */, 0x1908 /* RGBA */, 0x33 /* profile */, ${profile},
                        0x36 /* major */, ${major(api)}, 0x37 /* minor */, ${minor(api)}, 0};
  void *context = CALL(void *, OSMesaCreateContextAttribs, (const int *, void *), wanted, NULL);${api.legacy ? plain : ""}
  if (!context) return "OSMesa refused it";
  int is_current = CALL(unsigned char, OSMesaMakeCurrent, (void *, void *, unsigned, int, int),
                        context, frame, 0x1401 /* bytes */, ${WINDOW_SIZE}, ${WINDOW_SIZE});
  return is_current ? NULL : "OSMesaMakeCurrent failed";
}`;
}

export const OSMESA_CONTEXT: ContextKind = {
  title: "OSMesa",
  usualLibraries: (platform) => LIBRARIES[platform] ?? ["libOSMesa.so.8", "libOSMesa.so.6", "libOSMesa.so"],
  source,
};
