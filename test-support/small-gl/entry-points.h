/* Every entry point: the version from which it is offered, its result, its name after "gl", and its parameters. */
#ifndef ENTRY_POINTS_H
#define ENTRY_POINTS_H

#include "small-gl.h"

#define ENTRY_POINTS(X) \
  X(11, unsigned, GetError, (void)) \
  X(11, const char *, GetString, (unsigned name)) \
  X(11, void, GetIntegerv, (unsigned name, int *out)) \
  X(11, void, GetFloatv, (unsigned name, float *out)) \
  X(11, void, Enable, (unsigned name)) \
  X(11, void, Disable, (unsigned name)) \
  X(15, void, ActiveTexture, (unsigned unit)) \
  X(11, void, TexEnvf, (unsigned target, unsigned name, float value)) \
  X(11, void, TexEnvi, (unsigned target, unsigned name, int value)) \
  X(11, void, PushAttrib, (unsigned mask)) \
  X(11, void, PopAttrib, (void)) \
  X(11, void, TexImage1D, (unsigned target, int level, int internal, int width, int border, unsigned format, unsigned type, const void *pixels)) \
  X(11, void, TexImage2D, (unsigned target, int level, int internal, int width, int height, int border, unsigned format, unsigned type, const void *pixels)) \
  X(15, void, TexImage3D, (unsigned target, int level, int internal, int width, int height, int depth, int border, unsigned format, unsigned type, const void *pixels)) \
  X(11, void, CopyTexImage2D, (unsigned target, int level, unsigned internal, int x, int y, int width, int height, int border)) \
  X(11, void, TexSubImage1D, (unsigned target, int level, int i, int width, unsigned format, unsigned type, const void *pixels)) \
  X(11, void, TexSubImage2D, (unsigned target, int level, int i, int j, int width, int height, unsigned format, unsigned type, const void *pixels)) \
  X(15, void, TexSubImage3D, (unsigned target, int level, int i, int j, int k, int width, int height, int depth, unsigned format, unsigned type, const void *pixels)) \
  X(11, void, CopyTexSubImage2D, (unsigned target, int level, int i, int j, int x, int y, int width, int height)) \
  X(11, void, PixelStorei, (unsigned name, int value)) \
  X(11, void, GenTextures, (int count, unsigned *names)) \
  X(11, void, BindTexture, (unsigned target_name, unsigned name)) \
  X(11, void, DeleteTextures, (int count, const unsigned *names)) \
  X(15, void, GenSamplers, (int count, unsigned *names)) \
  X(15, void, BindSampler, (unsigned unit, unsigned name)) \
  X(15, void, DeleteSamplers, (int count, const unsigned *names)) \
  X(11, void, TexParameteri, (unsigned target, unsigned name, int value)) \
  X(11, void, TexParameterf, (unsigned target, unsigned name, float value)) \
  X(11, void, TexParameteriv, (unsigned target, unsigned name, const int *values)) \
  X(11, void, TexParameterfv, (unsigned target, unsigned name, const float *values)) \
  X(11, void, GetTexParameteriv, (unsigned target, unsigned name, int *out)) \
  X(11, void, GetTexParameterfv, (unsigned target, unsigned name, float *out)) \
  X(15, void, SamplerParameteri, (unsigned sampler, unsigned name, int value)) \
  X(15, void, SamplerParameterf, (unsigned sampler, unsigned name, float value)) \
  X(15, void, SamplerParameteriv, (unsigned sampler, unsigned name, const int *values)) \
  X(15, void, SamplerParameterfv, (unsigned sampler, unsigned name, const float *values)) \
  X(15, void, GetSamplerParameteriv, (unsigned sampler, unsigned name, int *out)) \
  X(15, void, GetSamplerParameterfv, (unsigned sampler, unsigned name, float *out)) \
  X(11, void, Begin, (unsigned primitive)) \
  X(11, void, End, (void)) \
  X(11, void, Vertex4f, (float x, float y, float z, float w)) \
  X(11, void, Color4f, (float r, float g, float b, float a)) \
  X(11, void, Color3f, (float r, float g, float b)) \
  X(15, void, MultiTexCoord4f, (unsigned unit, float s, float t, float r, float q)) \
  X(15, void, MultiTexCoord2f, (unsigned unit, float s, float t)) \
  X(11, void, TexCoord4f, (float s, float t, float r, float q)) \
  X(11, void, TexCoord3f, (float s, float t, float r)) \
  X(11, void, TexCoord2f, (float s, float t)) \
  X(11, void, TexCoord4fv, (const float *v)) \
  X(11, void, TexCoord3fv, (const float *v)) \
  X(11, void, TexCoord2fv, (const float *v)) \
  X(11, void, Vertex3f, (float x, float y, float z)) \
  X(11, void, Vertex2f, (float x, float y)) \
  X(11, void, Vertex4fv, (const float *v)) \
  X(11, void, Vertex3fv, (const float *v)) \
  X(11, void, Vertex2fv, (const float *v)) \
  X(15, void, ClientActiveTexture, (unsigned unit)) \
  X(11, void, EnableClientState, (unsigned name)) \
  X(11, void, DisableClientState, (unsigned name)) \
  X(11, void, VertexPointer, (int size, unsigned type, int stride, const void *values)) \
  X(11, void, TexCoordPointer, (int size, unsigned type, int stride, const void *values)) \
  X(11, void, DrawArrays, (unsigned primitive, int first, int count)) \
  X(11, void, Viewport, (int x, int y, int width, int height)) \
  X(11, void, ClearColor, (float r, float g, float b, float a)) \
  X(11, void, Clear, (unsigned mask)) \
  X(11, void, ReadPixels, (int x, int y, int width, int height, unsigned format, unsigned type, void *pixels))

#define DECLARE(since, result, function, parameters) result sgl##function parameters;
ENTRY_POINTS(DECLARE)

#endif
