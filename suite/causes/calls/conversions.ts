import { numberOf } from "../../../oracle/gl/enums.js";
import { PARAMETERS, type StateValue } from "../../../oracle/gl/parameters.js";
import { clamp, type Vec4, vec4 } from "../../../oracle/math.js";
import { FIXED_ONE, INT_MAX, passedValue } from "../../../oracle/state/conversions.js";
import type { Write } from "../timeline.js";

/** A wrong way to turn the arguments of a setter into state. Its text goes on from the parameter's name. */
export interface Conversion {
  readonly text: string;
  readonly value: StateValue;
}

export const LOSES_FRACTION = "loses its fraction";

const floatBits = (value: number): number => new Int32Array(new Float32Array([value]).buffer)[0];
const bitsAsFloat = (value: number): number => new Float32Array(new Int32Array([value]).buffer)[0];

const OF_NUMBERS: readonly (readonly [string, (value: number) => number])[] = [
  [LOSES_FRACTION, Math.trunc],
  [LOSES_FRACTION, Math.floor],
  ["is rounded to a whole number", Math.round],
  ["is rounded up to a whole number", Math.ceil],
  ["is clamped to [0, 1]", (value) => clamp(value, 0, 1)],
  ["is held at 0 or above", (value) => Math.max(value, 0)],
  ["is not clamped or scaled", (value) => value],
  ["loses its sign", Math.abs],
  ["is taken as signed", (value) => value | 0],
  ["is cut down to 8 bits", (value) => value & 0xff],
  ["is cut down to 16 bits", (value) => value & 0xffff],
  ["is taken as the bits of an integer", floatBits],
  ["is taken as the bits of a float", bitsAsFloat],
  ["is scaled as a fixed-point number", (value) => value / FIXED_ONE],
  ["is normalised as a colour is", (value) => value / INT_MAX],
  ["is normalised as a colour is", (value) => (2 * value + 1) / (2 * INT_MAX + 1)],
];

const each = (change: (value: number) => number) => (color: Vec4) => vec4((channel) => change(color[channel]));

/** These start from the value that should be stored. */
const OF_COLORS: readonly (readonly [string, (color: Vec4) => Vec4])[] = [
  ["is clamped to [0, 1]", each((value) => clamp(value, 0, 1))],
  [LOSES_FRACTION, each(Math.trunc)],
  ["is rounded to whole numbers", each(Math.round)],
  ["keeps only its first component", ([red]) => [red, 0, 0, 0]],
  ["has its first component in every channel", ([red]) => [red, red, red, red]],
  ["loses its alpha", ([red, green, blue]) => [red, green, blue, 0]],
  ["loses its alpha", ([red, green, blue]) => [red, green, blue, 1]],
  ["has red and blue exchanged", ([red, green, blue, alpha]) => [blue, green, red, alpha]],
  ["is halved, as if its integers were unsigned", each((value) => value / 2)],
];

/** These start from the arguments. */
const OF_ARGUMENTS: readonly (readonly [string, (value: number) => number])[] = [
  ["is not clamped to [0, 1]", (value) => value],
  ["is not normalised from integers", (value) => value],
  ["is not normalised from integers", (value) => clamp(value, 0, 1)],
  ["is divided by 255, not by the largest integer", (value) => value / 255],
  ["is divided by 255, not by the largest integer", (value) => clamp(value / 255, 0, 1)],
  ["is normalised, where it must be kept as integers", (value) => value / INT_MAX],
  ["is taken as the bits of a float", bitsAsFloat],
];

export function conversionsOf({ step, name, value }: Write): Conversion[] {
  const numbers = step.values.map((given) => passedValue(step.form, given));
  if (typeof value === "object") {
    const fromArguments = OF_ARGUMENTS.filter(([text]) => text.includes("clamped") === (step.form === "fv"));
    return [
      ...fromArguments.map(([text, change]) => ({ text, values: vec4((channel) => change(numbers[channel] ?? 0)) })),
      ...OF_COLORS.map(([text, change]) => ({ text, values: change(value.values) })),
    ].map(({ text, values }) => ({ text, value: { ...value, values } }));
  }
  const { values, kind } = PARAMETERS[name];
  const asState = (number: number): StateValue =>
    (values?.find((known) => numberOf(known) === number) as StateValue | undefined) ?? number + 0;
  const fitting = kind === "enum" ? OF_NUMBERS.filter(([text]) => /fraction|bits|fixed/.test(text)) : OF_NUMBERS;
  return fitting
    .map(([text, change]) => ({ text, value: asState(change(numbers[0])) }))
    .filter((other) => other.value !== value);
}

/** Wrong factors for the integer query of a colour, each with its text. */
export const QUERY_SCALES: readonly (readonly [text: string, scale: number])[] = [
  ["is not scaled to the range of an integer", 1],
  ...[255, 127, 32767, 65535].map((most) => [`is scaled by ${most}, not by the largest integer`, most] as const),
];
