/*
 * The small GL as a Windows driver: WGL without its extensions or pixel formats, EGL, and texproof's hooks.
 * The small GL is built with its texproof_look_up renamed. The variables ON_CLAMP and ON_MIRRORED_REPEAT say what goes
 * wrong in a draw with that wrap mode: crash, divide, assert or hang.
 */
#undef texproof_look_up
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define NOGDI
#include <windows.h>

#include "../../host/texproof.h"

#define EXPORT __declspec(dllexport)
#define HANDLE_OF_ANYTHING ((void *)0x1000)

enum { TEXTURE_2D = 0x0DE1, TEXTURE_WRAP_S = 0x2802, CLAMP = 0x2900, MIRRORED_REPEAT = 0x8370 };

texproof_function small_look_up(const char *name);

/* Starts a process that would outlive this one, and then leaves a file to say that it is hanging. */
static void hang(void) {
  char command[] = "cmd /c pause & rem child-of-the-driver";
  SECURITY_ATTRIBUTES inherited = {sizeof inherited, NULL, TRUE};
  STARTUPINFOA startup = {.cb = sizeof startup, .dwFlags = STARTF_USESTDHANDLES};
  PROCESS_INFORMATION child;
  HANDLE never_written;
  CreatePipe(&startup.hStdInput, &never_written, &inherited, 0);
  if (CreateProcessA(NULL, command, NULL, NULL, TRUE, 0, NULL, NULL, &startup, &child)) fclose(fopen("hanging", "w"));
  Sleep(INFINITE);
}

static void misbehave(const char *how) {
  volatile int zero = 0, one = 1;
  volatile int *volatile nowhere = NULL;
  if (!how) return;
  printf("about to %s\n", how);
  fflush(stdout);
  if (!strcmp(how, "crash")) *nowhere = 1;
  if (!strcmp(how, "divide")) zero = (one + 6) / zero;
  if (!strcmp(how, "hang")) hang();
  assert(strcmp(how, "assert"));
}

static void begin(unsigned mode) {
  int wrap = 0;
  ((void (*)(unsigned, unsigned, int *))small_look_up("glGetTexParameteriv"))(TEXTURE_2D, TEXTURE_WRAP_S, &wrap);
  if (wrap == CLAMP) misbehave(getenv("ON_CLAMP"));
  if (wrap == MIRRORED_REPEAT) misbehave(getenv("ON_MIRRORED_REPEAT"));
  ((void (*)(unsigned))small_look_up("glBegin"))(mode);
}

texproof_function texproof_look_up(const char *name) {
  return strcmp(name, "glBegin") ? small_look_up(name) : (texproof_function)begin;
}

static void *create_context(void) {
  return texproof_create_context(TEXPROOF_FAMILY_GL, 11, TEXPROOF_PROFILE_NONE, 64, 64) ? NULL : HANDLE_OF_ANYTHING;
}

static int destroy_context(void) {
  texproof_destroy_context();
  return 1;
}

EXPORT void *wglCreateContext(void) { return create_context(); }
EXPORT int wglDeleteContext(void) { return destroy_context(); }
EXPORT int wglMakeCurrent(void) { return 1; }

/* Each of the answers that drivers give for a function that they lack. */
EXPORT INT_PTR wglGetProcAddress(const char *name) {
  texproof_function found = texproof_look_up(name);
  return found ? (INT_PTR)found : (INT_PTR)(strlen(name) % 5) - 1;
}

EXPORT void *eglGetDisplay(void) { return HANDLE_OF_ANYTHING; }
EXPORT int eglInitialize(void) { return 1; }
EXPORT int eglBindAPI(unsigned api) { return api == 0x30A2; }
EXPORT void *eglCreatePbufferSurface(void) { return HANDLE_OF_ANYTHING; }
EXPORT void *eglCreateContext(void) { return create_context(); }
EXPORT int eglDestroyContext(void) { return destroy_context(); }
EXPORT int eglMakeCurrent(void) { return 1; }
EXPORT texproof_function eglGetProcAddress(const char *name) { return texproof_look_up(name); }

EXPORT int eglChooseConfig(void *display, const int *wanted, void **configs, int room, int *count) {
  (void)display, (void)wanted, (void)room;
  configs[0] = HANDLE_OF_ANYTHING;
  return *count = 1;
}
