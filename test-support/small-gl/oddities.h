/* The habits of real small GLs. Each function is asked at one point of the GL, and without an oddity changes nothing. */
#ifndef ODDITIES_H
#define ODDITIES_H

#include "small-gl.h"

const char *odd_version(const char *version);
int odd_is_missing(const char *function);
void odd_error(unsigned error);

int odd_window_bits(int channel);
double odd_viewport_size(int size);
/* The row and the channel that glReadPixels takes, when asked for `height` rows from `y`. */
int odd_row(int row, int y, int height);
int odd_channel(int channel);

int odd_max_size(Target target);
/* The error with which a legal image is refused, or 0. */
unsigned odd_image_error(const Image *image, int level, unsigned type);
int odd_level(int level);

/* At a draw. */
void odd_parameters(Parameters *parameters);
void odd_base_image(const Image *image);

#endif
