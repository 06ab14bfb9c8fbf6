import type { Status } from "./results.js";

/**
 * What a bug does to programs, worst first: legal calls end the process; wrong results in state that ordinary programs
 * use; the same in state that few use; an illegal call is let through; only the letter of the specification is broken.
 */
export const IMPACTS = ["crash", "common", "rare", "lenient", "pedantic"] as const;
export type Impact = (typeof IMPACTS)[number];

/** One stage of sampling as a function: what the specification gives for each x, and what the driver did. */
export interface Curve {
  readonly kind: "curve";
  readonly caption: string;
  readonly xLabel: string;
  readonly yLabel: string;
  /** True where y is an index, which holds its value from one x to the next. */
  readonly stepped: boolean;
  /** In order of x. Null where there is no such value, as when a colour is no texel's. */
  readonly points: readonly { readonly x: number; readonly expected: number | null; readonly actual: number | null }[];
}

export interface TruthTable {
  readonly kind: "table";
  readonly caption: string;
  readonly heading: string;
  readonly rows: readonly {
    readonly given: string;
    readonly expected: string;
    readonly actual: string;
    readonly wrong: boolean;
  }[];
}

export type Plot = Curve | TruthTable;

/** A scene that a person can read, as it should look and as it does. */
export interface Picture {
  readonly caption: string;
  /** Who drew the wrong one. */
  readonly source: "driver" | "model";
  /** PNG files in base64. */
  readonly right: string;
  readonly wrong: string;
}

/** The fewest calls that still show a bug. */
export interface Example {
  /** The text of a case file with these steps. */
  readonly caseFile: string;
  /** The steps as GL calls, one a line. */
  readonly calls: readonly string[];
  /** What was expected of them, and what came back. */
  readonly message: string;
}

/** Cases that warn or fail for one cause. A case that two bugs break is in two findings. */
export interface Finding {
  /** The effect, and the condition that it needs. */
  readonly title: string;
  /** The worst status among its cases. */
  readonly status: Status;
  /** Absent in results of 0.1.0. */
  readonly impact?: Impact;
  /** The same for one cause in every run and shard. Absent when the cause is not known. */
  readonly cause?: string;
  readonly rule?: string;
  /** Only in results of 0.1.0: the catalogue fault that fitted. */
  readonly fault?: string;
  /** How the cause was established, or why it is not known. */
  readonly diagnosis?: string;
  readonly example?: Example;
  /** What was varied and made no difference, a phrase each. */
  readonly ruledOut?: readonly string[];
  readonly plot?: Plot;
  readonly picture?: Picture;
  readonly cases: readonly string[];
}
