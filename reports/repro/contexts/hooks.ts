// The hooks of host/texproof.h: in a library for `--target library`, and linked in for `exec` and `tcp`.
import type { Api } from "../../../oracle/gl/apis.js";
import { contextRequest } from "../../../suite/adapters/hooks.js";
import type { ContextKind } from "./context.js";

/** Comes before the helpers, which use it. */
export const READ_FRAME =
  "typedef void (*ReadFrame)(int, int, int, int, unsigned char *);\nstatic ReadFrame read_frame;";

function loadedSource(api: Api): string {
  return `static Function look_up(const char *name) {
  Function found = CALL(Function, texproof_look_up, (const char *), name);
  return found ? found : symbol(name);
}

static const char *create_context(void) {
  load_library();
  if (!symbol("texproof_create_context")) return "the library does not export texproof_create_context";
  read_frame = (ReadFrame)symbol("texproof_read_frame");
  return CALL(const char *, texproof_create_context, (int, int, int, int, int), ${contextRequest(api).join(", ")});
}`;
}

function linkedSource(api: Api): string {
  return `/* As texproof_host.c has them, with its macros for a linker without weak symbols. */
#if defined(__GNUC__) && defined(__ELF__) && !defined(TEXPROOF_NO_WEAK)
#define WEAK __attribute__((weak))
#define TEXPROOF_HAS_READ_FRAME 1
#define DECLARE_LINKED(result, name, parameters) WEAK void linked_##name(void) __asm__(#name);
#define FIND_LINKED(result, name, parameters) if (!found && !strcmp(wanted, #name)) found = linked_##name;
GL_FUNCTIONS(DECLARE_LINKED)
#else
#define WEAK
#define FIND_LINKED(result, name, parameters)
#endif
const char *texproof_create_context(int family, int version, int profile, int width, int height);
WEAK Function texproof_look_up(const char *name);
WEAK void texproof_read_frame(int x, int y, int width, int height, unsigned char *rgba);

static Function look_up(const char *wanted) {
  Function (*hook)(const char *) = texproof_look_up, found = hook ? hook(wanted) : NULL;
  GL_FUNCTIONS(FIND_LINKED)
  return found;
}

static const char *create_context(void) {
#ifdef TEXPROOF_HAS_READ_FRAME
  read_frame = texproof_read_frame;
#endif
  return texproof_create_context(${contextRequest(api).join(", ")});
}`;
}

export const LOADED_HOOKS: ContextKind = {
  title: "texproof_create_context",
  usualLibraries: () => [],
  readsFrames: true,
  source: loadedSource,
};

export const LINKED_HOOKS: ContextKind = { title: "texproof_create_context", readsFrames: true, source: linkedSource };
