import type { Api } from "../../../oracle/gl/apis.js";
import { WINDOW_SIZE } from "../../../suite/adapters/adapter.js";
import { type ContextKind, major, minor, profileBit } from "./context.js";

const LIBRARIES: Readonly<Record<string, readonly string[]>> = {
  darwin: ["libEGL.dylib", "/opt/homebrew/lib/libEGL.dylib", "/usr/local/lib/libEGL.dylib"],
  win32: ["libEGL.dll", "EGL.dll"],
};

function clientLibraries({ family, legacy }: Api, platform: string): string[] {
  if (family === "gl")
    return { darwin: ["libGL.dylib"], win32: ["opengl32.dll"] }[platform] ?? ["libOpenGL.so.0", "libGL.so.1"];
  const [stem, number] = legacy ? ["libGLESv1_CM", 1] : ["libGLESv2", 2];
  return { darwin: [`${stem}.dylib`], win32: [`${stem}.dll`] }[platform] ?? [`${stem}.so.${number}`, `${stem}.so`];
}

function lookUpSource(api: Api, platform: string): string {
  const clients = clientLibraries(api, platform).map((name) => `"${name}"`);
  return String.raw`/* Before EGL 1.5, core functions came only from the client library. One beside libEGL belongs to it. */
static void *open_client(void) {
  const char *names[] = {${clients.join(", ")}};
  void *client = NULL;
  char path[4096];
  int folder = (int)strlen(library_path);
  while (folder > 0 && !strchr("/\\", library_path[folder - 1])) folder--;
  for (int i = 0; !client && i < ${2 * clients.length}; i++) {
    snprintf(path, sizeof path, "%.*s%s", i < ${clients.length} ? folder : 0, library_path, names[i % ${clients.length}]);
    client = open_library(path);
  }
  return client;
}

static Function own(const char *name) {
  Function found = CALL(Function, eglGetProcAddress, (const char *), name);
  return found ? found : symbol(name);
}

static Function look_up(const char *name) { return own(name) ? own(name) : symbol_in(open_client(), name); }`;
}

function enterSource(api: Api): string {
  const isGl = api.family === "gl";
  const renderable = isGl ? "8 /* GL */" : api.legacy ? "1 /* ES 1 */" : "4 /* ES 2 */";
  const profile = profileBit(api) ? `0x30FD /* profile */, ${profileBit(api)}, ` : "";
  const create = (list: string): string =>
    `CALL(void *, eglCreateContext, (void *, void *, void *, const int *), display, config, NULL, ${list})`;
  const ofEgl14 = `(const int[]){${isGl ? "" : `0x3098, ${major(api)}, `}END}`;
  return `enum { END = 0x3038 };

/* RGBA8 if there is one, else the deepest colour on offer. */
static void *choose_config(void *display) {
  static const int depths[3][4] = {{8, 8, 8, 8}, {8, 8, 8, 0}, {1, 1, 1, 0}};
  for (int choice = 0; choice < 3; choice++) {
    const int *bits = depths[choice];
    const int wanted[] = {0x3033 /* surface */, 1 /* pbuffer */, 0x3040 /* renderable */, ${renderable},
                          0x3024 /* red */, bits[0], 0x3023, bits[1], 0x3022, bits[2], 0x3021, bits[3], END};
    void *configs[256];
    int count = 0;
    CALL(int, eglChooseConfig, (void *, const int *, void **, int, int *), display, wanted, configs, 256, &count);
    for (int i = 0; i < count; i++) {
      int exact = 1;
      for (int channel = 0, size = 0; channel < 4; channel++) {
        CALL(int, eglGetConfigAttrib, (void *, void *, int, int *), display, configs[i], 0x3024 - channel, &size);
        exact &= size == bits[channel];
      }
      if (exact) return configs[i];
    }
    if (count > 0) return configs[0];
  }
  return NULL;
}

static int enter(void *display) {
  const int version[] = {0x3098 /* major */, ${major(api)}, 0x30FB /* minor */, ${minor(api)}, ${profile}END};
  const int size[] = {0x3057 /* width */, ${WINDOW_SIZE}, 0x3056 /* height */, ${WINDOW_SIZE}, END};
  int unused;
  if (!display || !CALL(int, eglInitialize, (void *, int *, int *), display, &unused, &unused)) return 0;
  CALL(int, eglBindAPI, (unsigned), ${isGl ? "0x30A2 /* GL */" : "0x30A0 /* ES */"});
  void *config = choose_config(display);
  if (!config) return 0;
  void *context = ${create("version")};${profile ? "" : `\n  if (!context) /* EGL 1.4 */\n    context = ${create(ofEgl14)};`}
  void *surface = CALL(void *, eglCreatePbufferSurface, (void *, void *, const int *), display, config, size);
  return context && surface &&
         CALL(int, eglMakeCurrent, (void *, void *, void *, void *), display, surface, surface, context);
}`;
}

const DISPLAYS = `static int enter_platform(unsigned platform, void *native) {
  Function get = symbol("eglGetPlatformDisplay") ? symbol("eglGetPlatformDisplay") : own("eglGetPlatformDisplayEXT");
  return get && enter(((void *(STDCALL *)(unsigned, void *, void *))get)(platform, native, NULL));
}

static int may_try(const char *platform) {
  const char *chosen = getenv("EGL_PLATFORM");
  return !chosen || !*chosen || !strcmp(chosen, platform);
}

/* The displays that need no window system come first. */
static const char *create_context(void) {
  load_library();
  const char *offers = CALL(const char *, eglQueryString, (void *, int), NULL, 0x3055 /* extensions */);
  const char *index = getenv("TEXPROOF_EGL_DEVICE");
  void *devices[64];
  int count = 0;
  if (!(index && *index) && may_try("surfaceless") && (!offers || strstr(offers, "EGL_MESA_platform_surfaceless")))
    if (enter_platform(0x31DD /* surfaceless */, NULL)) return NULL;
  if (offers && strstr(offers, "EGL_EXT_platform_device") && own("eglQueryDevicesEXT"))
    ((int(STDCALL *)(int, void **, int *))own("eglQueryDevicesEXT"))(64, devices, &count);
  for (int i = 0; i < count; i++)
    if ((index && *index ? i == atoi(index) : may_try("device")) && enter_platform(0x313F /* device */, devices[i]))
      return NULL;
  if (index && *index) return "the device of TEXPROOF_EGL_DEVICE gives none";
  return enter(CALL(void *, eglGetDisplay, (void *), NULL)) ? NULL : "no EGL display gives one";
}`;

export const EGL_CONTEXT: ContextKind = {
  title: "EGL",
  usualLibraries: (platform) => LIBRARIES[platform] ?? ["libEGL.so.1", "libEGL.so"],
  source: (api, platform) => [lookUpSource(api, platform), enterSource(api), DISPLAYS].join("\n\n"),
};
