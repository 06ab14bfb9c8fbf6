/*
 * A few GL functions that draw nothing and give back what they were given, so that a test sees what
 * crossed the link. The rest of GL is missing. glClear misbehaves on request: see stub-gl.ts.
 */
#define _POSIX_C_SOURCE 200809L
#include <signal.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int32_t integers[4];
static float floats[4];
static char text[64];
static uint32_t last_name;

void stub_reset(void) { last_name = 0; }

#ifdef STUB_PRINTS
__attribute__((constructor)) static void greet(void) {
  puts("stub: loaded");
  fflush(stdout);
}
#endif

void glClear(uint32_t request) {
  if (request == 0x57ab0001) raise(SIGSEGV);
  while (request == 0x57ab0002) sleep(1);
  if (request == 0x57ab0003) printf("stub: last words, with no newline");
  if (request == 0x57ab0004) exit(7);
}

#ifdef STUB_REFUSES_1D
/* Binding TEXTURE_1D, and nothing else, raises an error. */
uint32_t glGetError(void) {
  int32_t was_bound = integers[0x0de0 % 4];
  integers[0x0de0 % 4] = 0;
  return was_bound ? 0x0500 : 0;
}
#else
uint32_t glGetError(void) { return 0x80000501u; }
#endif
const char *glGetString(uint32_t name) { return name == 0x1f02 ? "2.1 stub" : NULL; }
void glGetIntegerv(uint32_t count, int32_t *values) { memcpy(values, integers, (count < 4 ? count : 4) * 4); }
void glGetFloatv(uint32_t count, float *values) { memcpy(values, floats, (count < 4 ? count : 4) * 4); }

void glClearColor(float r, float g, float b, float a) {
  floats[0] = r, floats[1] = g, floats[2] = b, floats[3] = a;
}

void glVertexAttribPointer(uint32_t index, int32_t size, uint32_t type, unsigned char flag, int32_t stride, void *at) {
  (void)index, (void)type;
  integers[0] = size, integers[1] = flag, integers[2] = stride, integers[3] = (int32_t)(size_t)at;
}

/* The target is the size of an element. Keeps the byte count, the last element and the sum of all. */
void glBufferData(uint32_t element, ptrdiff_t size, const void *data, uint32_t usage) {
  uint32_t last = 0, sum = 0;
  size_t count = element ? (size_t)size / element : 0;
  (void)usage;
  for (size_t index = 0; index < count; index++) {
    if (element == 1) last = ((const uint8_t *)data)[index];
    if (element == 2) last = ((const uint16_t *)data)[index];
    if (element == 4) last = ((const uint32_t *)data)[index];
    sum += last;
  }
  integers[0] = (int32_t)size, integers[1] = (int32_t)last, integers[2] = (int32_t)sum, integers[3] = data != NULL;
}

void glGenTextures(int32_t count, uint32_t *names) { names[count - 1] = ++last_name; }
void glBindTexture(uint32_t target, uint32_t name) { integers[target % 4] = (int32_t)name; }
void glDeleteTextures(int32_t count, const uint32_t *names) { integers[3] = (int32_t)names[count - 1]; }
uint32_t glCreateShader(uint32_t type) { return type + 100; }

void glShaderSource(uint32_t shader, int32_t count, const char **sources, const int32_t *lengths) {
  snprintf(text, sizeof text, "%d:%s", lengths ? -1 : (int)shader, sources[count - 1]);
}

void glGetShaderInfoLog(uint32_t shader, int32_t room, int32_t *length, char *log) {
  (void)shader, (void)length;
  snprintf(log, (size_t)room, "%s", text);
}

#ifdef STUB_READS_PIXELS
/* FLOAT gives four floats and anything else four shorts, whatever the size. */
void glReadPixels(int32_t x, int32_t y, int32_t width, int32_t height, uint32_t format, uint32_t type, void *pixels) {
  const uint16_t shorts[4] = {(uint16_t)x, (uint16_t)y, (uint16_t)width, (uint16_t)height};
  (void)format;
  if (type == 0x1406) memcpy(pixels, floats, sizeof floats);
  else memcpy(pixels, shorts, sizeof shorts);
}
#endif
