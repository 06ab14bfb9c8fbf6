import type { StateName } from "../../../oracle/gl/parameters.js";
import type { RuleId } from "../../../oracle/rules/catalogue.js";

import { SPECIFIED, type Stages } from "./stages.js";

/** The part of sampling that a deviation is in, which decides how it is plotted. */
export type Topic = "wrap" | "filter" | "lod" | "color";

/** One way in which a driver's sampler may differ from the specification's. */
export interface Deviation {
  /** The effect in GL's words, fit to follow a condition. It also identifies the deviation. */
  readonly text: string;
  readonly topic: Topic;
  readonly rule: RuleId;
  /** Factors that the text names or takes for granted, and that a title therefore does not repeat. */
  readonly implies?: readonly string[];
  /** The state, or the enums, that it is about. They decide its impact. */
  readonly about?: readonly (StateName | string)[];
  /** For deviations that read as one when their `subject`s are listed in `sentence`. */
  readonly family?: { readonly subject: string; readonly sentence: (subjects: string, many: boolean) => string };
  /** For a driver that makes images of its own: how far their rounding may move a colour. Such a change comes last. */
  readonly imageSlack?: number;
  replace(next: Stages): Partial<Stages>;
}

/** The sampler of a driver with all of these deviations. */
export function stagesOf(deviations: readonly Deviation[]): Stages {
  let stages = SPECIFIED;
  const ordered = deviations.toSorted((one, other) => (one.imageSlack ?? 0) - (other.imageSlack ?? 0));
  for (const deviation of ordered) stages = { ...stages, ...deviation.replace(stages) };
  return stages;
}

export const AXIS_NAMES = ["s", "t", "r"] as const;
export const SIZE_NAMES = ["width", "height", "depth"] as const;
export const CHANNEL_NAMES = ["red", "green", "blue", "alpha", "0", "1"] as const;

/** A choice of axes to which a deviation is confined. */
export interface AxisChoice {
  readonly text: string;
  readonly has: (axis: number) => boolean;
}

/** All axes first, so that a narrower claim is made only when the wider one is refuted. */
export function axisChoices(axes: number): AxisChoice[] {
  const single = AXIS_NAMES.slice(0, axes).map((name, own) => ({
    text: `, on the ${name} axis only`,
    has: (axis: number) => axis === own,
  }));
  const flat = axes === 3 ? [{ text: ", on the s and t axes", has: (axis: number) => axis < 2 }] : [];
  return [{ text: "", has: () => true }, ...single, ...flat];
}
