/*
 * texproof's hooks for the OpenGL driver of Windows, in a hidden window. It offers desktop GL with the fixed-function
 * pipeline, at whatever version the driver has. Copy this and put in your own context calls.
 *
 *   gcc -shared wgl_hooks.c -lopengl32 -lgdi32 -o hooks.dll                       for --target library
 *   gcc ../texproof_host.c wgl_hooks.c -lopengl32 -lgdi32 -lws2_32 -o host.exe    for --target exec and tcp
 */
#include <windows.h>

#include "../texproof.h"

static HWND window;
static HGLRC context;

const char *texproof_create_context(int family, int version, int profile, int width, int height) {
  const PIXELFORMATDESCRIPTOR format = {.nSize = sizeof format, .nVersion = 1, .cColorBits = 32, .cAlphaBits = 8,
                                        .dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER};
  const DWORD style = WS_POPUP | WS_CLIPSIBLINGS | WS_CLIPCHILDREN;
  HDC device;

  (void)version;
  if (family != TEXPROOF_FAMILY_GL || profile == TEXPROOF_PROFILE_CORE) return "there is no core profile and no ES";
  window = CreateWindowA("STATIC", "", style, 0, 0, width, height, NULL, NULL, NULL, NULL);
  if (!window) return "there is no desktop to make a window on";
  device = GetDC(window);
  SetPixelFormat(device, ChoosePixelFormat(device, &format), &format);
  context = wglCreateContext(device);
  if (context && wglMakeCurrent(device, context)) return NULL;
  texproof_destroy_context();
  return "WGL gives no context";
}

void texproof_destroy_context(void) {
  wglMakeCurrent(NULL, NULL);
  wglDeleteContext(context);
  DestroyWindow(window);
}

/* The library exports GL 1.1. For a later function that they lack, drivers give anything from -1 to 3. */
texproof_function texproof_look_up(const char *name) {
  PROC address = GetProcAddress(GetModuleHandleA("opengl32.dll"), name);
  if (!address) address = wglGetProcAddress(name);
  return (INT_PTR)address >= -1 && (INT_PTR)address <= 3 ? NULL : (texproof_function)address;
}
