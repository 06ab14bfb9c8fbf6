/* Bugs and oddities are switched on by comma lists in the environment. */
#include "small-gl.h"
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

int is_listed(const char *variable, const char *name) {
  const char *list = getenv(variable);
  while (list && *list) {
    size_t length = strcspn(list, ",");
    if (length == strlen(name) && !strncmp(list, name, length)) return 1;
    list += length + (list[length] == ',');
  }
  return 0;
}

/* The sampler asks for every texel, so answers are kept by the literal's address. */
static int remembered(const char *variable, const char *name) {
  static struct {
    const char *name;
    int on;
  } answers[1 << 14];
  size_t slot = (uintptr_t)name % (sizeof answers / sizeof *answers);
  if (answers[slot].name != name) {
    answers[slot].name = name;
    answers[slot].on = is_listed(variable, name);
  }
  return answers[slot].on;
}

int bug(const char *name) { return remembered("SMALL_GL_BUGS", name); }
int odd(const char *name) { return remembered("SMALL_GL_ODDITIES", name); }
