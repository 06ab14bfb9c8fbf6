import { WRAP_MODES, WRAP_NAMES, type WrapMode } from "../../../oracle/gl/parameters.js";
import { clamp, frac, mod } from "../../../oracle/math.js";
import type { View } from "../../../oracle/state/view.js";
import { WRAP_RULES } from "../../judge/provenance.js";
import { axisChoices, type Deviation, SIZE_NAMES } from "./deviation.js";
import type { Axis, Stages } from "./stages.js";

/** `applies` confines it to a mode and to axes. */
type Entry = readonly [text: string, replace: (next: Stages, applies: (at: Axis) => boolean) => Partial<Stages>];

const SIDES: readonly (readonly [string, (index: number, size: number) => boolean])[] = [
  ["outside the image", (index, size) => index < 0 || index >= size],
  ["below zero", (index) => index < 0],
  ["beyond the far edge", (index, size) => index >= size],
];

function indexed(
  text: string,
  indexOf: (index: number, size: number, right: (index: number) => number) => number,
): Entry {
  return [
    text,
    (next, applies) => ({
      wrap: (at, index) =>
        applies(at) ? indexOf(index, at.size, (other) => next.wrap(at, other)) : next.wrap(at, index),
    }),
  ];
}

const mirrored = (index: number, size: number): number => size - 1 - Math.abs(mod(index, 2 * size) - size + 0.5) + 0.5;

const BORDER_NEAR_ZERO: Entry = [
  "blends the border in near 0, where it must only mirror",
  (next, applies) => ({ clamp: (at, u) => (applies(at) && Math.abs(u) < 0.5 ? Math.abs(u) : next.clamp(at, u)) }),
];

/** Mistakes that belong to the arithmetic of one mode. */
// biome-ignore format: a table
const OF_MODE: Partial<Record<WrapMode, readonly Entry[]>> = {
  REPEAT: [
    indexed("is wrong below zero: it takes the absolute value of the index, so that -1 reads texel 1, not the last", (i, n) => Math.abs(i) % n),
    indexed("is wrong below zero: it mirrors the coordinate, so that index -1 reads texel 0, not the last", (i, n) => (i < 0 ? -1 - i : i) % n),
    indexed("is wrong below zero: the remainder stays negative, and the border is read", (i, n) => i % n),
    indexed("masks the index with size - 1, which is wrong for a size that is no power of two", (i, n) => i & (n - 1)),
    indexed("takes the index modulo size - 1, not modulo the size", (i, n) => mod(i, Math.max(1, n - 1))),
    indexed("takes the index modulo the next power of two, not modulo the size", (i, n) => Math.min(n - 1, mod(i, 2 ** Math.ceil(Math.log2(n))))),
    indexed("wraps only once: further from the image it clamps to the edge", (i, n) => clamp(i < 0 ? i + n : i >= n ? i - n : i, 0, n - 1)),
    indexed("adds the size only once below zero: further out it reads texel 0", (i, n) => (i < 0 ? Math.max(0, i + n) : i % n)),
    indexed("takes a negative index as unsigned, which is wrong for a size that is no power of two", (i, n) => (i >>> 0) % n),
  ],
  CLAMP_TO_EDGE: [
    indexed("stops one texel short of the far edge: the last texel is never read", (i, n) => clamp(i, 0, n - 2)),
    indexed("stops one texel short of the near edge: texel 0 is never read", (i, n) => clamp(i, Math.min(1, n - 1), n - 1)),
    indexed("stops one texel short of both edges", (i, n) => clamp(i, Math.min(1, n - 1), n - 2)),
    indexed("clamps to the size, not to size - 1, so that beyond the far edge it reads texel 0", (i, n) => clamp(i, 0, n) % n),
    indexed("reads the last texel below zero, as if the index were unsigned", (i, n) => (i < 0 ? n - 1 : Math.min(i, n - 1))),
  ],
  MIRRORED_REPEAT: [
    indexed("does not repeat the edge texel: its period is 2 × size - 2, not 2 × size", (i, n) => n - 1 - Math.abs(mod(i, Math.max(1, 2 * n - 2)) - n + 1)),
    indexed("mirrors the even repetitions, not the odd ones", (i, n) => mirrored(i + n, n)),
    indexed("mirrors the wrong repetitions below zero: the one next to the image is not reversed", (i, n) => mirrored(i < 0 ? i + n : i, n)),
    indexed("is one texel off below zero: index -1 reads texel 1, not texel 0", (i, n) => mirrored(Math.abs(i), n)),
    indexed("reverses every repetition outside the image, not every other one", (i, n) => (i >= 0 && i < n ? i : n - 1 - mod(i, n))),
    indexed("mirrors only once on each side, and then clamps to the edge", (i, n) => mirrored(clamp(i, -n, 2 * n - 1), n)),
    indexed("is one texel off in the reversed repetitions: it reads size - index, not size - 1 - index", (i, n) => (mod(i, 2 * n) < n ? mod(i, n) : Math.min(n - 1, n - mod(i, n)))),
    indexed("is one texel off in the reversed repetitions, where it reads one past the last texel", (i, n) => (mod(i, 2 * n) < n ? mod(i, n) : n - mod(i, n))),
    indexed("masks the index with 2 × size - 1, which is wrong for a size that is no power of two", (i, n) => mirrored(i & (2 * n - 1), n)),
  ],
  CLAMP_TO_BORDER: [
    indexed("reaches the border one texel late", (i, n) => (i < -1 || i > n ? -1 : clamp(i, 0, n - 1))),
    indexed("reaches the border one texel late beyond the far edge", (i, n) => (i === n ? n - 1 : clamp(i, -1, n))),
    indexed("reaches the border one texel late below zero", (i, n) => (i === -1 ? 0 : clamp(i, -1, n))),
    indexed("takes the last texel for the border", (i, n) => (i >= n - 1 ? n : Math.max(i, -1))),
    indexed("takes texel 0 for the border", (i, n) => (i <= 0 ? -1 : Math.min(i, n))),
  ],
  MIRROR_CLAMP_EXT: [BORDER_NEAR_ZERO],
  MIRROR_CLAMP_TO_BORDER_EXT: [BORDER_NEAR_ZERO],
  MIRROR_CLAMP_TO_EDGE: [indexed("is one texel off below zero: index -1 reads texel 1, not texel 0", (i, n) => Math.min(Math.abs(i), n - 1))],
};

/** Mistakes in what LINEAR does at the edge. */
const AT_THE_EDGE: readonly Entry[] = [
  [
    "does not wrap the second texel of LINEAR: it is the first plus 1, held to the edge",
    (next, applies) => ({
      span: (at, index, weight, wrap) => {
        const span = next.span(at, index, weight, wrap);
        return applies(at) ? { ...span, second: clamp(span.first + 1, 0, at.size - 1) } : span;
      },
    }),
  ],
  [
    "does not apply to the second texel of LINEAR, which is the first plus 1, modulo the size",
    (next, applies) => ({
      span: (at, index, weight, wrap) => {
        const span = next.span(at, index, weight, wrap);
        return applies(at) ? { ...span, second: mod(span.first + 1, at.size) } : span;
      },
    }),
  ],
  [
    "does not apply to the second texel of LINEAR, which reads the border past the edge",
    (next, applies) => ({
      span: (at, index, weight, wrap) => {
        const span = next.span(at, index, weight, wrap);
        return applies(at) ? { ...span, second: span.first + 1 } : span;
      },
    }),
  ],
  [
    "wraps the coordinate and then clamps the texels, so that LINEAR does not blend across the seam",
    (next, applies) => ({
      clamp: (at, u) => (applies(at) ? clamp(at.size * frac(u / at.size), 0.5, at.size - 0.5) : next.clamp(at, u)),
    }),
  ],
  [
    "clamps the coordinate to [0, 1] but wraps the texels, so that LINEAR blends in the opposite edge",
    (next, applies) => ({
      clamp: (at, u) => (applies(at) ? clamp(u, 0, at.size - 1e-6) : next.clamp(at, u)),
      wrap: (at, index) => (applies(at) ? mod(index, at.size) : next.wrap(at, index)),
    }),
  ],
  [
    "switches to the border at the edge, where LINEAR must blend it in",
    (next, applies) => ({
      clamp: (at, u) =>
        !applies(at) || at.filter === "NEAREST"
          ? next.clamp(at, u)
          : u < 0 || u > at.size
            ? -2
            : clamp(u, 0.5, at.size - 0.5),
    }),
  ],
  [
    "reads the border under NEAREST beyond the far edge, where it must read the last texel",
    (next, applies) => ({ wrap: (at, index) => (applies(at) && index >= at.size ? at.size : next.wrap(at, index)) }),
  ],
  [
    "reads texel 0 under NEAREST from the far edge on, where it must read the last texel",
    (next, applies) => ({
      wrap: (at, index) => (applies(at) && at.filter === "NEAREST" && index >= at.size ? 0 : next.wrap(at, index)),
    }),
  ],
];

function actingAs(other: WrapMode, where: string, holds: (at: Axis, index: number) => boolean): Entry {
  return [
    `acts as ${other} ${where}`,
    (next, applies) => ({
      clamp: (at, u) =>
        next.clamp(applies(at) && holds(at, u < at.size / 2 ? -1 : at.size) ? { ...at, mode: other } : at, u),
      wrap: (at, index) => next.wrap(applies(at) && holds(at, index) ? { ...at, mode: other } : at, index),
    }),
  ];
}

function withSize(text: string, sizeOf: (at: Axis) => number): Entry {
  return [
    text,
    (next, applies) => ({
      wrap: (at, index) => {
        if (!applies(at)) return next.wrap(at, index);
        const size = sizeOf(at);
        const wrapped = next.wrap({ ...at, size }, index);
        return wrapped < 0 || wrapped >= size ? -1 : Math.min(wrapped, at.size - 1);
      },
    }),
  ];
}

const sizeAt = ({ view }: Axis, level: number, axis: number): number => view.images[level]?.[0]?.size[axis] ?? 1;

function entriesFor(mode: WrapMode | undefined): Entry[] {
  const others = mode ? WRAP_MODES.filter((other) => other !== mode) : [];
  return [
    ...((mode && OF_MODE[mode]) ?? []),
    ...others.flatMap((other) => [
      ...SIDES.slice(1).map(([side, isOn]) => actingAs(other, side, ({ size }, index) => isOn(index, size))),
      ...["NEAREST", "LINEAR"].map((name) => actingAs(other, `under ${name}`, ({ filter }) => filter === name)),
      actingAs(other, "on the levels above the base level", ({ view, level }) => level > view.base),
    ]),
    ...AT_THE_EDGE,
    ...SIDES.flatMap(([side, isOn]) =>
      [1, -1].map((by) =>
        indexed(
          `is one texel off ${side}: each index reads the texel of the ${by > 0 ? "next" : "previous"}`,
          (i, n, right) => right(isOn(i, n) ? i + by : i),
        ),
      ),
    ),
    withSize("uses the size of the base level on every level", (at) => sizeAt(at, at.view.base, at.axis)),
    ...SIZE_NAMES.map((name, axis) =>
      withSize(`uses the ${name} as the size of every axis`, (at) => sizeAt(at, at.level, axis)),
    ),
  ];
}

/** Deviations in how indices off the image are brought back. A mode that wholly acts as another is one of state. */
export function wrapDeviations(view: View): Deviation[] {
  const modes = new Set(WRAP_NAMES.slice(0, view.shape.axes).map((name) => view.parameters[name]));
  // One mode before all, since a mistake common to all modes has to be shown in a second.
  return [...modes, undefined].flatMap((mode) =>
    entriesFor(mode).flatMap(([text, replace]) =>
      axisChoices(view.shape.axes).map((axes): Deviation => {
        const applies = (at: Axis): boolean => (mode === undefined || at.mode === mode) && axes.has(at.axis);
        return {
          text: `${mode ?? "wrapping"} ${text}${axes.text}`,
          topic: "wrap",
          rule: mode ? WRAP_RULES[mode] : "wrap.axes",
          implies: [
            "WRAP",
            ...(/LINEAR|NEAREST|level/.test(text) ? ["filters"] : []),
            ...(text.includes("power") ? ["npot"] : []),
          ],
          about: mode ? [mode] : [],
          family: mode && {
            subject: mode,
            sentence: (subjects, many) => `${many ? "each of " : ""}${subjects} ${text}${axes.text}`,
          },
          replace: (next) => replace(next, applies),
        };
      }),
    ),
  );
}
