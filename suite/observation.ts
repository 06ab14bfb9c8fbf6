import { GL } from "../oracle/gl/enums.js";
import { stateNames } from "../oracle/gl/parameters.js";
import type { Profile } from "../oracle/gl/profile.js";
import { goldenImage } from "../oracle/sampler/sample.js";
import { type Expectation, expectationsOf } from "../oracle/state/machine.js";
import type { View } from "../oracle/state/view.js";
import type { Step } from "../oracle/steps.js";

/** What a getter wrote; null where it wrote nothing. */
export type Words = readonly (number | null)[];

/** What an implementation did for one step. */
export interface Observation {
  /** Absent when errors cannot be read. */
  readonly errors?: readonly number[];
  readonly words?: Words;
  /** For a snapshot, in the order of `stateNames`. */
  readonly state?: readonly Words[];
  /** For a probe, RGBA for each point. */
  readonly colors?: ArrayLike<number>;
  /** Why the step could not be carried out: a function that is missing or throws, a shader that does not compile. */
  readonly obstacle?: string;
}

export const NO_ERRORS: readonly number[] = [];

function idealColors(view: View): number[] {
  const colors: number[] = [];
  for (const color of goldenImage(view)) for (const value of color) colors.push(Number.isNaN(value) ? 0 : value);
  return colors;
}

function idealObservation(profile: Profile, step: Step, expectation: Expectation): Observation {
  switch (expectation.kind) {
    case "set":
    case "get": {
      const [code] = expectation.errors.codes;
      const errors = code === "NO_ERROR" ? NO_ERRORS : [GL[code]];
      if (expectation.kind === "set") return { errors };
      return { errors, words: [0, 1, 2, 3].map((index) => expectation.answers?.[index]?.golden ?? null) };
    }
    case "snapshot": {
      const names = stateNames(profile, "on" in step && "sampler" in step.on);
      const values = names.map((name) => expectation.parameters?.[name] ?? 0);
      return {
        state: values.map((value) =>
          typeof value === "object" ? value.values : [typeof value === "string" ? GL[value] : value],
        ),
      };
    }
    case "probe":
      return { errors: NO_ERRORS, colors: idealColors(expectation.view) };
    case "command":
      return { errors: NO_ERRORS };
  }
}

/** What the built-in reference does: the ideal, and zero where a result is undefined. */
export function referenceObservations(profile: Profile, steps: readonly Step[]): Observation[] {
  return expectationsOf(profile, steps).map((expectation, index) =>
    idealObservation(profile, steps[index], expectation),
  );
}
