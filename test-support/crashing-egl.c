/* The system's EGL, but glGenerateMipmap crashes. For `--library`, and for LD_PRELOAD. */
#include <EGL/egl.h>
#include <dlfcn.h>
#include <signal.h>
#include <string.h>

typedef void (*Function)(void);

static void crash(void) { raise(SIGKILL); }

Function eglGetProcAddress(const char *name) {
  Function (*real)(const char *);
  void *address = dlsym(dlopen("libEGL.so.1", RTLD_NOW), "eglGetProcAddress");
  memcpy(&real, &address, sizeof real);
  return strcmp(name, "glGenerateMipmap") == 0 ? crash : real(name);
}
