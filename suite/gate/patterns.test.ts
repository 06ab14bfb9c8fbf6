import { expect, it } from "vitest";
import { scratchFile } from "../../test-support/scratch-files.js";
import { packageFile } from "../package-files.js";
import { readPatterns } from "./patterns.js";

const read = (text) => readPatterns(scratchFile("skips.txt", text));

it("opens the stored sample", () => {
  const patterns = readPatterns(packageFile("fixtures", "formats", "patterns.txt"));
  const ids = ["lod.cube.bias", "lod.2d.bias", "wrap.3d.clamp_to_border.linear", "query.wrap", "query.s"];
  expect(ids.map((id) => patterns.some((pattern) => pattern.test(id)))).toEqual([true, false, true, true, false]);
});

it("takes a spreadsheet's quotes and padding, and any letter case", () => {
  expect(read('"# a, b";;\r\n;;\r\n "^A{1,2}$" ;;\r\n(?i)b,,')).toEqual([/^A{1,2}$/i, /b/i]);
});

it.each([
  ["lod\\.[[:digit:]]d", "lod.2d", "lod.cube"],
  ["[[:^alpha:].]{2}", "a.2", "a.b"],
  ["\\Awrap", "wrap.2d", "error.wrap"],
  ["linear\\z", "a.linear", "a.linear.z"],
  ["(?P<t>2d)\\>", "a.2d", "a.2d_array"],
])("reads %s as deqp-runner does", (text, hit, miss) => {
  expect([hit, miss].map((id) => read(text)[0].test(id))).toEqual([true, false]);
});

it.each([
  ["\\pL+", /:1: .*does not read \\pL/],
  ["[a-z&&[^x]]", /:1: .*does not read &&/],
  ["[:digit:]", /:1: .*two pairs of brackets/],
  ["a\n(b", /skips\.txt:2: .*unterminated group/],
  ["*.cube", /:1: .*write "\.\*"/],
  ["wrap.2d,Fail", /:1: .*cannot match/],
])("refuses %j", (text, message) => {
  expect(() => read(text)).toThrow(message);
});
