import type { Profile } from "../../oracle/gl/profile.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Step } from "../../oracle/steps.js";
import { NO_ERRORS, type Observation } from "../observation.js";
import { type Trace, traceOf } from "./trace.js";

/** A change round one step. The steps before and after it are the fault's own, and are not observed. */
export interface Edit {
  readonly index: number;
  readonly before?: readonly Step[];
  /** Replaces the step; null drops it. */
  readonly step?: Step | null;
  readonly after?: readonly Step[];
}

/** One bug, imitated by rewriting steps. */
export interface Fault {
  readonly id: string;
  /** The id without its condition. Faults of one effect that edit the same steps of a case edit them alike. */
  readonly effect: string;
  /** Completes "behaves as if ...". */
  readonly text: string;
  /** Its first part is the fault's topic. */
  readonly rule: RuleId;
  /** Why no conforming test could see it, if none could. */
  readonly unseen?: string;
  /** In the order of the steps. */
  edits(trace: Trace): readonly Edit[];
}

export const NO_EDITS: readonly Edit[] = [];

export interface Rewritten {
  readonly steps: readonly Step[];
  /** For each original step, where it or its replacement now stands; -1 if it was dropped. */
  readonly places: readonly number[];
  /** What was observed for the original steps. */
  select(observations: readonly Observation[]): Observation[];
}

const DROPPED: Observation = { errors: NO_ERRORS, words: [null, null, null, null] };

export function applyEdits(original: readonly Step[], edits: readonly Edit[]): Rewritten {
  const byIndex = new Map(edits.map((edit) => [edit.index, edit]));
  const steps: Step[] = [];
  const places = original.map((step, index) => {
    const edit = byIndex.get(index);
    if (!edit) return steps.push(step) - 1;
    steps.push(...(edit.before ?? []));
    const place = edit.step === null ? -1 : steps.push(edit.step ?? step) - 1;
    steps.push(...(edit.after ?? []));
    return place;
  });
  return { steps, places, select: (observations) => places.map((place) => observations[place] ?? DROPPED) };
}

/** The steps as a GL with this fault would carry them out. Undefined when the fault does not touch them. */
export function inject(fault: Fault, profile: Profile, steps: readonly Step[]): Rewritten | undefined {
  const edits = fault.edits(traceOf(profile, steps));
  return edits.length > 0 ? applyEdits(steps, edits) : undefined;
}

/** Equal for faults that rewrite one case alike. */
export function signatureOf(fault: Fault, edits: readonly Edit[]): string {
  return `${fault.effect} ${edits.map(({ index }) => index).join()}`;
}
