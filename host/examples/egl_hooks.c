/*
 * texproof's hooks for Mesa, through EGL with no display. Copy this and put in your own context calls.
 *
 *   cc -shared -fPIC egl_hooks.c -lEGL -o libhooks.so       for --target library
 *   cc ../texproof_host.c egl_hooks.c -lEGL -o host         for --target exec and tcp
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stddef.h>

#include "../texproof.h"

static EGLDisplay display = EGL_NO_DISPLAY;
static EGLContext context = EGL_NO_CONTEXT;
static EGLSurface surface = EGL_NO_SURFACE;

static EGLint renderable_type(int family, int version) {
  if (family == TEXPROOF_FAMILY_GL) return EGL_OPENGL_BIT;
  return version >= 30 ? EGL_OPENGL_ES3_BIT : version >= 20 ? EGL_OPENGL_ES2_BIT : EGL_OPENGL_ES_BIT;
}

const char *texproof_create_context(int family, int version, int profile, int width, int height) {
  const EGLint wanted[] = {
      EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, renderable_type(family, version),
      EGL_RED_SIZE, 8, EGL_GREEN_SIZE, 8, EGL_BLUE_SIZE, 8, EGL_ALPHA_SIZE, 8, EGL_NONE,
  };
  const EGLint attributes[] = {
      EGL_CONTEXT_MAJOR_VERSION, version / 10,
      EGL_CONTEXT_MINOR_VERSION, version % 10,
      profile == TEXPROOF_PROFILE_NONE ? EGL_NONE : EGL_CONTEXT_OPENGL_PROFILE_MASK,
      profile == TEXPROOF_PROFILE_CORE ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                       : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
      EGL_NONE,
  };
  const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
  EGLConfig config;
  EGLint found = 0;

  display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
  if (!eglInitialize(display, NULL, NULL)) return "EGL has no surfaceless display";
  if (!eglBindAPI(family == TEXPROOF_FAMILY_GL ? EGL_OPENGL_API : EGL_OPENGL_ES_API)) return "EGL lacks this API";
  if (!eglChooseConfig(display, wanted, &config, 1, &found) || !found) return "EGL has no RGBA8 pbuffer for this API";
  context = eglCreateContext(display, config, EGL_NO_CONTEXT, attributes);
  if (context == EGL_NO_CONTEXT) return "EGL does not offer this version";
  surface = eglCreatePbufferSurface(display, config, size);
  if (surface != EGL_NO_SURFACE && eglMakeCurrent(display, surface, surface, context)) return NULL;
  texproof_destroy_context();
  return "EGL cannot make a pbuffer current";
}

void texproof_destroy_context(void) {
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroySurface(display, surface);
  eglDestroyContext(display, context);
}

texproof_function texproof_look_up(const char *name) { return eglGetProcAddress(name); }
