// How a repro gets to the GL that it was made on.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Invocation } from "../../suite/results/run-record.js";
import { commandLine, inSequence, pathWord } from "../shell-words.js";
import type { ContextKind } from "./contexts/context.js";
import { EGL_CONTEXT } from "./contexts/egl.js";
import { GLX_CONTEXT } from "./contexts/glx.js";
import { LINKED_HOOKS, LOADED_HOOKS } from "./contexts/hooks.js";
import { OSMESA_CONTEXT } from "./contexts/osmesa.js";
import { WGL_CONTEXT } from "./contexts/wgl.js";

export interface Reach extends Pick<Invocation, "shell" | "env"> {
  readonly target: string;
  /** As given to `--library`. */
  readonly library?: string;
  /** As Node names it. */
  readonly platform: string;
}

const KINDS: Readonly<Record<string, ContextKind>> = {
  egl: EGL_CONTEXT,
  glx: GLX_CONTEXT,
  osmesa: OSMESA_CONTEXT,
  wgl: WGL_CONTEXT,
  library: LOADED_HOOKS,
  exec: LINKED_HOOKS,
  tcp: LINKED_HOOKS,
};

/** The built-in reference has no context, so its repros take the system's. */
export function contextKind({ target, platform }: Reach): ContextKind {
  return KINDS[target] ?? (platform === "win32" ? WGL_CONTEXT : EGL_CONTEXT);
}

/** What a C repro loads. Undefined where the GL is linked in. */
export function librariesOf(reach: Reach): readonly string[] | undefined {
  const { library, platform } = reach;
  const usual = contextKind(reach).usualLibraries?.(platform);
  // A name that is no file here is left to the loader's search.
  return usual && library ? [existsSync(library) ? resolve(library) : library] : usual;
}

/** What to type for a C repro. `sentence` is for a GL that must be linked in, in a way that only its user knows. */
export function buildAdvice(reach: Reach, file: string): { command: string } | { sentence: string } {
  const { shell, env, platform } = reach;
  if (!contextKind(reach).usualLibraries) {
    const settings = env.length > 0 ? `, with ${commandLine(env, shell)}` : "";
    return {
      sentence: `Build it as you build the host, with ${file} in place of texproof_host.c. Then run it${settings}.`,
    };
  }
  const onWindows = platform === "win32";
  const build = onWindows ? ["gcc", pathWord(file)] : ["cc", pathWord(file), "-ldl"];
  const program = !onWindows ? "./a.out" : shell === "posix" ? "./a.exe" : ".\\a.exe";
  return { command: inSequence(shell, commandLine(build, shell), commandLine([program], shell, env)) };
}
