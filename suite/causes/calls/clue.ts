import type { RuleId } from "../../../oracle/rules/catalogue.js";
import type { Trait } from "../traits.js";

/** The kinds of thing that calls get wrong. Where several fit one failure, the first is named. */
export const CLUE_KINDS = [
  /** A function is missing, or throws. */
  "obstacle",
  /** A legal setter or getter raises an error. */
  "refused",
  /** An illegal one raises none. */
  "accepted",
  /** It raises the wrong one. */
  "code",
  /** Another legal call raises an error. */
  "raised",
  /** A refused call has stored its value. */
  "stored anyway",
  /** The draw is as if one kind of call did something else. */
  "mistaken",
  /** glPopAttrib has left a value that it should have undone. */
  "unrestored",
  /** A value is rounded, clamped or scaled wrongly. */
  "converted",
  /** It is the value of another object. */
  "foreign",
  /** It is the value of another parameter. */
  "crossed",
  /** It was never set, and is not the initial value. */
  "initial",
  /** It is one that the object had before. */
  "lost",
  /** The draw is as if a call had not been made. */
  "dropped",
  /** It is a value from nowhere in the steps. */
  "changed",
  /** A query's answer is no value at all. */
  "answer",
  /** An incomplete texture is sampled. */
  "sampled",
  /** An incomplete texture has the wrong colour. */
  "blank",
  /** A complete texture is taken for incomplete. */
  "incomplete",
  /** A draw is wrong in no such way. */
  "drawn",
] as const;

export type ClueKind = (typeof CLUE_KINDS)[number];

/** One reading of a failure, made from its steps and observations alone. */
export interface Clue {
  readonly kind: ClueKind;
  /** Narrows the kind: an error code, a rule, a conversion. */
  readonly detail: string;
  /** The family of parameters, or whatever else it is about. */
  readonly subject: string;
  /** What sets it apart from the plainest such failure. */
  readonly traits: readonly Trait[];
  /** The functions, names and values, for titles. */
  readonly facts: readonly Trait[];
  readonly rule?: RuleId;
  /** The index of the setter whose value is missed. */
  readonly pivot?: number;
}

export function byKind(one: Clue, other: Clue): number {
  return CLUE_KINDS.indexOf(one.kind) - CLUE_KINDS.indexOf(other.kind);
}
