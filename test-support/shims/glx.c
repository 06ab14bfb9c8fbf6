/* A libGL with part of GLX, in front of the system's. Define GLX_12 or GLX_13, the latter perhaps with
 * BAD_PBUFFERS or WIDE_PBUFFERS. */
#define REAL "libGL.so.1"
#include "forward.h"

FORWARD(glXGetProcAddress)
FORWARD(glXDestroyContext)

#ifdef GLX_12
FORWARD(glXChooseVisual)
FORWARD(glXCreateContext)
FORWARD(glXMakeCurrent)
#endif

#ifdef GLX_13
FORWARD(glXChooseFBConfig)
FORWARD(glXGetFBConfigAttrib)
FORWARD(glXCreateNewContext)
#if defined(BAD_PBUFFERS) || defined(WIDE_PBUFFERS)
FORWARD(glXGetVisualFromFBConfig)
FORWARD(glXCreateWindow)
#endif

#ifdef WIDE_PBUFFERS
word glXCreatePbuffer(void) { return (word)1 << 40; }

word glXMakeContextCurrent(word display, word draw, word read, word context) {
  if (draw >> 32) __builtin_trap();
  return ((word (*)(word, word, word, word))real("glXMakeContextCurrent"))(display, draw, read, context);
}
#elif defined(BAD_PBUFFERS)
FORWARD(glXMakeContextCurrent)

/* Fails as a real one does: it gives an id, and the server's error comes later. */
word glXCreatePbuffer(void *display) {
  ((int (*)(void *, word))dlsym(RTLD_DEFAULT, "XFreePixmap"))(display, 1);
  return 1;
}
#else
FORWARD(glXMakeContextCurrent)
FORWARD(glXCreatePbuffer)
#endif
#endif
