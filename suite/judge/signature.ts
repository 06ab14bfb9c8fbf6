// How a case fails, as `STEPS/ANSWERS/COLOURS`. A part that differs from one try to the next is `x`.
import { golden } from "../../oracle/sampler/sample.js";
import { digestOf } from "../digest.js";
import type { Observation } from "../observation.js";
import { randomSource } from "../random.js";
import { displayRange } from "./describe.js";
import { colorAt, type Defect, type Ruling, type Trial } from "./judge.js";

const UNSTEADY = "x";
const COLORS = 2;
const PROJECTIONS = 4;
/** In thousandths of the colour range. Two steps of an 8-bit channel, as a root mean square over the wrong points. */
const NOISE = 8;
const LARGEST_ERROR = 2;

function answerOf(defect: Defect, { errors, words, state }: Observation): unknown {
  if (defect.kind === "probe") return 0;
  if (defect.kind === "obstacle") return defect.reason;
  return state ? [defect.mismatch.verb, defect.mismatch.actual] : [errors, words];
}

/** For each channel of each point, how far it is from the golden if the point is wrong, and else 0. */
function colorErrors({ view, points }: Extract<Defect, { kind: "probe" }>, colors: ArrayLike<number>): number[] {
  const [black, white] = displayRange(view);
  return points.flatMap((verdict, index) => {
    if (verdict !== "fail") return [0, 0, 0, 0];
    const actual = colorAt(colors, index);
    return golden(view, view.probe.points[index]).map((ideal, channel) => {
      const error = Number.isNaN(ideal) ? 0 : (actual[channel] - ideal) / (white - black);
      // Never 0, so that how many there are does not depend on rounding.
      return Math.abs(error) < LARGEST_ERROR ? error || Number.MIN_VALUE : LARGEST_ERROR;
    });
  });
}

/** Sums with random signs. Unlike a hash, they move only a little when the driver rounds another way. */
function projected(errors: readonly number[]): string {
  const random = randomSource(1);
  const sums = Array.from({ length: PROJECTIONS }, () =>
    errors.reduce((sum, error) => sum + (random() < 0.5 ? error : -error), 0),
  );
  const wrong = errors.filter((error) => error !== 0).length;
  return wrong === 0 ? "0" : sums.map((sum) => Math.round((1000 * sum) / Math.sqrt(wrong))).join("_");
}

export function failureSignature({ observations }: Trial, ruling: Ruling): string {
  const defects = ruling.defects.filter(({ verdict }) => verdict === "fail");
  const errors = defects.flatMap((defect) =>
    defect.kind === "probe" ? colorErrors(defect, observations[defect.step].colors as ArrayLike<number>) : [],
  );
  return [
    digestOf(defects.map(({ step, kind }) => [step, kind])),
    defects.every(({ kind }) => kind === "probe")
      ? "0"
      : digestOf(defects.map((defect) => answerOf(defect, observations[defect.step]))),
    projected(errors),
  ].join("/");
}

function partsAgree(a: string, b: string | undefined, part: number): boolean {
  if (a === b || a === UNSTEADY || b === UNSTEADY || b === undefined) return true;
  const others = b.split("_").map(Number);
  return part === COLORS && a.split("_").every((sum, at) => Math.abs(Number(sum) - others[at]) <= NOISE);
}

export function signaturesAgree(a: string, b: string): boolean {
  return a.split("/").every((text, part) => partsAgree(text, b.split("/")[part], part));
}

/** What two tries have in common. That leaves out what a driver reads from memory that it never wrote. */
export function steadyPart(first: string, second: string): string {
  const others = second.split("/");
  return first
    .split("/")
    .map((text, part) => (partsAgree(text, others[part], part) ? text : UNSTEADY))
    .join("/");
}
