import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { SAMPLE_RECORD } from "../test-support/sample-findings.js";
import { caseCommands, commandLine, rerunCommand } from "./command-line.js";

test("the commands for a case quote only what needs it", () => {
  const run = { api: "es-3.0", targetFlags: ["--library", "my build/libGL.so"] };
  expect(caseCommands(run, { id: "wrap.2d.repeat" })).toEqual({
    rerun: "npx texproof run --library 'my build/libGL.so' --filter wrap.2d.repeat",
    explain: "npx texproof explain wrap.2d.repeat --api es-3.0",
    repro: "npx texproof repro wrap.2d.repeat --library 'my build/libGL.so'",
  });
});

test.skipIf(process.platform === "win32")("a shell reads one printable line back as the same arguments", () => {
  const words = ["", "a b", "it's", "$HOME", "`echo x`", "*", "~", "a\\n", "two\n1 'lines\\", "\u202eabc", "é;#"];
  const line = commandLine(["printf", "%s\\0", ...words]);
  expect(line).toMatch(/^[ -~é]+$/);
  expect(execFileSync("bash", ["-c", line], { encoding: "utf8" }).split("\0").slice(0, -1)).toEqual(words);
});

const RUN = { api: "es-3.0", target: "egl", targetFlags: [], storedAt: "out", record: SAMPLE_RECORD };

test("a case that needs earlier ones is run after them, or after all if they are too many to name", () => {
  const run = { ...RUN, record: { ...SAMPLE_RECORD, selectionFlags: ["--level", "quick"] } };
  expect(caseCommands(run, { id: "b", history: { cases: ["a"], needs: "these" } })).toEqual({
    rerun: "npx texproof run --filter a --filter b --jobs 1 --out out/again",
    explain: "npx texproof explain b --results out",
  });
  expect(caseCommands(run, { id: "b", history: { cases: ["a"], count: 130, needs: "many" } }).rerun).toBe(
    "npx texproof run --level quick --jobs 1 --out out/again",
  );
});

test("a case that damages the heap is run under heap checks, after the user's own preloads", () => {
  const run = { ...RUN, record: { ...SAMPLE_RECORD, env: ["LD_PRELOAD=mine.so"] } };
  expect(caseCommands(run, { id: "a", termination: { cause: "killed by SIGABRT", corruptsHeap: true } }).repro).toBe(
    "LD_PRELOAD=mine.so:libc_malloc_debug.so.0 MALLOC_CHECK_=3 npx texproof repro a",
  );
});

test("the repro of a module is a case file, since a page would test a browser", () => {
  expect(caseCommands({ ...RUN, target: "module" }, { id: "a" }).repro).toMatch(/ --format json$/);
});

test.each([
  ["cmd", String.raw`set GL_MODE=a^&b&& npx texproof run --library "C:\my gl\\" "100"^%"x" "a,b" --out out`],
  ["powershell", String.raw`$env:GL_MODE = 'a&b'; npx texproof run --library 'C:\my gl\' '100%x' 'a,b' --out out`],
])("a run on Windows gets commands for %s", (shell, line) => {
  const record = { ...SAMPLE_RECORD, shell, env: ["GL_MODE=a&b"] };
  expect(rerunCommand({ ...RUN, record, targetFlags: ["--library", "C:\\my gl\\", "100%x", "a,b"] }, [])).toBe(line);
});
