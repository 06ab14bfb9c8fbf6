/* The system's EGL, with calls and shaders rewritten by the switches of small-gl/switches.c. */
#define REAL "libEGL.so.1"
#include "../shims/forward.h"
#include <stdlib.h>
#include <string.h>

int bug(const char *name);
int odd(const char *name);

enum {
  TEXTURE_2D = 0x0DE1, TEXTURE_BORDER_COLOR = 0x1004, TEXTURE_MAG_FILTER = 0x2800, TEXTURE_MIN_FILTER = 0x2801,
  TEXTURE_WRAP_T = 0x2803, TEXTURE_BINDING_2D = 0x8069, TEXTURE_2D_ARRAY = 0x8C1A, READ_FRAMEBUFFER_BINDING = 0x8CAA,
  TEXTURE_MIN_LOD = 0x813A, TEXTURE_MAX_LOD = 0x813B, TEXTURE_BASE_LEVEL = 0x813C, TEXTURE_CUBE_MAP_SEAMLESS = 0x884F,
  TEXTURE0 = 0x84C0, ACTIVE_TEXTURE = 0x84E0, RGB8 = 0x8051, RGBA8 = 0x8058,
  TEXTURE_MAX_LEVEL = 0x813D, TEXTURE_SWIZZLE_R = 0x8E42, TEXTURE_SWIZZLE_RGBA = 0x8E46, SRGB8 = 0x8C41,
  TEXTURE_COMPARE_MODE = 0x884C, TEXTURE_CUBE_MAP = 0x8513,
};

FORWARD(eglGetPlatformDisplay)
FORWARD(eglInitialize)
FORWARD(eglBindAPI)
FORWARD(eglChooseConfig)
FORWARD(eglCreatePbufferSurface)
FORWARD(eglCreateContext)
FORWARD(eglDestroyContext)
FORWARD(eglMakeCurrent)

static void *real_gl(const char *name) { return ((void *(*)(const char *))real("eglGetProcAddress"))(name); }
#define GL(name, ...) ((void (*)(__VA_ARGS__))real_gl("gl" #name))

static void TexParameteri(unsigned target, unsigned name, int value) {
  if (bug("array-drops-wrap-t") && target == TEXTURE_2D_ARRAY && name == TEXTURE_WRAP_T) return;
  if (bug("cube-drops-compare-mode") && target == TEXTURE_CUBE_MAP && name == TEXTURE_COMPARE_MODE) return;
  GL(TexParameteri, unsigned, unsigned, int)(target, name, value);
}

static void TextureParameterf(unsigned texture, unsigned name, float value) {
  if (bug("dsa-float-truncated") && value > -1e6 && value < 1e6) value = (int)value;
  GL(TextureParameterf, unsigned, unsigned, float)(texture, name, value);
}

static void TexParameterIiv(unsigned target, unsigned name, const int *v) {
  if (bug("integer-border-as-float") && name == TEXTURE_BORDER_COLOR)
    GL(TexParameterfv, unsigned, unsigned, const float *)(target, name, (float[]){v[0], v[1], v[2], v[3]});
  else GL(TexParameterIiv, unsigned, unsigned, const int *)(target, name, v);
}

static int integer(unsigned name) {
  int value = 0;
  GL(GetIntegerv, unsigned, int *)(name, &value);
  return value;
}

static void SamplerParameterf(unsigned sampler, unsigned name, float value) {
  if (bug("sampler-max-lod-sets-min") && name == TEXTURE_MAX_LOD) name = TEXTURE_MIN_LOD;
  GL(SamplerParameterf, unsigned, unsigned, float)(sampler, name, value);
}

static void GetTexParameterIuiv(unsigned target, unsigned name, unsigned *out) {
  if (bug("unsigned-query-as-iv")) GL(GetTexParameteriv, unsigned, unsigned, int *)(target, name, (int *)out);
  else GL(GetTexParameterIuiv, unsigned, unsigned, unsigned *)(target, name, out);
}

static void GenerateMipmap(unsigned target) {
  int base = 0;
  if (bug("generates-from-level-0")) GL(GetTexParameteriv, unsigned, unsigned, int *)(target, TEXTURE_BASE_LEVEL, &base);
  if (base) GL(TexParameteri, unsigned, unsigned, int)(target, TEXTURE_BASE_LEVEL, 0);
  GL(GenerateMipmap, unsigned)(target);
  if (base) GL(TexParameteri, unsigned, unsigned, int)(target, TEXTURE_BASE_LEVEL, base);
}

static void BindTexture(unsigned target, unsigned texture) {
  GL(BindTexture, unsigned, unsigned)(target, texture);
  if (bug("bind-texture-drops-sampler")) GL(BindSampler, unsigned, unsigned)(integer(ACTIVE_TEXTURE) - TEXTURE0, 0);
}

static void Enable(unsigned name) {
  if (bug("seamless-ignored") && name == TEXTURE_CUBE_MAP_SEAMLESS) return;
  GL(Enable, unsigned)(name);
}

static unsigned stored_format(unsigned internal) {
  if (bug("rgb8-padded") && internal == RGB8) return RGBA8;
  if (bug("srgb8-stored-linear") && internal == SRGB8) return RGB8;
  return internal;
}

static void TexImage2D(unsigned target, int level, int internal, int width, int height, int border, unsigned format, unsigned type, const void *pixels) {
  GL(TexImage2D, unsigned, int, int, int, int, int, unsigned, unsigned, const void *)
  (target, level, stored_format(internal), width, height, border, format, type, pixels);
}

static void TexStorage2D(unsigned target, int levels, unsigned internal, int width, int height) {
  GL(TexStorage2D, unsigned, int, unsigned, int, int)(target, levels, stored_format(internal), width, height);
  if (bug("storage-sets-max-level")) GL(TexParameteri, unsigned, unsigned, int)(target, TEXTURE_MAX_LEVEL, levels - 1);
}

static void TextureParameteriv(unsigned texture, unsigned name, const int *values) {
  if (bug("dsa-swizzle-first-only") && name == TEXTURE_SWIZZLE_RGBA) name = TEXTURE_SWIZZLE_R;
  GL(TextureParameteriv, unsigned, unsigned, const int *)(texture, name, values);
}

static void GetSamplerParameterfv(unsigned sampler, unsigned name, float *out) {
  GL(GetSamplerParameterfv, unsigned, unsigned, float *)(sampler, name, out);
  int is_lod = name == TEXTURE_MIN_LOD || name == TEXTURE_MAX_LOD;
  if (bug("sampler-lod-query-whole") && is_lod && *out > -1e6 && *out < 1e6) *out = (int)*out;
}

static void BindSampler(unsigned unit, unsigned sampler) {
  if (bug("sampler-0-ignored") && !sampler) return;
  GL(BindSampler, unsigned, unsigned)(unit, sampler);
}

static unsigned attached_texture, attached_to;

static void FramebufferTexture2D(unsigned target, unsigned attachment, unsigned face, unsigned texture, int level) {
  attached_texture = texture;
  attached_to = integer(READ_FRAMEBUFFER_BINDING);
  GL(FramebufferTexture2D, unsigned, unsigned, unsigned, unsigned, int)(target, attachment, face, texture, level);
}

/* A layer that has no blit beneath it draws a quad with the source texture, and may forget to put its filters back. */
static void BlitFramebuffer(int a, int b, int c, int d, int e, int f, int g, int h, unsigned mask, unsigned filter) {
  GL(BlitFramebuffer, int, int, int, int, int, int, int, int, unsigned, unsigned)(a, b, c, d, e, f, g, h, mask, filter);
  if (!odd("blit-sets-filters") || (unsigned)integer(READ_FRAMEBUFFER_BINDING) != attached_to) return;
  int bound = integer(TEXTURE_BINDING_2D);
  GL(BindTexture, unsigned, unsigned)(TEXTURE_2D, attached_texture);
  GL(TexParameteri, unsigned, unsigned, int)(TEXTURE_2D, TEXTURE_MIN_FILTER, filter);
  GL(TexParameteri, unsigned, unsigned, int)(TEXTURE_2D, TEXTURE_MAG_FILTER, filter);
  GL(BindTexture, unsigned, unsigned)(TEXTURE_2D, bound);
}

static char source[1 << 14];

/* Replaces the first `from` that follows `after`. */
static void rewrite(const char *after, const char *from, const char *to) {
  char *at = strstr(source, after);
  if (!at || !(at = strstr(at, from))) return;
  memmove(at + strlen(to), at + strlen(from), strlen(at + strlen(from)) + 1);
  memcpy(at, to, strlen(to));
}

/* Puts `suffix` after the first call of a function whose name starts with `name`. */
static void follow_call(const char *name, const char *suffix) {
  char *at = strstr(source, name);
  if (!at) return;
  at = strchr(at, '(') + 1;
  for (int depth = 1; depth > 0; at++) depth += (*at == '(') - (*at == ')');
  memmove(at + strlen(suffix), at, strlen(at) + 1);
  memcpy(at, suffix, strlen(suffix));
}

static void ShaderSource(unsigned shader, int count, const char *const *texts, const int *lengths) {
  if (count != 1 || lengths || strlen(texts[0]) > sizeof source / 2) abort();
  strcpy(source, texts[0]);
  if (odd("no-shadow-sampler")) rewrite("uniform", "Shadow", "Unknown");
  if (bug("explicit-lod-floored")) rewrite("textureLod(", "place.z", "floor(place.z)");
  if (bug("gather-blue-is-red")) rewrite("textureGather", ", 2)", ", 0)");
  if (bug("vertex-lod-zero") && strstr(source, "gl_Position")) rewrite("Lod", "place.z", "0.0");
  if (bug("grad-repeats-dx")) rewrite("Grad", "dy.", "dx.");
  if (bug("fetch-level-0")) rewrite("texelFetch", "int(place.z)", "0");
  if (bug("offset-t-negated") && !strstr(source, "texelFetch")) rewrite("Offset(", ", ivec2(", ", ivec2(1, -1) * ivec2(");
  if (bug("layer-floored")) rewrite("sampler2DArray", "(tested, P.", "(tested, vec4(P.xy, floor(P.z), P.w).");
  if (bug("shader-bias-dropped") && !strstr(source, "Lod")) rewrite("(tested", ", place.z)", ")");
  if (bug("size-of-base-level")) rewrite("textureSize", "int(place.z)", "0");
  if (bug("gather-rows-exchanged")) follow_call("textureGather", ".wzyx");
  if (bug("proj-keeps-reference") && strstr(source, "Shadow")) rewrite("textureProj", "(tested, P", "(tested, vec4(P.xy, P.z * P.w, P.w)");
  GL(ShaderSource, unsigned, int, const char *const *, const int *)(shader, 1, (const char *[]){source}, NULL);
}

void *eglGetProcAddress(const char *name) {
#define OWN(function) \
  if (!strcmp(name, "gl" #function)) return (void *)function;
  OWN(TexParameteri)
  OWN(TextureParameterf)
  OWN(TexParameterIiv)
  OWN(SamplerParameterf)
  OWN(GetTexParameterIuiv)
  OWN(GenerateMipmap)
  OWN(BindTexture)
  OWN(Enable)
  OWN(TexImage2D)
  OWN(TexStorage2D)
  OWN(TextureParameteriv)
  OWN(GetSamplerParameterfv)
  OWN(BindSampler)
  OWN(FramebufferTexture2D)
  OWN(BlitFramebuffer)
  OWN(ShaderSource)
  return real_gl(name);
}
