/**
 * How a value in a call maps to C parameters.
 *
 * | Kind       | Value in the call       | C parameters                                                      |
 * | ---------- | ----------------------- | ----------------------------------------------------------------- |
 * | int        | number                  | one 32-bit integer or enum, signed or not                         |
 * | bool       | 0 or 1                  | GLboolean                                                         |
 * | float      | number                  | GLfloat                                                           |
 * | object     | slot                    | the name or uniform location in that slot; slot 0 is name 0       |
 * | new        | slot                    | `1, GLuint *`: the generated name goes into the slot              |
 * | old        | slot                    | `1, const GLuint *`: the slot keeps the name, which is now stale  |
 * | text       | string                  | `const char *`                                                    |
 * | source     | string                  | `1, const char **, NULL`                                          |
 * | data       | typed array or null     | `const void *`, valid until the end of the call list              |
 * | sizedData  | typed array             | `GLsizeiptr, const void *`                                        |
 * | offset     | number                  | a byte offset passed as a pointer                                 |
 * | outInts    | none                    | `GLint *`: room for four or more, filled with `UNTOUCHED_BITS`    |
 * | outUints   | none                    | `GLuint *`, likewise                                              |
 * | outFloats  | none                    | `GLfloat *`, likewise                                             |
 * | outPixels  | byte count              | `void *`, zeroed                                                  |
 * | outLog     | none                    | `GLsizei, NULL, char *`                                           |
 */
export type ArgumentKind =
  | "int"
  | "bool"
  | "float"
  | "object"
  | "new"
  | "old"
  | "text"
  | "source"
  | "data"
  | "sizedData"
  | "offset"
  | "outInts"
  | "outUints"
  | "outFloats"
  | "outPixels"
  | "outLog";

export interface Signature {
  readonly args: readonly ArgumentKind[];
  /** An `object` result is stored in a slot, which the call gives as its last value. */
  readonly returns?: "int" | "text" | "object";
}

/** What an output word holds when GL did not write it. As a float it is 12345678. */
export const UNTOUCHED_BITS = 0x4b3c614e;
export const UNTOUCHED_FLOAT = 12345678;

/** Slots are below this. One that was never filled stands for a name that GL never generated. */
export const SLOT_COUNT = 4096;
export const NEVER_GENERATED_NAME = 0x7fff0001;

const ints = (count: number): ArgumentKind[] => Array(count).fill("int");
const floats = (count: number): ArgumentKind[] => Array(count).fill("float");
const takes = (...args: ArgumentKind[]): Signature => ({ args });

function parameterFunctions(stem: string, holder: ArgumentKind, suffixes: string[]): Record<string, Signature> {
  const table: Record<string, Signature> = {
    [`gl${stem}i`]: takes(holder, "int", "int"),
    [`gl${stem}f`]: takes(holder, "int", "float"),
    [`gl${stem}iv`]: takes(holder, "int", "data"),
    [`gl${stem}fv`]: takes(holder, "int", "data"),
    [`glGet${stem}iv`]: takes(holder, "int", "outInts"),
    [`glGet${stem}fv`]: takes(holder, "int", "outFloats"),
  };
  for (const suffix of suffixes) {
    table[`gl${stem}Iiv${suffix}`] = takes(holder, "int", "data");
    table[`gl${stem}Iuiv${suffix}`] = takes(holder, "int", "data");
    table[`glGet${stem}Iiv${suffix}`] = takes(holder, "int", "outInts");
    table[`glGet${stem}Iuiv${suffix}`] = takes(holder, "int", "outUints");
  }
  return table;
}

/** Every GL function that texproof calls. */
export const GL_FUNCTIONS: Readonly<Record<string, Signature>> = {
  glGetError: { args: [], returns: "int" },
  glGetString: { args: ["int"], returns: "text" },
  glGetStringi: { args: ints(2), returns: "text" },
  glGetIntegerv: takes("int", "outInts"),
  glGetFloatv: takes("int", "outFloats"),
  glEnable: takes("int"),
  glDisable: takes("int"),
  glViewport: takes(...ints(4)),
  glClearColor: takes(...floats(4)),
  glClear: takes("int"),
  glPixelStorei: takes(...ints(2)),
  glReadPixels: takes(...ints(6), "outPixels"),
  glDrawArrays: takes(...ints(3)),

  glGenTextures: takes("new"),
  glCreateTextures: takes("int", "new"),
  glDeleteTextures: takes("old"),
  glBindTexture: takes("int", "object"),
  glActiveTexture: takes("int"),
  glActiveTextureARB: takes("int"),
  glTexImage1D: takes(...ints(7), "data"),
  glTexImage2D: takes(...ints(8), "data"),
  glTexImage3D: takes(...ints(9), "data"),
  glTexImage3DOES: takes(...ints(9), "data"),
  glTexSubImage1D: takes(...ints(6), "data"),
  glTexSubImage2D: takes(...ints(8), "data"),
  glTexSubImage3D: takes(...ints(10), "data"),
  glTexStorage1D: takes(...ints(4)),
  glTexStorage2D: takes(...ints(5)),
  glTexStorage3D: takes(...ints(6)),
  glCopyTexImage2D: takes(...ints(8)),
  glCopyTexSubImage2D: takes(...ints(8)),
  glGenerateMipmap: takes("int"),

  ...parameterFunctions("TexParameter", "int", ["", "OES", "EXT"]),
  ...parameterFunctions("TextureParameter", "object", [""]),
  ...parameterFunctions("SamplerParameter", "object", ["", "OES", "EXT"]),
  glTexParameterx: takes(...ints(3)),
  glTexParameterxv: takes("int", "int", "data"),
  glGetTexParameterxv: takes("int", "int", "outInts"),
  glGenSamplers: takes("new"),
  glDeleteSamplers: takes("old"),
  glBindSampler: takes("int", "object"),

  glBegin: takes("int"),
  glEnd: takes(),
  glVertex2f: takes(...floats(2)),
  glColor4f: takes(...floats(4)),
  glTexCoord2f: takes(...floats(2)),
  glTexCoord4f: takes(...floats(4)),
  glMultiTexCoord4f: takes("int", ...floats(4)),
  glMultiTexCoord4fARB: takes("int", ...floats(4)),
  glTexEnvf: takes("int", "int", "float"),
  glPushAttrib: takes("int"),
  glPopAttrib: takes(),
  glEnableClientState: takes("int"),
  glDisableClientState: takes("int"),
  glClientActiveTexture: takes("int"),
  glVertexPointer: takes(...ints(3), "data"),
  glTexCoordPointer: takes(...ints(3), "data"),

  glCreateShader: { args: ["int"], returns: "object" },
  glShaderSource: takes("object", "source"),
  glCompileShader: takes("object"),
  glGetShaderInfoLog: takes("object", "outLog"),
  glDeleteShader: takes("object"),
  glCreateProgram: { args: [], returns: "object" },
  glAttachShader: takes("object", "object"),
  glBindAttribLocation: takes("object", "int", "text"),
  glLinkProgram: takes("object"),
  glGetProgramiv: takes("object", "int", "outInts"),
  glGetProgramInfoLog: takes("object", "outLog"),
  glUseProgram: takes("object"),
  glDeleteProgram: takes("object"),
  glGetUniformLocation: { args: ["object", "text"], returns: "object" },
  glUniform1i: takes("object", "int"),
  glGenBuffers: takes("new"),
  glBindBuffer: takes("int", "object"),
  glBufferData: takes("int", "sizedData", "int"),
  glGenVertexArrays: takes("new"),
  glBindVertexArray: takes("object"),
  glEnableVertexAttribArray: takes("int"),
  glDisableVertexAttribArray: takes("int"),
  glVertexAttribPointer: takes("int", "int", "int", "bool", "int", "offset"),

  glGenFramebuffers: takes("new"),
  glDeleteFramebuffers: takes("old"),
  glBindFramebuffer: takes("int", "object"),
  glCheckFramebufferStatus: { args: ["int"], returns: "int" },
  glFramebufferTexture2D: takes("int", "int", "int", "object", "int"),
  glGenRenderbuffers: takes("new"),
  glBindRenderbuffer: takes("int", "object"),
  glRenderbufferStorage: takes(...ints(4)),
  glFramebufferRenderbuffer: takes("int", "int", "int", "object"),
  glBlitFramebuffer: takes(...ints(10)),
  glClearBufferuiv: takes("int", "int", "data"),
  glGenFramebuffersEXT: takes("new"),
  glDeleteFramebuffersEXT: takes("old"),
  glBindFramebufferEXT: takes("int", "object"),
  glCheckFramebufferStatusEXT: { args: ["int"], returns: "int" },
  glFramebufferTexture2DEXT: takes("int", "int", "int", "object", "int"),
  glBlitFramebufferEXT: takes(...ints(10)),
  glGenerateMipmapEXT: takes("int"),

  // For a GL that does not draw in the usual way. A host built for release 0.1.0 lacks these.
  glVertex3f: takes(...floats(3)),
  glVertex4f: takes(...floats(4)),
  glVertex2fv: takes("data"),
  glVertex3fv: takes("data"),
  glVertex4fv: takes("data"),
  glTexCoord3f: takes(...floats(3)),
  glTexCoord2fv: takes("data"),
  glTexCoord3fv: takes("data"),
  glTexCoord4fv: takes("data"),
  glMultiTexCoord2f: takes("int", ...floats(2)),
  glMultiTexCoord2fARB: takes("int", ...floats(2)),
  glMultiTexCoord4fv: takes("int", "data"),
  glClientActiveTextureARB: takes("int"),
  glDrawElements: takes(...ints(3), "data"),
  glColor3f: takes(...floats(3)),
  glMatrixMode: takes("int"),
  glLoadIdentity: takes(),
  glTexEnvi: takes(...ints(3)),
  glFinish: takes(),
};

/** Whether a call of this function adds an entry to its reply's `outputs`. */
export function hasOutput({ args, returns }: Signature): boolean {
  return returns === "int" || returns === "text" || args.some((kind) => kind.startsWith("out"));
}
