/* Immediate mode and vertex arrays, assembled into triangles. */
#include "entry-points.h"

void sglBegin(unsigned primitive) {
  if (refused_in_begin()) return;
  if (primitive < GL_TRIANGLES || primitive > GL_POLYGON) {
    set_error(GL_INVALID_ENUM);
    return;
  }
  gl.in_begin = 1;
  gl.primitive = primitive;
  gl.vertex_count = gl.binding_count = 0;
}

void sglEnd(void) {
  if (!gl.in_begin) set_error(GL_INVALID_OPERATION);
  gl.in_begin = 0;
}

void sglVertex4f(float x, float y, float z, float w) {
  Vertex *v = gl.pending;
  if (!gl.in_begin) return;
  int count = gl.vertex_count++;
  if (count == 0)
    for (int unit = 0; unit < unit_count(); unit++) gl.binding_count += resolve_unit(unit, &gl.bindings[gl.binding_count]);
  int is_strip = gl.primitive == GL_TRIANGLE_STRIP || gl.primitive == GL_QUAD_STRIP;
  int nth = gl.primitive == GL_TRIANGLES ? count % 3 : gl.primitive == GL_QUADS ? count % 4 : count;
  if (nth > 2) {
    if (is_strip) v[0] = v[1];
    v[1] = v[2];
  }
  Vertex *vertex = &v[imin(nth, 2)];
  *vertex = gl.current;
  vertex->position[0] = x / w;
  vertex->position[1] = y / w;
  vertex->position[2] = z / w;
  if (nth >= 2) draw_triangle(&v[0], &v[1], &v[2]);
}

static void set4(double to[4], float a, float b, float c, float d) {
  to[0] = a;
  to[1] = b;
  to[2] = c;
  to[3] = d;
}

void sglColor4f(float r, float g, float b, float a) { set4(gl.current.color, r, g, b, a); }
void sglColor3f(float r, float g, float b) { sglColor4f(r, g, b, 1); }

void sglMultiTexCoord4f(unsigned unit, float s, float t, float r, float q) {
  if (unit - GL_TEXTURE0 < UNITS) set4(gl.current.coord[unit - GL_TEXTURE0], s, t, r, q);
}

void sglMultiTexCoord2f(unsigned unit, float s, float t) { sglMultiTexCoord4f(unit, s, t, 0, 1); }
void sglTexCoord4f(float s, float t, float r, float q) { sglMultiTexCoord4f(GL_TEXTURE0, s, t, r, q); }
void sglTexCoord3f(float s, float t, float r) { sglTexCoord4f(s, t, r, 1); }
void sglTexCoord2f(float s, float t) { sglTexCoord4f(s, t, 0, 1); }
void sglTexCoord4fv(const float *v) { sglTexCoord4f(v[0], v[1], v[2], v[3]); }
void sglTexCoord3fv(const float *v) { sglTexCoord4f(v[0], v[1], v[2], 1); }
void sglTexCoord2fv(const float *v) { sglTexCoord4f(v[0], v[1], 0, 1); }
void sglVertex3f(float x, float y, float z) { sglVertex4f(x, y, z, 1); }
void sglVertex2f(float x, float y) { sglVertex4f(x, y, 0, 1); }
void sglVertex4fv(const float *v) { sglVertex4f(v[0], v[1], v[2], v[3]); }
void sglVertex3fv(const float *v) { sglVertex4f(v[0], v[1], v[2], 1); }
void sglVertex2fv(const float *v) { sglVertex4f(v[0], v[1], 0, 1); }

void sglClientActiveTexture(unsigned unit) {
  if (unit - GL_TEXTURE0 >= UNITS) set_error(GL_INVALID_ENUM);
  else gl.client_active = unit - GL_TEXTURE0;
}

static void set_array_enabled(unsigned name, int enabled) {
  if (name == GL_VERTEX_ARRAY) gl.positions.enabled = enabled;
  else if (name == GL_TEXTURE_COORD_ARRAY) gl.coords[gl.client_active].enabled = enabled;
  else set_error(GL_INVALID_ENUM);
}

void sglEnableClientState(unsigned name) { set_array_enabled(name, 1); }
void sglDisableClientState(unsigned name) { set_array_enabled(name, 0); }

static void set_pointer(Array *array, int size, unsigned type, int stride, const void *values) {
  if (type != GL_FLOAT) set_error(GL_INVALID_ENUM);
  else if (size < 1 || size > 4 || stride < 0) set_error(GL_INVALID_VALUE);
  else *array = (Array){array->enabled, size, stride ? stride / (int)sizeof(float) : size, values};
}

void sglVertexPointer(int size, unsigned type, int stride, const void *values) { set_pointer(&gl.positions, size, type, stride, values); }
void sglTexCoordPointer(int size, unsigned type, int stride, const void *values) { set_pointer(&gl.coords[gl.client_active], size, type, stride, values); }

static int read_element(const Array *array, int index, float out[4]) {
  for (int i = 0; i < 4 && array->enabled; i++) out[i] = i < array->size ? array->values[index * array->stride + i] : i == 3;
  return array->enabled;
}

void sglDrawArrays(unsigned primitive, int first, int count) {
  float v[4];
  if (refused_in_begin()) return;
  sglBegin(primitive);
  for (int index = first; index < first + count; index++) {
    for (int unit = 0; unit < UNITS; unit++)
      if (read_element(&gl.coords[unit], index, v)) sglMultiTexCoord4f(GL_TEXTURE0 + unit, v[0], v[1], v[2], v[3]);
    if (read_element(&gl.positions, index, v)) sglVertex4fv(v);
  }
  gl.in_begin = 0;
}
