/* Hooks for stub-gl.c. With -DSTUB_BARE there is only the required one. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include "../host/texproof.h"

const char *texproof_create_context(int family, int version, int profile, int width, int height) {
  (void)version;
  if (family == TEXPROOF_FAMILY_ES) return "the stub has no ES";
  if (profile == TEXPROOF_PROFILE_CORE) return "the stub has no core profile";
  return width == 64 && height == 64 ? NULL : "the stub has one size of window";
}

#ifndef STUB_BARE
void stub_reset(void);
void texproof_destroy_context(void) { stub_reset(); }

static uint32_t unexported(uint32_t target) { return target + 1; }

texproof_function texproof_look_up(const char *name) {
  return strcmp(name, "glCheckFramebufferStatus") == 0 ? (texproof_function)unexported : NULL;
}

/* A pixel holds its own position. */
void texproof_read_frame(int x, int y, int width, int height, unsigned char *rgba) {
  for (int index = 0; index < width * height; index++) {
    *rgba++ = (unsigned char)(x + index % width);
    *rgba++ = (unsigned char)(y + index / width);
    *rgba++ = 0;
    *rgba++ = 255;
  }
}
#endif
