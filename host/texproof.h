/*
 * The hooks through which texproof reaches a GL that has no EGL, GLX or OSMesa.
 *
 * Define them in a shared library for `--target library`, or link them with texproof_host.c for
 * `--target exec` and `--target tcp`. Only texproof_create_context is required. All are called on
 * the thread that makes the GL calls. Recipes: docs/adapters/embedded.md.
 */
#ifndef TEXPROOF_H
#define TEXPROOF_H

#ifdef __cplusplus
extern "C" {
#endif

#ifndef TEXPROOF_EXPORT
#if defined(_WIN32)
#define TEXPROOF_EXPORT __declspec(dllexport)
#elif defined(__GNUC__)
#define TEXPROOF_EXPORT __attribute__((visibility("default")))
#else
#define TEXPROOF_EXPORT
#endif
#endif

enum { TEXPROOF_FAMILY_GL = 0, TEXPROOF_FAMILY_ES = 1 };

/* NONE is for ES, and for desktop GL before 3.2. */
enum { TEXPROOF_PROFILE_NONE = 0, TEXPROOF_PROFILE_CORE = 1, TEXPROOF_PROFILE_COMPATIBILITY = 2 };

typedef void (*texproof_function)(void);

/*
 * Makes a context current, in GL's initial state, with a single-sampled window of at least
 * width x height. `version` is major * 10 + minor; a later, compatible version will do.
 *
 * Returns NULL on success. To refuse, return the reason, such as "only GL 1.1 is offered": texproof
 * then tries the next API, or shows the reason if the user named this one.
 */
TEXPROOF_EXPORT const char *texproof_create_context(int family, int version, int profile, int width, int height);

/*
 * Optional. Destroys the context, so that texproof can ask for a clean one. Without it, one context
 * serves for as long as the runner stays connected.
 */
TEXPROOF_EXPORT void texproof_destroy_context(void);

/*
 * Optional. The address of a GL function for the current context. When this returns NULL, the
 * symbol of that name is used; when there is none either, the function is reported as missing.
 */
TEXPROOF_EXPORT texproof_function texproof_look_up(const char *name);

/*
 * Optional. Stands in for glReadPixels(x, y, width, height, GL_RGBA, GL_UNSIGNED_BYTE, rgba) on the
 * window: finish drawing, then write width * height * 4 bytes. As in GL, y counts up from the bottom
 * and the lowest row comes first. Scale narrower channels to 0..255, and give a missing alpha as 255.
 */
TEXPROOF_EXPORT void texproof_read_frame(int x, int y, int width, int height, unsigned char *rgba);

/*
 * For texproof_host.c built with -DTEXPROOF_CUSTOM_LINK, which has no main and no system calls.
 *
 * You define the first two. Each blocks until it has moved at least one byte and at most `size`, and
 * returns how many it moved, or 0 or less when the link is closed.
 */
long texproof_link_read(void *bytes, long size);
long texproof_link_write(const void *bytes, long size);

/* You call this. It serves until the link closes, then returns NULL, or until an error, which it returns. */
const char *texproof_serve(void);

#ifdef __cplusplus
}
#endif

#endif
