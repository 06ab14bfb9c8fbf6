import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeIfPresent, needsAll, needsCompiler, needsFile, needsProgram } from "../../test-support/presence.js";
import { scratchFile } from "../../test-support/scratch-files.js";
import { GL_FUNCTIONS } from "../adapters/gl-functions.js";
import { packageFile } from "../package-files.js";
import { readSymbols } from "./c-symbols.js";
import { matchNames } from "./match-names.js";
import { namesHeader } from "./names-header.js";

const REGISTRY = "/usr/share/khronos-api/gl.xml";

/** Each set of enums counts from 0, so that MY_NEAREST, MY_REPEAT and MY_NO_ERROR are one number. */
const OWN_GL = `
#include <stdio.h>
typedef enum { MY_NEAREST, MY_LINEAR } Filter;
typedef enum { MY_REPEAT, MY_CLAMP_TO_EDGE } Wrap;
typedef enum { MY_NO_ERROR, MY_INVALID_ENUM } Error;
typedef enum { MY_TEXTURE_2D = 7, MY_TEXTURE_MAG_FILTER, MY_TEXTURE_WRAP_S, MY_TEXTURE_MAX_LEVEL, MY_TEXTURE0 } Name;
static inline void myTexParameteri(Name target, Name name, int value) { printf("%d %d %d\\n", target, name, value); }
static inline void myTexParameterfv(Name target, Name name, const float *values) {
  myTexParameteri(target, name, (int)values[0]);
}
#define myGetTexParameteriv(target, name, out) (out[0] = 1)
#define myGetError() MY_INVALID_ENUM
#define myActiveTexture(unit) printf("%d\\n", (int)(unit))
void myFinish(void);
`;

const CALLS = `
int main(void) {
  float linear = 0x2601;
  int out[4];
  texproof_glTexParameteri(0x0DE1, 0x2802, 0x812F);
  texproof_glTexParameterfv(0x0DE1, 0x2800, &linear);
  texproof_glTexParameteri(0x0DE1, 0x2802, 0x2601);
  texproof_glTexParameteri(0x0DE1, 0x2802, 0);
  texproof_glTexParameteri(0x0DE1, 0x2802, 0x8370);
  texproof_glTexParameteri(0x0DE1, 0x813D, 0x2601);
  texproof_glActiveTexture(0x84C2);
  texproof_glGetTexParameteriv(0x0DE1, 0x2800, out);
  texproof_glGetTexParameteriv(0x0DE1, 0x2802, out + 1);
  texproof_glGetTexParameteriv(0x0DE1, 0x813D, out + 2);
  printf("%X %X %X %X\\n", out[0], out[1], out[2], texproof_glGetError());
  printf("%d %d\\n", texproof_look_up("glGetError") != 0, texproof_look_up("glFinish") != 0);
  return 0;
}`;

function compiled(compiler: string, header: string, main: string): string {
  const file = scratchFile(
    compiler === "cc" ? "gl.c" : "gl.cpp",
    header + namesHeader(matchNames(readSymbols(header))) + main,
  );
  const flags = ["-Wall", "-Wextra", "-Werror", `-I${packageFile("host")}`];
  execFileSync(compiler, [...flags, file, "-o", `${file}.out`], { encoding: "utf8" });
  return `${file}.out`;
}

for (const compiler of ["cc", "c++"]) {
  describeIfPresent(`a names header under ${compiler}`, needsAll(needsCompiler, needsProgram(compiler)), () => {
    it("converts enums both ways, keeps illegal ones illegal, and offers no function that is only declared", () => {
      expect(
        execFileSync(compiled(compiler, OWN_GL, CALLS), { encoding: "utf8" })
          .trim()
          .split("\n"),
      ).toEqual([
        "7 9 1",
        "7 8 1",
        `7 9 ${0x7ffe}`,
        `7 9 ${0x7ffe}`,
        `7 9 ${0x8370}`,
        `7 10 ${0x2601}`,
        "13",
        "2601 812F 1 500",
        "1 0",
      ]);
    });
  });
}

describeIfPresent("a names header for Khronos's prototypes", needsAll(needsCompiler, needsFile(REGISTRY)), () => {
  const withoutTags = (xml: string) => xml.replace(/<[^>]*>/g, "");
  const registry = () => readFileSync(REGISTRY, "utf8");
  const prototypes = () =>
    registry()
      .match(/<proto\b.*?<\/command>/gs)
      .map((command) => command.match(/<(proto|param)\b.*?<\/\1>/g).map(withoutTags))
      .map(([head, ...parameters]) => ({ name: /\w+$/.exec(head)[0], head, parameters }))
      .filter(({ name }) => name in GL_FUNCTIONS);
  const header = () =>
    [
      "typedef unsigned GLenum, GLuint, GLbitfield; typedef int GLint, GLsizei, GLfixed; typedef float GLfloat;",
      "typedef unsigned char GLboolean, GLubyte; typedef char GLchar; typedef long GLsizeiptr;",
      ...prototypes().map(({ head, parameters }) => `${head}(${parameters.join(", ") || "void"});\n`),
    ].join("\n");

  it("has every function, compiles, and converts each argument that is an enum", () => {
    const names = matchNames(readSymbols(header()));
    expect([...names.functions.keys()]).toEqual(Object.keys(GL_FUNCTIONS));
    compiled("cc", header(), "int main(void) { return 0; }");
    const text = namesHeader(names);
    for (const { name, parameters } of prototypes()) {
      const call = new RegExp(`[ )]${name}\\((.*)`).exec(text)[1];
      const converted = [...call.matchAll(/own_(?:enum|unit)\(a(\d+)/g)].map(([, place]) => Number(place));
      const enums = parameters.flatMap((each, place) =>
        /^(GLenum|GLbitfield)|internalformat/.test(each) ? place : [],
      );
      expect.soft(converted, name).toEqual(enums);
    }
  });
});
