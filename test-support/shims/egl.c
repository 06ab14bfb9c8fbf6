/* A thin EGL in front of the system's. Its glEnable misbehaves on the values of MISBEHAVE in shims.ts. */
#define REAL "libEGL.so.1"
#include "forward.h"
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

FORWARD(eglGetPlatformDisplay)
FORWARD(eglBindAPI)
FORWARD(eglChooseConfig)
FORWARD(eglCreatePbufferSurface)
FORWARD(eglCreateContext)
FORWARD(eglMakeCurrent)

static int die_in_destroy;

unsigned eglInitialize(void *display, int *major, int *minor) {
  if (getenv("SHIM_DIE_AT_START")) {
    fputs("no device node\n", stderr);
    raise(SIGSEGV);
  }
  return ((unsigned (*)(void *, int *, int *))real("eglInitialize"))(display, major, minor);
}

unsigned eglDestroyContext(void *display, void *context) {
  if (die_in_destroy) abort();
  return ((unsigned (*)(void *, void *))real("eglDestroyContext"))(display, context);
}

#ifndef NO_PROC_ADDRESS
static void *real_gl(const char *name) { return ((void *(*)(const char *))real("eglGetProcAddress"))(name); }

static void hang(void) {
  for (;;) pause();
}

/* Starts a grandchild that hangs, and writes both process ids to the file SHIM_PIDS. */
static void breed(void) {
  pid_t child = fork();
  if (child == 0) hang();
  FILE *file = fopen(getenv("SHIM_PIDS"), "w");
  fprintf(file, "%d %d\n", getpid(), child);
  fclose(file);
}

static void enable(unsigned what) {
  switch (what) {
    case 1: fputs("\033[31mlast words\a\n", stderr); raise(SIGSEGV); break;
    case 2: hang(); break;
    case 3: exit(7);
    case 4: for (int i = 0; i < 20000; i++) printf("chatter %d\n", i); fflush(stdout); break;
    case 5: breed(); break;
    case 6: die_in_destroy = 1; break;
    default: ((void (*)(unsigned))real_gl("glEnable"))(what);
  }
}

/* Writes a whole matrix, whatever was asked. */
static void sloppy_get_floats(unsigned name, float *out) {
  (void)name;
  for (int i = 0; i < 16; i++) out[i] = i;
}

void *eglGetProcAddress(const char *name) {
  if (!strcmp(name, "glEnable")) return (void *)enable;
  if (!strcmp(name, "glGetFloatv")) return (void *)sloppy_get_floats;
  return real_gl(name);
}
#endif
