import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Step } from "../../oracle/steps.js";
import type { TruthTable } from "../results/finding.js";
import type { Clue } from "./calls/clue.js";
import type { Experiment } from "./experiments.js";
import type { Deviation } from "./model/deviation.js";
import type { Region } from "./model/regions.js";
import type { Setup } from "./sampling/setup.js";
import type { Site } from "./sites.js";
import type { Trait } from "./traits.js";

/** What makes the driver see a change that it had missed. */
export type Cure = "rebind" | "sampler" | "other texture" | "upload" | "earlier";

/** What goes wrong. */
export type Effect =
  /** A stage of sampling works in another way, which a model reproduces. */
  | {
      readonly kind: "deviation";
      deviation: Deviation;
      /** Those that the experiments did not tell from it. One of them may turn out to fit more. */
      rivals?: readonly Deviation[];
      /** Where it shows first. */
      readonly region: Region;
    }
  /** Sampling is wrong in these regions, at a share of the points, in a way that no model reproduces. */
  | { readonly kind: "measured"; readonly regions: readonly Region[]; readonly share: number }
  /** A call, or the state that calls should have left, is wrong. */
  | { readonly kind: "call"; readonly clue: Clue; readonly cure?: Cure }
  | {
      readonly kind: "death";
      readonly status: "crash" | "timeout";
      /** Such as "killed by SIGSEGV". */
      readonly how: string;
      readonly op: string;
      readonly call?: string;
      /** For a draw that only some points make fatal, where they lie. */
      readonly where?: string;
      readonly isLegal: boolean;
    };

/** The result of isolating one failure. Several may make up one bug. */
export interface Cause {
  readonly effect: Effect;
  /** What was shown to matter. */
  readonly needs: readonly Trait[];
  /** The least steps that show it, in the last. */
  readonly example: Experiment;
  readonly site?: Site;
  readonly setup?: Setup;
  readonly rule?: RuleId;
  /** False when it was read from stored observations alone. */
  readonly isTested: boolean;
  /** An earlier cause, of which this one is another sign. */
  parent?: Cause;
  readonly cases: Set<string>;
  /** Of the failures that it explains. */
  readonly seen: Set<Trait>;
  /** Some of the wrong calls among them. */
  readonly rows: TruthTable["rows"][number][];
  /** Steps that end in a wrong draw among them, for a cause that a query showed first. */
  drawnBy?: readonly Step[];
}

export function newCause(
  cause: Omit<Cause, "cases" | "seen" | "rows" | "isTested"> & Partial<Pick<Cause, "isTested">>,
): Cause {
  return { isTested: true, ...cause, cases: new Set(), seen: new Set(), rows: [] };
}

/** The needs that say where it happens, and not which call or value it is. */
export function conditionsIn({ needs }: Cause): Trait[] {
  return needs.filter((need) => !/^(call|value)=/.test(need));
}
