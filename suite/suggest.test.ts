import { expect, it } from "vitest";
import { APIS } from "../oracle/gl/apis.js";
import { didYouMean, nearest } from "./suggest.js";

const apis = APIS.map((api) => api.name);

it.each([
  ["gl-4.5-croe", "gl-4.5-core"],
  ["gl-4.5", "gl-4.5-core"],
  ["ES-3.2", "es-3.2"],
  ["webgl2", "webgl-2"],
  ["vulkan", undefined],
  ["", undefined],
])("takes %j for %j", (word, meant) => {
  expect(nearest(word, apis)).toBe(meant);
});

it("finds the nearest of 20,000 similar ids", () => {
  const ids = Array.from({ length: 20_000 }, (_, index) => `wrap.2d.mirrored_repeat.case_${index}`);
  expect(nearest("wrap.2d.mirored_repeat.case_19876", new Set(ids))).toBe("wrap.2d.mirrored_repeat.case_19876");
});

it("gives a sentence to append, or nothing", () => {
  expect(didYouMean("jbos", ["out", "jobs"])).toBe(' Did you mean "jobs"?');
  expect(didYouMean("zebra", ["out", "jobs"])).toBe("");
});
