/*
 * An EGL with several displays and no GL but glGetString, whose GL_RENDERER names the current display.
 *
 * DISPLAYS has a letter for the surfaceless display, one for the default display, and one for each device:
 *   i  does not initialize    c  has no configuration    x  refuses every context    p  makes no pbuffer
 *   e  has only ES            +  works
 */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { PLATFORM_DEVICE = 0x313f, OPENGL_ES_API = 0x30a0, RENDERER = 0x1f01 };

/* A display is its place in DISPLAYS, from 1. */
static const char *const NAMES[] = {"none", "surfaceless", "default", "device 0", "device 1", "device 2"};
static intptr_t current;
static unsigned bound = OPENGL_ES_API;

static int is(intptr_t display, char letter) { return getenv("DISPLAYS")[display - 1] == letter; }

const char *eglQueryString(void) { return "EGL_MESA_platform_surfaceless EGL_EXT_platform_device"; }
intptr_t eglGetDisplay(void) { return 2; }
intptr_t eglGetPlatformDisplay(unsigned platform, intptr_t device) { return platform == PLATFORM_DEVICE ? device : 1; }
unsigned eglInitialize(intptr_t display) { return !is(display, 'i'); }
unsigned eglBindAPI(unsigned api) { return bound = api; }
intptr_t eglCreatePbufferSurface(intptr_t display) { return !is(display, 'p'); }
intptr_t eglCreateContext(intptr_t display) { return !is(display, 'x'); }
unsigned eglMakeCurrent(intptr_t display) { return (current = display) != 0; }
const char *glGetString(unsigned name) { return name == RENDERER ? NAMES[current] : "2.1"; }

unsigned eglQueryDevicesEXT(int capacity, intptr_t *devices, int *count) {
  for (*count = 0; *count < capacity && *count + 2 < (int)strlen(getenv("DISPLAYS")); ++*count) devices[*count] = *count + 3;
  return 1;
}

unsigned eglChooseConfig(intptr_t display, const int *wanted, intptr_t *configs, int capacity, int *count) {
  (void)wanted;
  *count = capacity > 0 && !is(display, 'c') && (!is(display, 'e') || bound == OPENGL_ES_API);
  configs[0] = 1;
  return 1;
}
