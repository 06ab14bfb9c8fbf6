/*
 * For the sampler of a GL whose shaders are C functions: puts a request's texture and parameters into the GL through
 * its ordinary calls. Include it after the header that `texproof names` writes. See docs/sampler.md.
 */
#ifndef TEXPROOF_SAMPLER_GL_H
#define TEXPROOF_SAMPLER_GL_H

#include "texproof_sampler.h"

#if !TEXPROOF_HAS_glGenTextures || !TEXPROOF_HAS_glBindTexture || !TEXPROOF_HAS_glTexImage2D || \
    !TEXPROOF_HAS_glTexParameteri
#error "The GL needs glGenTextures, glBindTexture, glTexImage2D and glTexParameteri, or macros of these names."
#endif

static inline void texproof_upload(const texproof_texture *texture, int level) {
  const texproof_level *image = &texture->levels[level];
  int target = texture->target, format = texture->base_format, type = texture->type;
  int width = image->width, height = image->height, depth = image->depth;
  char *data = (char *)image->data;
  switch (target) {
  case TEXPROOF_TEXTURE_1D:
#if TEXPROOF_HAS_glTexImage1D
    texproof_glTexImage1D(target, level, format, width, 0, format, type, data);
#endif
    break;
  case TEXPROOF_TEXTURE_CUBE_MAP:
    for (int face = 0; face < depth; face++)
      texproof_glTexImage2D(0x8515 + face, level, format, width, height, 0, format, type,
                            data + image->data_bytes / depth * face);
    break;
  case TEXPROOF_TEXTURE_3D:
  case TEXPROOF_TEXTURE_2D_ARRAY:
  case TEXPROOF_TEXTURE_CUBE_MAP_ARRAY:
#if TEXPROOF_HAS_glTexImage3D
    texproof_glTexImage3D(target, level, format, width, height, depth, 0, format, type, data);
#endif
    break;
  default:
    texproof_glTexImage2D(target, level, format, width, height, 0, format, type, data);
  }
}

/* A parameter that a young GL may lack is set only where it leaves its initial value. */
static inline void texproof_set_changed(int target, int pname, float value, float initial) {
  if (value == initial) return;
#if TEXPROOF_HAS_glTexParameterf
  if (value != (float)(int)value) {
    texproof_glTexParameterf(target, pname, value);
    return;
  }
#endif
  texproof_glTexParameteri(target, pname, (int)value);
}

static inline void texproof_set_parameters(int target, const texproof_parameters *p) {
  int is_cube = target == TEXPROOF_TEXTURE_CUBE_MAP || target == TEXPROOF_TEXTURE_CUBE_MAP_ARRAY;
  texproof_glTexParameteri(target, 0x2801 /* MIN_FILTER */, p->min_filter);
  texproof_glTexParameteri(target, 0x2800 /* MAG_FILTER */, p->mag_filter);
  texproof_glTexParameteri(target, 0x2802 /* WRAP_S */, p->wrap_s);
  texproof_glTexParameteri(target, 0x2803 /* WRAP_T */, p->wrap_t);
  if (target == TEXPROOF_TEXTURE_3D) texproof_glTexParameteri(target, 0x8072 /* WRAP_R */, p->wrap_r);
#if TEXPROOF_HAS_glTexParameterfv
  float border[4];
  int has_border = 0;
  for (int c = 0; c < 4; c++) has_border |= (border[c] = (float)p->border_color[c]) != 0;
  if (has_border) texproof_glTexParameterfv(target, 0x1004 /* BORDER_COLOR */, border);
#endif
  texproof_set_changed(target, 0x813A /* MIN_LOD */, p->min_lod, -1000);
  texproof_set_changed(target, 0x813B /* MAX_LOD */, p->max_lod, 1000);
  texproof_set_changed(target, 0x8501 /* LOD_BIAS */, p->lod_bias, 0);
  texproof_set_changed(target, 0x84FE /* MAX_ANISOTROPY */, p->max_anisotropy, 1);
  if (p->base_level != 0) texproof_glTexParameteri(target, 0x813C /* BASE_LEVEL */, p->base_level);
  if (p->max_level != 1000) texproof_glTexParameteri(target, 0x813D /* MAX_LEVEL */, p->max_level);
  if (p->reduction != TEXPROOF_WEIGHTED_AVERAGE_ARB)
    texproof_glTexParameteri(target, 0x9366 /* REDUCTION_MODE */, p->reduction);
  for (int c = 0; c < 4; c++)
    if (p->swizzle[c] != TEXPROOF_RED + c) texproof_glTexParameteri(target, 0x8E42 /* SWIZZLE_R */ + c, p->swizzle[c]);
  if (p->compare != TEXPROOF_NONE) {
    texproof_glTexParameteri(target, 0x884C /* COMPARE_MODE */, 0x884E /* COMPARE_REF_TO_TEXTURE */);
    texproof_glTexParameteri(target, 0x884D /* COMPARE_FUNC */, p->compare);
  }
#if TEXPROOF_HAS_glEnable && TEXPROOF_HAS_glDisable
  if (is_cube) (p->seamless ? texproof_glEnable : texproof_glDisable)(0x884F /* CUBE_MAP_SEAMLESS */);
#endif
  (void)is_cube;
}

/* Gives the name of a new, bound texture, which lasts until the next call. Its format is the unsized one. */
static inline unsigned texproof_load_texture(const texproof_texture *texture, const texproof_parameters *parameters) {
  static unsigned name;
#if TEXPROOF_HAS_glDeleteTextures
  if (name) texproof_glDeleteTextures(1, &name);
#endif
#if TEXPROOF_HAS_glPixelStorei
  texproof_glPixelStorei(0x0CF5 /* UNPACK_ALIGNMENT */, 1);
#endif
  texproof_glGenTextures(1, &name);
  texproof_glBindTexture(texture->target, (int)name);
  /* Parameters come first, for a GL that builds the border into the image. */
  texproof_set_parameters(texture->target, parameters);
  for (int level = 0; level < texture->level_count; level++)
    if (texture->levels[level].width > 0) texproof_upload(texture, level);
  return name;
}

#endif
