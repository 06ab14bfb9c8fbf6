/* Setting and querying the parameters of textures and samplers. GL 1.5 §3.8.4, §6.1.3. */
#include "entry-points.h"
#include <limits.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

/* Whose parameter it is: `texture` is NULL for a sampler object. */
typedef struct {
  Texture *texture;
  Sampling *sampling;
} Holder;

/* A call's values: one of the two pointers is set. */
typedef struct {
  const int *ints;
  const float *floats;
  int is_vector;
} Values;

/* Where a parameter is kept: `count` is 0 if the holder has no such parameter. */
typedef struct {
  int count, *ints;
  float *floats;
} Field;

static Field int_field(int *at) { return (Field){1, at, NULL}; }
static Field float_field(float *at) { return (Field){1, NULL, at}; }

static Field field_of(Holder holder, unsigned name) {
  const Field none = {0, NULL, NULL};
  Sampling *sampling = holder.sampling;
  if (bug("border-is-global") && holder.texture && name == GL_TEXTURE_BORDER_COLOR) return (Field){4, NULL, gl.shared_border};
  switch (name) {
    case GL_TEXTURE_MIN_FILTER: return int_field(&sampling->min_filter);
    case GL_TEXTURE_MAG_FILTER: return int_field(&sampling->mag_filter);
    case GL_TEXTURE_WRAP_S: return int_field(&sampling->wrap[0]);
    case GL_TEXTURE_WRAP_T: return int_field(&sampling->wrap[1]);
    case GL_TEXTURE_BORDER_COLOR: return (Field){4, NULL, sampling->border};
    case GL_TEXTURE_PRIORITY: return holder.texture ? float_field(&holder.texture->parameters.priority) : none;
  }
  if (gl.version < 15) return none;
  switch (name) {
    case GL_TEXTURE_WRAP_R: return int_field(&sampling->wrap[2]);
    case GL_TEXTURE_MIN_LOD: return float_field(&sampling->min_lod);
    case GL_TEXTURE_MAX_LOD: return float_field(&sampling->max_lod);
    case GL_TEXTURE_LOD_BIAS: return float_field(&sampling->lod_bias);
    case GL_TEXTURE_MAX_ANISOTROPY: return float_field(&sampling->anisotropy);
    case GL_TEXTURE_COMPARE_MODE: return int_field(&sampling->compare_mode);
    case GL_TEXTURE_COMPARE_FUNC: return int_field(&sampling->compare_func);
    case GL_TEXTURE_SRGB_DECODE_EXT: return int_field(&sampling->srgb_decode);
  }
  if (!holder.texture) return none;
  Parameters *parameters = &holder.texture->parameters;
  switch (name) {
    case GL_TEXTURE_BASE_LEVEL: return int_field(&parameters->base_level);
    case GL_TEXTURE_MAX_LEVEL: return int_field(&parameters->max_level);
    case GL_DEPTH_TEXTURE_MODE: return int_field(&parameters->depth_mode);
    case GL_GENERATE_MIPMAP: return int_field(&parameters->generate_mipmap);
    case GL_TEXTURE_SWIZZLE_R: case GL_TEXTURE_SWIZZLE_G: case GL_TEXTURE_SWIZZLE_B: case GL_TEXTURE_SWIZZLE_A:
      return int_field(&parameters->swizzle[name - GL_TEXTURE_SWIZZLE_R]);
    case GL_TEXTURE_SWIZZLE_RGBA: return (Field){4, parameters->swizzle, NULL};
    default: return none;
  }
}

static int is_filter(unsigned name) { return name == GL_TEXTURE_MIN_FILTER || name == GL_TEXTURE_MAG_FILTER; }
static int is_wrap(unsigned name) { return name == GL_TEXTURE_WRAP_S || name == GL_TEXTURE_WRAP_T || name == GL_TEXTURE_WRAP_R; }
static int is_level(unsigned name) { return name == GL_TEXTURE_BASE_LEVEL || name == GL_TEXTURE_MAX_LEVEL; }
static int is_lod_limit(unsigned name) { return name == GL_TEXTURE_MIN_LOD || name == GL_TEXTURE_MAX_LOD; }
static int is_color(unsigned name) { return name == GL_TEXTURE_BORDER_COLOR || name == GL_TEXTURE_PRIORITY; }

static int nearest_int(double value) { return value == value ? (int)clamp(floor(value + 0.5), INT_MIN, INT_MAX) : 0; }

static int is_wrap_mode(int mode, int is_rectangle) {
  if (bug("rectangle-takes-repeat")) is_rectangle = 0;
  if (mode == GL_CLAMP) return 1;
  if (mode == GL_REPEAT) return !is_rectangle;
  if (gl.version < 15) return 0;
  if (mode == GL_CLAMP_TO_EDGE || mode == GL_CLAMP_TO_BORDER) return 1;
  return (mode == GL_MIRRORED_REPEAT || mode == GL_MIRROR_CLAMP_TO_EDGE) && !is_rectangle;
}

static unsigned enum_error(int is_legal) { return is_legal ? 0 : GL_INVALID_ENUM; }

static unsigned error_of_int(Holder holder, unsigned name, int value) {
  int is_rectangle = holder.texture && holder.texture->target == T_RECTANGLE;
  int is_plain_filter = value == GL_NEAREST || value == GL_LINEAR;
  if (is_level(name) && value < 0) return GL_INVALID_VALUE;
  if (bug("wrap-unchecked") && is_wrap(name) && !is_rectangle) return 0;
  if (bug("only-two-compare-functions") && name == GL_TEXTURE_COMPARE_FUNC) return enum_error(value == GL_LEQUAL || value == GL_GEQUAL);
  switch (name) {
    case GL_TEXTURE_MIN_FILTER: return enum_error(is_plain_filter || (is_mipmapped(value) && !is_rectangle));
    case GL_TEXTURE_MAG_FILTER: return enum_error(is_plain_filter || (bug("mag-takes-mipmap-filters") && is_mipmapped(value)));
    case GL_TEXTURE_WRAP_S: case GL_TEXTURE_WRAP_T: case GL_TEXTURE_WRAP_R: return enum_error(is_wrap_mode(value, is_rectangle));
    case GL_TEXTURE_COMPARE_MODE: return enum_error(value == GL_NONE || value == GL_COMPARE_R_TO_TEXTURE);
    case GL_TEXTURE_COMPARE_FUNC: return enum_error(value >= GL_NEVER && value <= GL_ALWAYS);
    case GL_TEXTURE_SRGB_DECODE_EXT: return enum_error(value == GL_DECODE_EXT || value == GL_SKIP_DECODE_EXT);
    case GL_DEPTH_TEXTURE_MODE: return enum_error(value == GL_LUMINANCE || value == GL_INTENSITY || value == GL_ALPHA);
    case GL_TEXTURE_BASE_LEVEL: return enum_error(value == 0 || !is_rectangle);
    case GL_TEXTURE_MAX_LEVEL: case GL_GENERATE_MIPMAP: return 0;
    default: /* the swizzles */
      return value == GL_ZERO || value == GL_ONE || (value >= GL_RED && value <= GL_ALPHA) ? 0 : GL_INVALID_OPERATION;
  }
}

static unsigned set_ints(Holder holder, unsigned name, Field field, Values values) {
  int given[4];
  for (int i = 0; i < field.count; i++) {
    given[i] = values.ints ? values.ints[i] : nearest_int(values.floats[i]);
    if (bug("fv-reads-enum-bits") && holder.texture && values.floats && values.is_vector && !is_level(name))
      memcpy(&given[i], &values.floats[i], sizeof(int));
    if (name == GL_GENERATE_MIPMAP) given[i] = values.ints ? values.ints[i] != 0 : values.floats[i] != 0;
    if (bug("negative-level-clamped") && is_level(name)) given[i] = imax(given[i], 0);
    unsigned error = error_of_int(holder, name, given[i]);
    if (error && bug("bad-filter-invalid-value") && is_filter(name)) return GL_INVALID_VALUE;
    if (error && bug("abort-on-bad-wrap") && is_wrap(name)) abort();
    if (error == GL_INVALID_ENUM && bug("refused-enum-stored")) field.ints[i] = given[i];
    if (error) return error;
  }
  for (int i = 0; i < field.count; i++) field.ints[i] = given[i];
  if (holder.texture && name == GL_TEXTURE_MAG_FILTER) gl.units[gl.active].last_mag_filter = given[0];
  if (bug("wrap-s-falls-through") && holder.texture && name == GL_TEXTURE_WRAP_S) holder.sampling->wrap[1] = given[0];
  return 0;
}

static unsigned set_floats(unsigned name, Field field, Values values) {
  for (int i = 0; i < field.count; i++) {
    double value = values.floats ? values.floats[i] : (double)values.ints[i];
    int is_cast = bug("border-ints-not-normalised") && name == GL_TEXTURE_BORDER_COLOR;
    if (is_color(name) && values.ints && !is_cast) value = (2 * value + 1) / 4294967295.0;
    if (bug("integer-lods-normalised") && is_lod_limit(name) && values.ints) value = (2 * value + 1) / 4294967295.0;
    int is_clamped = is_color(name);
    if (bug("priority-not-clamped") && name == GL_TEXTURE_PRIORITY) is_clamped = 0;
    if (bug("border-not-clamped") && name == GL_TEXTURE_BORDER_COLOR) is_clamped = 0;
    if (is_clamped) value = clamp(value, 0, 1);
    if (bug("bias-stored-as-integer") && name == GL_TEXTURE_LOD_BIAS) value = trunc(value);
    if (bug("negative-lods-stored-as-zero") && is_lod_limit(name)) value = fmax(value, 0);
    if (name == GL_TEXTURE_MAX_ANISOTROPY && value < 1) return GL_INVALID_VALUE;
    field.floats[i] = value;
  }
  return 0;
}

static void set(Holder holder, unsigned name, Values values) {
  if (!holder.sampling) return;
  Field field = field_of(holder, name);
  if (bug("unknown-name-ignored") && field.count == 0) return;
  if (bug("float-setter-drops-enums") && holder.texture && values.floats && !values.is_vector && field.ints) return;
  if (holder.texture) gl.parameter_calls++;
  if (bug("default-texture-not-settable") && holder.texture && !holder.texture->name) return;
  unsigned error;
  if (field.count == 0 || (field.count > 1 && !values.is_vector)) error = GL_INVALID_ENUM;
  else if (bug("iv-only-for-vectors") && holder.texture && values.is_vector && values.ints && field.count == 1) error = GL_INVALID_ENUM;
  else error = field.ints ? set_ints(holder, name, field, values) : set_floats(name, field, values);
  if (error) set_error(error);
}

static void get(Holder holder, unsigned name, int *ints, float *floats) {
  if (!holder.sampling) return;
  Field field = field_of(holder, name);
  if (bug("wrap-t-query-gives-s") && name == GL_TEXTURE_WRAP_T) field = field_of(holder, GL_TEXTURE_WRAP_S);
  if (bug("border-query-omits-alpha") && name == GL_TEXTURE_BORDER_COLOR) field.count = 3;
  int resident = GL_TRUE;
  if (name == GL_TEXTURE_RESIDENT && holder.texture) field = int_field(&resident);
  if (bug("crash-on-unknown-query") && field.count == 0) raise(SIGSEGV);
  if (field.count == 0) set_error(GL_INVALID_ENUM);
  for (int i = 0; i < field.count; i++) {
    double value = field.ints ? (double)field.ints[i] : field.floats[i];
    if (bug("integer-query-truncates") && ints && !is_color(name)) value = trunc(value);
    if (bug("min-query-drops-mipmap") && name == GL_TEXTURE_MIN_FILTER && is_mipmapped(field.ints[i]))
      value = field.ints[i] & 1 ? GL_LINEAR : GL_NEAREST;
    if (floats) floats[i] = value;
    else if (bug("border-query-in-bytes") && name == GL_TEXTURE_BORDER_COLOR) ints[i] = nearest_int(255 * value);
    else ints[i] = nearest_int(is_color(name) ? (4294967295.0 * value - 1) / 2 : value);
  }
}

/* These two raise the error, and give a holder with no state, if there is nothing to address. */
static Holder texture_holder(unsigned target_name) {
  int target = target_of(target_name);
  if (refused_in_begin()) return (Holder){NULL, NULL};
  if (target < 0) {
    if (bug("crash-on-bad-target")) raise(SIGSEGV);
    set_error(GL_INVALID_ENUM);
    return (Holder){NULL, NULL};
  }
  if (bug("1d-parameters-go-to-2d") && target == T_1D) target = T_2D;
  Texture *texture = bound_texture(target);
  if (bug("parameters-of-unit-0")) texture = gl.units[0].bound[target];
  return (Holder){texture, &texture->parameters.sampling};
}

static Holder sampler_holder(unsigned name) {
  if (refused_in_begin()) return (Holder){NULL, NULL};
  if (bug("crash-on-unknown-sampler") && !find_sampler(name)) raise(SIGSEGV);
  if (!find_sampler(name)) set_error(GL_INVALID_OPERATION);
  return (Holder){NULL, find_sampler(name)};
}

void sglTexParameteri(unsigned target, unsigned name, int value) { set(texture_holder(target), name, (Values){&value, NULL, 0}); }
void sglTexParameterf(unsigned target, unsigned name, float value) { set(texture_holder(target), name, (Values){NULL, &value, 0}); }
void sglTexParameteriv(unsigned target, unsigned name, const int *values) { set(texture_holder(target), name, (Values){values, NULL, 1}); }
void sglTexParameterfv(unsigned target, unsigned name, const float *values) { set(texture_holder(target), name, (Values){NULL, values, 1}); }
void sglGetTexParameteriv(unsigned target, unsigned name, int *out) { get(texture_holder(target), name, out, NULL); }
void sglGetTexParameterfv(unsigned target, unsigned name, float *out) { get(texture_holder(target), name, NULL, out); }

void sglSamplerParameteri(unsigned sampler, unsigned name, int value) { set(sampler_holder(sampler), name, (Values){&value, NULL, 0}); }
void sglSamplerParameterf(unsigned sampler, unsigned name, float value) { set(sampler_holder(sampler), name, (Values){NULL, &value, 0}); }
void sglSamplerParameteriv(unsigned sampler, unsigned name, const int *values) { set(sampler_holder(sampler), name, (Values){values, NULL, 1}); }
void sglSamplerParameterfv(unsigned sampler, unsigned name, const float *values) { set(sampler_holder(sampler), name, (Values){NULL, values, 1}); }
void sglGetSamplerParameteriv(unsigned sampler, unsigned name, int *out) { get(sampler_holder(sampler), name, out, NULL); }
void sglGetSamplerParameterfv(unsigned sampler, unsigned name, float *out) { get(sampler_holder(sampler), name, NULL, out); }
