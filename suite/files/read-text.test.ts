import { existsSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratchFile, scratchFolder } from "../../test-support/scratch-files.js";
import { UserError } from "../user-error.js";
import { MEBIBYTE, readText, TEXT_SIZE_LIMIT } from "./read-text.js";

const TEXT = "# §8.14 λ\nwrap.2d,Fail\n";
const utf16 = (text) => Buffer.from(text, "utf16le");
const read = (content) => readText(scratchFile("list.txt", content), "list");

it.each([
  ["a byte-order mark", `\ufeff${TEXT}`],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["CR", TEXT.replaceAll("\n", "\r")],
  ["UTF-16LE with a mark", utf16(`\ufeff${TEXT}`)],
  ["UTF-16BE with a mark", utf16(`\ufeff${TEXT}`).swap16()],
  ["UTF-16LE with no mark", utf16(TEXT)],
  ["UTF-16BE with no mark", utf16(TEXT).swap16()],
  ["a mark in the middle of joined files", TEXT.replace("\n", "\n\ufeff")],
])("reads %s", (_, content) => {
  expect(read(content)).toBe(TEXT);
});

it("names the line of a legacy code page rather than guess it", () => {
  expect(() => read(Buffer.from("a\n# §8\n", "latin1"))).toThrow(/list\.txt:2: .*not valid UTF-8/);
});

it("refuses what is missing, a folder or binary", () => {
  expect(() => readText(join(scratchFolder(), "none"), "list")).toThrow(/the list .*none: no such file/);
  expect(() => readText(scratchFolder(), "list")).toThrow("it is a folder");
  expect(() => read(Buffer.from("PK\x03\x04\0\0rest of a spreadsheet"))).toThrow("binary");
  expect(() => readText(scratchFolder(), "list")).toThrow(UserError);
});

it("refuses a file over the size limit", () => {
  const path = scratchFile("big", "");
  truncateSync(path, TEXT_SIZE_LIMIT + 1);
  expect(() => readText(path, "list")).toThrow("limit of 32 MiB");
});

it.skipIf(!existsSync("/dev/zero"))("stops reading a stream that has no end", () => {
  expect(() => readText("/dev/zero", "list", MEBIBYTE)).toThrow("limit of 1 MiB");
});
