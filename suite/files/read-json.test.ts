import fc from "fast-check";
import { expect, it } from "vitest";
import { scratchFile } from "../../test-support/scratch-files.js";
import { readJson } from "./read-json.js";
import { NESTING_LIMIT, scanJson } from "./scan-json.js";

const read = (content) => readJson(scratchFile("a.json", content), "config");

it.each([
  ['{\n"a": 1,\n}', /a\.json:2: .*comma before/],
  ['{\n"a": 1\n"b": 2}', /:3: expected "," or "}"/],
  ['{\n// why\n"a": 1}', /:2: .*comments/],
  ['{"a": {"b": 1,\n"\\u0062": 2}}', /:2: the key "b" appears twice/],
  ['{\n"a": "C:\\gl"}', /:2: a backslash/],
  ['{\n"a": "open\n}', /:2: a string is not closed/],
  ['{"a": [1,\n', /:2: .*cut short/],
  ["{}\n{}", /:2: expected the end/],
  ["", /:1: the file is empty/],
])("names the line and cause in %j", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

it("allows one key in several objects", () => {
  expect(read('{"a": {"a": 1}, "b": [{"a": 2}]}')).toEqual({ a: { a: 1 }, b: [{ a: 2 }] });
});

it("reads up to the nesting limit and no further", () => {
  const nested = (depth) => "[".repeat(depth) + "]".repeat(depth);
  expect(JSON.stringify(read(nested(NESTING_LIMIT)))).toBe(nested(NESTING_LIMIT));
  expect(() => read(nested(NESTING_LIMIT + 1))).toThrow("limit of 64 levels");
  expect(() => read("[".repeat(1e6))).toThrow("limit of 64 levels");
});

it("accepts what JSON.parse accepts, on documents with one character changed", () => {
  const problem = (parse) => {
    try {
      parse();
      return "";
    } catch (error) {
      return error.message;
    }
  };
  const edit = fc.constantFrom("", ...'{}[],:"\\ \n0-.eu');
  const property = fc.property(fc.json({ maxDepth: 4 }), fc.nat(), fc.nat(1), edit, (json, place, cut, put) => {
    const at = place % json.length;
    const text = json.slice(0, at) + put + json.slice(at + cut);
    const ours = problem(() => scanJson(text, "a.json"));
    fc.pre(!ours.includes("appears twice"));
    expect(ours === "").toBe(problem(() => JSON.parse(text)) === "");
  });
  fc.assert(property, { numRuns: 1500, seed: 1 });
});
