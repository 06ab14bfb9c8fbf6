/* The context: its life, errors, enables, limits, and the attribute stack. */
#include "entry-points.h"
#include "oddities.h"
#include "texproof.h"
#include <stdlib.h>
#include <string.h>

Context gl;

static const char EXTENSIONS[] =
    "GL_ARB_texture_non_power_of_two GL_ARB_texture_rectangle GL_ARB_texture_mirror_clamp_to_edge "
    "GL_ARB_sampler_objects GL_EXT_texture_swizzle GL_EXT_texture_sRGB GL_EXT_texture_sRGB_decode "
    "GL_EXT_texture_filter_anisotropic";

void texproof_destroy_context(void) {
  for (int name = 0; name < NAMES; name++) {
    if (gl.textures[name]) free_images(gl.textures[name]);
    free(gl.textures[name]);
    free(gl.samplers[name]);
  }
  for (int target = 0; target < TARGETS; target++) free_images(&gl.defaults[target]);
  memset(&gl, 0, sizeof gl);
}

const char *texproof_create_context(int family, int version, int profile, int width, int height) {
  int offered = is_listed("SMALL_GL_VERSION", "1.5") ? 15 : 11;
  (void)profile;
  if (family != TEXPROOF_FAMILY_GL || version > offered) return offered == 15 ? "only GL 1.5 is offered" : "only GL 1.1 is offered";
  if (width > WINDOW || height > WINDOW) return "the window is too large";
  texproof_destroy_context();
  gl.version = offered;
  gl.alignment = 4;
  gl.viewport[2] = gl.viewport[3] = WINDOW;
  for (int target = 0; target < TARGETS; target++) init_texture(&gl.defaults[target], 0, target);
  for (int unit = 0; unit < UNITS; unit++) {
    for (int target = 0; target < TARGETS; target++) gl.units[unit].bound[target] = &gl.defaults[target];
    gl.units[unit].env_mode = GL_MODULATE;
    gl.current.coord[unit][3] = 1;
  }
  sglColor4f(1, 1, 1, 1);
  return NULL;
}

void set_error(unsigned error) {
  odd_error(error);
  if (!gl.error) gl.error = error;
}

int refused_in_begin(void) {
  if (gl.in_begin) set_error(GL_INVALID_OPERATION);
  return gl.in_begin;
}

int unit_count(void) { return gl.version >= 15 ? UNITS : 1; }

unsigned sglGetError(void) {
  if (refused_in_begin()) return 0;
  unsigned error = gl.error;
  gl.error = 0;
  return error;
}

const char *sglGetString(unsigned name) {
  switch (name) {
    case GL_VENDOR: return "texproof tests";
    case GL_RENDERER: return "small GL";
    case GL_VERSION: return odd_version(gl.version >= 15 ? "1.5" : "1.1");
    case GL_EXTENSIONS: return gl.version >= 15 ? EXTENSIONS : "";
    default: set_error(GL_INVALID_ENUM); return NULL;
  }
}

/* -1 for a name that this version lacks. */
static int state_value(unsigned name) {
  switch (name) {
    case GL_RED_BITS: case GL_GREEN_BITS: case GL_BLUE_BITS: case GL_ALPHA_BITS: return odd_window_bits(name - GL_RED_BITS);
    case GL_MAX_TEXTURE_SIZE: return odd_max_size(T_2D);
    case GL_TEXTURE_BINDING_1D: return bound_texture(T_1D)->name;
    case GL_TEXTURE_BINDING_2D: return bound_texture(T_2D)->name;
  }
  if (gl.version < 15) return -1;
  switch (name) {
    case GL_MAX_3D_TEXTURE_SIZE: return odd_max_size(T_3D);
    case GL_MAX_CUBE_MAP_TEXTURE_SIZE: return odd_max_size(T_CUBE);
    case GL_MAX_RECTANGLE_TEXTURE_SIZE: return odd_max_size(T_RECTANGLE);
    case GL_MAX_TEXTURE_UNITS: return UNITS;
    case GL_MAX_TEXTURE_LOD_BIAS: return MAX_BIAS;
    case GL_MAX_TEXTURE_MAX_ANISOTROPY: return MAX_ANISOTROPY;
    case GL_ACTIVE_TEXTURE: return GL_TEXTURE0 + gl.active;
    default: return -1;
  }
}

void sglGetIntegerv(unsigned name, int *out) {
  int value = state_value(name);
  if (value < 0) set_error(GL_INVALID_ENUM);
  else *out = value;
}

void sglGetFloatv(unsigned name, float *out) {
  int value = state_value(name);
  if (value < 0) set_error(GL_INVALID_ENUM);
  else *out = value;
}

static void set_enabled(unsigned name, int enabled) {
  int target = target_of(name);
  if (refused_in_begin()) return;
  if (target >= 0) gl.units[gl.active].enabled[target] = enabled;
  else if (name != GL_DITHER) set_error(GL_INVALID_ENUM);
}

void sglEnable(unsigned name) { set_enabled(name, 1); }
void sglDisable(unsigned name) { set_enabled(name, 0); }

void sglActiveTexture(unsigned unit) {
  if (unit - GL_TEXTURE0 >= UNITS) set_error(GL_INVALID_ENUM);
  else gl.active = unit - GL_TEXTURE0;
}

void sglTexEnvf(unsigned target, unsigned name, float value) {
  Unit *unit = &gl.units[gl.active];
  if (target == GL_TEXTURE_FILTER_CONTROL && name == GL_TEXTURE_LOD_BIAS && gl.version >= 15) unit->lod_bias = value;
  else if (target == GL_TEXTURE_ENV && name == GL_TEXTURE_ENV_MODE && (value == GL_MODULATE || value == GL_REPLACE)) unit->env_mode = value;
  else set_error(GL_INVALID_ENUM);
}

void sglTexEnvi(unsigned target, unsigned name, int value) { sglTexEnvf(target, name, value); }

/* Only the texture group is kept. GL 1.5 §6.1.14. */
void sglPushAttrib(unsigned mask) {
  if (gl.stack_depth == STACK_DEPTH) {
    set_error(GL_STACK_OVERFLOW);
    return;
  }
  SavedAttributes *saved = &gl.stack[gl.stack_depth++];
  saved->mask = mask;
  saved->active = gl.active;
  for (int unit = 0; unit < UNITS; unit++) {
    saved->units[unit] = gl.units[unit];
    for (int target = 0; target < TARGETS; target++) {
      saved->names[unit][target] = gl.units[unit].bound[target]->name;
      saved->parameters[unit][target] = gl.units[unit].bound[target]->parameters;
    }
  }
}

void sglPopAttrib(void) {
  if (gl.stack_depth == 0) {
    set_error(GL_STACK_UNDERFLOW);
    return;
  }
  const SavedAttributes *saved = &gl.stack[--gl.stack_depth];
  if (!(saved->mask & GL_TEXTURE_BIT)) return;
  gl.parameter_calls++;
  for (int index = 0; index < UNITS; index++) {
    Unit *unit = &gl.units[index];
    unit->env_mode = saved->units[index].env_mode;
    unit->lod_bias = saved->units[index].lod_bias;
    for (int target = 0; target < TARGETS; target++) {
      unsigned name = saved->names[index][target];
      Texture *texture = name ? gl.textures[name] : &gl.defaults[target];
      unit->enabled[target] = saved->units[index].enabled[target];
      unit->dangling[target] = 0;
      if (!bug("pop-keeps-binding")) unit->bound[target] = texture ? texture : &gl.defaults[target];
      if (texture && !bug("pop-skips-parameters")) texture->parameters = saved->parameters[index][target];
    }
  }
  gl.active = saved->active;
}
