import { isDeepStrictEqual } from "node:util";
import { type Api, apiNamed } from "../../oracle/gl/apis.js";
import type { DriverTarget, TargetOptions } from "../adapters/adapter.js";
import { AUTO_TARGETS, apisToTry, startBest } from "../adapters/discover.js";
import type { DriverHost, DriverSettings } from "../adapters/driver.js";
import { DriverFailed } from "../adapters/driver-failed.js";
import { samplerSession } from "../sampler/session.js";
import { UserError } from "../user-error.js";
import { Connection } from "./connection.js";
import { type Gaps, NO_GAPS } from "./gaps.js";
import { heapCheckVariables } from "./heap-checks.js";
import { identify } from "./identify.js";
import { requestedApis, type Stated } from "./identify-version.js";
import { runLanes } from "./lanes.js";
import { findLastCall } from "./last-call.js";
import { selfCheck } from "./self-check/index.js";
import { referenceSession, type Session, type Start } from "./session.js";

/** Which GL implementation to reach, and how. */
export interface SessionOptions extends TargetOptions, Stated {
  /** `auto` is the first real driver found, and never the reference. */
  readonly target?: DriverTarget | "auto" | "reference";
  /** Seconds that one case may take. */
  readonly timeout?: number;
  /** With no driver to be found, run the built-in reference. */
  readonly fallback?: "reference";
  /** Added to the environment of the driver's processes. */
  readonly env?: Readonly<Record<string, string>>;
  readonly signal?: AbortSignal;
  /** The page of the `browser` target, which outlives every session. */
  readonly page?: DriverHost;
}

export const DEFAULT_TIMEOUT = 30;
/** For commands that need no driver. It has the most rules. */
export const DEFAULT_API = "gl-4.5-compat";

const TARGET_OPTIONS = ["library", "module", "browser", "browserArg", "exec", "execArg", "connect", "listen"] as const;

export function targetOptionsOf(options: TargetOptions): TargetOptions {
  return Object.fromEntries(
    TARGET_OPTIONS.flatMap((name) => (options[name] === undefined ? [] : [[name, options[name]]])),
  );
}

/** An option that only one kind of target takes names that kind. */
function autoTargets(options: SessionOptions, api: Api | undefined): readonly DriverTarget[] {
  if (options.module) return ["module"];
  if (options.exec) return ["exec"];
  if (options.connect || options.listen) return ["tcp"];
  const isWeb = (target: DriverTarget): boolean => target === "chromium" || target === "firefox";
  if (options.library) return [...AUTO_TARGETS.filter((target) => !isWeb(target)), "library"];
  const wantsWeb = options.browser ? true : api && api.family === "webgl";
  return AUTO_TARGETS.filter((target) => wantsWeb === undefined || isWeb(target) === wantsWeb);
}

async function driverSession(target: DriverTarget, options: SessionOptions, gaps: Gaps): Promise<Session> {
  const settings: DriverSettings = {
    timeoutSeconds: options.timeout ?? DEFAULT_TIMEOUT,
    env: options.env,
    signal: options.signal,
    page: options.page,
  };
  if (target === "sampler")
    return samplerSession(apiNamed(options.api ?? DEFAULT_API), targetOptionsOf(options), settings);
  const adapter = { ...targetOptionsOf(options), target };
  const started = await startBest(adapter, settings, requestedApis(options) ?? apisToTry(target));
  const connections = [new Connection(started.options, settings, started.driver)];
  const heapChecks = heapCheckVariables(target, options.env);
  const close = async (variables: Connection["variables"] = {}): Promise<void> => {
    for (const connection of connections) connection.variables = variables;
    await Promise.all(connections.map((connection) => connection.close()));
  };
  try {
    const identity = await identify(connections[0], started.api, options);
    const { api } = identity;
    const { capabilities, notes, findings } = await selfCheck(connections[0], identity, api, gaps);
    // A context stays set up only for the very object that it was checked with.
    let prepared = capabilities;
    return {
      target,
      api,
      driver: identity.driver,
      driverTested: true,
      capabilities,
      notes: [...started.notes, ...identity.notes, ...notes],
      findings: [...identity.findings, ...findings],
      lastCall: (steps) => findLastCall(connections[0], capabilities, steps),
      execute: (workload, jobs = 1) => {
        // A page has one context at a time.
        while (connections.length < jobs && target !== "browser") connections.push(connections[0].sibling());
        return runLanes(prepared, workload, connections.slice(0, jobs));
      },
      openingProcess: connections[0].process,
      hasHeapChecks: heapChecks !== undefined,
      async restart(start: Start): Promise<void> {
        await close(start === "heap-checks" ? heapChecks : undefined);
        prepared = capabilities;
        if (start !== "as-opened") return;
        const again = await selfCheck(connections[0], await identify(connections[0], started.api, options), api, gaps);
        if (isDeepStrictEqual(again.capabilities, capabilities)) prepared = again.capabilities;
      },
      close: () => close(),
    };
  } catch (error) {
    await close();
    throw error instanceof UserError ? new DriverFailed(error.message) : error;
  }
}

/** Starts a target, finds out what it is, and checks which ways to draw work on it. */
export async function openSession(options: SessionOptions, gaps: Gaps = NO_GAPS): Promise<Session> {
  const { target = "auto" } = options;
  const api = options.api === undefined ? undefined : apiNamed(options.api);
  const reference = (): Session => referenceSession(api ?? apiNamed(DEFAULT_API));
  if (target === "reference") return reference();
  const problems: string[] = [];
  for (const candidate of target === "auto" ? autoTargets(options, api) : [target]) {
    try {
      return await driverSession(candidate, options, gaps);
    } catch (error) {
      // The next target would be another driver than was meant.
      if (!(error instanceof UserError) || error instanceof DriverFailed) throw error;
      problems.push(error.message);
    }
  }
  if (options.fallback)
    return { ...reference(), notes: ["No GL driver was found. `texproof targets` says what to install.", ...problems] };
  throw new UserError(
    problems.length === 1
      ? problems[0]
      : ["No GL driver was found.", ...problems.map((problem) => `- ${problem}`)].join("\n"),
  );
}
