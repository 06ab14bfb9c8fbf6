/* At a draw: which texture and state a unit uses, its range of levels, and whether it is complete. GL 1.5 §3.8.10. */
#include "oddities.h"
#include <signal.h>
#include <string.h>

int is_mipmapped(int filter) { return filter >= GL_NEAREST_MIPMAP_NEAREST && filter <= GL_LINEAR_MIPMAP_LINEAR; }

int last_level(const Texture *texture, const Parameters *parameters, int face) {
  const int *size = texture->images[face][parameters->base_level].size;
  int level = parameters->base_level;
  for (int largest = imax(size[0], imax(size[1], size[2])); largest > 1; largest /= 2) level++;
  return imin(imin(level, parameters->max_level), LEVELS - 1);
}

/* Whether `image` belongs `steps` levels below `base`. */
static int follows(const Image *base, const Image *image, int steps) {
  if (bug("oblong-chain-incomplete") && base->size[0] > 1 && base->size[1] > 1 && !(imin(base->size[0], base->size[1]) >> steps)) return 0;
  for (int axis = 0; axis < 3; axis++)
    if (bug("level-sizes-unchecked") ? !image->size[axis] : image->size[axis] != imax(1, base->size[axis] >> steps)) return 0;
  return (image->internal == base->internal || bug("mixed-formats-complete")) && image->border[0] == base->border[0];
}

/* A sampler object can hold state that a rectangle texture would refuse. ARB_sampler_objects. */
static int suits_rectangle(const Sampling *sampling) {
  for (int axis = 0; axis < 2; axis++) {
    int mode = sampling->wrap[axis];
    if (mode != GL_CLAMP && mode != GL_CLAMP_TO_EDGE && mode != GL_CLAMP_TO_BORDER) return 0;
  }
  return !is_mipmapped(sampling->min_filter);
}

static int is_complete(const Binding *binding) {
  const Texture *texture = binding->texture;
  const Sampling *sampling = &binding->parameters.sampling;
  int first = binding->first_level, faces = texture->target == T_CUBE && !odd("samples-partial-cube") ? FACES : 1;
  int last = is_mipmapped(sampling->min_filter) ? binding->last_level : first;
  if (bug("completeness-ignores-sampler") && gl.units[binding->unit].sampler)
    last = is_mipmapped(texture->parameters.sampling.min_filter) ? binding->last_level : first;
  const Image *base = &texture->images[0][first];
  odd_base_image(base);
  if (!base->size[0] || last < first) return 0;
  if (bug("chain-needed-past-max-level") && is_mipmapped(sampling->min_filter))
    last = last_level(texture, &(Parameters){.base_level = first, .max_level = LEVELS}, 0);
  if (texture->target == T_RECTANGLE && !suits_rectangle(sampling)) return 0;
  for (int face = 0; face < faces; face++)
    for (int level = first; level <= last; level++)
      if (!follows(base, &texture->images[face][level], level - first)) return 0;
  return 1;
}

static void use_stale_state(Texture *texture, Parameters *parameters) {
  if (!texture->drawn_since_bind) texture->at_first_draw = *parameters;
  texture->drawn_since_bind = 1;
  if (bug("filters-wait-for-bind")) {
    parameters->sampling.min_filter = texture->at_first_draw.sampling.min_filter;
    parameters->sampling.mag_filter = texture->at_first_draw.sampling.mag_filter;
  }
  if (bug("border-waits-for-bind")) memcpy(parameters->sampling.border, texture->at_first_draw.sampling.border, sizeof(float[4]));
  if (bug("max-level-read-at-upload")) parameters->max_level = texture->at_upload.max_level;
  if (bug("wrap-read-at-upload")) memcpy(parameters->sampling.wrap, texture->at_upload.sampling.wrap, sizeof(int[3]));
}

/* The filters and wrap modes of the unit's first draw since a parameter was last set. */
static void use_loaded_state(Unit *unit, Target target, Sampling *sampling) {
  if (unit->loaded_at[target] != gl.parameter_calls + 1) unit->loaded[target] = *sampling;
  unit->loaded_at[target] = gl.parameter_calls + 1;
  sampling->min_filter = unit->loaded[target].min_filter;
  sampling->mag_filter = unit->loaded[target].mag_filter;
  memcpy(sampling->wrap, unit->loaded[target].wrap, sizeof(int[3]));
}

/* Gives 0 if the unit does not texture. */
int resolve_unit(int index, Binding *binding) {
  const Unit *unit = &gl.units[index];
  int target = TARGETS - 1;
  while (target >= 0 && !unit->enabled[target]) target--;
  if (target < 0) return 0;
  if (bug("crash-after-deleting-bound") && unit->dangling[target]) raise(SIGSEGV);
  Texture *texture = unit->bound[target];
  Parameters *parameters = &binding->parameters;
  binding->unit = index;
  binding->texture = texture;
  *parameters = texture->parameters;
  use_stale_state(texture, parameters);
  if (bug("bind-keeps-old-state")) use_loaded_state(&gl.units[index], target, &parameters->sampling);
  if (bug("border-is-global")) memcpy(parameters->sampling.border, gl.shared_border, sizeof(float[4]));
  if (bug("mag-filter-belongs-to-unit") && unit->last_mag_filter) parameters->sampling.mag_filter = unit->last_mag_filter;
  if (unit->sampler) parameters->sampling = bug("sampler-copied-at-bind") ? unit->sampler_at_bind : *unit->sampler;
  if (bug("sampler-0-on-every-unit") && gl.units[0].sampler) parameters->sampling = *gl.units[0].sampler;
  if (bug("sampler-keeps-texture-border")) memcpy(parameters->sampling.border, texture->parameters.sampling.border, sizeof(float[4]));
  if (bug("sampler-hides-level-range") && unit->sampler) parameters->base_level = 0, parameters->max_level = 1000;
  odd_parameters(parameters);
  binding->complete = 0;
  if (bug("crash-on-high-base-level") && parameters->base_level >= LEVELS) raise(SIGSEGV);
  if (parameters->base_level >= LEVELS) return bug("incomplete-is-black");
  binding->first_level = parameters->base_level;
  if (bug("max-level-from-base")) parameters->max_level = imin(parameters->max_level, LEVELS) + parameters->base_level;
  binding->last_level = last_level(texture, parameters, 0);
  for (int level = binding->last_level; level > binding->first_level && bug("missing-levels-skipped"); level--)
    if (!texture->images[0][level].size[0]) binding->last_level = level - 1;
  if (bug("base-above-max-complete")) binding->last_level = imax(binding->last_level, binding->first_level);
  binding->complete = is_complete(binding);
  if (bug("completeness-cached") && texture->checked_since_upload) binding->complete = texture->was_complete;
  texture->checked_since_upload = 1;
  texture->was_complete = binding->complete;
  return binding->complete || bug("incomplete-is-black");
}
