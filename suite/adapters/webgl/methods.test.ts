import { expect, it } from "vitest";
import { GL_FUNCTIONS, hasOutput } from "../gl-functions.js";
import { methodFor, toWebGlCall } from "./methods.js";

const value = (value) => ({ is: "value", value });

it.each(Object.keys(GL_FUNCTIONS).filter(methodFor))("%s agrees with its signature", (name) => {
  const { args, output } = toWebGlCall([name, ...Array(12).fill(4)]);
  expect(output !== undefined).toBe(hasOutput(GL_FUNCTIONS[name]));
  expect(args.filter((argument) => argument.is === "object" && !argument.kind)).toEqual([]);
});

it("turns slots into objects and results", () => {
  expect(toWebGlCall(["glGenTextures", 3])).toEqual({ method: "createTexture", args: [], into: 3 });
  expect(toWebGlCall(["glGetUniformLocation", 2, "sampler", 7])).toEqual({
    method: "getUniformLocation",
    args: [{ is: "object", slot: 2, kind: "Program" }, value("sampler")],
    into: 7,
  });
});

it("passes booleans as booleans", () => {
  expect(toWebGlCall(["glVertexAttribPointer", 1, 4, 0x1406, 0, 32, 16]).args).toEqual(
    [1, 4, 0x1406, false, 32, 16].map(value),
  );
});

it.each([
  [0x1401, "Uint8Array", 64],
  [0x1405, "Uint32Array", 16],
  [0x1406, "Float32Array", 16],
])("reads pixels of type %i into a %s", (type, view, length) => {
  expect(toWebGlCall(["glReadPixels", 0, 0, 2, 2, 0x1908, type, 64]).args.at(-1)).toEqual({
    is: "pixels",
    view,
    length,
  });
});

it("has nothing for a function that WebGL lacks", () => {
  expect(toWebGlCall(["glTexParameterfv", 0x0de1, 0x1004, new Float32Array(4)])).toBeUndefined();
});
