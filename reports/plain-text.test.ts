import { expect, it } from "vitest";
import { plainLine, plainText } from "./plain-text.js";

it.each([
  ["λ §8.14 日本 🙂\n\tnext", "λ §8.14 日本 🙂\n\tnext"],
  ["\x1b[2J\r\x9b\0", "\\x1b[2J\\x0d\\x9b\\x00"],
  ["a\u202eb\u2028\ud800\uffff", "a\\u{202e}b\\u{2028}\\u{d800}\\u{ffff}"],
  ["ns::name\r\n  ::error::x", "ns::name\n  \\x3a:error::x"],
  ["a ##[error]b ##vso[task]", "a ##\\x5berror]b ##vso\\x5btask]"],
])("shows %j as %j", (text, shown) => {
  expect(plainText(text)).toBe(shown);
});

it("joins lines, and cuts between characters", () => {
  expect(plainLine(" a\r\n\tb🙂c", 4)).toBe("a b...");
});
