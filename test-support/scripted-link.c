/*
 * A custom link that plays many conversations to one host process, a few bytes at a time like a UART.
 * Input: for each, a little-endian word and that many bytes. Output: for each, a line of the host's bytes in hex.
 */
#include <stdio.h>

#include "../host/texproof.h"

static long left;

long texproof_link_read(void *bytes, long size) {
  long count = size < left ? size : left;
  count = (long)fread(bytes, 1, (size_t)(count < 7 ? count : 7), stdin);
  left -= count;
  return count;
}

long texproof_link_write(const void *bytes, long size) {
  long count = size < 5 ? size : 5;
  for (long index = 0; index < count; index++) printf("%02x", ((const unsigned char *)bytes)[index]);
  return count;
}

int main(void) {
  unsigned char size[4];
  while (fread(size, 1, 4, stdin) == 4) {
    left = size[0] | (long)size[1] << 8 | (long)size[2] << 16;
    while (texproof_serve()) continue;
    putchar('\n');
  }
  return 0;
}
