/* The least of EGL, OSMesa, and GLX or WGL, in front of a GL that has the hooks of texproof.h. */
#include "texproof.h"

static int handle;
static void *handles[] = {&handle};

static void *create(void) { return texproof_create_context(TEXPROOF_FAMILY_GL, 11, 0, 64, 64) ? 0 : &handle; }

/* On 64-bit systems a function may leave out the arguments that it does not use. */
#define GIVES(result, name, value) TEXPROOF_EXPORT result name(void) { return value; }
#define LOOKS_UP(name) TEXPROOF_EXPORT texproof_function name(const char *function) { return texproof_look_up(function); }

GIVES(void *, eglGetDisplay, &handle)
GIVES(int, eglInitialize, 1)
GIVES(int, eglBindAPI, 1)
GIVES(void *, eglCreateContext, create())
GIVES(void *, eglCreatePbufferSurface, &handle)
GIVES(int, eglMakeCurrent, 1)
LOOKS_UP(eglGetProcAddress)

TEXPROOF_EXPORT int eglChooseConfig(void *display, const int *wanted, void **configs, int room, int *count) {
  (void)display, (void)wanted, (void)room;
  *configs = handles[0];
  return *count = 1;
}

GIVES(void *, OSMesaCreateContext, create())
GIVES(int, OSMesaMakeCurrent, 1)
LOOKS_UP(OSMesaGetProcAddress)

#ifdef _WIN32
GIVES(void *, wglCreateContext, create())
GIVES(int, wglMakeCurrent, 1)
LOOKS_UP(wglGetProcAddress)
#else
GIVES(unsigned long, glXCreatePbuffer, 1)
GIVES(void *, glXCreateNewContext, create())
GIVES(int, glXMakeContextCurrent, 1)
LOOKS_UP(glXGetProcAddress)

TEXPROOF_EXPORT void **glXChooseFBConfig(void *display, int screen, const int *wanted, int *count) {
  (void)display, (void)screen, (void)wanted;
  *count = 1;
  return handles;
}
#endif
