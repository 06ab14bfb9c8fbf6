import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeIfPresent, needsFile } from "../../test-support/presence.js";
import { type ArgumentKind, GL_FUNCTIONS } from "./gl-functions.js";

const REGISTRY = "/usr/share/khronos-api/gl.xml";

const INT = "(GLenum|GLint|GLuint|GLsizei|GLbitfield|GLfixed)";

/** The C parameters that each kind may stand for. */
const PARAMETERS: Record<ArgumentKind, string> = {
  int: INT,
  bool: "GLboolean",
  float: "GLfloat",
  object: "GLu?int",
  new: "GLsizei, GLuint\\*",
  old: "GLsizei, const GLuint\\*",
  text: "const GLchar\\*",
  source: "GLsizei, const GLchar\\*const\\*, const GLint\\*",
  data: "const \\w+\\*",
  sizedData: "GLsizeiptr, const void\\*",
  offset: "const void\\*",
  outInts: "(GLint|GLfixed)\\*",
  outUints: "GLuint\\*",
  outFloats: "GLfloat\\*",
  outPixels: "void\\*",
  outLog: "GLsizei, GLsizei\\*, GLchar\\*",
};
const RESULTS = { none: "void", int: INT, text: "const GLubyte\\*", object: "GLu?int" };

/** Such as "void(GLenum, const GLint*)", by function name. */
function prototypes() {
  const declaration = /<(?:proto|param)\b[^>]*>(.*?)<name>(\w+)<\/name>/g;
  const typeOf = (xml: string) =>
    xml
      .replace(/<[^>]*>/g, "")
      .replace(/\s*\*\s*/g, "*")
      .trim();
  const commands = readFileSync(REGISTRY, "utf8").match(/<proto\b.*?<\/command>/gs) ?? [];
  return new Map(
    commands.map((command) => {
      const [head, ...parameters] = command.matchAll(declaration);
      return [head[2], `${typeOf(head[1])}(${parameters.map(([, type]) => typeOf(type)).join(", ")})`];
    }),
  );
}

describeIfPresent("the function table", needsFile(REGISTRY), () => {
  it("agrees with the Khronos registry", () => {
    const registry = prototypes();
    for (const [name, { args, returns }] of Object.entries(GL_FUNCTIONS)) {
      const pattern = `^${RESULTS[returns ?? "none"]}\\(${args.map((kind) => PARAMETERS[kind]).join(", ")}\\)$`;
      expect.soft(registry.get(name) ?? "not in the registry", name).toMatch(new RegExp(pattern));
    }
  });
});

it("gives no function more than one result, which is all that a replayer collects", () => {
  for (const [name, { args, returns }] of Object.entries(GL_FUNCTIONS)) {
    const results = args.filter((kind) => kind === "new" || kind.startsWith("out")).length + (returns ? 1 : 0);
    expect(results, name).toBeLessThanOrEqual(1);
  }
});
