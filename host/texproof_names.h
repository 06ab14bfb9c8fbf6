/*
 * Converts between GL's standard enum values and a GL's own. The header that `texproof names` writes includes this,
 * after it has defined TEXPROOF_ENUMS. C99 or C++. See docs/attach.md.
 */
#ifndef TEXPROOF_NAMES_H
#define TEXPROOF_NAMES_H

#include <stddef.h>
#include <string.h>

#include "texproof.h"

#ifndef TEXPROOF_GL_CALL
#ifdef _WIN32
#define TEXPROOF_GL_CALL __stdcall
#else
#define TEXPROOF_GL_CALL
#endif
#endif

/* A header often declares functions that are not written yet. */
#if defined(__GNUC__) && defined(__ELF__) && !defined(TEXPROOF_NO_WEAK)
#define TEXPROOF_WEAK(name) extern __typeof__(name) name __attribute__((weak));
#define TEXPROOF_LINKED(name) (name != 0)
#else
#define TEXPROOF_WEAK(name)
#define TEXPROOF_LINKED(name) 1
#endif

/* C++ turns a number into an enum, or one pointer into another, only when it is told to. */
#ifdef __cplusplus
template <class From> struct texproof_as {
  From value;
  template <class To> operator To() const { return (To)value; }
};
template <class From> static texproof_as<From> TEXPROOF_AS(From value) {
  texproof_as<From> as = {value};
  return as;
}
#else
#define TEXPROOF_AS(value) (value)
#endif

/* The sets of enums. The values of a parameter are the set that has the parameter's standard number. */
enum { TEXPROOF_ANY = -1, TEXPROOF_RESULT = -2 };

enum { TEXPROOF_NO_ENUM = 0x7FFE, TEXPROOF_FIRST_UNIT = 0x84C0, TEXPROOF_ALL_SWIZZLES = 0x8E46 };

typedef struct {
  int set, standard, own;
} texproof_enum_row;

#define TEXPROOF_ROW(set, standard, own) {set, standard, (int)(own)},
static const texproof_enum_row texproof_enums[] = {TEXPROOF_ENUMS(TEXPROOF_ROW){0, 0, 0}};

static inline const texproof_enum_row *texproof_find(int set, int value, int is_own) {
  for (const texproof_enum_row *row = texproof_enums; row->set; row++)
    if (row->set == set && (is_own ? row->own : row->standard) == value) return row;
  return NULL;
}

static inline int texproof_takes_enums(int pname) {
  for (const texproof_enum_row *row = texproof_enums; row->set && pname > 0; row++)
    if (row->set == pname) return 1;
  return 0;
}

/* An enum that the GL lacks keeps its value, unless the GL would take that for another enum. */
static inline int texproof_own_enum(int standard) {
  const texproof_enum_row *row = texproof_find(TEXPROOF_ANY, standard, 0);
  if (row) return row->own;
  return texproof_find(TEXPROOF_ANY, standard, 1) ? TEXPROOF_NO_ENUM : standard;
}

static inline int texproof_own_unit(int unit) {
  const texproof_enum_row *first = texproof_find(TEXPROOF_ANY, TEXPROOF_FIRST_UNIT, 0);
  return first ? first->own + (unit - TEXPROOF_FIRST_UNIT) : unit;
}

static inline int texproof_standard_enum(int set, int own) {
  const texproof_enum_row *row = texproof_find(set, own, 1);
  return row ? row->standard : own;
}

/* A value that is illegal for a parameter stays illegal. */
static inline int texproof_own_int(int pname, int value) {
  if (!texproof_takes_enums(pname)) return value;
  const texproof_enum_row *row = texproof_find(pname, value, 0);
  if (row) return row->own;
  int own = texproof_own_enum(value);
  return texproof_find(pname, own, 1) ? TEXPROOF_NO_ENUM : own;
}

/* The fraction is kept, since rounding it is the GL's work. */
static inline float texproof_own_float(int pname, float value) {
  if (!(value > -0.5f && value < 0x10000)) return value;
  int nearest = (int)(value + 0.5f), own = texproof_own_int(pname, nearest);
  return own == nearest ? value : (float)own + (value - (float)nearest);
}

static inline int texproof_enum_count(int pname) {
  return !texproof_takes_enums(pname) ? 0 : pname == TEXPROOF_ALL_SWIZZLES ? 4 : 1;
}

static inline int *texproof_own_ints(int pname, int *values) {
  static int own[4];
  int count = texproof_enum_count(pname);
  for (int i = 0; i < count; i++) own[i] = texproof_own_int(pname, values[i]);
  return count ? own : values;
}

static inline float *texproof_own_floats(int pname, float *values) {
  static float own[4];
  int count = texproof_enum_count(pname);
  for (int i = 0; i < count; i++) own[i] = texproof_own_float(pname, values[i]);
  return count ? own : values;
}

static inline void texproof_standard_ints(int pname, int *values) {
  for (int i = 0; i < texproof_enum_count(pname); i++) values[i] = texproof_standard_enum(pname, values[i]);
}

static inline void texproof_standard_floats(int pname, float *values) {
  for (int i = 0; i < texproof_enum_count(pname); i++)
    for (const texproof_enum_row *row = texproof_enums; row->set; row++)
      if (row->set == pname && (float)row->own == values[i]) {
        values[i] = (float)row->standard;
        break;
      }
}

#endif
