/* Texture and sampler objects: names, initial state, binding and deletion. */
#include "entry-points.h"
#include <stdlib.h>
#include <string.h>

/* -1 for a target that this version lacks. */
int target_of(unsigned name) {
  if (name == GL_TEXTURE_1D) return T_1D;
  if (name == GL_TEXTURE_2D) return T_2D;
  if (gl.version < 15) return -1;
  return name == GL_TEXTURE_3D ? T_3D : name == GL_TEXTURE_CUBE_MAP ? T_CUBE : name == GL_TEXTURE_RECTANGLE ? T_RECTANGLE : -1;
}

int axes_of(Target target) { return target == T_1D ? 1 : target == T_3D ? 3 : 2; }

Texture *bound_texture(Target target) { return gl.units[gl.active].bound[target]; }

static void init_sampling(Sampling *sampling) {
  memset(sampling, 0, sizeof *sampling);
  sampling->min_filter = GL_NEAREST_MIPMAP_LINEAR;
  sampling->mag_filter = GL_LINEAR;
  for (int axis = 0; axis < 3; axis++) sampling->wrap[axis] = GL_REPEAT;
  sampling->compare_mode = GL_NONE;
  sampling->compare_func = bug("initial-compare-less") ? GL_LESS : GL_LEQUAL;
  sampling->srgb_decode = GL_DECODE_EXT;
  sampling->min_lod = -1000;
  sampling->max_lod = 1000;
  sampling->anisotropy = bug("initial-anisotropy-zero") ? 0 : 1;
}

void init_texture(Texture *texture, unsigned name, Target target) {
  Parameters *parameters = &texture->parameters;
  memset(texture, 0, sizeof *texture);
  texture->name = name;
  texture->target = target;
  init_sampling(&parameters->sampling);
  if (bug("initial-mag-nearest")) parameters->sampling.mag_filter = GL_NEAREST;
  if (bug("initial-min-linear")) parameters->sampling.min_filter = GL_LINEAR;
  if (bug("initial-border-opaque")) parameters->sampling.border[3] = 1;
  for (int axis = 0; axis < 3 && bug("initial-wrap-clamp"); axis++) parameters->sampling.wrap[axis] = GL_CLAMP;
  parameters->max_level = 1000;
  parameters->depth_mode = GL_LUMINANCE;
  parameters->priority = 1;
  for (int channel = 0; channel < 4; channel++) parameters->swizzle[channel] = GL_RED + channel;
  if (target == T_RECTANGLE && !bug("rectangle-starts-like-2d")) {
    parameters->sampling.min_filter = GL_LINEAR;
    for (int axis = 0; axis < 3; axis++) parameters->sampling.wrap[axis] = GL_CLAMP_TO_EDGE;
  }
}

void free_images(Texture *texture) {
  for (int face = 0; face < FACES; face++)
    for (int level = 0; level < LEVELS; level++) free(texture->images[face][level].texels);
}

void sglGenTextures(int count, unsigned *names) {
  for (unsigned name = 1; name < NAMES && count > 0; name++) {
    if (gl.reserved[name]) continue;
    gl.reserved[name] = 1;
    *names++ = name;
    count--;
  }
  if (count > 0) set_error(GL_OUT_OF_MEMORY);
}

void sglBindTexture(unsigned target_name, unsigned name) {
  int target = target_of(target_name);
  if (refused_in_begin()) return;
  if (target < 0 || name >= NAMES) {
    set_error(target < 0 ? GL_INVALID_ENUM : GL_OUT_OF_MEMORY);
    return;
  }
  if (name && !gl.textures[name]) {
    gl.reserved[name] = 1;
    gl.textures[name] = malloc(sizeof(Texture));
    init_texture(gl.textures[name], name, target);
    if (bug("parameters-outlive-deletion") && gl.last_deleted.name == name && (int)gl.last_deleted.target == target)
      gl.textures[name]->parameters = gl.last_deleted.parameters;
  }
  Texture *texture = name ? gl.textures[name] : &gl.defaults[target];
  if ((int)texture->target != target) {
    set_error(GL_INVALID_OPERATION);
    return;
  }
  gl.units[gl.active].bound[target] = texture;
  gl.units[gl.active].dangling[target] = 0;
  texture->drawn_since_bind = 0;
}

static void delete_texture(unsigned name) {
  Texture *texture = gl.textures[name];
  gl.reserved[name] = 0;
  gl.textures[name] = NULL;
  if (!texture) return;
  gl.last_deleted.name = name;
  gl.last_deleted.target = texture->target;
  gl.last_deleted.parameters = texture->parameters;
  for (int unit = 0; unit < UNITS; unit++) {
    Texture **bound = &gl.units[unit].bound[texture->target];
    if (*bound == texture) gl.units[unit].dangling[texture->target] = 1;
    if (*bound == texture || bug("deletion-unbinds-others")) *bound = &gl.defaults[texture->target];
  }
  free_images(texture);
  free(texture);
}

void sglDeleteTextures(int count, const unsigned *names) {
  for (int i = 0; i < count; i++)
    if (names[i] && names[i] < NAMES) delete_texture(names[i]);
}

Sampling *find_sampler(unsigned name) { return name < NAMES ? gl.samplers[name] : NULL; }

void sglGenSamplers(int count, unsigned *names) {
  for (unsigned name = 1; name < NAMES && count > 0; name++) {
    if (gl.samplers[name]) continue;
    gl.samplers[name] = malloc(sizeof(Sampling));
    init_sampling(gl.samplers[name]);
    if (bug("sampler-min-lod-zero")) gl.samplers[name]->min_lod = 0;
    *names++ = name;
    count--;
  }
  if (count > 0) set_error(GL_OUT_OF_MEMORY);
}

void sglBindSampler(unsigned unit, unsigned name) {
  if (unit >= UNITS || (name && !find_sampler(name))) {
    set_error(unit >= UNITS ? GL_INVALID_VALUE : GL_INVALID_OPERATION);
    return;
  }
  if (bug("sampler-binds-to-active-unit")) unit = gl.active;
  if (bug("sampler-never-unbound") && !name) return;
  gl.units[unit].sampler = find_sampler(name);
  if (name) gl.units[unit].sampler_at_bind = *find_sampler(name);
}

void sglDeleteSamplers(int count, const unsigned *names) {
  for (int i = 0; i < count; i++) {
    Sampling *sampler = find_sampler(names[i]);
    if (!sampler) continue;
    for (int unit = 0; unit < UNITS; unit++)
      if (gl.units[unit].sampler == sampler) gl.units[unit].sampler = NULL;
    gl.samplers[names[i]] = NULL;
    free(sampler);
  }
}
