import type { Api } from "../../oracle/gl/apis.js";
import { WINDOW_SIZE } from "../../suite/adapters/adapter.js";

function contextAttributes({ family, version, legacy }: Api): string {
  const numbers = `EGL_CONTEXT_MAJOR_VERSION, ${Math.floor(version / 10)}, EGL_CONTEXT_MINOR_VERSION, ${version % 10},`;
  if (family !== "gl" || version < 32) return `${numbers} EGL_NONE`;
  const profile = `EGL_CONTEXT_OPENGL_${legacy ? "COMPATIBILITY" : "CORE"}_PROFILE_BIT`;
  return `${numbers}\n                            EGL_CONTEXT_OPENGL_PROFILE_MASK, ${profile}, EGL_NONE`;
}

/** The one part of a C repro that knows of EGL. */
export function contextSource(api: Api): string {
  const renderable = api.family === "gl" ? "EGL_OPENGL_BIT" : api.legacy ? "EGL_OPENGL_ES_BIT" : "EGL_OPENGL_ES2_BIT";
  return `typedef void (*Function)(void);
typedef Function (*Loader)(const char *name);

/* Makes a context of ${api.name} current on a ${WINDOW_SIZE}x${WINDOW_SIZE} RGBA8 surface, and returns what finds its functions, or NULL.
 * For a GL without EGL, replace this function and the header above it. */
#include <EGL/egl.h>
static Loader create_context(void) {
  const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, ${renderable},
                           EGL_RED_SIZE, 8, EGL_GREEN_SIZE, 8, EGL_BLUE_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_NONE};
  const EGLint version[] = {${contextAttributes(api)}};
  const EGLint size[] = {EGL_WIDTH, ${WINDOW_SIZE}, EGL_HEIGHT, ${WINDOW_SIZE}, EGL_NONE};
  EGLDisplay display = eglGetPlatformDisplay(0x31DD /* EGL_PLATFORM_SURFACELESS_MESA */, NULL, NULL);
  if (!eglInitialize(display, NULL, NULL)) display = eglGetDisplay(EGL_DEFAULT_DISPLAY);
  if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(${api.family === "gl" ? "EGL_OPENGL_API" : "EGL_OPENGL_ES_API"})) return NULL;
  EGLConfig configs[256];
  EGLint count = 0, bits = 0, chosen = 0;
  if (!eglChooseConfig(display, wanted, configs, 256, &count) || count == 0) return NULL;
  /* Deeper colour sorts first. */
  while (eglGetConfigAttrib(display, configs[chosen], EGL_RED_SIZE, &bits) && bits > 8 && chosen + 1 < count) chosen++;
  EGLContext context = eglCreateContext(display, configs[chosen], EGL_NO_CONTEXT, version);
  EGLSurface surface = eglCreatePbufferSurface(display, configs[chosen], size);
  return context && surface && eglMakeCurrent(display, surface, surface, context) ? eglGetProcAddress : NULL;
}`;
}
