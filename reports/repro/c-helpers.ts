import { WINDOW_SIZE } from "../../suite/adapters/adapter.js";
import { UNTOUCHED_FLOAT } from "../../suite/adapters/gl-functions.js";
import { ATTRIBUTES } from "../../suite/lowering/glsl.js";
import type { ContextKind } from "./contexts/context.js";
import type { Helper } from "./helpers.js";

/** Reads what the run read, since a small GL may get any other rectangle wrong. */
export function readPixelsHelper({ readsFrames }: ContextKind): Helper {
  const hook = "  if (read_frame && type == GL_UNSIGNED_BYTE) read_frame(0, 0, width, height, pixels);\n  else ";
  return {
    name: "read_pixels",
    source: `static unsigned char pixels[${WINDOW_SIZE} * ${WINDOW_SIZE} * 16];
static void read_pixels(int width, int height, GLenum format, GLenum type) {
${readsFrames ? hook : "  "}glReadPixels(0, 0, width, height, format, type, pixels);
}`,
  };
}

export const C_HELPERS: readonly Helper[] = [
  {
    name: "verdict",
    source: String.raw`static void verdict(int ok, const char *what) {
  printf("%s %s\n", ok ? "ok   " : "WRONG", what);
  failed |= !ok;
}`,
  },
  {
    name: "EXPECT_ERROR",
    source: String.raw`/* GL may hold several errors. Each must be one of those given. A check for none is silent if it holds. */
#define EXPECT_ERROR(what, ...) expect_error(what, #__VA_ARGS__, (const GLint[]){__VA_ARGS__, -1})
static void expect_error(const char *what, const char *expected, const GLint *allowed) {
  static const char *const names[] = {"GL_INVALID_ENUM", "GL_INVALID_VALUE", "GL_INVALID_OPERATION"};
  GLint error = (GLint)glGetError();
  for (int reads = 0; reads < 8 && (reads == 0 || error); reads++, error = (GLint)glGetError()) {
    int ok = 0;
    for (const GLint *each = allowed; *each >= 0; each++) ok |= *each == error;
    if (ok && !error && allowed[1] < 0) return;
    verdict(ok, what);
    printf("      expected %s\n      actual   ", expected);
    if (error >= 0x500 && error <= 0x502) puts(names[error - 0x500]);
    else printf(error ? "0x%04X\n" : "GL_NO_ERROR\n", (unsigned)error);
  }
}`,
  },
  {
    name: "clear_errors",
    source: `static void clear_errors(void) {
  for (int reads = 0; reads < 8 && glGetError(); reads++) {}
}`,
  },
  { name: "got", source: "static double got[4]; /* What was last read. */" },
  { name: "UNWRITTEN", source: `#define UNWRITTEN ${UNTOUCHED_FLOAT}` },
  {
    name: "QUERY",
    source: String.raw`#define QUERY(type, call) do { \
    type out[64] = {UNWRITTEN, UNWRITTEN, UNWRITTEN, UNWRITTEN}; \
    call; \
    for (int i = 0; i < 4; i++) got[i] = out[i]; \
  } while (0)`,
  },
  {
    name: "PIXEL",
    source: String.raw`/* Takes one of the pixels that were read. The last four arguments say where its channels are. */
#define PIXEL(type, divisor, x, y, ...) do { \
    type value[4]; \
    memcpy(value, pixels + (y * ${WINDOW_SIZE} + x) * sizeof value, sizeof value); \
    for (int i = 0; i < 4; i++) got[i] = value[(const int[]){__VA_ARGS__}[i]] / (double)divisor; \
  } while (0)`,
  },
  {
    name: "between",
    source: "static int between(double low, double value, double high) { return low <= value && value <= high; }",
  },
  {
    name: "at_most",
    source: `/* Whether the query wrote no more than this many values. */
static int at_most(int count) { return count == 4 || (got[count] == UNWRITTEN && at_most(count + 1)); }`,
  },
  {
    name: "print_values",
    source: String.raw`enum { NUMBERS, ENUMS };
static void print_values(const char *label, int kind, const double *values) {
  printf("      %-8s%s", label, values[0] == UNWRITTEN ? " nothing" : "");
  for (int i = 0; i < 4; i++) {
    if (values[i] == UNWRITTEN) continue;
    if (kind == ENUMS && values[i] >= 0 && values[i] < 65536) printf(" 0x%04X", (unsigned)values[i]);
    else printf(" %.*g", values[i] > -1e6 && values[i] < 1e6 ? 7 : 10, values[i]);
  }
  printf("\n");
}`,
  },
  {
    name: "expect_answer",
    source: String.raw`static void expect_answer(const char *what, int kind, const char *expected, int ok) {
  verdict(ok, what);
  printf("      expected %s\n", expected);
  print_values("actual", kind, got);
}`,
  },
  { name: "keep", source: "static void keep(double *place) { memcpy(place, got, sizeof got); }" },
  {
    name: "expect_kept",
    source: `static void expect_kept(const char *what, int kind, const double *before) {
  verdict(memcmp(before, got, sizeof got) == 0, what);
  print_values("expected", kind, before);
  print_values("actual", kind, got);
}`,
  },
  {
    name: "RGBA",
    source: `#define RGBA(...) (const double[4]){__VA_ARGS__}
static int inside(const double *low, const double *high) {
  int ok = 1;
  for (int i = 0; i < 4; i++) ok &= (isinf(low[i]) && isinf(high[i])) || between(low[i], got[i], high[i]);
  return ok;
}`,
  },
  {
    name: "expect_color",
    source: `/* Every legal result lies between low and high, with room for coarse precision. */
static void expect_color(const char *what, const double *ideal, const double *low, const double *high) {
  verdict(inside(low, high), what);
  print_values("expected", NUMBERS, ideal);
  print_values("lowest", NUMBERS, low);
  print_values("highest", NUMBERS, high);
  print_values("actual", NUMBERS, got);
}`,
  },
  {
    name: "refuse_color",
    source: `/* Each channel of these colours may occur, but no legal choice of texels and weights gives them together. */
static void refuse_color(const double *low, const double *high) {
  if (inside(low, high)) verdict(0, "no legal choice of texels and weights gives these channels together");
}`,
  },
  {
    name: "build_program",
    source: String.raw`static GLuint build_program(const char *vertex, const char *fragment) {
  const char *sources[] = {vertex, fragment}, *attributes[] = {${ATTRIBUTES.map((name) => `"a_${name}"`).join(", ")}};
  char logs[3][1024] = {"", "", ""};
  GLuint program = glCreateProgram();
  GLint linked = 0;
  for (int i = 0; i < 2; i++) {
    GLuint shader = glCreateShader(i == 0 ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
    glShaderSource(shader, 1, &sources[i], NULL);
    glCompileShader(shader);
    glGetShaderInfoLog(shader, sizeof logs[i], NULL, logs[i]);
    glAttachShader(program, shader);
  }
  for (int i = 0; i < ${ATTRIBUTES.length}; i++) glBindAttribLocation(program, i, attributes[i]);
  glLinkProgram(program);
  glGetProgramInfoLog(program, sizeof logs[2], NULL, logs[2]);
  glGetProgramiv(program, GL_LINK_STATUS, &linked);
  if (!linked) {
    verdict(0, "the program does not link");
    printf("%s%s%s\n", logs[0], logs[1], logs[2]);
  }
  return program;
}`,
  },
];
