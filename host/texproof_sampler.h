/*
 * The interface of `texproof run --target sampler --library FILE`, version 1. Define the two functions at the end in
 * a shared library. docs/sampler.md says what each field means, and which words a declaration may have.
 */
#ifndef TEXPROOF_SAMPLER_H
#define TEXPROOF_SAMPLER_H

#ifdef __cplusplus
extern "C" {
#endif

#ifndef TEXPROOF_EXPORT
#if defined(_WIN32)
#define TEXPROOF_EXPORT __declspec(dllexport)
#elif defined(__GNUC__)
#define TEXPROOF_EXPORT __attribute__((visibility("default")))
#else
#define TEXPROOF_EXPORT
#endif
#endif

/* These have the values of GL's enums of the same names, so that they can be passed to a GL as they are. */
enum {
  /* Targets */
  TEXPROOF_TEXTURE_1D = 0x0DE0,
  TEXPROOF_TEXTURE_2D = 0x0DE1,
  TEXPROOF_TEXTURE_3D = 0x806F,
  TEXPROOF_TEXTURE_CUBE_MAP = 0x8513,
  TEXPROOF_TEXTURE_RECTANGLE = 0x84F5,
  TEXPROOF_TEXTURE_1D_ARRAY = 0x8C18,
  TEXPROOF_TEXTURE_2D_ARRAY = 0x8C1A,
  TEXPROOF_TEXTURE_CUBE_MAP_ARRAY = 0x9009,
  /* Filters */
  TEXPROOF_NEAREST = 0x2600,
  TEXPROOF_LINEAR = 0x2601,
  TEXPROOF_NEAREST_MIPMAP_NEAREST = 0x2700,
  TEXPROOF_LINEAR_MIPMAP_NEAREST = 0x2701,
  TEXPROOF_NEAREST_MIPMAP_LINEAR = 0x2702,
  TEXPROOF_LINEAR_MIPMAP_LINEAR = 0x2703,
  /* Wrap modes */
  TEXPROOF_REPEAT = 0x2901,
  TEXPROOF_CLAMP_TO_EDGE = 0x812F,
  TEXPROOF_MIRRORED_REPEAT = 0x8370,
  TEXPROOF_CLAMP_TO_BORDER = 0x812D,
  TEXPROOF_MIRROR_CLAMP_TO_EDGE = 0x8743,
  TEXPROOF_CLAMP = 0x2900,
  TEXPROOF_MIRROR_CLAMP_EXT = 0x8742,
  TEXPROOF_MIRROR_CLAMP_TO_BORDER_EXT = 0x8912,
  /* Comparisons */
  TEXPROOF_NONE = 0x0000,
  TEXPROOF_NEVER = 0x0200,
  TEXPROOF_LESS = 0x0201,
  TEXPROOF_EQUAL = 0x0202,
  TEXPROOF_LEQUAL = 0x0203,
  TEXPROOF_GREATER = 0x0204,
  TEXPROOF_NOTEQUAL = 0x0205,
  TEXPROOF_GEQUAL = 0x0206,
  TEXPROOF_ALWAYS = 0x0207,
  /* Swizzles */
  TEXPROOF_ZERO = 0x0000,
  TEXPROOF_ONE = 0x0001,
  TEXPROOF_RED = 0x1903,
  TEXPROOF_GREEN = 0x1904,
  TEXPROOF_BLUE = 0x1905,
  TEXPROOF_ALPHA = 0x1906,
  /* Reductions */
  TEXPROOF_WEIGHTED_AVERAGE_ARB = 0x9367,
  TEXPROOF_MIN = 0x8007,
  TEXPROOF_MAX = 0x8008,
  /* Base formats, with RED and ALPHA */
  TEXPROOF_RG = 0x8227,
  TEXPROOF_RGB = 0x1907,
  TEXPROOF_RGBA = 0x1908,
  TEXPROOF_LUMINANCE = 0x1909,
  TEXPROOF_LUMINANCE_ALPHA = 0x190A,
  TEXPROOF_INTENSITY = 0x8049,
  TEXPROOF_DEPTH_COMPONENT = 0x1902,
  TEXPROOF_DEPTH_STENCIL = 0x84F9,
  TEXPROOF_STENCIL_INDEX = 0x1901
};

/* The kinds of lookup. */
enum { TEXPROOF_LOD, TEXPROOF_DERIVATIVES, TEXPROOF_GATHER, TEXPROOF_FETCH };

typedef struct {
  int width, height, depth; /* `depth` counts slices, layers or faces. */
  int data_bytes;
  const void *data;         /* As glTexImage takes it, with tight rows. For RGBA8, four bytes a texel. */
  const double *texels;     /* The same image as r, g, b, a. */
} texproof_level;

typedef struct {
  int target;
  const char *format;    /* As in the declaration, such as "RGBA8". */
  int base_format, type; /* GL's enums. */
  int level_count;
  const texproof_level *levels;
} texproof_texture;

typedef struct {
  int min_filter, mag_filter, wrap_s, wrap_t, wrap_r;
  double border_color[4];
  float min_lod, max_lod, lod_bias;
  int base_level, max_level;
  int compare; /* TEXPROOF_NONE, or the function. */
  int swizzle[4];
  int seamless;
  float max_anisotropy;
  int reduction;
} texproof_parameters;

typedef struct {
  int kind;
  float s, t, r, layer, ref, lod, bias;
  float dx[3], dy[3];
  int offset[3];
  int component;
} texproof_lookup;

/* What your sampler has, such as "version=1 RGBA8 REPEAT CLAMP_TO_EDGE NEAREST LINEAR". */
TEXPROOF_EXPORT const char *texproof_sampler_declaration(void);

/* Writes r, g, b and a. The arguments are valid only during the call. */
TEXPROOF_EXPORT void texproof_sample(const texproof_texture *texture, const texproof_parameters *parameters,
                                     const texproof_lookup *lookup, double color[4]);

#ifdef __cplusplus
}
#endif

#endif
