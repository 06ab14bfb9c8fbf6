/*
 * A small fixed-function GL for texproof's tests, written from the specifications. It shares no code with the oracle.
 *
 * Its entry points are named sglBegin and so on, and texproof_look_up gives them by their GL names, so that one can be
 * made to go missing at run time. test-support/small-gl.ts builds it.
 */
#ifndef SMALL_GL_H
#define SMALL_GL_H

#include "enums.h"
#include <stddef.h>

enum { WINDOW = 64, UNITS = 4, LEVELS = 12, FACES = 6, NAMES = 4096, STACK_DEPTH = 16 };
enum { MAX_SIZE = 1 << (LEVELS - 1), MAX_BIAS = 4, MAX_ANISOTROPY = 2 };

/* In rising order of priority, for a unit on which several are enabled. */
typedef enum { T_1D, T_2D, T_RECTANGLE, T_3D, T_CUBE, TARGETS } Target;

typedef struct {
  int size[3]; /* without the border; 0 when there is no image */
  int border[3];
  unsigned internal, base;
  int srgb;
  float *texels; /* four to a texel: luminance, intensity and depth in the first, alpha in the last */
} Image;

/* What a sampler object overrides. */
typedef struct {
  int min_filter, mag_filter, wrap[3], compare_mode, compare_func, srgb_decode;
  float min_lod, max_lod, lod_bias, anisotropy, border[4];
} Sampling;

typedef struct {
  Sampling sampling;
  int base_level, max_level, depth_mode, generate_mipmap, swizzle[4];
  float priority;
} Parameters;

/* All that one draw needs to know of one unit. */
typedef struct {
  struct Texture *texture;
  Parameters parameters;
  int unit, first_level, last_level, complete;
} Binding;

typedef struct Texture {
  unsigned name;
  Target target;
  Parameters parameters;
  Image images[FACES][LEVELS];
  /* For the bugs that draw with stale state. */
  Parameters at_first_draw, at_upload;
  int drawn_since_bind;
  int checked_since_upload, was_complete;
} Texture;

typedef struct {
  Texture *bound[TARGETS];
  Sampling *sampler;
  Sampling sampler_at_bind; /* for the bugs that draw with stale state */
  Sampling loaded[TARGETS];
  unsigned loaded_at[TARGETS]; /* 1 + parameter_calls, when `loaded` was filled */
  int dangling[TARGETS];       /* the bound texture was deleted */
  int enabled[TARGETS];
  unsigned env_mode;
  int last_mag_filter; /* 0 until one is set */
  float lod_bias;
} Unit;

typedef struct {
  int enabled, size, stride;
  const float *values;
} Array;

typedef struct {
  double position[4], color[4], coord[UNITS][4];
} Vertex;

typedef struct {
  unsigned mask;
  int active;
  Unit units[UNITS];
  unsigned names[UNITS][TARGETS];
  Parameters parameters[UNITS][TARGETS];
} SavedAttributes;

typedef struct {
  int version; /* 11, or 15 with extensions */
  unsigned error;
  int active, client_active, alignment, viewport[4];
  Unit units[UNITS];
  Texture defaults[TARGETS], *textures[NAMES];
  unsigned char reserved[NAMES];
  struct {
    unsigned name;
    Target target;
    Parameters parameters;
  } last_deleted; /* for the bug that recycles it */
  float shared_border[4];   /* for the bug that keeps only one */
  unsigned parameter_calls; /* for the bug that reloads state only after one */
  Sampling *samplers[NAMES];
  SavedAttributes stack[STACK_DEPTH];
  int stack_depth;

  int in_begin, vertex_count;
  unsigned primitive;
  Vertex current, pending[3];
  Binding bindings[UNITS]; /* of the draw in progress */
  int binding_count;
  Array positions, coords[UNITS];
  double clear_color[4];
  unsigned char window[WINDOW][WINDOW][4];
} Context;

/* A texture coordinate, and how it changes from one pixel to the next in x and in y. */
typedef struct {
  double at[4], dx[4], dy[4];
} Coordinate;

extern Context gl;

/* switches.c: whether SMALL_GL_BUGS or SMALL_GL_ODDITIES lists a name. bug() and odd() take string literals. */
int is_listed(const char *variable, const char *name);
int bug(const char *name);
int odd(const char *name);

/* context.c */
void set_error(unsigned error);
int refused_in_begin(void);
int unit_count(void);

/* objects.c */
int target_of(unsigned name);
int axes_of(Target target);
void init_texture(Texture *texture, unsigned name, Target target);
void free_images(Texture *texture);
Texture *bound_texture(Target target);
Sampling *find_sampler(unsigned name);

/* images.c */
float *texel_address(const Image *image, int i, int j, int k);

/* levels.c */
int is_mipmapped(int filter);
int last_level(const Texture *texture, const Parameters *parameters, int face);
int resolve_unit(int unit, Binding *binding);

/* sample.c: the texture's colour as RGBA. Gives the base format that the texture environment is to go by. */
unsigned sample(const Binding *binding, const Coordinate *coordinate, double rgba[4]);

/* filter.c: `st` is the coordinate within the face, `reference` what depths are compared with. */
typedef struct {
  const Binding *binding;
  int face;
  double st[3], reference;
} Lookup;
void filter_level(const Lookup *lookup, int level, int linear, double rgba[4]);

/* raster.c */
void draw_triangle(const Vertex *a, const Vertex *b, const Vertex *c);

/* window.c */
void write_pixel(int x, int y, const double rgba[4]);

static inline double clamp(double value, double low, double high) { return value < low ? low : value > high ? high : value; }
static inline int imin(int a, int b) { return a < b ? a : b; }
static inline int imax(int a, int b) { return a > b ? a : b; }
static inline int is_grey(unsigned base) { return base == GL_LUMINANCE || base == GL_LUMINANCE_ALPHA || base == GL_INTENSITY; }

#endif
