import type { Precision } from "../../oracle/bounds/precision.js";
import type { Level } from "../cases/family.js";
import type { Gap } from "../config.js";
import type { Impact } from "../results/finding.js";
import type { SessionOptions } from "./open-session.js";

/** Each option is the flag of `texproof run` of the same name. */
export interface RunOptions extends SessionOptions {
  readonly filter?: string | readonly string[];
  readonly level?: Level;
  /** `I/N`, from 1. */
  readonly shard?: string;
  readonly jobs?: number;
  readonly precision?: string | Precision;
  readonly inject?: string;
  /** Paths of a baseline, and of lists of regular expressions. */
  readonly baseline?: string;
  readonly skips?: string;
  readonly flakes?: string;
  readonly bail?: boolean;
  readonly failOn?: Impact;
  readonly gaps?: readonly Gap[];
  /** The most seconds to spend on finding causes. */
  readonly diagnose?: number;
  readonly onProgress?: (done: number, total: number, failures: number) => void;
  /** For the work after the cases. */
  readonly onStage?: (name: string, done: number, total: number) => void;
}
