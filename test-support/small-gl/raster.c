/* Triangles to pixels. There are no matrices and no clipping: positions are taken as clip coordinates with w = 1. */
#include "oddities.h"
#include <math.h>

/* The weights of a triangle's second and third vertices at a pixel, and their derivatives. */
typedef struct {
  double at[2], dx[2], dy[2];
} Weights;

static Coordinate interpolate(const Weights *weights, const double a[4], const double b[4], const double c[4]) {
  Coordinate out;
  for (int i = 0; i < 4; i++) {
    double ab = b[i] - a[i], ac = c[i] - a[i];
    out.at[i] = a[i] + weights->at[0] * ab + weights->at[1] * ac;
    out.dx[i] = weights->dx[0] * ab + weights->dx[1] * ac;
    out.dy[i] = weights->dy[0] * ab + weights->dy[1] * ac;
  }
  return out;
}

/* MODULATE and REPLACE. GL 1.5 table 3.22. */
static void apply_texture(const Binding *binding, const Coordinate *coordinate, double color[4]) {
  double texel[4] = {0, 0, 0, 1};
  unsigned base = binding->complete ? sample(binding, coordinate, texel) : GL_RGBA;
  for (int c = 0; c < 4; c++) {
    int is_in_format = c < 3 ? base != GL_ALPHA : base != GL_RGB && base != GL_LUMINANCE;
    if (is_in_format) color[c] = texel[c] * (gl.units[binding->unit].env_mode == GL_MODULATE ? color[c] : 1);
  }
}

static double to_window(const Vertex *vertex, int axis) {
  return gl.viewport[axis] + (vertex->position[axis] + 1) / 2 * odd_viewport_size(gl.viewport[2 + axis]);
}

static int first_pixel(const double at[3]) { return (int)clamp(floor(fmin(at[0], fmin(at[1], at[2]))), 0, WINDOW); }
static int end_pixel(const double at[3]) { return (int)clamp(ceil(fmax(at[0], fmax(at[1], at[2]))), 0, WINDOW); }

void draw_triangle(const Vertex *a, const Vertex *b, const Vertex *c) {
  const double x[3] = {to_window(a, 0), to_window(b, 0), to_window(c, 0)};
  const double y[3] = {to_window(a, 1), to_window(b, 1), to_window(c, 1)};
  double area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
  if (!(fabs(area) > 0)) return;
  Weights weights = {{0, 0}, {(y[2] - y[0]) / area, (y[0] - y[1]) / area}, {(x[0] - x[2]) / area, (x[1] - x[0]) / area}};
  for (int row = first_pixel(y), rows = end_pixel(y); row < rows; row++)
    for (int column = first_pixel(x), columns = end_pixel(x); column < columns; column++) {
      for (int i = 0; i < 2; i++) weights.at[i] = (column + 0.5 - x[0]) * weights.dx[i] + (row + 0.5 - y[0]) * weights.dy[i];
      /* Nothing blends, so a pixel on a shared edge may be drawn twice. */
      if (weights.at[0] < -1e-9 || weights.at[1] < -1e-9 || weights.at[0] + weights.at[1] > 1 + 1e-9) continue;
      Coordinate color = interpolate(&weights, a->color, b->color, c->color);
      for (int i = 0; i < gl.binding_count; i++) {
        int unit = gl.bindings[i].unit;
        Coordinate coordinate = interpolate(&weights, a->coord[unit], b->coord[unit], c->coord[unit]);
        apply_texture(&gl.bindings[i], &coordinate, color.at);
      }
      write_pixel(column, row, color.at);
    }
}
