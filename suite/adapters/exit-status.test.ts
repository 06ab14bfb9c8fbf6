import { expect, it } from "vitest";
import { exitStatus, withExceptionNamed } from "./exit-status.js";

it.each([
  [null, "SIGSEGV", "killed by SIGSEGV"],
  [7, null, "exited with code 7"],
  [0xc00000fd, null, "killed by STATUS_STACK_OVERFLOW (0xC00000FD)"],
  [0xc0000005 | 0, null, "killed by STATUS_ACCESS_VIOLATION (0xC0000005)"],
  [0xc0001234, null, "killed by an exception (0xC0001234)"],
  [0xffffffff, null, "exited with code -1"],
])("words the code %s and the signal %s as: %s", (code, signal, words) => {
  expect(exitStatus(code, signal)).toBe(words);
});

it("names the exception in a host's report, and leaves other reports alone", () => {
  expect(withExceptionNamed("died of exception 0xC0000374")).toBe("died of STATUS_HEAP_CORRUPTION (0xC0000374)");
  expect(withExceptionNamed("died of signal 11")).toBe("died of signal 11");
});
