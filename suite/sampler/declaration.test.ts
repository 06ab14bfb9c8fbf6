import { expect, it } from "vitest";
import { parseDeclaration } from "./declaration.js";

const LEAST = "version=1 REPEAT NEAREST";

it("takes 2D and RGBA8 where no target or format is named", () => {
  const { targets, formats } = parseDeclaration(LEAST);
  expect(targets).toEqual(["TEXTURE_2D"]);
  expect(formats.toSorted()).toEqual(["RGBA", "RGBA8"]);
});

it.each([
  "version=1 gl_repeat, GL_NEAREST, GL_TEXTURE_3D, color-bits=5,6,5,0",
  "\uFEFFVERSION = 1\r\n\trepeat\r\n nearest 3d COLOR_BITS = 5, 6, 5, 0\r\n",
  "color-bits=5,6,5,0,3D,REPEAT,NEAREST,version=1",
])("reads %j", (text) => {
  const { words, readout } = parseDeclaration(text);
  expect([...words].sort()).toEqual(["NEAREST", "REPEAT", "RGBA8", "TEXTURE_3D"]);
  expect(readout.colorBits).toEqual([5, 6, 5, 0]);
});

it.each([
  ["REPEAT NEAREST", "must say version=1"],
  ["version=2 REPEAT NEAREST", 'asks for version "2"'],
  ["version=1 NEAREST", "names no wrap mode"],
  ["version=1 REPEAT", "neither NEAREST nor LINEAR"],
  [`${LEAST} MIRROR_REPEAT`, /unknown word "MIRROR_REPEAT".*MIRRORED_REPEAT/],
  [`${LEAST} LINEAR_MIPMAP_LINEAR`, "needs the word lod or derivatives"],
  [`${LEAST} lod bias`, "needs derivatives"],
  [`${LEAST} color-bits=5,6`, "one or four whole numbers"],
  [`${LEAST} min-size=8 max-size=4`, "max-size a whole number from 8"],
  [`${LEAST} max-size=64 max-size=128`, "gives max-size twice"],
])("refuses %j", (text, message) => {
  expect(() => parseDeclaration(text)).toThrow(message);
});
