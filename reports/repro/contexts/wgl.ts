import type { Api } from "../../../oracle/gl/apis.js";
import { WINDOW_SIZE } from "../../../suite/adapters/adapter.js";
import { arbAttributes, type ContextKind, isPlain } from "./context.js";

function source(api: Api): string {
  return `static Function look_up(const char *name) {
  if (symbol(name)) return symbol(name);
  Function found = CALL(Function, wglGetProcAddress, (const char *), name);
  /* For a function that they lack, drivers give -1, 1, 2 or 3 as well as NULL. */
  return (UINT_PTR)found + 1 <= 4 ? NULL : found;
}

/* GDI passes these calls to whichever module is named opengl32.dll, which need not be the one under test. */
static Function format_call(const char *name) {
  int is_own = symbol(name) && strcmp(library_path, "opengl32.dll");
  return is_own ? symbol(name) : symbol_in(open_library("gdi32.dll"), name + strlen("wgl"));
}

/* On a hidden window, which owns no pixel of a front buffer. */
static const char *create_context(void) {
  load_library();
  const int version[] = ${arbAttributes(api)};
  const WNDCLASSA kind = {.style = CS_OWNDC, .lpfnWndProc = DefWindowProcA, .lpszClassName = "repro"};
  const PIXELFORMATDESCRIPTOR format = {.nSize = sizeof format, .nVersion = 1, .cColorBits = 32, .cAlphaBits = 8,
                                        .dwFlags = PFD_DOUBLEBUFFER | PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL};
  RegisterClassA(&kind);
  HWND window = CreateWindowA("repro", "repro", WS_POPUP | WS_CLIPSIBLINGS | WS_CLIPCHILDREN, 0, 0, ${WINDOW_SIZE}, ${WINDOW_SIZE},
                              NULL, NULL, NULL, NULL);
  if (!window) return "no window can be made";
  HDC device = GetDC(window);
  int chosen = ((int(STDCALL *)(HDC, const void *))format_call("wglChoosePixelFormat"))(device, &format);
  ((int(STDCALL *)(HDC, int, const void *))format_call("wglSetPixelFormat"))(device, chosen, &format);

  /* WGL's extensions cannot be found without a context. */
  void *context = CALL(void *, wglCreateContext, (HDC), device);
  if (!context || !CALL(int, wglMakeCurrent, (HDC, void *), device, context)) return "WGL refused it";
  Function create = look_up("wglCreateContextAttribsARB");
  context = create ? ((void *(STDCALL *)(HDC, void *, const int *))create)(device, NULL, version) : NULL;
  if (!context) return ${isPlain(api) ? "NULL /* The first will do. */" : '"WGL refused that version"'};
  return CALL(int, wglMakeCurrent, (HDC, void *), device, context) ? NULL : "wglMakeCurrent failed";
}`;
}

export const WGL_CONTEXT: ContextKind = { title: "WGL", usualLibraries: () => ["opengl32.dll"], source };
