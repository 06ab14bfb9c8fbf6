/* The oddities that SMALL_GL_ODDITIES can list. "samples-partial-cube" is in levels.c. */
#include "oddities.h"
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *odd_version(const char *version) {
  if (odd("own-version-low")) return "1.0 SmallGL";
  if (odd("own-version-zero")) return "0.98.2";
  if (odd("own-version-high")) return "1.6";
  return odd("own-version-text") ? "SmallGL nightly" : version;
}

static int starts(const char *text, const char *start) { return !strncmp(text, start, strlen(start)); }
static int ends(const char *text, const char *end) { return !strcmp(text + strlen(text) - strlen(end), end); }

int odd_is_missing(const char *function) {
  int is_array_call = strstr(function, "Pointer") || strstr(function, "Client") || starts(function, "glDrawArrays");
  int is_vertex_call = !is_array_call && (starts(function, "glVertex") || strstr(function, "TexCoord"));
  int is_setter = starts(function, "glTexParameter") || starts(function, "glSamplerParameter");
  char without[80];
  snprintf(without, sizeof without, "without-%s", function);
  if (is_listed("SMALL_GL_ODDITIES", without) || odd("prefixed-names")) return 1;
  if (odd("only-four-components") && is_vertex_call && !strchr(function, '4')) return 1;
  if (odd("only-vertex3-coord2") && is_vertex_call && !ends(function, "Vertex3f") && !ends(function, "Coord2f")) return 1;
  if (odd("only-vector-vertices") && is_vertex_call && !ends(function, "v")) return 1;
  if (odd("only-arrays") && (is_vertex_call || starts(function, "glBegin") || starts(function, "glEnd"))) return 1;
  if (odd("only-immediate") && is_array_call) return 1;
  if (odd("only-scalar-setters") && is_setter && ends(function, "v")) return 1;
  if (odd("only-vector-setters") && is_setter && !ends(function, "v")) return 1;
  if (odd("only-int-setter") && is_setter && !ends(function, "i")) return 1;
  if (odd("only-float-setter") && is_setter && !ends(function, "f")) return 1;
  return odd("no-queries") && starts(function, "glGet") && strstr(function, "Parameter");
}

void odd_error(unsigned error) {
  if (odd("asserts-on-bad-enum") && error == GL_INVALID_ENUM) {
    fputs("small-gl: Assertion `!\"unknown enum\"' failed.\n", stderr);
    abort();
  }
  if (odd("exits-on-error")) {
    printf("small-gl: fatal error 0x%04x\n", error);
    exit(1);
  }
}

int odd_window_bits(int channel) {
  if (odd("rgb565")) return channel == 3 ? 0 : channel == 1 ? 6 : 5;
  if (odd("rgba4444")) return 4;
  return odd("no-alpha") && channel == 3 ? 0 : 8;
}

double odd_viewport_size(int size) { return odd("short-viewport") ? size - 0.01 : odd("viewport-less-one") ? size - 1 : size; }

int odd_row(int row, int y, int height) {
  if (odd("top-row-first")) return WINDOW - 1 - row;
  return odd("flipped-read") ? imax(0, imin(2 * y + height - 1 - row, WINDOW - 1)) : row;
}

int odd_channel(int channel) {
  if (odd("bgra")) return channel == 3 ? 3 : 2 - channel;
  return odd("argb") ? (channel + 3) % 4 : odd("abgr") ? 3 - channel : channel;
}

int odd_max_size(Target target) {
  if (odd("small-3d-limit") && target == T_3D) return 16;
  return odd("small-size-limit") ? 64 : MAX_SIZE;
}

unsigned odd_image_error(const Image *image, int level, unsigned type) {
  int is_packed = type == GL_UNSIGNED_SHORT_5_6_5 || type == GL_UNSIGNED_SHORT_4_4_4_4;
  if (odd("exits-on-format") && image->base != GL_RGB && image->base != GL_RGBA) {
    printf("glTexImage: internal format 0x%04x is not handled\n", image->internal);
    exit(1);
  }
  if (odd("refuses-depth") && image->base == GL_DEPTH_COMPONENT) return GL_INVALID_ENUM;
  if (odd("refuses-packed") && is_packed) return GL_INVALID_ENUM;
  if (odd("only-rgb") && image->base != GL_RGB) return GL_INVALID_ENUM;
  if (odd("only-rgba") && image->base != GL_RGBA) return GL_INVALID_ENUM;
  if (odd("only-square") && image->size[0] != image->size[1]) return GL_INVALID_VALUE;
  if (odd("refuses-small") && level == 0 && image->size[0] < 8) return GL_INVALID_VALUE;
  if (odd("refuses-image-border") && image->border[0]) return GL_INVALID_VALUE;
  return odd("refuses-levels") && level > 0 ? GL_INVALID_VALUE : 0;
}

int odd_level(int level) { return odd("ignores-level") ? 0 : level; }

/* A GL without mipmaps filters within the one image that it has. */
void odd_parameters(Parameters *parameters) {
  int *filter = &parameters->sampling.min_filter;
  if ((odd("ignores-level") || odd("refuses-levels")) && is_mipmapped(*filter)) *filter = *filter & 1 ? GL_LINEAR : GL_NEAREST;
}

void odd_base_image(const Image *image) {
  if (odd("divides-by-width") && image->size[0] == 0) raise(SIGFPE);
}
