/*
 * Mesa, cut down to what a small software renderer offers: GL 1.1 with no extensions, an RGB565 frame
 * that only the hook can read, no parameter queries and no float setters. For `--target library`.
 *
 * It links EGL alone, so that the functions below are the only ones that a loader finds in it.
 */
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#include <stddef.h>

#include "../host/texproof.h"

#define MESA(name, parameters) ((void (*) parameters)eglGetProcAddress(#name))
#define FORWARD(name, parameters, arguments) \
  void name parameters { MESA(name, parameters) arguments; }

static EGLDisplay display;
static EGLContext context;
static EGLSurface surface;

static EGLConfig rgb565_config(void) {
  const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_NONE};
  EGLConfig configs[256];
  EGLint count = 0, bits, green;
  eglChooseConfig(display, wanted, configs, 256, &count);
  for (int index = 0; index < count; index++) {
    eglGetConfigAttrib(display, configs[index], EGL_BUFFER_SIZE, &bits);
    eglGetConfigAttrib(display, configs[index], EGL_GREEN_SIZE, &green);
    if (bits == 16 && green == 6) return configs[index];
  }
  return NULL;
}

const char *texproof_create_context(int family, int version, int profile, int width, int height) {
  const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
  EGLConfig config;
  (void)profile;
  if (family != TEXPROOF_FAMILY_GL || version > 11) return "only GL 1.1 is offered";
  display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, NULL);
  if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) return "EGL has no desktop GL";
  if (!(config = rgb565_config())) return "EGL has no RGB565 pbuffer";
  context = eglCreateContext(display, config, EGL_NO_CONTEXT, NULL);
  surface = eglCreatePbufferSurface(display, config, size);
  return context && surface && eglMakeCurrent(display, surface, surface, context) ? NULL : "EGL gave no context";
}

void texproof_destroy_context(void) {
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroySurface(display, surface);
  eglDestroyContext(display, context);
}

static unsigned char widen(unsigned value, unsigned largest) { return (value * 255 + largest / 2) / largest; }

void texproof_read_frame(int x, int y, int width, int height, unsigned char *rgba) {
  GLushort row[64];
  for (int line = 0; line < height; line++) {
    MESA(glReadPixels, (GLint, GLint, GLsizei, GLsizei, GLenum, GLenum, void *))
    (x, y + line, width, 1, GL_RGB, GL_UNSIGNED_SHORT_5_6_5, row);
    for (int column = 0; column < width; column++) {
      *rgba++ = widen(row[column] >> 11, 31);
      *rgba++ = widen(row[column] >> 5 & 63, 63);
      *rgba++ = widen(row[column] & 31, 31);
      *rgba++ = 255;
    }
  }
}

/* Has Mesa record the error, so that it takes its turn with Mesa's own. */
static void invalid_enum(void) { MESA(glBindTexture, (GLenum, GLuint))(0, 0); }

static int is_target(GLenum target) { return target == GL_TEXTURE_1D || target == GL_TEXTURE_2D; }

/* Mesa judges the filters, whose values have not changed since 1.1. */
static int is_setting(GLenum pname, GLint value) {
  switch (pname) {
  case GL_TEXTURE_WRAP_S:
  case GL_TEXTURE_WRAP_T: return value == GL_REPEAT || value == GL_CLAMP;
  case GL_TEXTURE_MIN_FILTER:
  case GL_TEXTURE_MAG_FILTER:
  case GL_TEXTURE_BORDER_COLOR:
  case GL_TEXTURE_PRIORITY: return 1;
  default: return 0;
  }
}

void glTexParameteri(GLenum target, GLenum pname, GLint value) {
  if (!is_target(target) || !is_setting(pname, value)) invalid_enum();
  else MESA(glTexParameteri, (GLenum, GLenum, GLint))(target, pname, value);
}

void glTexParameteriv(GLenum target, GLenum pname, const GLint *values) {
  if (!is_target(target) || !is_setting(pname, values[0])) invalid_enum();
  else MESA(glTexParameteriv, (GLenum, GLenum, const GLint *))(target, pname, values);
}

void glBindTexture(GLenum target, GLuint texture) {
  if (!is_target(target)) invalid_enum();
  else MESA(glBindTexture, (GLenum, GLuint))(target, texture);
}

const GLubyte *glGetString(GLenum name) {
  switch (name) {
  case GL_VENDOR: return (const GLubyte *)"texproof";
  case GL_RENDERER: return (const GLubyte *)"crippled Mesa";
  case GL_VERSION: return (const GLubyte *)"1.1";
  case GL_EXTENSIONS: return (const GLubyte *)"";
  default: invalid_enum(); return NULL;
  }
}

GLenum glGetError(void) { return ((GLenum(*)(void))eglGetProcAddress("glGetError"))(); }

/* GL 1.1 numbers its state below 0x4008, but for that of polygon offset, texture objects and vertex arrays. */
static int is_state(GLenum name) {
  return name < 0x4008 || name == GL_POLYGON_OFFSET_FILL || name == GL_POLYGON_OFFSET_FACTOR ||
         name == GL_TEXTURE_BINDING_1D || name == GL_TEXTURE_BINDING_2D ||
         (name >= GL_VERTEX_ARRAY && name <= GL_EDGE_FLAG_ARRAY_STRIDE);
}

#define FORWARD_STATE(name, parameters, arguments) \
  void name parameters {                           \
    if (!is_state(state)) invalid_enum();          \
    else MESA(name, parameters) arguments;         \
  }

FORWARD_STATE(glGetIntegerv, (GLenum state, GLint *values), (state, values))
FORWARD_STATE(glGetFloatv, (GLenum state, GLfloat *values), (state, values))
FORWARD_STATE(glEnable, (GLenum state), (state))
FORWARD_STATE(glDisable, (GLenum state), (state))

FORWARD(glViewport, (GLint x, GLint y, GLsizei w, GLsizei h), (x, y, w, h))
FORWARD(glClearColor, (GLfloat r, GLfloat g, GLfloat b, GLfloat a), (r, g, b, a))
FORWARD(glClear, (GLbitfield mask), (mask))
FORWARD(glPixelStorei, (GLenum pname, GLint value), (pname, value))
FORWARD(glGenTextures, (GLsizei count, GLuint *names), (count, names))
FORWARD(glDeleteTextures, (GLsizei count, const GLuint *names), (count, names))
FORWARD(glTexImage1D,
        (GLenum target, GLint level, GLint internal, GLsizei w, GLint border, GLenum format, GLenum type,
         const void *texels),
        (target, level, internal, w, border, format, type, texels))
FORWARD(glTexImage2D,
        (GLenum target, GLint level, GLint internal, GLsizei w, GLsizei h, GLint border, GLenum format, GLenum type,
         const void *texels),
        (target, level, internal, w, h, border, format, type, texels))
FORWARD(glTexSubImage1D,
        (GLenum target, GLint level, GLint x, GLsizei w, GLenum format, GLenum type, const void *texels),
        (target, level, x, w, format, type, texels))
FORWARD(glTexSubImage2D,
        (GLenum target, GLint level, GLint x, GLint y, GLsizei w, GLsizei h, GLenum format, GLenum type,
         const void *texels),
        (target, level, x, y, w, h, format, type, texels))
FORWARD(glCopyTexImage2D,
        (GLenum target, GLint level, GLenum internal, GLint x, GLint y, GLsizei w, GLsizei h, GLint border),
        (target, level, internal, x, y, w, h, border))
FORWARD(glCopyTexSubImage2D, (GLenum target, GLint level, GLint s, GLint t, GLint x, GLint y, GLsizei w, GLsizei h),
        (target, level, s, t, x, y, w, h))
FORWARD(glTexEnvf, (GLenum target, GLenum pname, GLfloat value), (target, pname, value))
FORWARD(glPushAttrib, (GLbitfield mask), (mask))
FORWARD(glPopAttrib, (void), ())
FORWARD(glBegin, (GLenum mode), (mode))
FORWARD(glEnd, (void), ())
FORWARD(glVertex2f, (GLfloat x, GLfloat y), (x, y))
FORWARD(glColor4f, (GLfloat r, GLfloat g, GLfloat b, GLfloat a), (r, g, b, a))
FORWARD(glTexCoord2f, (GLfloat s, GLfloat t), (s, t))
FORWARD(glTexCoord4f, (GLfloat s, GLfloat t, GLfloat r, GLfloat q), (s, t, r, q))
FORWARD(glEnableClientState, (GLenum array), (array))
FORWARD(glDisableClientState, (GLenum array), (array))
FORWARD(glVertexPointer, (GLint size, GLenum type, GLsizei stride, const void *data), (size, type, stride, data))
FORWARD(glTexCoordPointer, (GLint size, GLenum type, GLsizei stride, const void *data), (size, type, stride, data))
FORWARD(glDrawArrays, (GLenum mode, GLint first, GLsizei count), (mode, first, count))
