import { expect, it } from "vitest";
import { readSymbols } from "./c-symbols.js";
import { matchNames } from "./match-names.js";

const match = (source: string, prefixes = {}) => matchNames(readSymbols(source), prefixes);
const spellings = (source: string, prefixes = {}) =>
  Object.fromEntries([...match(source, prefixes).functions].map(([glName, { name }]) => [glName, name]));

it("finds prototypes, inline functions, macros and pointers, and not what only looks like them", () => {
  const { functions } = match(`
    extern "C" {
    API void APIENTRY glBegin (GLenum mode);
    static inline void glEnd(void) { finish("}"); glFinish(); }
    void vertex(float x, float y, float z);
    #define glVertex2f(x, y) \\
      vertex(x, y, 0)
    extern ClearFunction glClear;
    #define GL_VIEWPORT 0x0BA2
    /* void glEnable(int); */ // void glDisable(int);
    struct table { void (*glColor3f)(float, float, float); };
    #define glLoadIdentity() 0
    #undef glLoadIdentity
    }`);
  expect(Object.fromEntries(functions)).toEqual({
    glBegin: { name: "glBegin", isMacro: false, externals: ["glBegin"] },
    glEnd: { name: "glEnd", isMacro: false, externals: [] },
    glVertex2f: { name: "glVertex2f", isMacro: true, externals: ["vertex"] },
    glClear: { name: "glClear", isMacro: false, externals: [], pointer: "glClear" },
  });
});

it("takes the prefix that fits most, in any spelling, and GL's own name before it", () => {
  const source = `void my_begin(int); void my_end(void); void my_tex_coord_2f(float, float); void my_clear(void);
    void frame_end(void); void frame_enable(int);
    #define glClear(mask) my_clear()`;
  expect(spellings(source)).toEqual({
    glBegin: "my_begin",
    glEnd: "my_end",
    glTexCoord2f: "my_tex_coord_2f",
    glClear: "glClear",
  });
  expect(spellings(source, { prefix: "frame" })).toMatchObject({ glEnd: "frame_end", glEnable: "frame_enable" });
});

it("says why it leaves out a function that could not be compiled", () => {
  const { leftOut } = match(`void myBindTexture(int name); void myEnd(void);\n#define myBegin(mode) start(mode)`);
  expect(Object.fromEntries(leftOut)).toEqual({
    glBindTexture: "myBindTexture does not take GL's 2 arguments",
    glBegin: "myBegin calls start, which is not declared",
  });
});

it("finds enums that are constants or macros, under a prefix or an extension's name", () => {
  const { enums } = match(`enum { MY_NEAREST, MY_LINEAR, MY_CLAMP_TO_EDGE_EXT, MY_COMPARE_R_TO_TEXTURE, OTHER_CLAMP };
    #define GL_REPEAT MY_TILE`);
  expect(Object.fromEntries(enums)).toEqual({
    NEAREST: "MY_NEAREST",
    LINEAR: "MY_LINEAR",
    CLAMP_TO_EDGE: "MY_CLAMP_TO_EDGE_EXT",
    COMPARE_REF_TO_TEXTURE: "MY_COMPARE_R_TO_TEXTURE",
    REPEAT: "GL_REPEAT",
  });
});
