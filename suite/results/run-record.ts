import type { Limits } from "../../oracle/gl/limits.js";

export const SHELLS = ["posix", "cmd", "powershell"] as const;
export type Shell = (typeof SHELLS)[number];

/** Where and how texproof was started. */
export interface Invocation {
  /** The working folder, from which relative paths count. */
  readonly folder: string;
  /** The words that start this copy of texproof from there. */
  readonly texproof: readonly string[];
  readonly shell: Shell;
  /** The variables that choose or configure a GL, as `NAME=value`. */
  readonly env: readonly string[];
}

/** What the context reported, and how probes were drawn on it. */
export interface ReportedContext {
  readonly api: string;
  /** Whether it has fixed function, which the name of GL 3.1 does not say. */
  readonly legacy: boolean;
  readonly extensions: readonly string[];
  readonly limits: Partial<Limits>;
  /** What the self-check found, in a form that only the same version of texproof reads. */
  readonly drawing: string;
}

/** With `targetFlags`, all that printed commands and repros need in order to test what the run tested. */
export interface RunRecord extends Invocation {
  /** The flags that chose the cases, but for the shard and case files. */
  readonly selectionFlags: readonly string[];
  readonly caseFiles: readonly { readonly id: string; readonly path: string }[];
  readonly context: ReportedContext;
}
