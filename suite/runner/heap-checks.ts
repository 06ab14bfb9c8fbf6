// glibc can check each block as it is freed, which stops a driver in the case that overran it.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CaseResult } from "../results/results.js";

const LOCAL_TARGETS = ["egl", "glx", "osmesa", "library", "exec"];
/** What glibc prints as it aborts. */
const HEAP_COMPLAINT = /\b(free|malloc\w*|realloc|munmap_chunk)\(\): |corrupted (size|double-linked)|double free/;

/** The variables that switch the checks on, where this system has them and the driver runs on it. */
export function heapCheckVariables(
  target: string,
  given: Readonly<Record<string, string>> = {},
): Record<string, string> | undefined {
  if (process.platform !== "linux" || !LOCAL_TARGETS.includes(target) || !existsSync("/proc/self/maps"))
    return undefined;
  const libc = /\/\S*\/libc(\.so\.6|-2[\d.]+\.so)$/m.exec(readFileSync("/proc/self/maps", "utf8"))?.[0];
  if (!libc) return undefined;
  // Before glibc 2.34 the checks were in libc itself. The user's preloads stay first, as a sanitizer's must.
  const library = join(dirname(libc), "libc_malloc_debug.so.0");
  const preloads = [given.LD_PRELOAD ?? process.env.LD_PRELOAD, existsSync(library) && library];
  return { MALLOC_CHECK_: "3", LD_PRELOAD: preloads.filter(Boolean).join(":") };
}

export function diedOfHeapDamage({ status, message }: CaseResult): boolean {
  return status === "crash" && HEAP_COMPLAINT.test(message);
}
