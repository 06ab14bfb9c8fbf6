/* The window: writing, clearing and reading it. */
#include "entry-points.h"
#include "oddities.h"
#include <string.h>

void write_pixel(int x, int y, const double rgba[4]) {
  for (int c = 0; c < 4; c++) {
    int top = (1 << odd_window_bits(c)) - 1;
    int stored = (int)((rgba[c] > 0 ? clamp(rgba[c], 0, 1) : 0) * top + 0.5);
    gl.window[y][x][c] = top ? (stored * 255 + top / 2) / top : 255;
  }
}

void sglViewport(int x, int y, int width, int height) {
  if (width < 0 || height < 0) set_error(GL_INVALID_VALUE);
  else memcpy(gl.viewport, (int[]){x, y, width, height}, sizeof gl.viewport);
}

void sglClearColor(float r, float g, float b, float a) { memcpy(gl.clear_color, (double[]){r, g, b, a}, sizeof gl.clear_color); }

void sglClear(unsigned mask) {
  if (!(mask & GL_COLOR_BUFFER_BIT)) return;
  write_pixel(0, 0, gl.clear_color);
  for (int at = 1; at < WINDOW * WINDOW; at++) memcpy(gl.window[at / WINDOW][at % WINDOW], gl.window[0][0], 4);
}

void sglReadPixels(int x, int y, int width, int height, unsigned format, unsigned type, void *pixels) {
  if (format != GL_RGBA || type != GL_UNSIGNED_BYTE) {
    set_error(GL_INVALID_ENUM);
    return;
  }
  for (int row = imax(y, 0); row < imin(y + height, WINDOW); row++)
    for (int column = imax(x, 0); column < imin(x + width, WINDOW); column++) {
      unsigned char *out = (unsigned char *)pixels + 4 * ((row - y) * width + column - x);
      for (int c = 0; c < 4; c++) out[c] = gl.window[odd_row(row, y, height)][column][odd_channel(c)];
    }
}
