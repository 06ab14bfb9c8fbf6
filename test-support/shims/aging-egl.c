/*
 * Mesa's EGL, with a bug that depends on what the process did before. SHIM_DOES picks it.
 *
 * crash-late   crashes in its 130th glGenTextures
 * ignore-late  ignores WRAP_T once it has made 170 textures
 * stale        ignores WRAP_S with CLAMP_TO_EDGE once it has had MIRRORED_REPEAT there
 * overrun      writes past a heap block on WRAP_S with MIRRORED_REPEAT, and dies of it at the next CLAMP_TO_BORDER
 * blank        draws nothing
 * stillborn    crashes in eglInitialize
 * large        holds 300 MB from the start
 *
 * SHIM_STARTS is a file that gets a line for each process.
 */
#define REAL "libEGL.so.1"
#include "forward.h"
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WRAP_S = 0x2802, WRAP_T = 0x2803, CLAMP_TO_BORDER = 0x812D, CLAMP_TO_EDGE = 0x812F, MIRRORED_REPEAT = 0x8370 };

FORWARD(eglGetPlatformDisplay)
FORWARD(eglBindAPI)
FORWARD(eglChooseConfig)
FORWARD(eglCreatePbufferSurface)
FORWARD(eglCreateContext)
FORWARD(eglDestroyContext)
FORWARD(eglMakeCurrent)

static int textures, has_mirrored;
static char *volatile block;

static void *real_gl(const char *name) { return ((void *(*)(const char *))real("eglGetProcAddress"))(name); }
static int does(const char *name) { return getenv("SHIM_DOES") && !strcmp(getenv("SHIM_DOES"), name); }

word eglInitialize(word display, word major, word minor) {
  if (does("stillborn")) raise(SIGSEGV);
  if (does("large") && !block) block = memset(malloc(300 << 20), 1, 300 << 20);
  if (getenv("SHIM_STARTS")) {
    FILE *file = fopen(getenv("SHIM_STARTS"), "a");
    fputs("start\n", file);
    fclose(file);
  }
  return ((word (*)(word, word, word))real("eglInitialize"))(display, major, minor);
}

static void gen_textures(int count, unsigned *names) {
  if (++textures == 130 && does("crash-late")) raise(SIGSEGV);
  ((void (*)(int, unsigned *))real_gl("glGenTextures"))(count, names);
}

/* Into the allocator's padding, which only heap checks notice. The later death stands for what luck brings. */
static void overrun(void) {
  volatile size_t size = 33;
  block = malloc(size);
  for (size_t at = 0; at < size + 6; at++) block[at] = 0;
  free(block);
}

static void tex_parameteri(unsigned target, unsigned pname, int value) {
  if (does("ignore-late") && pname == WRAP_T && textures >= 170) return;
  if (pname == WRAP_S) {
    if (does("stale") && value == CLAMP_TO_EDGE && has_mirrored) return;
    if (does("overrun") && value == CLAMP_TO_BORDER && has_mirrored) raise(SIGSEGV);
    if (does("overrun") && value == MIRRORED_REPEAT) overrun();
    has_mirrored |= value == MIRRORED_REPEAT;
  }
  ((void (*)(unsigned, unsigned, int))real_gl("glTexParameteri"))(target, pname, value);
}

static void draw_nothing(void) {}

void *eglGetProcAddress(const char *name) {
  if (!strcmp(name, "glGenTextures")) return (void *)gen_textures;
  if (!strcmp(name, "glTexParameteri")) return (void *)tex_parameteri;
  if (does("blank") && (!strcmp(name, "glDrawArrays") || !strcmp(name, "glDrawElements"))) return (void *)draw_nothing;
  return real_gl(name);
}
