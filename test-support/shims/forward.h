/* Forwards functions to the library named by REAL, without linking it, so that a shim exports only what it lists. */
#include <dlfcn.h>
#include <stdint.h>

static void *real(const char *name) {
  static void *library;
  if (!library) library = dlopen(REAL, RTLD_NOW | RTLD_LOCAL | RTLD_DEEPBIND);
  return dlsym(library, name);
}

/* On 64-bit Linux up to six integers or pointers travel in registers, so one signature forwards them all. */
typedef intptr_t word;
#define FORWARD(name)                                                                     \
  word name(word a, word b, word c, word d, word e, word f) {                             \
    return ((word (*)(word, word, word, word, word, word))real(#name))(a, b, c, d, e, f); \
  }
