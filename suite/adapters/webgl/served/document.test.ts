import { transformSync } from "esbuild";
import { expect, it } from "vitest";
import { pageDocument } from "./document.js";

it("has a script with no syntax that Safari 15.4 lacks", () => {
  const [, script] = /<script nonce="n">(.*)<\/script>/s.exec(pageDocument("n").html);
  expect(script).toContain("new WebSocket");
  expect(transformSync(script, { target: "safari15.4" }).code).toBe(transformSync(script, { target: "esnext" }).code);
});
