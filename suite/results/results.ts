import type { Finding, Impact } from "./finding.js";
import type { RunRecord } from "./run-record.js";

export type { Finding };

/** The content of `results.json`. Fields are only ever added within a schema version. */
export const SCHEMA_VERSION = 1;

export const STATUSES = ["pass", "warn", "fail", "skip", "crash", "timeout"] as const;
export type Status = (typeof STATUSES)[number];
export type Verdict = "pass" | "warn" | "fail";

export function isFailure(status: Status): boolean {
  return status === "fail" || status === "crash" || status === "timeout";
}

/** The part of a case id before the first dot. */
export function topicOf(id: string): string {
  return id.split(".", 1)[0];
}

export interface DriverInfo {
  readonly vendor: string;
  readonly renderer: string;
  readonly version: string;
}

/** One lookup of a probe. Colours are RGBA in the texture's own units. */
export interface PointDetail {
  /** The coordinate, and the LOD or reference where there is one, in words. */
  readonly at: string;
  readonly expected: readonly number[];
  /** Least and greatest allowed value of each channel; the set inside can have holes. Absent when undefined. */
  readonly low?: readonly number[];
  readonly high?: readonly number[];
  readonly actual: readonly number[];
  readonly verdict: Verdict | "undefined";
}

/** The first probe with the case's verdict, as an image of `width` points a row, top row first. */
export interface ProbeDetail {
  readonly width: number;
  /** The values that show as black and as white. */
  readonly range: readonly [number, number];
  readonly points: readonly PointDetail[];
}

/** An error or query check, in words. */
export interface CheckDetail {
  readonly call: string;
  readonly expected: string;
  readonly actual: string;
  readonly verdict: Verdict;
}

export interface CaseDetail {
  /** The case's steps as GL calls, one a line. */
  readonly calls: readonly string[];
  readonly probe?: ProbeDetail;
  readonly checks?: readonly CheckDetail[];
  /** What the driver last printed before a crash or timeout. */
  readonly driverOutput?: string;
}

/** How a driver's process ended in a crash or timeout. */
export interface Termination {
  /** Such as "killed by SIGSEGV". */
  readonly cause: string;
  /** The GL function that did not return. Looked for in failures that the baseline does not expect. */
  readonly call?: string;
  /** The case damages the heap. Without heap checks it may seem to pass or fail, and the process dies later. */
  readonly corruptsHeap?: boolean;
}

/** The cases that must run before another, in the same process, for it to have its status. */
export interface History {
  /** In the order that they ran. Only the last few, when `count` is greater. */
  readonly cases: readonly string[];
  readonly count?: number;
  /**
   * `these`: none of them can be left out. `many`: others in their place do as well, so that it is their number that
   * matters. `some`: they are enough, and the search for fewer was cut short.
   */
  readonly needs: "these" | "many" | "some";
}

export interface CaseResult {
  readonly id: string;
  readonly status: Status;
  /** Empty for a pass. */
  readonly message: string;
  readonly seconds: number;
  /** Ids of the rules that the case checks. */
  readonly rules: readonly string[];
  /** The rule that a warning or failure cites. */
  readonly rule?: string;
  /** The status of the first try, when a rerun in a new process gave `status` instead. */
  readonly flaky?: Status;
  readonly termination?: Termination;
  /** Why a call that the case is about could not be made: its function is missing, or throws. */
  readonly obstacle?: string;
  /** The function or feature for want of which the case failed or was skipped, such as "glTexParameterfv". */
  readonly lacks?: string;
  /** Present when the case has another status in a process of its own. */
  readonly history?: History;
  /** How a `fail` fails, in a few characters that change when a further bug shows in the case. */
  readonly signature?: string;
  /** An error of texproof's own, with its stack. The status is then `skip`. */
  readonly internalError?: string;
  /** Kept for a bounded number of cases, so that a run's size does not grow with its failures. */
  readonly detail?: CaseDetail;
}

export interface RuleInfo {
  readonly id: string;
  readonly text: string;
  /** For the API that the context reported, such as "GL 4.5 §8.14.2". */
  readonly section: string;
  readonly force: "required" | "recommended";
}

export interface LodSample {
  /** λ of the ideal formula, the allowed band round it, and the λ that the driver's colour implies. */
  readonly ideal: number;
  readonly low: number;
  readonly high: number;
  readonly actual: number;
}

/** For the reader only: no verdict depends on it. A figure is absent where the target cannot show it. */
export interface MeasuredPrecision {
  readonly subtexelBits?: number;
  readonly lodBits?: number;
  readonly lodCurve: readonly LodSample[];
}

/** A case whose result is not the one that the baseline leads us to expect. */
export interface Change {
  readonly id: string;
  readonly kind: "new-failure" | "unexpected-pass" | "now-skipped" | "changed-failure";
  /** Absent when the baseline has no line for the case. */
  readonly expected?: Status;
  readonly actual: Status;
}

export interface GateOutcome {
  /** The baseline's path as given. Without one, every failure is a new failure. */
  readonly baseline?: string;
  readonly changes: readonly Change[];
  /** Baseline ids that name no case. */
  readonly stale: readonly string[];
  /** Cases that changed on a rerun, or that differ and match `--flakes`. They do not fail the gate. */
  readonly flaky: readonly string[];
  /** How the driver as a whole falls short of the one that the baseline was made on, a sentence each. Fails the gate. */
  readonly lost?: readonly string[];
  /** Cases that the texproof which wrote the baseline did not have. They do not fail the gate. */
  readonly newer?: readonly string[];
  /** Differences in cases that texproof has corrected since it wrote the baseline. They do not fail the gate. */
  readonly corrected?: readonly Change[];
  readonly failOn?: Impact;
  /** New failures of less impact than `failOn`. They do not fail the gate. */
  readonly tolerated?: readonly Change[];
}

/** What the shards of one run agree in: the globs of `--filter`, and digests of the rest. */
export interface Inputs {
  readonly filters: readonly string[];
  readonly baseline?: string;
  readonly skips?: string;
  readonly flakes?: string;
  readonly gaps?: string;
}

export interface RunResults {
  readonly schemaVersion: typeof SCHEMA_VERSION;
  readonly texproofVersion: string;
  /** Tells builds of one version apart. */
  readonly texproofBuild?: string;
  readonly api: string;
  /** The API that the context says it is. */
  readonly reportedApi?: string;
  readonly target: string;
  readonly driver: DriverInfo;
  /** False for the built-in reference: no driver was tested. */
  readonly driverTested: boolean;
  /** Why the run stopped before its last case. Absent for a complete run. */
  readonly incomplete?: string;
  /** Errors of texproof's own outside any case, with their stacks. */
  readonly internalErrors?: readonly string[];
  readonly level: string;
  readonly inputs?: Inputs;
  readonly shard?: { readonly index: number; readonly count: number };
  /** The fault put in front of the target by `--inject`. */
  readonly injected?: string;
  /** How probes were drawn, and the precision that they were judged at, in words. */
  readonly lowering: string;
  readonly precision: string;
  /** Flags that select the same target and API again, for the commands that reports print. */
  readonly targetFlags: readonly string[];
  /** Absent in results of 0.1.0. */
  readonly record?: RunRecord;
  /** What the self-check found, and other remarks on the run as a whole. */
  readonly notes: readonly string[];
  readonly seconds: number;
  readonly gate: GateOutcome;
  readonly findings: readonly Finding[];
  readonly rules: readonly RuleInfo[];
  readonly measured?: MeasuredPrecision;
  /** Sorted by id. */
  readonly cases: readonly CaseResult[];
}
