import type { Api } from "../../../oracle/gl/apis.js";
import { WINDOW_SIZE } from "../../../suite/adapters/adapter.js";
import { arbAttributes, type ContextKind, isPlain } from "./context.js";

const XLIB = `typedef unsigned long Xid;
typedef struct { void *visual; Xid id; int screen, depth; } VisualInfo;
typedef struct {
  Xid background[2], border[2];
  int gravity[2], backing_store;
  Xid backing[2];
  int save_under;
  long masks[2];
  int override_redirect;
  Xid colormap, cursor;
} WindowAttributes;

static void *xlib, *display;
static int screen, x_errors;
#define X(result, name, parameters, ...) ((result(*) parameters)symbol_in(xlib, #name))(__VA_ARGS__)

/* GLX refuses with an X error, which would end the program. */
static int count_error(void *from, void *event) { return (void)from, (void)event, ++x_errors; }

static int went_well(void) {
  X(int, XSync, (void *, int), display, 0);
  int errors = x_errors;
  x_errors = 0;
  return errors == 0;
}

static Xid create_window(const VisualInfo *info) {
  if (!info) return 0;
  WindowAttributes attributes = {.override_redirect = 1};
  Xid root = X(Xid, XRootWindow, (void *, int), display, info->screen);
  attributes.colormap = X(Xid, XCreateColormap, (void *, Xid, void *, int), display, root, info->visual, 0);
  Xid window = X(Xid, XCreateWindow, (void *, Xid, int, int, int, int, int, int, int, void *, Xid, void *), display, root,
                 0, 0, ${WINDOW_SIZE}, ${WINDOW_SIZE}, 0, info->depth, 1, info->visual, 0x2208 /* border, redirect, colormap */, &attributes);
  X(int, XMapWindow, (void *, Xid), display, window);
  return went_well() ? window : 0;
}

static Function look_up(const char *name) {
  if (symbol(name)) return symbol(name);
  if (symbol("glXGetProcAddressARB")) return CALL(Function, glXGetProcAddressARB, (const char *), name);
  return CALL(Function, glXGetProcAddress, (const char *), name);
}

static const int depths[3][4] = {{8, 8, 8, 8}, {8, 8, 8, 0}, {1, 1, 1, 0}};
#define COLOR(bits) 8 /* red */, bits[0], 9, bits[1], 10, bits[2], 11, bits[3]

/* RGBA8 if there is one, else the deepest colour on offer. */
static void *choose_config(int drawable, int double_buffer) {
  for (int choice = 0; choice < 3; choice++) {
    const int wanted[] = {0x8010 /* drawable */, drawable, COLOR(depths[choice]), double_buffer ? 5 : 0, 1, 0};
    int count = 0;
    void **configs = CALL(void **, glXChooseFBConfig, (void *, int, const int *, int *), display, screen, wanted, &count);
    for (int i = 0; configs && i < count; i++) {
      int exact = 1;
      for (int channel = 0, size = 0; channel < 4; channel++) {
        CALL(int, glXGetFBConfigAttrib, (void *, void *, int, int *), display, configs[i], 8 + channel, &size);
        exact &= size == depths[choice][channel];
      }
      if (exact) return configs[i];
    }
    if (configs && count > 0) return configs[0];
  }
  return NULL;
}`;

const PLAIN_CONTEXT = `
  if (!went_well() || !context)
    context = CALL(void *, glXCreateNewContext, (void *, void *, int, void *, int), display, config, 0x8014 /* RGBA */, NULL, 1);`;

const OF_GLX_12 = `
  for (int choice = 0; choice < 6; choice++) { /* GLX 1.2 */
    const int wanted[] = {4 /* RGBA */, COLOR(depths[choice % 3]), choice < 3 ? 5 /* double buffer */ : 0, 0};
    void *visual = CALL(void *, glXChooseVisual, (void *, int, const int *), display, screen, wanted);
    Xid plain = create_window(visual);
    void *context = plain ? CALL(void *, glXCreateContext, (void *, void *, void *, int), display, visual, NULL, 1) : NULL;
    if (context && CALL(int, glXMakeCurrent, (void *, Xid, void *), display, plain, context)) return NULL;
  }`;

function contextSource(api: Api): string {
  return `static int enter(void *config, Xid drawable) {
  const int version[] = ${arbAttributes(api)};
  if (!went_well() || !drawable) return 0;
  const char *offers = CALL(const char *, glXQueryExtensionsString, (void *, int), display, screen);
  Function create = (offers && strstr(offers, "GLX_ARB_create_context") ? look_up : symbol)("glXCreateContextAttribsARB");
  void *context = NULL;
  if (create) context = ((void *(*)(void *, void *, void *, int, const int *))create)(display, config, NULL, 1, version);${isPlain(api) ? PLAIN_CONTEXT : ""}
  if (!went_well() || !context) return 0;
  return (CALL(int, glXMakeContextCurrent, (void *, Xid, Xid, void *), display, drawable, drawable, context) ||
          CALL(int, glXMakeCurrent, (void *, Xid, void *), display, drawable, context)) && went_well();
}

/* A pbuffer, or else a window. */
static const char *create_context(void) {
  const int size[] = {0x8041 /* width */, ${WINDOW_SIZE}, 0x8040 /* height */, ${WINDOW_SIZE}, 0};
  /* Global, because some GL libraries leave linking Xlib to the program. */
  xlib = dlopen("libX11.so.6", RTLD_LAZY | RTLD_GLOBAL);
  if (!xlib) xlib = dlopen("/opt/X11/lib/libX11.6.dylib", RTLD_LAZY | RTLD_GLOBAL);
  if (!xlib) return "Xlib is not installed";
  display = X(void *, XOpenDisplay, (const char *), NULL);
  if (!display) return "no X display can be opened. Try xvfb-run";
  screen = X(int, XDefaultScreen, (void *), display);
  X(void *, XSetErrorHandler, (int (*)(void *, void *)), count_error);
  /* Only now: a library that opens and closes a display as it loads would reset a server with no other client. */
  load_library();

  void *config = choose_config(4 /* pbuffer */, 0);
  Xid pbuffer = config ? CALL(Xid, glXCreatePbuffer, (void *, void *, const int *), display, config, size) : 0;
  /* An id has 32 bits at most. A library that gives an address for one may cut it short, and die of that. */
  if (enter(config, pbuffer == (unsigned)pbuffer ? pbuffer : 0)) return NULL;
  config = choose_config(1 /* window */, 1);
  if (!config) config = choose_config(1, 0);
  Xid window = config ? create_window(CALL(void *, glXGetVisualFromFBConfig, (void *, void *), display, config)) : 0;
  Xid wrapped = window ? CALL(Xid, glXCreateWindow, (void *, void *, Xid, void *), display, config, window, NULL) : 0;
  if (enter(config, went_well() && wrapped ? wrapped : window)) return NULL;${isPlain(api) ? OF_GLX_12 : ""}
  return "GLX refused it";
}`;
}

export const GLX_CONTEXT: ContextKind = {
  title: "GLX",
  usualLibraries: () => ["libGL.so.1", "libGL.so", "/opt/X11/lib/libGL.1.dylib"],
  source: (api) => `${XLIB}\n\n${contextSource(api)}`,
};
