import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { caseCommands, commandLine } from "./command-line.js";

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
