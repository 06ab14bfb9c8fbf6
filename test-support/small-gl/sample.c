/* From a coordinate to a colour: projection, cube faces, λ, the choice of levels, and swizzling. GL 1.5 §3.8.6 to §3.8.9. */
#include "small-gl.h"
#include <math.h>
#include <signal.h>

/* Divides components by the last, and differentiates the quotient. */
static Coordinate project(Coordinate from) {
  Coordinate to = from;
  for (int i = 0; i < 3; i++) {
    to.at[i] = from.at[i] / from.at[3];
    to.dx[i] = (from.dx[i] - to.at[i] * from.dx[3]) / from.at[3];
    to.dy[i] = (from.dy[i] - to.at[i] * from.dy[3]) / from.at[3];
  }
  return to;
}

/* Table 3.21: for each face, the component and the sign of sc and of tc. */
static const int FACE_AXES[FACES][4] = {{2, -1, 1, -1}, {2, 1, 1, -1}, {0, 1, 2, 1}, {0, 1, 2, -1}, {0, 1, 1, -1}, {0, -1, 1, -1}};

static void onto_face(int face, const double direction[4], double out[4]) {
  const int *axes = FACE_AXES[face];
  double major = face & 1 ? -direction[face / 2] : direction[face / 2];
  out[0] = (axes[1] * direction[axes[0]] + major) / 2;
  out[1] = (axes[3] * direction[axes[2]] + major) / 2;
  if (bug("negative-y-face-flipped") && face == 3) out[1] = major - out[1];
  out[2] = 0;
  out[3] = major;
}

static int select_face(Coordinate *coordinate) {
  const Coordinate direction = *coordinate;
  double x = fabs(direction.at[0]), y = fabs(direction.at[1]), z = fabs(direction.at[2]);
  int major = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
  int face = 2 * major + (direction.at[major] < 0);
  onto_face(face, direction.at, coordinate->at);
  onto_face(face, direction.dx, coordinate->dx);
  onto_face(face, direction.dy, coordinate->dy);
  if (bug("z-faces-exchanged") && major == 2) face ^= 1;
  return face;
}

static double scale_factor(const Binding *binding, const Coordinate *coordinate) {
  const Texture *texture = binding->texture;
  const Image *base = &texture->images[0][binding->first_level];
  double across = 0, up = 0;
  for (int axis = 0; axis < axes_of(texture->target); axis++) {
    double size = texture->target == T_RECTANGLE ? 1 : base->size[axis];
    if (bug("lod-scales-by-width") && texture->target != T_RECTANGLE) size = base->size[0];
    if (bug("lod-from-level-0")) size *= 1 << binding->first_level;
    if (bug("cube-lod-one-high") && texture->target == T_CUBE) size *= 2;
    if (bug("lod-ignores-r") && axis == 2) continue;
    double dx = coordinate->dx[axis] * size, dy = coordinate->dy[axis] * size;
    across += dx * dx;
    up += dy * dy;
  }
  if (bug("lod-ignores-y")) up = 0;
  if (bug("lod-from-smaller-axis")) across = up = fmin(across, up);
  if (bug("lod-without-root")) return fmax(across, up);
  return sqrt(fmax(across, up));
}

static double level_of_detail(const Binding *binding, const Coordinate *coordinate, double *unclamped) {
  const Sampling *sampling = &binding->parameters.sampling;
  float unit_bias = bug("unit-bias-ignored") ? 0 : gl.units[binding->unit].lod_bias;
  double bias = clamp(sampling->lod_bias + unit_bias, -MAX_BIAS, MAX_BIAS);
  if (bug("bias-not-limited")) bias = sampling->lod_bias + unit_bias;
  if (bug("bias-subtracted")) bias = -bias;
  double lod = log2(fmax(scale_factor(binding, coordinate), 1e-30)) + bias;
  *unclamped = lod;
  if (bug("bias-after-clamp")) return clamp(lod - bias, sampling->min_lod, sampling->max_lod) + bias;
  return clamp(lod, sampling->min_lod, sampling->max_lod);
}

static int has_level(const Lookup *lookup, int level) { return level < LEVELS && lookup->binding->texture->images[lookup->face][level].size[0]; }

static void minify(const Lookup *lookup, double lod, double rgba[4]) {
  const Binding *binding = lookup->binding;
  int filter = binding->parameters.sampling.min_filter, first = binding->first_level, last = binding->last_level;
  int linear = filter == GL_LINEAR || filter == GL_LINEAR_MIPMAP_NEAREST || filter == GL_LINEAR_MIPMAP_LINEAR;
  int blends = filter == GL_NEAREST_MIPMAP_LINEAR || filter == GL_LINEAR_MIPMAP_LINEAR;
  if (bug("mixed-filters-exchanged") && is_mipmapped(filter) && linear != blends) linear = !linear, blends = !blends;
  if (bug("last-level-unused")) last = imax(first, last - 1);
  if (bug("minifies-with-mag-filter")) linear = binding->parameters.sampling.mag_filter == GL_LINEAR;
  if (bug("levels-not-blended")) blends = 0;
  if (bug("base-level-only-a-floor")) lod = fmax(lod - first, 0);
  lod = fmin(lod, LEVELS);
  if (bug("plain-filters-use-mipmaps") && !is_mipmapped(filter))
    for (int wanted = imin(first + (int)ceil(lod + 0.5) - 1, last); first < wanted && has_level(lookup, first + 1);) first++;
  if (!is_mipmapped(filter)) {
    filter_level(lookup, first, linear, rgba);
  } else if (!blends) {
    int level = first + (int)ceil(lod + 0.5) - 1;
    if (bug("nearest-level-floors")) level = first + (int)lod;
    filter_level(lookup, imin(level, last), linear, rgba);
  } else {
    int level = first + (int)floor(lod);
    double weight = lod - floor(lod), next[4];
    if (bug("level-weight-inverted")) weight = 1 - weight;
    filter_level(lookup, imin(level, last), linear, rgba);
    if (bug("crash-past-last-1d-level") && binding->texture->target == T_1D && level >= last) raise(SIGSEGV);
    if (bug("blends-past-max-level") && last == binding->parameters.max_level && has_level(lookup, last + 1)) last++;
    filter_level(lookup, imin(level + 1, last), linear, next);
    for (int c = 0; c < 4; c++) rgba[c] += weight * (next[c] - rgba[c]);
  }
}

static int is_magnified(const Sampling *sampling, double lod) {
  int is_sharper = sampling->min_filter == GL_NEAREST_MIPMAP_NEAREST || sampling->min_filter == GL_NEAREST_MIPMAP_LINEAR;
  return !(lod > (sampling->mag_filter == GL_LINEAR && is_sharper ? 0.5 : 0));
}

static void expand(unsigned base, double rgba[4]) {
  if (base == GL_ALPHA) rgba[0] = 0;
  if (base != GL_RGB && base != GL_RGBA) rgba[1] = rgba[2] = rgba[0];
  if (base == GL_RGB || base == GL_LUMINANCE) rgba[3] = 1;
  if (bug("luminance-alpha-opaque") && base == GL_LUMINANCE_ALPHA) rgba[3] = 1;
  if (base == GL_INTENSITY) rgba[3] = rgba[0];
}

static void swizzle(const int sources[4], double rgba[4]) {
  const double copy[4] = {rgba[0], rgba[1], rgba[2], rgba[3]}, *from = bug("swizzle-in-place") ? rgba : copy;
  int count = bug("swizzle-skips-alpha") ? 3 : 4;
  if (bug("swizzle-scatters")) {
    for (int c = 0; c < 4; c++)
      if (sources[c] >= GL_RED) rgba[(sources[c] - GL_RED) & 3] = copy[c];
      else rgba[c] = sources[c] == GL_ONE;
    return;
  }
  for (int c = 0; c < count; c++) rgba[c] = sources[c] >= GL_RED ? from[(sources[c] - GL_RED) & 3] : sources[c] == GL_ONE;
}

unsigned sample(const Binding *binding, const Coordinate *given, double rgba[4]) {
  const Parameters *parameters = &binding->parameters;
  const Sampling *sampling = &parameters->sampling;
  Coordinate coordinate = *given;
  int face = binding->texture->target == T_CUBE ? select_face(&coordinate) : 0;
  coordinate = project(coordinate);
  Lookup lookup = {binding, face, {coordinate.at[0], coordinate.at[1], coordinate.at[2]}, coordinate.at[2]};
  if (bug("reference-not-projected")) lookup.reference = given->at[2];
  double unclamped, lod = level_of_detail(binding, &coordinate, &unclamped);
  int magnified = is_magnified(sampling, bug("magnifies-before-clamp") ? unclamped : lod);
  int magnified_level = bug("magnifies-level-0") ? 0 : binding->first_level;
  if (magnified) filter_level(&lookup, magnified_level, sampling->mag_filter == GL_LINEAR, rgba);
  else minify(&lookup, fmax(lod, 0), rgba);

  unsigned base = binding->texture->images[0][binding->first_level].base;
  if (bug("intensity-as-luminance") && base == GL_INTENSITY) base = GL_LUMINANCE;
  if (bug("rgb-keeps-alpha") && base == GL_RGB) base = GL_RGBA;
  int keeps_colour = bug("grey-border-keeps-colour") && is_grey(base);
  double green = rgba[1], blue = rgba[2];
  if (base == GL_DEPTH_COMPONENT) {
    base = parameters->depth_mode;
    if (bug("depth-mode-needs-compare") && sampling->compare_mode == GL_NONE) base = GL_LUMINANCE;
    if (bug("depth-intensity-as-luminance") && base == GL_INTENSITY) base = GL_LUMINANCE;
    rgba[3] = rgba[0];
  }
  int swizzles_first = bug("swizzle-before-expansion");
  if (swizzles_first) swizzle(parameters->swizzle, rgba);
  expand(base, rgba);
  if (keeps_colour) rgba[1] = green, rgba[2] = blue;
  if (!swizzles_first) swizzle(parameters->swizzle, rgba);
  if (bug("alpha-texture-black") && base == GL_ALPHA) return GL_RGBA;
  return base;
}
