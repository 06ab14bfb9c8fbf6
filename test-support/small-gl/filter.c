/* Sampling one level: wrapping, fetching, the border, comparison, and the two filters. GL 1.5 §3.8.7, §3.8.8, §3.8.14. */
#include "small-gl.h"
#include <math.h>
#include <signal.h>

static int modulo(int a, int n) { return (a % n + n) % n; }

/* -1 and `size` are the border. */
static int wrap_index(int mode, int i, int size, int linear) {
  switch (mode) {
    case GL_REPEAT:
      if (bug("repeat-reflects-below-zero") && i < 0) i = -i;
      if (bug("repeat-clamps-below-zero") && i < 0) return 0;
      if (bug("repeat-masks")) return i & (size - 1);
      return modulo(i, size);
    case GL_MIRRORED_REPEAT:
      if (bug("crash-mirroring-one-texel") && size == 1) raise(SIGFPE);
      i = modulo(bug("mirror-off-below-zero") && i < 0 ? -i : i, 2 * size);
      return i < size ? i : 2 * size - 1 - i;
    case GL_MIRROR_CLAMP_TO_EDGE: return imin(i < 0 ? -1 - i : i, size - 1);
    case GL_CLAMP:
      if (bug("clamp-wraps-at-one") && !linear && i == size) return 0;
      return linear ? imax(-1, imin(i, size)) : imax(0, imin(i, size - 1));
    case GL_CLAMP_TO_BORDER: return imax(-1, imin(i, size));
    default: return imax(0, imin(i, bug("edge-clamps-one-late") ? size : size - 1));
  }
}

static double decode_srgb(double value) { return value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4); }

static int passes(int function, float reference, float depth) {
  switch (function) {
    case GL_LESS: return reference < depth;
    case GL_LEQUAL: return bug("lequal-as-less") ? reference < depth : reference <= depth;
    case GL_GREATER: return reference > depth;
    case GL_GEQUAL: return reference >= depth;
    case GL_EQUAL: return reference == depth;
    case GL_NOTEQUAL: return reference != depth;
    default: return function == GL_ALWAYS;
  }
}

static int compare(const Lookup *lookup, double depth) {
  int function = lookup->binding->parameters.sampling.compare_func;
  if (bug("notequal-gequal-exchanged") && (function == GL_NOTEQUAL || function == GL_GEQUAL)) function = GL_NOTEQUAL + GL_GEQUAL - function;
  double reference = bug("reference-not-clamped") ? lookup->reference : clamp(lookup->reference, 0, 1);
  return bug("compare-operands-exchanged") ? passes(function, depth, reference) : passes(function, reference, depth);
}

static void fetch(const Lookup *lookup, const Image *image, const int index[3], double rgba[4]) {
  const Sampling *sampling = &lookup->binding->parameters.sampling;
  int outside = 0;
  for (int axis = 0; axis < 3; axis++)
    outside |= index[axis] < -image->border[axis] || index[axis] >= image->size[axis] + image->border[axis];
  for (int axis = 0; axis < 3 && bug("image-border-unused"); axis++) outside |= index[axis] < 0 || index[axis] >= image->size[axis];
  const float *texel = outside ? sampling->border : texel_address(image, index[0], index[1], index[2]);
  for (int c = 0; c < 4; c++) rgba[c] = texel[c];
  if (bug("border-red-blue-exchanged") && outside) rgba[0] = texel[2], rgba[2] = texel[0];
  if (bug("border-alpha-one") && outside) rgba[3] = 1;
  if (bug("alpha-border-from-red") && outside && image->base == GL_ALPHA) rgba[3] = texel[0];
  if (bug("grey-border-keeps-colour") && !outside && is_grey(image->base)) rgba[1] = rgba[2] = rgba[0];
  if (image->srgb && sampling->srgb_decode == GL_DECODE_EXT && !outside)
    for (int c = 0; c < (bug("srgb-decodes-alpha") ? 4 : 3); c++) rgba[c] = decode_srgb(rgba[c]);
  if (bug("border-not-compared") && outside) return;
  int is_comparable = image->base == GL_DEPTH_COMPONENT || bug("compares-colours");
  if (is_comparable && sampling->compare_mode != GL_NONE) rgba[0] = compare(lookup, rgba[0]);
}

/* The two texels along one axis, and the weight of the second. */
typedef struct {
  int index[2];
  double weight;
} Span;

static Span span_of(const Lookup *lookup, const Image *image, int axis, int linear) {
  if (bug("slices-not-blended") && axis == 2) linear = 0;
  int mode = lookup->binding->parameters.sampling.wrap[axis], size = image->size[axis];
  if (bug("r-wraps-as-t") && axis == 2) mode = lookup->binding->parameters.sampling.wrap[1];
  if (bug("wrap-axes-exchanged") && axis < 2 && lookup->binding->texture->target != T_1D)
    mode = lookup->binding->parameters.sampling.wrap[1 - axis];
  double u = lookup->st[axis] * (lookup->binding->texture->target == T_RECTANGLE ? 1 : size);
  if (bug("scales-by-size-less-one") && lookup->binding->texture->target != T_RECTANGLE) u = lookup->st[axis] * (size - 1);
  u = u == u ? clamp(u, -1e9, 1e9) : 0;
  if (bug("clamp-as-edge") && mode == GL_CLAMP) mode = GL_CLAMP_TO_EDGE;
  if (bug("mirror-clamp-repeats") && mode == GL_MIRROR_CLAMP_TO_EDGE) mode = GL_MIRRORED_REPEAT;
  if (bug("clamp-as-border") && mode == GL_CLAMP) mode = GL_CLAMP_TO_BORDER;
  if (bug("border-mode-as-edge") && mode == GL_CLAMP_TO_BORDER) mode = GL_CLAMP_TO_EDGE;
  if (bug("cube-ignores-wrap") && lookup->binding->texture->target == T_CUBE) mode = GL_CLAMP_TO_EDGE;
  if (mode == GL_CLAMP) u = clamp(u, 0, size);
  if (linear && !bug("linear-no-half-texel")) u -= 0.5;
  if (bug("nearest-rounds") && !linear) u += 0.5;
  int i = (int)floor(u);
  if (bug("nearest-truncates") && !linear) i = (int)u;
  Span span = {{wrap_index(mode, i, size, linear), wrap_index(mode, i + 1, size, linear)}, linear ? u - floor(u) : 0};
  if (bug("repeat-has-seam") && mode == GL_REPEAT) span.index[1] = imin(span.index[0] + 1, size - 1);
  for (int side = 0; side < 2 && axis == 1 && !image->border[1] && bug("no-border-along-t"); side++)
    span.index[side] = imax(0, imin(span.index[side], size - 1));
  for (int side = 0; side < 2 && span.weight > 0 && !image->border[axis] && bug("border-not-blended"); side++)
    if (span.index[side] < 0 || span.index[side] >= size) span.index[1 - side] = span.index[side];
  return span;
}

void filter_level(const Lookup *lookup, int level, int linear, double rgba[4]) {
  const Texture *texture = lookup->binding->texture;
  const Image *image = &texture->images[lookup->face][level];
  int axes = axes_of(texture->target), filtered = bug("alpha-not-filtered") ? 3 : 4;
  Span spans[3] = {{{0, 0}, 0}, {{0, 0}, 0}, {{0, 0}, 0}};
  rgba[0] = rgba[1] = rgba[2] = rgba[3] = 0;
  if (!image->size[0]) return;
  for (int axis = 0; axis < axes; axis++) spans[axis] = span_of(lookup, image, axis, linear);
  if (bug("linear-weights-exchanged") && axes > 1) {
    double along_s = spans[0].weight;
    spans[0].weight = spans[1].weight;
    spans[1].weight = along_s;
  }
  for (int corner = 0; corner < (linear ? 1 << axes : 1); corner++) {
    int index[3];
    double weight = 1, texel[4];
    for (int axis = 0; axis < 3; axis++) {
      int side = corner >> axis & 1;
      index[axis] = spans[axis].index[side];
      weight *= side ? spans[axis].weight : 1 - spans[axis].weight;
    }
    fetch(lookup, image, index, texel);
    for (int c = 0; c < filtered; c++) rgba[c] += weight * texel[c];
    if (filtered == 3 && corner == 0) rgba[3] = texel[3];
  }
}
