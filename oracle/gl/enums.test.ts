import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { describeIfPresent, needsFile } from "../../test-support/presence.js";
import { GL } from "./enums.js";

const REGISTRY = "/usr/share/khronos-api/gl.xml";

describeIfPresent("enums", needsFile(REGISTRY), () => {
  it("have the values of Khronos's registry", () => {
    const registered = new Map();
    for (const [tag] of readFileSync(REGISTRY, "utf8").matchAll(/<enum [^>]*value=[^>]*>/g))
      registered.set(tag.match(/ name="GL_(\w+)"/)?.[1], Number(tag.match(/ value="([^"]+)"/)[1]));
    expect(GL).toEqual(Object.fromEntries(Object.keys(GL).map((name) => [name, registered.get(name)])));
  });
});
