import { describe, expect, it } from "vitest";
import { pngInForm } from "../../test-support/png-forms.js";
import { scratchFile } from "../../test-support/scratch-files.js";
import { encodePng } from "./encode-png.js";
import { readPng } from "./read-png.js";

const SIZE = { width: 2, height: 2 };
const read = (bytes, size = SIZE) => readPng(scratchFile("image.png", bytes), size);
const filled = (form, pixel) => pngInForm({ ...SIZE, ...form }, Array(4).fill(pixel));
const GOOD = filled({ colorType: 6, depth: 8 }, [1, 2, 3, 4]);

describe("readPng", () => {
  // biome-ignore format: a table
  const FORMS = [
    ["RGBA", { colorType: 6, depth: 8 }, [51, 102, 153, 0], [0.2, 0.4, 0.6, 0], [8, 8, 8, 8]],
    ["RGB", { colorType: 2, depth: 8 }, [51, 102, 153], [0.2, 0.4, 0.6, 1], [8, 8, 8, 0]],
    ["16 bits", { colorType: 6, depth: 16 }, [1, 0, 65535, 13107], [1 / 65535, 0, 1, 0.2], [16, 16, 16, 16]],
    ["8 bits widened to 16", { colorType: 2, depth: 16 }, [13107, 0, 65535], [0.2, 0, 1, 1], [8, 8, 8, 0]],
    ["grey", { colorType: 0, depth: 4 }, [3], [0.2, 0.2, 0.2, 1], [4, 4, 4, 0]],
    ["grey with alpha", { colorType: 4, depth: 8 }, [51, 102], [0.2, 0.2, 0.2, 0.4], [8, 8, 8, 8]],
    ["a palette", { colorType: 3, depth: 1, chunks: { PLTE: [0, 0, 0, 51, 102, 153], tRNS: [0, 204] } }, [1], [0.2, 0.4, 0.6, 0.8], [8, 8, 8, 8]],
    ["a transparent colour", { colorType: 2, depth: 8, chunks: { tRNS: [0, 51, 0, 102, 0, 153] } }, [51, 102, 153], [0.2, 0.4, 0.6, 0], [8, 8, 8, 8]],
    ["significant bits", { colorType: 2, depth: 8, chunks: { sBIT: [5, 6, 5] } }, [0, 255, 0], [0, 1, 0, 1], [5, 6, 5, 0]],
    ["a gamma", { colorType: 0, depth: 8, chunks: { gAMA: [0, 0, 177, 143] } }, [51], [0.2, 0.2, 0.2, 1], [8, 8, 8, 0]],
  ];
  for (const interlaced of [false, true]) {
    it.each(FORMS)(`reads %s${interlaced ? ", interlaced" : ""}`, (_, form, pixel, color, bits) => {
      const pixels = read(filled({ ...form, interlaced }, pixel));
      expect([...pixels.shares]).toEqual(Array(4).fill(color).flat());
      expect(pixels.bits).toEqual(bits);
    });
  }

  it("reads what encodePng wrote in several blocks, with bytes after its end", () => {
    const rgba = Uint8Array.from({ length: 4 * 200 * 100 }, (_, at) => at % 251);
    const { shares } = read(Buffer.concat([encodePng(200, 100, rgba), Buffer.from("\r\n")]), {
      width: 200,
      height: 100,
    });
    expect(shares.findIndex((share, at) => share !== rgba[at] / 255)).toBe(-1);
    expect(shares.length).toBe(rgba.length);
  });

  const withData = (form, length) => filled({ colorType: 6, depth: 8, data: new Uint8Array(length), ...form }, []);
  it.each([
    ["is empty", ""],
    ["is not a PNG file", "GIF89a and so on"],
    ["it is cut short", GOOD.subarray(0, -14)],
    ["it has two headers", Buffer.concat([GOOD.subarray(0, 33), GOOD.subarray(8)])],
    ["is a damaged PNG", GOOD.with(44, GOOD[44] ^ 1)],
    ["it has too few pixels", withData({}, 9)],
    ["it holds more data than its header says", withData({ interlaced: true }, 1e6)],
    ["has the wrong size: it is 3×2 pixels, and its golden is 2×2", withData({ width: 3 }, 26)],
    [
      "is too large, and was not decoded: it is 60000×60000",
      withData({ width: 60000, height: 60000 }, 1).subarray(0, 24),
    ],
  ])("says that a file %s", (cause, bytes) => {
    expect(() => read(bytes)).toThrow(cause);
  });
});
