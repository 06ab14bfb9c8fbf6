/* A libGL with part of GLX, in front of the system's. Define GLX_12, GLX_13, or GLX_13 and BAD_PBUFFERS. */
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
FORWARD(glXMakeContextCurrent)
#ifdef BAD_PBUFFERS
FORWARD(glXGetVisualFromFBConfig)
FORWARD(glXCreateWindow)

/* Fails as a real one does: it gives an id, and the server's error comes later. */
word glXCreatePbuffer(void *display) {
  ((int (*)(void *, word))dlsym(RTLD_DEFAULT, "XFreePixmap"))(display, 1);
  return 1;
}
#else
FORWARD(glXCreatePbuffer)
#endif
#endif
