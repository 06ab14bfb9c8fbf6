import { type EnumName, GL, hex } from "../../oracle/gl/enums.js";
import { type ArgumentKind, GL_FUNCTIONS } from "../../suite/adapters/gl-functions.js";
import { isEnumPlace } from "./enum-arguments.js";
import { codeOf } from "./helpers.js";
import { indented, wrapped } from "./source-text.js";

const PARAMETER_TYPES: Record<ArgumentKind, string> = {
  int: "GLint",
  bool: "GLubyte",
  float: "GLfloat",
  object: "GLuint",
  new: "GLint, GLuint *",
  old: "GLint, const GLuint *",
  text: "const char *",
  source: "GLint, const char *const *, const GLint *",
  data: "const void *",
  sizedData: "ptrdiff_t, const void *",
  offset: "const void *",
  outInts: "GLint *",
  outUints: "GLuint *",
  outFloats: "GLfloat *",
  outPixels: "void *",
  outLog: "GLint, GLint *, char *",
};

const RESULT_TYPES = { int: "GLenum", text: "const char *", object: "GLuint" } as const;

const DECLARE = "#define DECLARE(result, name, parameters) static result(STDCALL *name) parameters";
const DECLARE_APART = `#ifdef __ELF__ /* To the linker, the plain names stay those of the GL's own functions. */
${DECLARE} __asm__("pointer_" #name);
#else
${DECLARE};
#endif`;

function functionRow(name: string): string {
  const { args, returns } = GL_FUNCTIONS[name];
  const parameters = args.map((kind, place) =>
    isEnumPlace([name, ...args], place) ? "GLenum" : PARAMETER_TYPES[kind],
  );
  return `  F(${returns ? RESULT_TYPES[returns] : "void"}, ${name}, (${parameters.join(", ") || "void"}))`;
}

/**
 * The types, enums and functions that a program uses. No one GL header has those of every API, and of the illegal
 * calls that cases make. `more` has the values of enums that `GL` lacks. `isLinked` says that the GL is in the same program.
 */
export function glDeclarations(program: string, more: ReadonlyMap<string, number>, isLinked: boolean): string {
  const code = codeOf(program);
  const used = (pattern: RegExp): string[] => [...new Set(code.match(pattern))].sort();
  const enums = used(/(?<=\bGL_)(?!FUNCTIONS)\w+/g).map(
    (name) => `GL_${name} = ${hex(more.get(name) ?? GL[name as EnumName])},`,
  );
  return [
    "#ifdef _WIN32\n#define STDCALL __stdcall\n#else\n#define STDCALL\n#endif",
    "typedef void (*Function)(void);",
    "typedef unsigned GLenum, GLuint;",
    "typedef int GLint;",
    "typedef float GLfloat;",
    "typedef unsigned char GLubyte;",
    "enum {",
    ...indented(wrapped(enums)),
    "};",
    ["#define GL_FUNCTIONS(F)", ...used(/\bgl[A-Z]\w+/g).map(functionRow)].join(" \\\n"),
    isLinked ? DECLARE_APART : `${DECLARE};`,
    "GL_FUNCTIONS(DECLARE)",
  ].join("\n");
}
