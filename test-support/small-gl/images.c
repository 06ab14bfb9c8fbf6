/* Defining and changing texture images. GL 1.5 §3.8.1, §3.8.2. */
#include "entry-points.h"
#include "oddities.h"
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Pixels in the caller's memory, or with `from_window` the window's from (x, y). */
typedef struct {
  unsigned format, type;
  const void *pixels;
  int from_window, x, y;
} Source;

static int stored_size(const Image *image, int axis) { return image->size[axis] + 2 * image->border[axis]; }

/* Index -1 is the image's own border. */
float *texel_address(const Image *image, int i, int j, int k) {
  size_t row = (size_t)(k + image->border[2]) * stored_size(image, 1) + (j + image->border[1]);
  return image->texels + 4 * (row * stored_size(image, 0) + (i + image->border[0]));
}

/* 0 for an internal format that this version lacks. */
static unsigned base_format(unsigned internal) {
  switch (internal) {
    case GL_ALPHA: case GL_ALPHA8: return GL_ALPHA;
    case 1: case GL_LUMINANCE: case GL_LUMINANCE8: return GL_LUMINANCE;
    case 2: case GL_LUMINANCE_ALPHA: case GL_LUMINANCE8_ALPHA8: return GL_LUMINANCE_ALPHA;
    case GL_INTENSITY: case GL_INTENSITY8: return GL_INTENSITY;
    case 3: case GL_RGB: case GL_RGB5: case GL_RGB8: return GL_RGB;
    case 4: case GL_RGBA: case GL_RGBA4: case GL_RGBA8: case GL_RGB10_A2: case GL_RGBA16: return GL_RGBA;
  }
  if (gl.version < 15) return 0;
  switch (internal) {
    case GL_SRGB: case GL_SRGB8: return GL_RGB;
    case GL_SRGB_ALPHA: case GL_SRGB8_ALPHA8: return GL_RGBA;
    case GL_DEPTH_COMPONENT: case GL_DEPTH_COMPONENT16: case GL_DEPTH_COMPONENT24: case GL_DEPTH_COMPONENT32: return GL_DEPTH_COMPONENT;
    default: return 0;
  }
}

static int component_count(unsigned format) {
  switch (format) {
    case GL_ALPHA: case GL_LUMINANCE: case GL_DEPTH_COMPONENT: return 1;
    case GL_LUMINANCE_ALPHA: return 2;
    case GL_RGB: return 3;
    case GL_RGBA: return 4;
    default: return 0;
  }
}

/* 0 for a format or type that this version lacks. */
static int pixel_bytes(Source source) {
  switch (source.type) {
    case GL_UNSIGNED_BYTE: return component_count(source.format);
    case GL_UNSIGNED_SHORT: return 2 * component_count(source.format);
    case GL_UNSIGNED_INT: case GL_FLOAT: return 4 * component_count(source.format);
    case GL_UNSIGNED_SHORT_5_6_5: case GL_UNSIGNED_SHORT_4_4_4_4: return gl.version >= 15 ? 2 : 0;
    default: return 0;
  }
}

static double read_component(unsigned type, const unsigned char *pixel, int index) {
  uint16_t half;
  uint32_t word;
  float real;
  switch (type) {
    case GL_UNSIGNED_BYTE: return pixel[index] / 255.0;
    case GL_UNSIGNED_SHORT: memcpy(&half, pixel + 2 * index, 2); return half / 65535.0;
    case GL_UNSIGNED_INT: memcpy(&word, pixel + 4 * index, 4); return word / 4294967295.0;
    case GL_FLOAT: memcpy(&real, pixel + 4 * index, 4); return clamp(real, 0, 1);
    case GL_UNSIGNED_SHORT_4_4_4_4: memcpy(&half, pixel, 2); return (half >> (12 - 4 * index) & 15) / 15.0;
    default: memcpy(&half, pixel, 2); return index == 1 ? (half >> 5 & 63) / 63.0 : (half >> (index ? 0 : 11) & 31) / 31.0;
  }
}

static void unpack(Source source, const unsigned char *pixel, float rgba[4]) {
  int count = component_count(source.format);
  float given[4] = {0, 0, 0, 1};
  for (int i = 0; i < count; i++) given[i] = read_component(source.type, pixel, i);
  for (int i = 0; i < 3; i++) rgba[i] = source.format == GL_ALPHA ? 0 : given[count < 3 ? 0 : i];
  rgba[3] = given[source.format == GL_ALPHA ? 0 : count == 2 ? 1 : 3];
}

static void store(Image *image, const int offset[3], const int size[3], Source source) {
  size_t bytes = pixel_bytes(source), stride = (size[0] * bytes + gl.alignment - 1) / gl.alignment * gl.alignment;
  if (bug("unpack-alignment-ignored")) stride = size[0] * bytes;
  if (!source.pixels && !source.from_window) return;
  for (int k = 0; k < size[2]; k++)
    for (int j = 0; j < size[1]; j++)
      for (int i = 0; i < size[0]; i++) {
        const unsigned char *pixel = source.from_window
                                         ? gl.window[(unsigned)(source.y + j) % WINDOW][(unsigned)(source.x + i) % WINDOW]
                                         : (const unsigned char *)source.pixels + (k * size[1] + j) * stride + i * bytes;
        unpack(source, pixel, texel_address(image, offset[0] + i, offset[1] + j, offset[2] + k));
      }
}

static void allocate(Image *image, Image shape) {
  free(image->texels);
  *image = shape;
  image->texels = calloc((size_t)stored_size(image, 0) * stored_size(image, 1) * stored_size(image, 2) + 1, 4 * sizeof(float));
}

/* A box filter. */
static void halve(const Image *from, Image *to) {
  Image shape = *from;
  for (int axis = 0; axis < 3; axis++) shape.size[axis] = imax(1, from->size[axis] / 2);
  allocate(to, shape);
  for (int k = 0; k < to->size[2]; k++)
    for (int j = 0; j < to->size[1]; j++)
      for (int i = 0; i < to->size[0]; i++)
        for (int corner = 0; corner < 8; corner++) {
          const float *texel = texel_address(from, imin(2 * i + (corner & 1), from->size[0] - 1),
                                             imin(2 * j + (corner >> 1 & 1), from->size[1] - 1), imin(2 * k + (corner >> 2), from->size[2] - 1));
          for (int c = 0; c < 4; c++) texel_address(to, i, j, k)[c] += texel[c] / 8;
        }
}

/* GL 1.5 §3.8.8, automatic mipmap generation. */
static void image_changed(Texture *texture, int face, int level) {
  const Parameters *parameters = &texture->parameters;
  Image *chain = texture->images[face];
  texture->at_upload = *parameters;
  texture->checked_since_upload = 0;
  if (bug("any-level-regenerates") && level > parameters->base_level) level = parameters->base_level;
  if (!parameters->generate_mipmap || level != parameters->base_level || texture->target == T_RECTANGLE || !chain[level].size[0]) return;
  if (bug("generation-only-from-level-0") && level != 0) return;
  int last = last_level(texture, parameters, face);
  if (bug("generation-stops-short")) last--;
  for (; level < last; level++) halve(&chain[level], &chain[level + 1]);
}

/* The texture that an image call addresses. NULL, with the error raised, if there is none. */
static Texture *addressed(int axes, unsigned target_name, int level, int *face) {
  int is_face = gl.version >= 15 && target_name - GL_TEXTURE_CUBE_MAP_POSITIVE_X < FACES;
  int target = is_face ? T_CUBE : target_of(target_name);
  *face = is_face ? target_name - GL_TEXTURE_CUBE_MAP_POSITIVE_X : 0;
  if (refused_in_begin()) return NULL;
  if (target < 0 || axes_of(target) != axes || (target == T_CUBE && !is_face)) set_error(GL_INVALID_ENUM);
  else if (level < 0 || level >= (target == T_RECTANGLE ? 1 : LEVELS)) set_error(GL_INVALID_VALUE);
  else return bound_texture(target);
  return NULL;
}

static unsigned error_of_image(Target target, const Image *shape, Source source) {
  int border = shape->border[0], is_depth = shape->base == GL_DEPTH_COMPONENT;
  if (!pixel_bytes(source)) return GL_INVALID_ENUM;
  if (!shape->base || border < 0 || border > (target != T_RECTANGLE)) return GL_INVALID_VALUE;
  for (int axis = 0; axis < 3; axis++) {
    int size = shape->size[axis];
    if (size < 0 || size > odd_max_size(target) || (gl.version < 15 && (size & (size - 1)))) return GL_INVALID_VALUE;
  }
  if (target == T_CUBE && shape->size[0] != shape->size[1]) return GL_INVALID_VALUE;
  if (is_depth != (source.format == GL_DEPTH_COMPONENT) || (is_depth && target >= T_3D)) return GL_INVALID_OPERATION;
  return 0;
}

static void define_image(int axes, unsigned target, int level, unsigned internal, const int size[3], int border, Source source) {
  int face, offset[3];
  Texture *texture = addressed(axes, target, level, &face);
  if (!texture) return;
  Image shape = {{0}, {0}, internal, base_format(internal), internal >= GL_SRGB && internal <= GL_SRGB8_ALPHA8, NULL};
  for (int axis = 0; axis < 3; axis++) {
    shape.border[axis] = axis < axes ? border : 0;
    shape.size[axis] = size[axis] - 2 * shape.border[axis];
    offset[axis] = -shape.border[axis];
  }
  unsigned error = error_of_image(texture->target, &shape, source);
  if (!error) error = odd_image_error(&shape, level, source.type);
  if (error) {
    set_error(error);
    return;
  }
  level = odd_level(level);
  Image *image = &texture->images[face][level];
  for (int other = 1; other < LEVELS && level == 0 && bug("level-0-discards-mipmaps"); other++) allocate(&image[other], (Image){0});
  allocate(image, shape);
  Sampling *sampling = &texture->parameters.sampling;
  if (bug("upload-resets-wrap") && texture->target == T_2D) sampling->wrap[0] = sampling->wrap[1] = GL_REPEAT;
  store(image, offset, size, source);
  if (!size[0] || !size[1] || !size[2]) memset(image->size, 0, sizeof image->size);
  image_changed(texture, face, level);
}

static void change_image(int axes, unsigned target, int level, const int offset[3], const int size[3], Source source) {
  int face;
  Texture *texture = addressed(axes, target, level, &face);
  if (!texture) return;
  level = bug("sub-image-to-level-0") ? 0 : odd_level(level);
  Image *image = &texture->images[face][level];
  unsigned error = !pixel_bytes(source) ? GL_INVALID_ENUM : !image->texels ? GL_INVALID_OPERATION : 0;
  for (int axis = 0; axis < 3 && !error; axis++)
    if (size[axis] < 0 || offset[axis] < -image->border[axis] || offset[axis] + size[axis] > image->size[axis] + image->border[axis])
      error = GL_INVALID_VALUE;
  if (error) {
    set_error(error);
    return;
  }
  store(image, offset, size, source);
  if (!bug("sub-image-keeps-mipmaps")) image_changed(texture, face, level);
}

static Source memory(unsigned format, unsigned type, const void *pixels) { return (Source){format, type, pixels, 0, 0, 0}; }
static Source window(int x, int y) { return (Source){GL_RGBA, GL_UNSIGNED_BYTE, NULL, 1, x, y}; }

void sglTexImage1D(unsigned target, int level, int internal, int width, int border, unsigned format, unsigned type, const void *pixels) {
  define_image(1, target, level, internal, (int[]){width, 1, 1}, border, memory(format, type, pixels));
}
void sglTexImage2D(unsigned target, int level, int internal, int width, int height, int border, unsigned format, unsigned type, const void *pixels) {
  define_image(2, target, level, internal, (int[]){width, height, 1}, border, memory(format, type, pixels));
}
void sglTexImage3D(unsigned target, int level, int internal, int width, int height, int depth, int border, unsigned format, unsigned type, const void *pixels) {
  define_image(3, target, level, internal, (int[]){width, height, depth}, border, memory(format, type, pixels));
}
void sglCopyTexImage2D(unsigned target, int level, unsigned internal, int x, int y, int width, int height, int border) {
  define_image(2, target, level, internal, (int[]){width, height, 1}, border, window(x, y));
}
void sglTexSubImage1D(unsigned target, int level, int i, int width, unsigned format, unsigned type, const void *pixels) {
  change_image(1, target, level, (int[]){i, 0, 0}, (int[]){width, 1, 1}, memory(format, type, pixels));
}
void sglTexSubImage2D(unsigned target, int level, int i, int j, int width, int height, unsigned format, unsigned type, const void *pixels) {
  change_image(2, target, level, (int[]){i, j, 0}, (int[]){width, height, 1}, memory(format, type, pixels));
}
void sglTexSubImage3D(unsigned target, int level, int i, int j, int k, int width, int height, int depth, unsigned format, unsigned type, const void *pixels) {
  change_image(3, target, level, (int[]){i, j, k}, (int[]){width, height, depth}, memory(format, type, pixels));
}
void sglCopyTexSubImage2D(unsigned target, int level, int i, int j, int x, int y, int width, int height) {
  change_image(2, target, level, (int[]){i, j, 0}, (int[]){width, height, 1}, window(x, y));
}

void sglPixelStorei(unsigned name, int value) {
  if (name != GL_UNPACK_ALIGNMENT && name != GL_PACK_ALIGNMENT) set_error(GL_INVALID_ENUM);
  else if (value != 1 && value != 2 && value != 4 && value != 8) set_error(GL_INVALID_VALUE);
  else if (name == GL_UNPACK_ALIGNMENT) gl.alignment = value;
}
