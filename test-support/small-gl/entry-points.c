/* The entry points by their GL names. */
#include "entry-points.h"
#include "oddities.h"
#include "texproof.h"
#include <string.h>

texproof_function texproof_look_up(const char *name) {
  if (odd_is_missing(name)) return NULL;
#define FIND(since, result, function, parameters) \
  if (gl.version >= since && !strcmp(name, "gl" #function)) return (texproof_function)sgl##function;
  ENTRY_POINTS(FIND)
  return NULL;
}
