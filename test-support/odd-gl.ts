import { join } from "node:path";
import { packageFile } from "../suite/package-files.js";
import type { CaseResult, Finding, RunResults } from "../suite/results/results.js";
import { resolveGaps } from "../suite/runner/gaps.js";
import { openSession } from "../suite/runner/open-session.js";
import { judgeSession, type RunOptions } from "../suite/runner/run.js";
import { compileC, SHARED } from "./compile-c.js";
import { SMALL_GL_FOLDER, type StandIn, smallGl, smallGlLibrary, standIn, switches } from "./small-gl.js";

/** The small GL 1.1 behind shims/odder-gl.c, with the shim's oddities and with its own. */
export function odderGl(oddities: readonly string[], own: readonly string[] = []): StandIn {
  const shim = packageFile("test-support", "shims", "odder-gl.c");
  const sources = [shim, join(SMALL_GL_FOLDER, "switches.c")];
  const library = compileC("libodder.so", [...SHARED, "-D_GNU_SOURCE", "-Wno-pedantic", ...sources, "-ldl"]);
  const { env } = smallGl({ oddities: own });
  const SMALL_GL_ODDITIES = [switches([shim], [], oddities).SMALL_GL_ODDITIES, ...own].join(",");
  return standIn({ target: "library", library }, { ...env, SMALL_GL_ODDITIES, SMALL_GL_LIBRARY: smallGlLibrary() });
}

export interface OddRun extends RunResults {
  /** The titles of what the self-check found. */
  readonly habits: readonly Finding["title"][];
  /** The cases that neither pass nor are skipped. */
  readonly faulted: readonly CaseResult[];
  /** How many cases of wrapping and filtering pass. */
  readonly sampled: number;
  result(id: string): CaseResult | undefined;
}

/** Runs the cases under `api`, `wrap` and `filter`, unless the options choose others. */
export async function runOdd({ options: target, env }: StandIn, more: RunOptions = {}): Promise<OddRun> {
  const options = { ...target, env, jobs: 1, diagnose: 0, filter: ["api", "wrap", "filter"], ...more };
  const session = await openSession(options, resolveGaps(options.gaps ?? []));
  const results = await judgeSession(session, options);
  const { cases } = results;
  return {
    ...results,
    habits: (session.findings ?? []).map(({ title }) => title),
    faulted: cases.filter(({ status }) => status !== "pass" && status !== "skip"),
    sampled: cases.filter(({ id, status }) => status === "pass" && /^(wrap|filter)\./.test(id)).length,
    result: (id) => cases.find((each) => each.id === id),
  };
}
