import { afterEach, expect, it, vi } from "vitest";
import { fromPageText, toPageText } from "./page-text.js";

afterEach(() => vi.unstubAllGlobals());

const roundTrip = (value) => fromPageText(toPageText(value));

it("keeps what JSON would lose", () => {
  const value = {
    numbers: [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, -0, 0, 0.1, 0xffffffff],
    others: [null, "", "NaN", '{"$":"number"}'],
    arrays: [Int8Array.of(-1), Uint16Array.of(), Int32Array.of(-5), Float32Array.of(1, 2.5, 3).subarray(1, 2)],
  };
  expect(roundTrip(value)).toStrictEqual(value);
});

it("gives a Buffer back as plain bytes", () => {
  expect(roundTrip(Buffer.from([1, 2]))).toStrictEqual(Uint8Array.of(1, 2));
});

it("writes and reads the same text in a browser without native base64", () => {
  const bytes = Uint8Array.from({ length: 20_000 }, (_, index) => index * 7);
  const text = toPageText(bytes);
  vi.stubGlobal("Buffer", undefined);
  const [written, read] = [toPageText(bytes), fromPageText(text)];
  vi.unstubAllGlobals();
  expect(written).toBe(text);
  expect(read).toStrictEqual(bytes);
});
