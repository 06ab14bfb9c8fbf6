/*
 * A software rasteriser's sampler: 2D, RGBA8, any size, with mipmaps chosen from derivatives.
 *
 *   cc -shared -fPIC -I../../host sampler.c -lm -o libsampler.so
 *   texproof run --target sampler --library ./libsampler.so
 */
#include <math.h>

#include "texproof_sampler.h"

const char *texproof_sampler_declaration(void) {
  return "version=1 RGBA8 npot REPEAT CLAMP_TO_EDGE MIRRORED_REPEAT CLAMP_TO_BORDER NEAREST LINEAR "
         "NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_NEAREST NEAREST_MIPMAP_LINEAR LINEAR_MIPMAP_LINEAR "
         "derivatives MIN_LOD MAX_LOD LOD_BIAS";
}

static int modulo(int i, int size) { return (i % size + size) % size; }

/* Off the image means the border. */
static int wrap(int mode, int i, int size) {
  switch (mode) {
  case TEXPROOF_REPEAT:
    return modulo(i, size);
  case TEXPROOF_MIRRORED_REPEAT:
    i = modulo(i, 2 * size);
    return i < size ? i : 2 * size - 1 - i;
  case TEXPROOF_CLAMP_TO_EDGE:
    return i < 0 ? 0 : i < size ? i : size - 1;
  default:
    return i;
  }
}

static void add_texel(const texproof_level *level, const texproof_parameters *p, int i, int j, double weight,
                      double color[4]) {
  const unsigned char *bytes = (const unsigned char *)level->data;
  int x = wrap(p->wrap_s, i, level->width), y = wrap(p->wrap_t, j, level->height);
  int inside = x >= 0 && x < level->width && y >= 0 && y < level->height;
  for (int c = 0; c < 4; c++)
    color[c] += weight * (inside ? bytes[4 * (y * level->width + x) + c] / 255.0 : p->border_color[c]);
}

static void add_level(const texproof_level *level, const texproof_parameters *p, const texproof_lookup *at, int linear,
                      double weight, double color[4]) {
  double u = at->s * level->width, v = at->t * level->height;
  if (!linear) {
    add_texel(level, p, (int)floor(u), (int)floor(v), weight, color);
    return;
  }
  int i = (int)floor(u - 0.5), j = (int)floor(v - 0.5);
  double alpha = u - 0.5 - i, beta = v - 0.5 - j;
  add_texel(level, p, i, j, weight * (1 - alpha) * (1 - beta), color);
  add_texel(level, p, i + 1, j, weight * alpha * (1 - beta), color);
  add_texel(level, p, i, j + 1, weight * (1 - alpha) * beta, color);
  add_texel(level, p, i + 1, j + 1, weight * alpha * beta, color);
}

void texproof_sample(const texproof_texture *texture, const texproof_parameters *p, const texproof_lookup *at,
                     double color[4]) {
  const texproof_level *levels = texture->levels;
  double width = levels[0].width, height = levels[0].height;
  double scale = fmax(hypot(at->dx[0] * width, at->dx[1] * height), hypot(at->dy[0] * width, at->dy[1] * height));
  double lod = fmin(fmax(log2(scale) + p->lod_bias, p->min_lod), p->max_lod);
  int filter = lod > 0 ? p->min_filter : p->mag_filter;
  int linear =
      filter == TEXPROOF_LINEAR || filter == TEXPROOF_LINEAR_MIPMAP_NEAREST || filter == TEXPROOF_LINEAR_MIPMAP_LINEAR;

  double depth = fmin(lod, texture->level_count - 1);
  if (filter == TEXPROOF_NEAREST || filter == TEXPROOF_LINEAR) depth = 0;
  if (filter == TEXPROOF_NEAREST_MIPMAP_NEAREST || filter == TEXPROOF_LINEAR_MIPMAP_NEAREST) depth = floor(depth + 0.5);
  int level = (int)depth;
  double fraction = depth - level;

  for (int c = 0; c < 4; c++) color[c] = 0;
  add_level(&levels[level], p, at, linear, 1 - fraction, color);
  if (fraction > 0) add_level(&levels[level + 1], p, at, linear, fraction, color);
}
