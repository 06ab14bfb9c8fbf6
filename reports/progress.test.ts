import { afterEach, expect, it, vi } from "vitest";
import { createProgress } from "./progress.js";

afterEach(() => vi.unstubAllEnvs());

/** What is written for one update at each of the given times. */
function written(stream, times) {
  vi.stubEnv("TERM", "xterm");
  const writes = [];
  let now = 0;
  const progress = createProgress({ ...stream, write: (text) => writes.push(text) }, () => now);
  times.forEach((time, index) => {
    now = time;
    progress.update(index + 1, times.length, 1);
  });
  progress.finish();
  return writes;
}

it("prints occasional plain lines to a log", () => {
  expect(written({}, [10, 5000, 6000, 10_000])).toEqual(["2/4 cases, 1 failed\n", "4/4 cases, 1 failed\n"]);
});

it("draws a bar that fits the terminal, and clears it", () => {
  expect(written({ isTTY: true, columns: 33 }, [0, 1])).toEqual([
    "\r\x1b[K[#####-----] 1/2 cases, 1 failed",
    "\r\x1b[K",
  ]);
  expect(written({ isTTY: true, columns: 10 }, [0])[0]).toBe("\r\x1b[K1/1 cases");
});

it("names a later stage", () => {
  vi.stubEnv("TERM", "xterm");
  const writes = [];
  createProgress({ isTTY: true, columns: 33, write: (text) => writes.push(text) }).stage("Finding causes", 1, 2);
  expect(writes).toEqual(["\r\x1b[K[#####-----] Finding causes: 1/2"]);
});
