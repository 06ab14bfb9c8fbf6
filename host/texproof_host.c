/*
 * texproof's host: runs beside a GL implementation and makes the calls that the runner sends.
 * C99, with no GL headers. Recipes: docs/adapters/embedded.md. Protocol: docs/wire-protocol.md.
 *
 *   cc texproof_host.c hooks.c -Wl,--whole-archive libyourgl.a -Wl,--no-whole-archive -o host
 *
 * GL functions are weak references, so the host links whatever the GL lacks. A weak reference pulls
 * nothing out of a static archive, hence --whole-archive; for a shared GL, give -Wl,--no-as-needed.
 *
 * On Windows, keep texproof_host_windows.h beside this file, and link with -lws2_32. The optional hooks
 * and the GL functions are looked for among the program's exports: give -Wl,--export-all-symbols.
 *
 *   -DTEXPROOF_CUSTOM_LINK      No main and no POSIX: supply the link hooks and call texproof_serve.
 *   -DTEXPROOF_NO_WEAK          No weak symbols (the default outside ELF and Windows).
 *                               texproof_look_up is then required, and the other optional hooks are
 *                               declared with -DTEXPROOF_HAS_DESTROY_CONTEXT and -DTEXPROOF_HAS_READ_FRAME.
 *   -DTEXPROOF_FRAME_LIMIT=N    Largest payload in bytes. The two buffers grow only as needed.
 */
#if !defined(TEXPROOF_CUSTOM_LINK) && !defined(_POSIX_C_SOURCE) && !defined(_WIN32)
#define _POSIX_C_SOURCE 200809L
#endif

#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifndef TEXPROOF_FRAME_LIMIT
#define TEXPROOF_FRAME_LIMIT 4194304
#endif
#if TEXPROOF_FRAME_LIMIT < 16384 || TEXPROOF_FRAME_LIMIT > 4194304
#error "TEXPROOF_FRAME_LIMIT must be from 16384 to 4194304"
#endif

#if defined(_WIN32) && !defined(TEXPROOF_NO_WEAK) && !defined(TEXPROOF_CUSTOM_LINK)
#define FINDS_EXPORTS
#endif
#if !defined(TEXPROOF_NO_WEAK) && !(defined(__GNUC__) && defined(__ELF__))
#define TEXPROOF_NO_WEAK
#endif

#ifndef TEXPROOF_GL_CALL
#ifdef _WIN32
#define TEXPROOF_GL_CALL __stdcall
#else
#define TEXPROOF_GL_CALL
#endif
#endif

/* ---- Hooks, as texproof.h documents them ---------------------------------------------------- */

#ifndef TEXPROOF_H
typedef void (*texproof_function)(void);
#endif

#ifdef TEXPROOF_NO_WEAK
#define WEAK
#else
#define WEAK __attribute__((weak))
#define TEXPROOF_HAS_DESTROY_CONTEXT 1
#define TEXPROOF_HAS_READ_FRAME 1
#endif

const char *texproof_create_context(int family, int version, int profile, int width, int height);
WEAK void texproof_destroy_context(void);
WEAK texproof_function texproof_look_up(const char *name);
WEAK void texproof_read_frame(int x, int y, int width, int height, unsigned char *rgba);
long texproof_link_read(void *bytes, long size);
long texproof_link_write(const void *bytes, long size);
const char *texproof_serve(void);

#ifdef FINDS_EXPORTS
static texproof_function exported(const char *name);
static texproof_function (*look_up_hook)(const char *);
#else
#define exported(name) NULL
static texproof_function (*look_up_hook)(const char *) = texproof_look_up;
#endif
#ifdef TEXPROOF_HAS_DESTROY_CONTEXT
static void (*destroy_hook)(void) = texproof_destroy_context;
#else
static void (*destroy_hook)(void);
#endif
#ifdef TEXPROOF_HAS_READ_FRAME
static void (*read_frame_hook)(int, int, int, int, unsigned char *) = texproof_read_frame;
#else
static void (*read_frame_hook)(int, int, int, int, unsigned char *);
#endif

/* ---- The functions that this host can call -------------------------------------------------- */

/* Each wire signature, with its C result, C parameters, and arguments to match. */
#define SIGNATURES(X) \
  X(i_, INT, (void), ()) \
  X(i_i, INT, (I), (i(0))) \
  X(o_, INT, (void), ()) \
  X(o_i, INT, (I), (i(0))) \
  X(o_ot, INT, (I, P), (i(0), p(1))) \
  X(t_i, TEXT, (I), (i(0))) \
  X(t_ii, TEXT, (I, I), (i(0), i(1))) \
  X(v_, VOID, (void), ()) \
  X(v_d, VOID, (I, P), (i(0), p(1))) \
  X(v_ff, VOID, (F, F), (f(0), f(1))) \
  X(v_fff, VOID, (F, F, F), (f(0), f(1), f(2))) \
  X(v_ffff, VOID, (F, F, F, F), (f(0), f(1), f(2), f(3))) \
  X(v_i, VOID, (I), (i(0))) \
  X(v_iff, VOID, (I, F, F), (i(0), f(1), f(2))) \
  X(v_iffff, VOID, (I, F, F, F, F), (i(0), f(1), f(2), f(3), f(4))) \
  X(v_ii, VOID, (I, I), (i(0), i(1))) \
  X(v_iif, VOID, (I, I, F), (i(0), i(1), f(2))) \
  X(v_iii, VOID, (I, I, I), (i(0), i(1), i(2))) \
  X(v_iiibik, VOID, (I, I, I, B, I, P), (i(0), i(1), i(2), b(3), i(4), p(5))) \
  X(v_iiii, VOID, (I, I, I, I), (i(0), i(1), i(2), i(3))) \
  X(v_iiiii, VOID, (I, I, I, I, I), (i(0), i(1), i(2), i(3), i(4))) \
  X(v_iiiiii, VOID, (I, I, I, I, I, I), (i(0), i(1), i(2), i(3), i(4), i(5))) \
  X(v_iiiiiiii, VOID, (I, I, I, I, I, I, I, I), (i(0), i(1), i(2), i(3), i(4), i(5), i(6), i(7))) \
  X(v_iiiiiiiiii, VOID, (I, I, I, I, I, I, I, I, I, I), (i(0), i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9))) \
  X(v_iiiiiiiiiip, VOID, (I, I, I, I, I, I, I, I, I, I, P), \
    (i(0), i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), i(9), p(10))) \
  X(v_iiiiiiiiip, VOID, (I, I, I, I, I, I, I, I, I, P), (i(0), i(1), i(2), i(3), i(4), i(5), i(6), i(7), i(8), p(9))) \
  X(v_iiiiiiiip, VOID, (I, I, I, I, I, I, I, I, P), (i(0), i(1), i(2), i(3), i(4), i(5), i(6), i(7), p(8))) \
  X(v_iiiiiiip, VOID, (I, I, I, I, I, I, I, P), (i(0), i(1), i(2), i(3), i(4), i(5), i(6), p(7))) \
  X(v_iiiiiip, VOID, (I, I, I, I, I, I, P), (i(0), i(1), i(2), i(3), i(4), i(5), p(6))) \
  X(v_iiiiiix, VOID, (I, I, I, I, I, I, P), (i(0), i(1), i(2), i(3), i(4), i(5), p(6))) \
  X(v_iiio, VOID, (I, I, I, I), (i(0), i(1), i(2), i(3))) \
  X(v_iiioi, VOID, (I, I, I, I, I), (i(0), i(1), i(2), i(3), i(4))) \
  X(v_iiip, VOID, (I, I, I, P), (i(0), i(1), i(2), p(3))) \
  X(v_iip, VOID, (I, I, P), (i(0), i(1), p(2))) \
  X(v_iiw, VOID, (I, I, P), (i(0), i(1), p(2))) \
  X(v_in, VOID, (I, I, P), (i(0), i(1), p(2))) \
  X(v_io, VOID, (I, I), (i(0), i(1))) \
  X(v_ip, VOID, (I, P), (i(0), p(1))) \
  X(v_iw, VOID, (I, P), (i(0), p(1))) \
  X(v_izi, VOID, (I, Z, P, I), (i(0), z(1), p(2), i(3))) \
  X(v_n, VOID, (I, P), (i(0), p(1))) \
  X(v_o, VOID, (I), (i(0))) \
  X(v_oi, VOID, (I, I), (i(0), i(1))) \
  X(v_oif, VOID, (I, I, F), (i(0), i(1), f(2))) \
  X(v_oii, VOID, (I, I, I), (i(0), i(1), i(2))) \
  X(v_oip, VOID, (I, I, P), (i(0), i(1), p(2))) \
  X(v_oit, VOID, (I, I, P), (i(0), i(1), p(2))) \
  X(v_oiw, VOID, (I, I, P), (i(0), i(1), p(2))) \
  X(v_ol, VOID, (I, I, P, P), (i(0), i(1), p(2), p(3))) \
  X(v_oo, VOID, (I, I), (i(0), i(1))) \
  X(v_os, VOID, (I, I, P, P), (i(0), i(1), p(2), p(3))) \
  X(v_p, VOID, (P), (p(0)))

#define FUNCTIONS(X) \
  X(glGetError, i_) \
  X(glGetString, t_i) \
  X(glGetStringi, t_ii) \
  X(glGetIntegerv, v_iw) \
  X(glGetFloatv, v_iw) \
  X(glEnable, v_i) \
  X(glDisable, v_i) \
  X(glViewport, v_iiii) \
  X(glClearColor, v_ffff) \
  X(glClear, v_i) \
  X(glPixelStorei, v_ii) \
  X(glReadPixels, v_iiiiiix) \
  X(glDrawArrays, v_iii) \
  X(glGenTextures, v_n) \
  X(glCreateTextures, v_in) \
  X(glDeleteTextures, v_d) \
  X(glBindTexture, v_io) \
  X(glActiveTexture, v_i) \
  X(glActiveTextureARB, v_i) \
  X(glTexImage1D, v_iiiiiiip) \
  X(glTexImage2D, v_iiiiiiiip) \
  X(glTexImage3D, v_iiiiiiiiip) \
  X(glTexImage3DOES, v_iiiiiiiiip) \
  X(glTexSubImage1D, v_iiiiiip) \
  X(glTexSubImage2D, v_iiiiiiiip) \
  X(glTexSubImage3D, v_iiiiiiiiiip) \
  X(glTexStorage1D, v_iiii) \
  X(glTexStorage2D, v_iiiii) \
  X(glTexStorage3D, v_iiiiii) \
  X(glCopyTexImage2D, v_iiiiiiii) \
  X(glCopyTexSubImage2D, v_iiiiiiii) \
  X(glGenerateMipmap, v_i) \
  X(glTexParameteri, v_iii) \
  X(glTexParameterf, v_iif) \
  X(glTexParameteriv, v_iip) \
  X(glTexParameterfv, v_iip) \
  X(glGetTexParameteriv, v_iiw) \
  X(glGetTexParameterfv, v_iiw) \
  X(glTexParameterIiv, v_iip) \
  X(glTexParameterIuiv, v_iip) \
  X(glGetTexParameterIiv, v_iiw) \
  X(glGetTexParameterIuiv, v_iiw) \
  X(glTexParameterIivOES, v_iip) \
  X(glTexParameterIuivOES, v_iip) \
  X(glGetTexParameterIivOES, v_iiw) \
  X(glGetTexParameterIuivOES, v_iiw) \
  X(glTexParameterIivEXT, v_iip) \
  X(glTexParameterIuivEXT, v_iip) \
  X(glGetTexParameterIivEXT, v_iiw) \
  X(glGetTexParameterIuivEXT, v_iiw) \
  X(glTextureParameteri, v_oii) \
  X(glTextureParameterf, v_oif) \
  X(glTextureParameteriv, v_oip) \
  X(glTextureParameterfv, v_oip) \
  X(glGetTextureParameteriv, v_oiw) \
  X(glGetTextureParameterfv, v_oiw) \
  X(glTextureParameterIiv, v_oip) \
  X(glTextureParameterIuiv, v_oip) \
  X(glGetTextureParameterIiv, v_oiw) \
  X(glGetTextureParameterIuiv, v_oiw) \
  X(glSamplerParameteri, v_oii) \
  X(glSamplerParameterf, v_oif) \
  X(glSamplerParameteriv, v_oip) \
  X(glSamplerParameterfv, v_oip) \
  X(glGetSamplerParameteriv, v_oiw) \
  X(glGetSamplerParameterfv, v_oiw) \
  X(glSamplerParameterIiv, v_oip) \
  X(glSamplerParameterIuiv, v_oip) \
  X(glGetSamplerParameterIiv, v_oiw) \
  X(glGetSamplerParameterIuiv, v_oiw) \
  X(glSamplerParameterIivOES, v_oip) \
  X(glSamplerParameterIuivOES, v_oip) \
  X(glGetSamplerParameterIivOES, v_oiw) \
  X(glGetSamplerParameterIuivOES, v_oiw) \
  X(glSamplerParameterIivEXT, v_oip) \
  X(glSamplerParameterIuivEXT, v_oip) \
  X(glGetSamplerParameterIivEXT, v_oiw) \
  X(glGetSamplerParameterIuivEXT, v_oiw) \
  X(glTexParameterx, v_iii) \
  X(glTexParameterxv, v_iip) \
  X(glGetTexParameterxv, v_iiw) \
  X(glGenSamplers, v_n) \
  X(glDeleteSamplers, v_d) \
  X(glBindSampler, v_io) \
  X(glBegin, v_i) \
  X(glEnd, v_) \
  X(glVertex2f, v_ff) \
  X(glColor4f, v_ffff) \
  X(glTexCoord2f, v_ff) \
  X(glTexCoord4f, v_ffff) \
  X(glMultiTexCoord4f, v_iffff) \
  X(glMultiTexCoord4fARB, v_iffff) \
  X(glTexEnvf, v_iif) \
  X(glPushAttrib, v_i) \
  X(glPopAttrib, v_) \
  X(glEnableClientState, v_i) \
  X(glDisableClientState, v_i) \
  X(glClientActiveTexture, v_i) \
  X(glVertexPointer, v_iiip) \
  X(glTexCoordPointer, v_iiip) \
  X(glCreateShader, o_i) \
  X(glShaderSource, v_os) \
  X(glCompileShader, v_o) \
  X(glGetShaderInfoLog, v_ol) \
  X(glDeleteShader, v_o) \
  X(glCreateProgram, o_) \
  X(glAttachShader, v_oo) \
  X(glBindAttribLocation, v_oit) \
  X(glLinkProgram, v_o) \
  X(glGetProgramiv, v_oiw) \
  X(glGetProgramInfoLog, v_ol) \
  X(glUseProgram, v_o) \
  X(glDeleteProgram, v_o) \
  X(glGetUniformLocation, o_ot) \
  X(glUniform1i, v_oi) \
  X(glGenBuffers, v_n) \
  X(glBindBuffer, v_io) \
  X(glBufferData, v_izi) \
  X(glGenVertexArrays, v_n) \
  X(glBindVertexArray, v_o) \
  X(glEnableVertexAttribArray, v_i) \
  X(glDisableVertexAttribArray, v_i) \
  X(glVertexAttribPointer, v_iiibik) \
  X(glGenFramebuffers, v_n) \
  X(glDeleteFramebuffers, v_d) \
  X(glBindFramebuffer, v_io) \
  X(glCheckFramebufferStatus, i_i) \
  X(glFramebufferTexture2D, v_iiioi) \
  X(glGenRenderbuffers, v_n) \
  X(glBindRenderbuffer, v_io) \
  X(glRenderbufferStorage, v_iiii) \
  X(glFramebufferRenderbuffer, v_iiio) \
  X(glBlitFramebuffer, v_iiiiiiiiii) \
  X(glClearBufferuiv, v_iip) \
  X(glGenFramebuffersEXT, v_n) \
  X(glDeleteFramebuffersEXT, v_d) \
  X(glBindFramebufferEXT, v_io) \
  X(glCheckFramebufferStatusEXT, i_i) \
  X(glFramebufferTexture2DEXT, v_iiioi) \
  X(glBlitFramebufferEXT, v_iiiiiiiiii) \
  X(glGenerateMipmapEXT, v_i) \
  X(glVertex3f, v_fff) \
  X(glVertex4f, v_ffff) \
  X(glVertex2fv, v_p) \
  X(glVertex3fv, v_p) \
  X(glVertex4fv, v_p) \
  X(glTexCoord3f, v_fff) \
  X(glTexCoord2fv, v_p) \
  X(glTexCoord3fv, v_p) \
  X(glTexCoord4fv, v_p) \
  X(glMultiTexCoord2f, v_iff) \
  X(glMultiTexCoord2fARB, v_iff) \
  X(glMultiTexCoord4fv, v_ip) \
  X(glClientActiveTextureARB, v_i) \
  X(glDrawElements, v_iiip) \
  X(glColor3f, v_fff) \
  X(glMatrixMode, v_i) \
  X(glLoadIdentity, v_) \
  X(glTexEnvi, v_iii) \
  X(glFinish, v_)

typedef int32_t I;
typedef unsigned char B;
typedef float F;
typedef void *P;
typedef ptrdiff_t Z;
typedef void RESULT_VOID;
typedef int32_t RESULT_INT;
typedef char *RESULT_TEXT;

typedef union {
  I integer;
  F real;
  P pointer;
  Z size;
} Value;

#define X(signature, result, parameters, arguments) typedef RESULT_##result TEXPROOF_GL_CALL signature parameters;
SIGNATURES(X)
#undef X

#define X(signature, result, parameters, arguments) SIGNATURE_##signature,
typedef enum { SIGNATURES(X) SIGNATURE_COUNT } Signature;
#undef X

#ifdef TEXPROOF_NO_WEAK
#define LINKED(name) NULL
#else
#define LINKED(name) (texproof_function) name
#define X(name, signature) WEAK signature name;
FUNCTIONS(X)
#undef X
#endif

typedef struct {
  const char *name;
  const char *letters;
  Signature signature;
  texproof_function linked;
} Function;

#define X(name, signature) {#name, #signature, SIGNATURE_##signature, LINKED(name)},
static const Function functions[] = {FUNCTIONS(X)};
#undef X

/* Calls through the function's true type, which is the only way that works on every ABI. */
static Value invoke(Signature signature, texproof_function address, const Value *values) {
  Value returned = {0};
#define i(n) values[n].integer
#define b(n) (B) values[n].integer
#define f(n) values[n].real
#define p(n) values[n].pointer
#define z(n) values[n].size
#define KEEP_VOID
#define KEEP_INT returned.integer =
#define KEEP_TEXT returned.pointer =
#define X(signature, result, parameters, arguments) \
  case SIGNATURE_##signature: KEEP_##result((signature *)address) arguments; break;
  switch (signature) {
    SIGNATURES(X)
  case SIGNATURE_COUNT: break;
  }
#undef X
#undef i
#undef b
#undef f
#undef p
#undef z
  return returned;
}

/* ---- Words and buffers ---------------------------------------------------------------------- */

#define PROTOCOL_VERSION 1u
#define MAGIC 0x50585402u
#define HEADER_SIZE 20u
#define ABSENT 0xffffffffu

enum { FRAME_OPEN = 1, FRAME_OPENED, FRAME_REFUSED, FRAME_CALLS, FRAME_REPLY, FRAME_FAILURE };

typedef struct {
  unsigned char *bytes;
  uint32_t size, capacity;
} Buffer;

/* The payload that came in, and the frame that will go out, with room for its header. */
static Buffer request, response;
static uint32_t cursor;

/* The first error of a connection. Once it is set, reads give zeros and GL is left alone. */
static const char *failure;

static void fail(const char *message) {
  if (!failure) failure = message;
}

static uint32_t load_word(const unsigned char *at) {
  return (uint32_t)at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static void store_word(unsigned char *at, uint32_t word) {
  for (int byte = 0; byte < 4; byte++) at[byte] = (unsigned char)(word >> 8 * byte);
}

/* Converts elements between the wire's byte order and this machine's, in either direction. */
static void reorder(unsigned char *bytes, uint32_t size, uint32_t element) {
  const uint16_t one = 1;
  if (*(const unsigned char *)&one) return;
  for (uint32_t start = 0; start < size; start += element) {
    for (uint32_t low = start, high = start + element - 1; low < high; low++, high--) {
      unsigned char byte = bytes[low];
      bytes[low] = bytes[high];
      bytes[high] = byte;
    }
  }
}

static uint32_t checksum(const unsigned char *bytes, uint32_t size) {
  static uint32_t table[256];
  uint32_t crc = 0xffffffffu;
  if (!table[1]) {
    for (uint32_t index = 0; index < 256; index++) {
      uint32_t entry = index;
      for (int bit = 0; bit < 8; bit++) entry = entry >> 1 ^ (entry & 1 ? 0xedb88320u : 0);
      table[index] = entry;
    }
  }
  for (uint32_t index = 0; index < size; index++) crc = table[(crc ^ bytes[index]) & 0xff] ^ crc >> 8;
  return ~crc;
}

static uint32_t padded(uint32_t size) { return (size + 3) & ~(uint32_t)3; }

/* The spare bytes let a driver that overruns an image a little fail a case instead of corrupting the heap. */
#define BUFFER_STEP 16384u
#define BUFFER_SPARE 4096u

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#endif

static int reserve(Buffer *buffer, uint32_t size) {
  if (!buffer->bytes || size > buffer->capacity) {
    uint32_t capacity = (size / BUFFER_STEP + 1) * BUFFER_STEP;
    unsigned char *bytes = realloc(buffer->bytes, capacity + BUFFER_SPARE);
    if (!bytes) {
      fail("out of memory for a frame");
      return 0;
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
  }
#ifdef __SANITIZE_ADDRESS__
  /* The room beyond `size` would otherwise hide overruns from the sanitizer. */
  ASAN_UNPOISON_MEMORY_REGION(buffer->bytes, size);
  ASAN_POISON_MEMORY_REGION(buffer->bytes + size, buffer->capacity + BUFFER_SPARE - size);
#endif
  return 1;
}

static unsigned char *take(uint32_t size) {
  uint32_t left = request.size - cursor;
  if (size > left || padded(size) > left) fail("garbled frame: its payload ends in the middle of a value");
  if (failure) return NULL;
  cursor += padded(size);
  return request.bytes + cursor - padded(size);
}

static uint32_t take_word(void) {
  const unsigned char *at = take(4);
  return at ? load_word(at) : 0;
}

static char *take_text(void) {
  uint32_t size = take_word();
  unsigned char *text = take(size);
  if (text && (size == 0 || text[size - 1] != 0)) fail("garbled frame: a text does not end in a zero byte");
  return failure ? NULL : (char *)text;
}

static void check_elements(uint32_t size, uint32_t element) {
  if ((element != 1 && element != 2 && element != 4) || size % element != 0)
    fail("garbled frame: an array is not made of whole elements of 1, 2 or 4 bytes");
}

/* An array in this machine's byte order. It stays in the request, which keeps it aligned and alive. */
static void *take_array(uint32_t *size) {
  uint32_t element = take_word();
  unsigned char *bytes;
  *size = 0;
  if (element == 0) return NULL;
  *size = take_word();
  check_elements(*size, element);
  bytes = take(*size);
  if (bytes) reorder(bytes, *size, element);
  return bytes;
}

static void expect_end(void) {
  if (cursor != request.size) fail("garbled frame: its payload goes on after the last value");
}

/* Appends zeroed bytes. The pointer is good until the next append. */
static unsigned char *put(uint32_t size) {
  uint32_t left = TEXPROOF_FRAME_LIMIT - (response.size - HEADER_SIZE);
  if (size > left || padded(size) > left) fail("oversized frame: the reply would exceed the host's frame limit");
  if (failure || !reserve(&response, response.size + padded(size))) return NULL;
  response.size += padded(size);
  return memset(response.bytes + response.size - padded(size), 0, padded(size));
}

static void put_word(uint32_t word) {
  unsigned char *at = put(4);
  if (at) store_word(at, word);
}

static void put_text(const char *text) {
  uint32_t size = text ? (uint32_t)strlen(text) + 1 : ABSENT;
  unsigned char *at;
  put_word(size);
  if (text && (at = put(size)) != NULL) memcpy(at, text, size);
}

/* ---- Frames --------------------------------------------------------------------------------- */

static uint32_t read_bytes(unsigned char *bytes, uint32_t size) {
  uint32_t done = 0;
  while (done < size) {
    long count = texproof_link_read(bytes + done, (long)(size - done));
    if (count <= 0) break;
    done += (uint32_t)count;
  }
  return done;
}

/* A serial link outlives an error, with the rest of the bad frame still in it. */
static int out_of_step;

/* Returns the frame's type, or 0 when the link is closed or `failure` is set. */
static uint32_t receive_frame(void) {
  unsigned char header[HEADER_SIZE];
  uint32_t got = read_bytes(header, HEADER_SIZE), type, size;
  while (out_of_step && got == HEADER_SIZE && load_word(header) != MAGIC) {
    memmove(header, header + 1, HEADER_SIZE - 1);
    got = read_bytes(header + HEADER_SIZE - 1, 1) ? HEADER_SIZE : 0;
  }
  out_of_step = 0;
  if (got == 0) return 0;
  if (got < HEADER_SIZE) {
    fail("short frame: the link closed inside a header");
    return 0;
  }
  type = load_word(header + 4) >> 16;
  size = load_word(header + 8);
  if (load_word(header) != MAGIC) fail("garbled frame: it does not start with texproof's magic number");
  if (load_word(header + 16) != checksum(header, 16)) fail("garbled frame: the header's checksum is wrong");
  if ((load_word(header + 4) & 0xffff) != PROTOCOL_VERSION)
    fail("this host speaks protocol version 1 and the runner does not: rebuild it from the runner's texproof_host.c");
  if (size > TEXPROOF_FRAME_LIMIT) fail("oversized frame: its payload exceeds the host's frame limit");
  if (type != FRAME_OPEN && type != FRAME_CALLS) fail("garbled frame: its type is not one that a runner sends");
  if (failure || !reserve(&request, size)) return 0;
  if (read_bytes(request.bytes, size) < size) fail("short frame: the link closed inside a payload");
  else if (load_word(header + 12) != checksum(request.bytes, size))
    fail("garbled frame: the payload's checksum is wrong");
  request.size = size;
  cursor = 0;
  return failure ? 0 : type;
}

static void send_frame(uint32_t type) {
  uint32_t size = response.size - HEADER_SIZE, done = 0;
  if (failure || !reserve(&response, response.size)) return;
  store_word(response.bytes, MAGIC);
  store_word(response.bytes + 4, PROTOCOL_VERSION | type << 16);
  store_word(response.bytes + 8, size);
  store_word(response.bytes + 12, checksum(response.bytes + HEADER_SIZE, size));
  store_word(response.bytes + 16, checksum(response.bytes, 16));
  while (done < response.size && !failure) {
    long count = texproof_link_write(response.bytes + done, (long)(response.size - done));
    if (count <= 0) fail("the link closed while the host was writing");
    else done += (uint32_t)count;
  }
}

static void send_text(uint32_t type, const char *text) {
  failure = NULL;
  response.size = HEADER_SIZE;
  put_text(text);
  send_frame(type);
}

/* ---- Contexts ------------------------------------------------------------------------------- */

#define BINDING_LIMIT 1024u
#define SLOT_COUNT 4096u
#define NEVER_GENERATED_NAME 0x7fff0001

/* What each of the runner's function numbers stands for. `function` is NULL for a missing one. */
static struct {
  const Function *function;
  texproof_function address;
} bindings[BINDING_LIMIT];
static uint32_t binding_count;

static I slots[SLOT_COUNT];
static int has_context, window_width, window_height;

static int reads_through_hook(const Function *function) {
  return read_frame_hook && function->signature == SIGNATURE_v_iiiiiix && strcmp(function->name, "glReadPixels") == 0;
}

static const Function *find_function(const char *name, const char *letters) {
  for (size_t index = 0; index < sizeof functions / sizeof *functions; index++) {
    if (strcmp(functions[index].name, name) == 0 && strcmp(functions[index].letters, letters) == 0)
      return &functions[index];
  }
  return NULL;
}

static texproof_function address_of(const Function *function) {
  texproof_function address = look_up_hook ? look_up_hook(function->name) : NULL;
  return address ? address : function->linked ? function->linked : exported(function->name);
}

static void close_context(void) {
  if (has_context && destroy_hook) destroy_hook();
  has_context = 0;
}

static void open_context(void) {
  int family = (int)take_word(), version = (int)take_word(), profile = (int)take_word();
  const char *refusal;
  close_context();
  window_width = (int)take_word();
  window_height = (int)take_word();
  binding_count = take_word();
  if (binding_count > BINDING_LIMIT) fail("garbled frame: it names more than 1024 functions");
  for (uint32_t index = 0; index < binding_count && !failure; index++) {
    const char *name = take_text(), *letters = take_text();
    if (!failure) bindings[index].function = find_function(name, letters);
  }
  expect_end();
  if (failure) return;

  refusal = texproof_create_context(family, version, profile, window_width, window_height);
  if (refusal) {
    send_text(FRAME_REFUSED, refusal);
    return;
  }
  has_context = 1;
  for (uint32_t slot = 1; slot < SLOT_COUNT; slot++) slots[slot] = NEVER_GENERATED_NAME;

  put_word(TEXPROOF_FRAME_LIMIT);
  put_word(destroy_hook != NULL);
  for (uint32_t index = 0; index < binding_count; index++) {
    const Function *function = bindings[index].function;
    bindings[index].address = function ? address_of(function) : NULL;
    if (function && !bindings[index].address && !reads_through_hook(function)) bindings[index].function = NULL;
    put_word(bindings[index].function != NULL);
  }
  send_frame(FRAME_OPENED);
}

/* ---- Calls ---------------------------------------------------------------------------------- */

#define UNTOUCHED_BITS 0x4b3c614eu
#define WORD_ROOM 64
#define LOG_ROOM 4096
#define RGBA 0x1908
#define UNSIGNED_BYTE 0x1401

/* The arguments of one call, and the memory that they point to. */
typedef struct {
  Value values[12];
  int count;
  I name;
  uint32_t slot_to_fill;
  const char *source;
  uint32_t words[WORD_ROOM];
  unsigned char *pixels;
  uint32_t pixels_size, pixels_element;
} Call;

static char info_log[LOG_ROOM];

static uint32_t take_slot(void) {
  uint32_t slot = take_word();
  if (slot >= SLOT_COUNT) fail("garbled frame: a slot is out of range");
  return failure ? 0 : slot;
}

static void pass_word(Call *call, uint32_t word) { memcpy(&call->values[call->count++], &word, sizeof word); }
static void pass_pointer(Call *call, void *pointer) { call->values[call->count++].pointer = pointer; }

static void take_argument(Call *call, char letter) {
  uint32_t size;
  void *array;
  switch (letter) {
  case 'i':
  case 'b':
  case 'f': pass_word(call, take_word()); break;
  case 'o': pass_word(call, (uint32_t)slots[take_slot()]); break;
  case 'n':
  case 'd':
    if (letter == 'n') call->slot_to_fill = take_slot();
    else call->name = slots[take_slot()];
    pass_word(call, 1);
    pass_pointer(call, &call->name);
    break;
  case 't': pass_pointer(call, take_text()); break;
  case 's':
    call->source = take_text();
    pass_word(call, 1);
    pass_pointer(call, &call->source);
    pass_pointer(call, NULL);
    break;
  case 'p':
  case 'z':
    array = take_array(&size);
    if (letter == 'z') call->values[call->count++].size = (Z)size;
    pass_pointer(call, array);
    break;
  case 'k': pass_pointer(call, (void *)(size_t)take_word()); break;
  case 'w':
    for (int index = 0; index < WORD_ROOM; index++) call->words[index] = UNTOUCHED_BITS;
    pass_pointer(call, call->words);
    break;
  case 'x':
    call->pixels_element = take_word();
    call->pixels_size = take_word();
    check_elements(call->pixels_size, call->pixels_element);
    put_word(call->pixels_size);
    call->pixels = put(call->pixels_size);
    pass_pointer(call, call->pixels);
    break;
  case 'l':
    memset(info_log, 0, LOG_ROOM);
    pass_word(call, LOG_ROOM - 1);
    pass_pointer(call, NULL);
    pass_pointer(call, info_log);
    break;
  }
}

static void put_outputs(const Call *call, const char *letters, Value returned) {
  if (letters[0] == 'i') put_word((uint32_t)returned.integer);
  if (letters[0] == 't') put_text(returned.pointer);
  if (strchr(letters, 'l')) put_text(info_log);
  if (strchr(letters, 'w')) {
    for (int index = 0; index < 4; index++) put_word(call->words[index]);
  }
  if (call->pixels) reorder(call->pixels, call->pixels_size, call->pixels_element);
}

/* Hands a read to the hook if it is one that the hook promises to serve. */
static int read_frame(const Call *call) {
  I x = call->values[0].integer, y = call->values[1].integer;
  I width = call->values[2].integer, height = call->values[3].integer;
  if (call->values[4].integer != RGBA || call->values[5].integer != UNSIGNED_BYTE) return 0;
  if (x < 0 || y < 0 || width <= 0 || height <= 0) return 0;
  if ((int64_t)x + width > window_width || (int64_t)y + height > window_height) return 0;
  if ((int64_t)width * height > call->pixels_size / 4) return 0;
  read_frame_hook(x, y, width, height, call->pixels);
  return 1;
}

static void make_call(void) {
  uint32_t number = take_word(), response_before = response.size;
  const Function *function = number < binding_count ? bindings[number].function : NULL;
  Value returned;
  Call call;
  if (!function) {
    fail("garbled frame: it calls a function that the host did not offer");
    return;
  }
  call.count = 0;
  call.name = NEVER_GENERATED_NAME;
  call.slot_to_fill = 0;
  call.pixels = NULL;
  for (const char *letter = function->letters + 2; *letter; letter++) take_argument(&call, *letter);
  if (function->letters[0] == 'o') call.slot_to_fill = take_slot();
  if (failure || (reads_through_hook(function) && read_frame(&call))) return;
  if (!bindings[number].address) {
    /* A read that the hook does not serve, on a GL with no glReadPixels of its own. */
    response.size = response_before;
    put_word(ABSENT);
    return;
  }
  returned = invoke(function->signature, bindings[number].address, call.values);
  if (call.slot_to_fill) slots[call.slot_to_fill] = function->letters[0] == 'o' ? returned.integer : call.name;
  put_outputs(&call, function->letters, returned);
}

static void make_calls(void) {
  uint32_t count = take_word();
  if (!has_context) fail("calls arrived before a context was opened");
  while (count-- > 0 && !failure) make_call();
  expect_end();
  send_frame(FRAME_REPLY);
}

const char *texproof_serve(void) {
  const char *outcome;
  uint32_t type;
  failure = NULL;
  while (!failure && (type = receive_frame()) != 0) {
    response.size = HEADER_SIZE;
    if (type == FRAME_OPEN) open_context();
    else make_calls();
  }
  outcome = failure;
  if (outcome) send_text(FRAME_FAILURE, outcome);
  out_of_step = outcome != NULL;
  close_context();
  free(request.bytes);
  free(response.bytes);
  request.bytes = response.bytes = NULL;
  return outcome;
}

/* ---- The host as a program ------------------------------------------------------------------ */

#ifndef TEXPROOF_CUSTOM_LINK

#include <stdio.h>

#define POLL_MILLISECONDS 10
#define GRACE_MILLISECONDS 1000
#define REDIAL_MILLISECONDS 100

static int serve_and_report(void) {
  const char *error = texproof_serve();
  if (error) fprintf(stderr, "texproof host: %s\n", error);
  return error != NULL;
}

static void report_death(const char *message) {
  fprintf(stderr, "texproof host: %s\n", message);
  send_text(FRAME_FAILURE, message);
}

#ifdef _WIN32
#include "texproof_host_windows.h"
#else

/* ---- POSIX ---------------------------------------------------------------------------------- */

#include <arpa/inet.h>
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

typedef int Socket;
#define NO_SOCKET (-1)
#define close_socket close
#define pause_for(milliseconds) poll(NULL, 0, milliseconds)
#define accept_may_work_again() (errno == EINTR || errno == ECONNABORTED)
#define LISTENER_OPTION SO_REUSEADDR
#define input_is_terminal() isatty(STDIN_FILENO)

static int link_in, link_out;
static volatile sig_atomic_t serving_child;

long texproof_link_read(void *bytes, long size) {
  long count;
  do count = (long)read(link_in, bytes, (size_t)size);
  while (count < 0 && errno == EINTR);
  return count;
}

long texproof_link_write(const void *bytes, long size) {
  long count;
  do count = (long)write(link_out, bytes, (size_t)size);
  while (count < 0 && errno == EINTR);
  return count;
}

static void die(const char *action) {
  fprintf(stderr, "texproof host: cannot %s: %s\n", action, strerror(errno));
  exit(2);
}

/* Moves the link out of the driver's reach. What the driver prints then goes, at once, to standard error. */
static int serve_pipes(void) {
  int nothing = open("/dev/null", O_RDONLY);
  link_in = dup(STDIN_FILENO);
  link_out = dup(STDOUT_FILENO);
  if (link_in < 0 || link_out < 0 || dup2(STDERR_FILENO, STDOUT_FILENO) < 0) die("take over standard output");
  if (nothing >= 0) dup2(nothing, STDIN_FILENO);
  fflush(stdout);
  setvbuf(stdout, NULL, _IONBF, 0);
  return serve_and_report();
}

static int runner_has_left(int connection) {
  char byte;
  struct pollfd watched = {0};
  long count;
  watched.fd = connection;
  watched.events = POLLIN;
  if (poll(&watched, 1, 0) <= 0) return 0;
  /* The child may take the pending bytes first, and this must not then wait for more. */
#ifdef MSG_DONTWAIT
  count = (long)recv(connection, &byte, 1, MSG_PEEK | MSG_DONTWAIT);
#else
  count = (long)recv(connection, &byte, 1, MSG_PEEK);
#endif
  return count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR);
}

/* The runner hangs up on a call that takes too long, so a child that outlives its connection is stuck. */
static void supervise(pid_t child, int connection) {
  char message[80];
  int status = 0, orphaned_for = 0;
  serving_child = child;
  while (waitpid(child, &status, WNOHANG) == 0) {
    poll(NULL, 0, POLL_MILLISECONDS);
    if (runner_has_left(connection)) orphaned_for += POLL_MILLISECONDS;
    if (orphaned_for >= GRACE_MILLISECONDS) kill(child, SIGKILL);
  }
  serving_child = 0;
  if (orphaned_for >= GRACE_MILLISECONDS) strcpy(message, "the driver hung and was killed");
  else if (WIFSIGNALED(status)) snprintf(message, sizeof message, "the driver died of signal %d", WTERMSIG(status));
  else if (WEXITSTATUS(status)) snprintf(message, sizeof message, "the driver called exit(%d)", WEXITSTATUS(status));
  else return;
  report_death(message);
}

static void stop_with_child(int signal_number) {
  if (serving_child) kill(serving_child, SIGKILL);
  signal(signal_number, SIG_DFL);
  raise(signal_number);
}

static void serve_in_child(Socket connection, Socket listener) {
  pid_t child;
  signal(SIGTERM, stop_with_child);
  if ((child = fork()) < 0) die("fork");
  if (child == 0) {
    if (listener != NO_SOCKET) close(listener);
    serve_and_report();
    exit(0);
  }
  supervise(child, connection);
}

static void use_socket(Socket connection) { link_in = link_out = connection; }

static void prepare_process(void) { signal(SIGPIPE, SIG_IGN); }

#endif

/* ---- TCP, and the command line -------------------------------------------------------------- */

static int forks = 1;

static void switch_on(Socket socket, int level, int option) {
  const int on = 1;
  setsockopt(socket, level, option, (const char *)&on, sizeof on);
}

/* A process for each connection, so that a crash costs one case and every runner gets a clean driver. */
static void serve_connection(Socket connection, Socket listener) {
  switch_on(connection, IPPROTO_TCP, TCP_NODELAY);
  switch_on(connection, SOL_SOCKET, SO_KEEPALIVE);
  use_socket(connection);
  if (forks) serve_in_child(connection, listener);
  else serve_and_report();
  close_socket(connection);
}

static int listen_on(struct sockaddr_in *address) {
  socklen_t size = sizeof *address;
  Socket listener = socket(AF_INET, SOCK_STREAM, 0);
  if (listener == NO_SOCKET) die("make a socket");
  switch_on(listener, SOL_SOCKET, LISTENER_OPTION);
  if (bind(listener, (struct sockaddr *)address, size) < 0 || listen(listener, 16) < 0) die("listen");
  getsockname(listener, (struct sockaddr *)address, &size);
  fprintf(stderr, "texproof host: listening on %s:%d\n", inet_ntoa(address->sin_addr), ntohs(address->sin_port));
  for (;;) {
    Socket connection = accept(listener, NULL, NULL);
    if (connection != NO_SOCKET) serve_connection(connection, listener);
    else if (!accept_may_work_again()) die("accept a connection");
  }
  return 0;
}

/* TCP lets a socket that keeps dialling an idle local port end up connected to itself. */
static int is_self_connected(Socket connection, const struct sockaddr_in *peer) {
  struct sockaddr_in own;
  socklen_t size = sizeof own;
  return getsockname(connection, (struct sockaddr *)&own, &size) == 0 && own.sin_port == peer->sin_port &&
         own.sin_addr.s_addr == peer->sin_addr.s_addr;
}

static int dial(const struct sockaddr_in *address) {
  fprintf(stderr, "texproof host: dialling %s:%d\n", inet_ntoa(address->sin_addr), ntohs(address->sin_port));
  for (;;) {
    Socket connection = socket(AF_INET, SOCK_STREAM, 0);
    if (connection == NO_SOCKET) die("make a socket");
    if (connect(connection, (const struct sockaddr *)address, sizeof *address) == 0 &&
        !is_self_connected(connection, address))
      serve_connection(connection, NO_SOCKET);
    else close_socket(connection);
    pause_for(REDIAL_MILLISECONDS);
  }
  return 0;
}

/* Numeric addresses only: a resolver does not work in a statically linked program. */
static int parse_address(char *text, struct sockaddr_in *address) {
  char *colon = strrchr(text, ':'), *digits = colon ? colon + 1 : text, *end;
  long port = strtol(digits, &end, 10);
  if (end == digits || *end || port < 0 || port > 65535) return 0;
  if (colon) *colon = 0;
  memset(address, 0, sizeof *address);
  address->sin_family = AF_INET;
  address->sin_port = htons((uint16_t)port);
  return inet_pton(AF_INET, colon ? text : "127.0.0.1", &address->sin_addr) == 1;
}

int main(int argc, char **argv) {
  struct sockaddr_in address;
  prepare_process();
  if (argc == 1 && !input_is_terminal()) return serve_pipes();
  if (argc == 4 && strcmp(argv[3], "--no-fork") == 0) forks = 0;
  if (argc == (forks ? 3 : 4) && parse_address(argv[2], &address)) {
    fflush(stdout);
    setvbuf(stdout, NULL, _IONBF, 0);
    if (strcmp(argv[1], "--listen") == 0) return listen_on(&address);
    if (strcmp(argv[1], "--connect") == 0) return dial(&address);
  }
  fprintf(stderr,
          "Usage: texproof run --target exec --exec %s\n"
          "       %s --listen [IPV4:]PORT [--no-fork]    for texproof run --target tcp --connect HOST:PORT\n"
          "       %s --connect [IPV4:]PORT [--no-fork]   for texproof run --target tcp --listen [HOST:]PORT\n"
          "The address is 127.0.0.1 unless given.\n",
          argv[0], argv[0], argv[0]);
  return 2;
}

#endif
