/*
 * Mesa's EGL, with a glTexParameteri that misbehaves on one legal call: WRAP_S with MIRRORED_REPEAT.
 *
 * SHIM_DOES   crash, hang, or ignore the call
 * SHIM_ONCE   a file: misbehave only until it exists, and create it
 * SHIM_PID    a file that gets the process id before a hang
 * SHIM_DOOM   a file: after the first misbehaviour, which creates it, every glTexParameteri crashes
 */
#define REAL "libEGL.so.1"
#include "forward.h"
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TEXTURE_WRAP_S 0x2802
#define MIRRORED_REPEAT 0x8370

FORWARD(eglGetPlatformDisplay)
FORWARD(eglInitialize)
FORWARD(eglBindAPI)
FORWARD(eglChooseConfig)
FORWARD(eglCreatePbufferSurface)
FORWARD(eglCreateContext)
FORWARD(eglDestroyContext)
FORWARD(eglMakeCurrent)

static void *real_gl(const char *name) { return ((void *(*)(const char *))real("eglGetProcAddress"))(name); }

static int file_exists(const char *variable) { return getenv(variable) && access(getenv(variable), F_OK) == 0; }

static void write_pid(const char *variable) {
  if (!getenv(variable)) return;
  FILE *file = fopen(getenv(variable), "w");
  fprintf(file, "%d\n", (int)getpid());
  fclose(file);
}

static void tex_parameteri(unsigned target, unsigned pname, int value) {
  const char *does = getenv("SHIM_DOES");
  if (file_exists("SHIM_DOOM")) abort();
  if (!does || pname != TEXTURE_WRAP_S || value != MIRRORED_REPEAT || file_exists("SHIM_ONCE")) {
    ((void (*)(unsigned, unsigned, int))real_gl("glTexParameteri"))(target, pname, value);
    return;
  }
  fputs("mirroring is not implemented\n", stderr);
  write_pid("SHIM_ONCE");
  write_pid("SHIM_DOOM");
  write_pid("SHIM_PID");
  if (!strcmp(does, "crash")) raise(SIGSEGV);
  while (!strcmp(does, "hang")) pause();
}

void *eglGetProcAddress(const char *name) {
  return strcmp(name, "glTexParameteri") ? real_gl(name) : (void *)tex_parameteri;
}
