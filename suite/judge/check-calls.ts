import { GL } from "../../oracle/gl/enums.js";
import { stateNames } from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { clamp } from "../../oracle/math.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { Expectation } from "../../oracle/state/machine.js";
import type { ErrorCode, ErrorOutcome } from "../../oracle/state/outcome.js";
import type { Answer, QueryOutcome } from "../../oracle/state/queries.js";
import { mayClampBorderQuery } from "../../oracle/state/queries.js";
import type { GetStep, SnapshotStep } from "../../oracle/steps.js";
import type { Observation, Words } from "../observation.js";
import { errorText, valueText } from "./wording.js";

/** A call that did not do as it should. */
export interface Mismatch {
  readonly verdict: "warn" | "fail";
  readonly rule: RuleId;
  /** "raised" or "returned". */
  readonly verb: string;
  readonly expected: string;
  readonly actual: string;
  readonly remark?: string;
}

export function expectedErrorText({ codes }: ErrorOutcome): string {
  return codes.map((code) => (code === "NO_ERROR" ? "no error" : `GL_${code}`)).join(" or ");
}

export function checkErrors(outcome: ErrorOutcome, { errors }: Observation): Mismatch | undefined {
  if (!errors) return undefined;
  const raised = errors.length === 0 ? [GL.NO_ERROR] : errors;
  const wrong = raised.filter((error) => !outcome.codes.some((code) => GL[code] === error));
  if (wrong.length === 0) return undefined;
  const sources = wrong.map(
    (error) => Object.entries(outcome.elsewhere).find(([code]) => GL[code as ErrorCode] === error)?.[1],
  );
  const isExcused = sources.every((source) => source !== undefined);
  return {
    verdict: isExcused ? "warn" : "fail",
    rule: outcome.rule,
    verb: "raised",
    expected: expectedErrorText(outcome),
    actual: errorText(errors),
    remark: isExcused ? `That is the code of ${sources[0]}, not of this version.` : undefined,
  };
}

export function wordsText(pname: unknown, words: Words): string {
  const written = words
    .slice(0, words.findLastIndex((word) => word !== null) + 1)
    .map((word) => (word === null ? "unwritten" : valueText(pname, word)));
  return written.length === 0 ? "nothing" : written.length === 1 ? written[0] : `{${written.join(", ")}}`;
}

export function answersText(pname: unknown, answers: readonly Answer[]): string {
  const textOf = (some: readonly Answer[]): string =>
    wordsText(
      pname,
      some.map(({ golden }) => golden),
    );
  if (answers.every(({ allowed }) => allowed)) return textOf(answers);
  if (!answers.some(({ allowed }) => allowed)) return "any value";
  return `{${answers.map((answer) => (answer.allowed ? textOf([answer]) : "any value")).join(", ")}}`;
}

export function checkWords(
  step: GetStep,
  { answers, rule, contested }: QueryOutcome,
  { words }: Observation,
): Mismatch | undefined {
  if (!answers || !words) return undefined;
  const matches = (some: readonly Answer[]): boolean =>
    words.every((word, index) => {
      if (index >= some.length) return word === null;
      return some[index].allowed?.some(([low, high]) => word !== null && low <= word && word <= high) ?? true;
    });
  if (matches(answers)) return undefined;
  const remark = contested && matches(contested.answers) ? contested.reason : undefined;
  return {
    verdict: remark ? "warn" : "fail",
    remark,
    rule,
    verb: "returned",
    expected: answersText(step.pname, answers),
    actual: wordsText(step.pname, words),
  };
}

/** Compares a snapshot with the last of the same object. `wasRefused` tells how the last setter should have ended. */
export function checkSnapshot(
  profile: Profile,
  step: SnapshotStep,
  { touched }: Extract<Expectation, { kind: "snapshot" }>,
  states: { before: readonly Words[]; after: readonly Words[]; wasRefused: boolean },
): Mismatch | undefined {
  const { before, after, wasRefused } = states;
  const differs = (index: number): boolean => before[index].some((word, at) => !Object.is(word, after[index][at]));
  if (!before.some((_, index) => differs(index))) return undefined;
  const names = stateNames(profile, "sampler" in step.on);
  // The clamp depends on the framebuffer, which a draw in between may have changed. It turns NaN into 0.
  const clamped = (word: number | null): number => clamp(word || 0, 0, 1);
  const isOnlyClamped = (at: number): boolean =>
    names[at] === "TEXTURE_BORDER_COLOR" &&
    mayClampBorderQuery(profile) &&
    before[at].every((word, channel) => clamped(word) === clamped(after[at][channel]));
  const index = names.findIndex((name, at) => !touched.has(name) && differs(at) && !isOnlyClamped(at));
  if (index < 0) return undefined;
  const name = names[index];
  const rule = wasRefused ? "error.no-effect" : "set.isolated";
  return {
    verdict: "fail",
    rule,
    verb: `changed GL_${name} to`,
    expected: `it to stay ${wordsText(name, before[index])}`,
    actual: wordsText(name, after[index]),
  };
}
