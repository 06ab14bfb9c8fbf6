import { stringLiteral } from "../c-text.js";

/** Loads a library as a run does, so that a repro needs no header and no import library. */
export function loaderSource(libraries: readonly string[]): string {
  return String.raw`/* The first that loads is tested. An argument of the program takes their place. */
static const char *libraries[] = {${libraries.map(stringLiteral).join(", ")}, NULL};
static const char *library_path;
static void *library;

#ifdef _WIN32
#include <windows.h>
static void *open_library(const char *path) {
  wchar_t wide[4096];
  DWORD flags = path[0] && path[1] == ':' ? LOAD_WITH_ALTERED_SEARCH_PATH : 0;
  int is_utf8 = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide, 4096);
  return is_utf8 ? LoadLibraryExW(wide, NULL, flags) : LoadLibraryExA(path, NULL, flags);
}
static Function symbol_in(void *from, const char *name) { return from ? (Function)GetProcAddress(from, name) : NULL; }
#define LOAD_ERROR "it, or a library that it needs, is absent or for another processor"
#else
#include <dlfcn.h>
static void *open_library(const char *path) {
  /* texproof's process has these loaded, so a GL may have got by without linking them. */
  dlopen("libm.so.6", RTLD_LAZY | RTLD_GLOBAL);
  dlopen("libstdc++.so.6", RTLD_LAZY | RTLD_GLOBAL);
  return dlopen(path, RTLD_LAZY);
}
static Function symbol_in(void *from, const char *name) {
  union { void *data; Function code; } address = {from ? dlsym(from, name) : NULL};
  return address.code;
}
#define LOAD_ERROR dlerror()
#endif

static void load_library(void) {
  for (int i = 0; !library && libraries[i]; i++) library = open_library(library_path = libraries[i]);
  if (library) return;
  printf("Cannot load %s: %s.\nGive the library's path as an argument.\n", library_path, LOAD_ERROR);
  exit(2);
}

static Function symbol(const char *name) { return symbol_in(library, name); }

/* A call of what the library exports, which gives 0 if it has no such function. */
#define CALL(result, name, parameters, ...) \
  (symbol(#name) ? ((result(STDCALL *) parameters)symbol(#name))(__VA_ARGS__) : 0)`;
}
