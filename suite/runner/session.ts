import { setImmediate as nextTurn } from "node:timers/promises";
import type { Api } from "../../oracle/gl/apis.js";
import { type Profile, widestProfile } from "../../oracle/gl/profile.js";
import type { Step } from "../../oracle/steps.js";
import type { Loss } from "../adapters/driver-process.js";
import { type Capabilities, idealCapabilities } from "../lowering/capabilities.js";
import { type Observation, referenceObservations } from "../observation.js";
import { packageVersion } from "../package-files.js";
import type { DriverInfo, Finding } from "../results/results.js";

export type Outcome =
  { readonly observations: readonly Observation[]; readonly seconds: number } | { readonly loss: Loss };

/** The call in which a driver died or hung. */
export interface LastCall {
  /** The GL function. */
  readonly name: string;
  /** The index of its step. Absent for a call that tidies up after the last. */
  readonly step?: number;
  readonly loss: Loss;
}

export interface Job {
  readonly steps: readonly Step[];
  /** It changes what no case can undo, such as a default texture, so that the context is replaced after it. */
  readonly taints?: boolean;
  /** `process` is the same number for jobs that ran in one process. */
  done(outcome: Outcome, process?: number): void;
  /** That process died in this job or one near it. The job will run again. */
  suspected?(process: number): void;
  /** Takes an error of ours in making the calls or reading their reply. Without it, the error ends the workload. */
  failed?(error: unknown): void;
}

/** Jobs are made when their turn comes, so that only a few are in memory at once. */
export interface Workload {
  readonly count: number;
  /** Undefined for an index that needs no driver. */
  job(index: number): Job | undefined;
  /** When true, no further job is started, and those under way may be dropped. */
  stopped?(): boolean;
  /** Each job is sent by itself, and the process is kept however it grows. */
  readonly inOrder?: boolean;
}

/** A new process: as it comes, with the C library checking its heap, or after the calls that opened the session. */
export type Start = "plain" | "heap-checks" | "as-opened";

/** A GL implementation that has been identified and checked, ready to run steps. */
export interface Session {
  readonly target: string;
  /** As asked for. The profile has the version that the context reports. */
  readonly api: Api;
  readonly driver: DriverInfo;
  readonly driverTested: boolean;
  /** It answers only the steps of its own cases, from what was stored. */
  readonly isRecorded?: boolean;
  readonly capabilities: Capabilities;
  readonly notes: readonly string[];
  /** What the self-check found. Their cases are those under `api` that fail for it, if they are run. */
  readonly findings?: readonly Finding[];
  /** Runs steps that end in a crash or timeout again, one call at a time. Undefined if they now survive. */
  lastCall?(steps: readonly Step[]): Promise<LastCall | undefined>;
  /** Resolves to the reason, if the driver made it stop early. */
  execute(workload: Workload, jobs?: number): Promise<string | undefined>;
  /** The process that was identified and checked, and so has a past before its first job. */
  readonly openingProcess?: number;
  readonly hasHeapChecks?: boolean;
  /** Ends the driver's processes, and says how to start them until the next `close`. */
  restart?(start: Start): Promise<void>;
  /** Ends the driver's processes. A later `execute` starts new ones. */
  close(): Promise<void>;
}

/** Runs one list of steps. */
export async function observe(session: Session, steps: readonly Step[], taints = false): Promise<Outcome | undefined> {
  let outcome: Outcome | undefined;
  const done = (result: Outcome): void => {
    outcome = result;
  };
  await session.execute({ count: 1, job: () => ({ steps, taints, done }) });
  return outcome;
}

const JOBS_BETWEEN_TURNS = 50;

/** The oracle standing in for a driver. */
export function referenceSession(api: Api, profile: Profile = widestProfile(api)): Session {
  return {
    target: "reference",
    api,
    driver: { vendor: "texproof", renderer: "built-in reference", version: packageVersion() },
    driverTested: false,
    capabilities: idealCapabilities(profile),
    notes: [],
    async execute(workload: Workload): Promise<undefined> {
      for (let index = 0; index < workload.count && !workload.stopped?.(); index++) {
        const job = workload.job(index);
        const start = performance.now();
        job?.done({
          observations: referenceObservations(profile, job.steps),
          seconds: (performance.now() - start) / 1000,
        });
        // Lets signals through.
        if (index % JOBS_BETWEEN_TURNS === JOBS_BETWEEN_TURNS - 1) await nextTurn();
      }
    },
    close: async () => {},
  };
}
