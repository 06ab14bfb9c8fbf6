/* The small GL, with the further habits that SMALL_GL_ODDITIES lists. They lie in how it draws and takes images. */
#define REAL getenv("SMALL_GL_LIBRARY")
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "forward.h"

int odd(const char *name);

enum {
  QUADS = 7, INVALID_ENUM = 0x500, DITHER = 0xBD0, UNPACK_ALIGNMENT = 0xCF5, TEXTURE_2D = 0xDE1,
  BORDER_COLOR = 0x1004, RGB = 0x1907, RGBA = 0x1908, UNSIGNED_BYTE = 0x1401,
};

static void *real_gl(const char *name) { return ((void *(*)(const char *))real("texproof_look_up"))(name); }
#define GL(name, ...) ((void (*)(__VA_ARGS__))real_gl("gl" #name))

static void invalid_enum(void) { GL(BindTexture, unsigned, unsigned)(0, 0); }

FORWARD(texproof_destroy_context)

const char *texproof_create_context(int family, int version, int profile, int width, int height) {
  const char *(*create)(int, int, int, int, int) = real("texproof_create_context");
  const char *refusal = odd("any-request") ? create(0, 11, 0, width, height) : create(family, version, profile, width, height);
  if (refusal) return refusal;
  if (odd("starts-black")) GL(Color3f, float, float, float)(0, 0, 0);
  if (odd("tight-rows")) GL(PixelStorei, unsigned, int)(UNPACK_ALIGNMENT, 1);
  return NULL;
}

static const char *GetString(unsigned name) {
  return odd("release-2.1.3") && name == 0x1F02 ? "2.1.3" : ((const char *(*)(unsigned))real_gl("glGetString"))(name);
}

static unsigned GetError(void) { return odd("stuck-error") ? INVALID_ENUM : ((unsigned (*)(void))real_gl("glGetError"))(); }

static int is_drawn;
static void Begin(unsigned primitive) {
  is_drawn = !odd("draws-nothing") && (!odd("only-quads") || primitive == QUADS);
  GL(Begin, unsigned)(primitive);
}

static void Vertex2f(float x, float y) {
  if (odd("vertex2f-asserts")) abort();
  if (is_drawn) GL(Vertex2f, float, float)(x, y);
}

static void Vertex4f(float x, float y, float z, float w) {
  if (is_drawn) GL(Vertex4f, float, float, float, float)(x, y, z, w);
}

static void Enable(unsigned name) {
  if (!odd("never-textures") || name != TEXTURE_2D) GL(Enable, unsigned)(name);
}

static void Disable(unsigned name) {
  if (odd("dither-asserts") && name == DITHER) abort();
  GL(Disable, unsigned)(name);
}

static void TexParameterfv(unsigned target, unsigned name, const float *values) {
  if (odd("refuses-border-color") && name == BORDER_COLOR) invalid_enum();
  else GL(TexParameterfv, unsigned, unsigned, const float *)(target, name, values);
}

static void TexImage2D(unsigned target, int level, int internal, int width, int height, int border, unsigned format,
                       unsigned type, unsigned char *pixels) {
  if (odd("counts-components")) {
    if (internal != 3) {
      fputs("only 3 components are handled\n", stderr);
      exit(1);
    }
    internal = RGB;
  }
  if (odd("swaps-texels") && type == UNSIGNED_BYTE && (format == RGB || format == RGBA))
    for (int at = 0, size = format == RGB ? 3 : 4; at < width * height * size; at += size) {
      unsigned char red = pixels[at];
      pixels[at] = pixels[at + 2];
      pixels[at + 2] = red;
    }
  GL(TexImage2D, unsigned, int, int, int, int, int, unsigned, unsigned, const void *)
  (target, level, internal, width, height, border, format, type, pixels);
}

static void ReadPixels(int x, int y, int width, int height, unsigned format, unsigned type, void *pixels) {
  if (!odd("reads-nothing")) GL(ReadPixels, int, int, int, int, unsigned, unsigned, void *)(x, y, width, height, format, type, pixels);
}

void *texproof_look_up(const char *name) {
  if (!real_gl(name) || (odd("tight-rows") && !strcmp(name, "glPixelStorei"))) return NULL;
#define OWN(function) \
  if (!strcmp(name, "gl" #function)) return function;
  OWN(GetString) OWN(GetError) OWN(Begin) OWN(Vertex2f) OWN(Vertex4f) OWN(Enable) OWN(Disable) OWN(TexParameterfv)
  OWN(TexImage2D) OWN(ReadPixels)
  return real_gl(name);
}
