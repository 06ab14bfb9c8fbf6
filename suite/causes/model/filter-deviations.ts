import type { Filter } from "../../../oracle/gl/parameters.js";
import { clamp, frac, range } from "../../../oracle/math.js";
import { type Location, layerCount, texelsPerUnit } from "../../../oracle/sampler/coordinates.js";
import { storedTexel } from "../../../oracle/sampler/texels.js";
import type { View } from "../../../oracle/state/view.js";
import { AXIS_NAMES, axisChoices, CHANNEL_NAMES, type Deviation, SIZE_NAMES } from "./deviation.js";
import type { Axis, Stages } from "./stages.js";

type Entry = readonly [text: string, replace: (next: Stages, applies: (at: Axis) => boolean) => Partial<Stages>];

function placed(text: string, place: (u: number, at: Axis, location: Location) => number): Entry {
  return [
    text,
    (next, applies) => ({
      coordinate: (at, location) => {
        const u = next.coordinate(at, location);
        return applies(at) ? place(u, at, location) : u;
      },
    }),
  ];
}

function split(text: string, parts: (u: number) => readonly [number, number]): Entry {
  return [text, (next, applies) => ({ split: (at, u) => (applies(at) ? parts(u) : next.split(at, u)) })];
}

function weighed(text: string, weightOf: (weight: number) => number): Entry {
  return split(text, (u) => [Math.floor(u - 0.5), weightOf(frac(u - 0.5))]);
}

const SHIFTS = [0.5, 1, 0.25, 0.125, 0.75, 0.375, 1.5, 2].flatMap((size) => [size, -size]);

function shiftText(by: number): string {
  const amount = Math.abs(by) === 0.5 ? "half a texel" : Math.abs(by) === 1 ? "one texel" : `${Math.abs(by)} texels`;
  return `samples ${amount} too far towards ${by > 0 ? "1" : "0"}`;
}

const unitsOf = ({ view, level }: Axis, axis: number, other = level): number =>
  view.images[other]?.[0] ? texelsPerUnit(view, other, axis) : Number.NaN;

const OF_ANY_FILTER: readonly Entry[] = [
  ...SHIFTS.map((by) => placed(shiftText(by), (u) => u + by)),
  placed("scales the coordinate by size - 1, not by the size", (u, { size }) => (u * (size - 1)) / size),
  placed(
    "scales the coordinate by size - 1, so that 0 and 1 are the centres of the edge texels",
    (u, { size }) => (u * (size - 1)) / size + 0.5,
  ),
  ...[0, 0.5].map((start) =>
    placed(
      `scales the coordinate by 255/256${start ? " about the middle of the image" : ""}, an error that grows with each repeat`,
      (u, { size }) => (255 * u + start * size) / 256,
    ),
  ),
  placed("scales the coordinate by size + 1, not by the size", (u, { size }) => (u * (size + 1)) / size),
  placed(
    "scales the coordinate by the next power of two, not by the size",
    (u, { size }) => (u * 2 ** Math.ceil(Math.log2(size))) / size,
  ),
  placed("is flipped: the image is read from the far edge", (u, { size }) => size - u),
  placed("takes the absolute value of a negative coordinate", (u) => Math.abs(u)),
  placed("takes coordinates as normalised, where they count texels", (u, { view, size }) =>
    view.shape.rectangle ? u * size : u,
  ),
  placed(
    "scales the coordinate by the size of the base level on every level",
    (u, at) => (u * unitsOf(at, at.axis, at.view.base)) / unitsOf(at, at.axis),
  ),
  placed(
    "scales the coordinate by the size of level 0 on every level",
    (u, at) => (u * unitsOf(at, at.axis, 0)) / unitsOf(at, at.axis),
  ),
  placed("ignores the coordinate and reads at 0", () => 0),
  ...SIZE_NAMES.map((name, axis) =>
    placed(
      `scales the coordinate by the ${name}, not by its own size`,
      (u, at) => (u * unitsOf(at, axis)) / unitsOf(at, at.axis),
    ),
  ),
];

const TRUNCATES = "truncates the texel coordinate towards zero instead of taking its floor, which is wrong below zero";

const OF_FILTER: Record<Filter, readonly Entry[]> = {
  NEAREST: [
    split("rounds the texel coordinate instead of taking its floor, a shift of half a texel", (u) => [
      Math.floor(u + 0.5),
      0,
    ]),
    split(TRUNCATES, (u) => [Math.trunc(u), 0]),
    split("rounds the texel coordinate up instead of down", (u) => [Math.ceil(u), 0]),
  ],
  LINEAR: [
    split("does not subtract half a texel, so that it samples half a texel too far towards 1", (u) => [
      Math.floor(u),
      frac(u),
    ]),
    split("subtracts a whole texel, not half, so that it samples half a texel too far towards 0", (u) => [
      Math.floor(u - 1),
      frac(u),
    ]),
    split("adds half a texel instead of subtracting it, so that it samples one texel too far towards 1", (u) => [
      Math.floor(u + 0.5),
      frac(u + 0.5),
    ]),
    split(TRUNCATES, (u) => [Math.trunc(u - 0.5), frac(u - 0.5)]),
    split(`${TRUNCATES}, where the weight turns negative`, (u) => [Math.trunc(u - 0.5), (u - 0.5) % 1]),
    split(`${TRUNCATES}, where the weight is reversed`, (u) => [Math.trunc(u - 0.5), Math.abs((u - 0.5) % 1)]),
    split(`${TRUNCATES}, where it does not blend`, (u) => [Math.trunc(u - 0.5), Math.max(0, (u - 0.5) % 1)]),
    split("takes its weight from a remainder, which is negative below zero", (u) => [
      Math.floor(u - 0.5),
      (u - 0.5) % 1,
    ]),
    split("reverses its weight below zero", (u) => [Math.floor(u - 0.5), Math.abs((u - 0.5) % 1)]),
    split("takes its weight from the coordinate before half a texel is subtracted", (u) => [
      Math.floor(u - 0.5),
      frac(u),
    ]),
    split("takes its texels from the coordinate before half a texel is subtracted", (u) => [
      Math.floor(u),
      frac(u - 0.5),
    ]),
    split("rounds the index of its first texel instead of taking its floor", (u) => [
      Math.round(u - 0.5),
      frac(u - 0.5),
    ]),
    weighed("has its weights reversed: the nearer texel weighs less", (weight) => 1 - weight),
    [
      "does not blend, and reads the nearest texel",
      (next, applies) => {
        const nearest = (at: Axis): Axis => (applies(at) ? { ...at, filter: "NEAREST" } : at);
        return { split: (at, u) => next.split(nearest(at), u), wrap: (at, index) => next.wrap(nearest(at), index) };
      },
    ],
    weighed("does not blend: it rounds its weight to 0 or 1", Math.round),
    weighed("does not blend, and reads the first of its two texels", () => 0),
    weighed("does not blend, and reads the second of its two texels", () => 1),
    weighed("averages its texels equally, whatever the position", () => 0.5),
    weighed("squares its weight", (weight) => weight * weight),
    weighed("halves its weight", (weight) => weight / 2),
    weighed("bends its weight by a smoothstep", (weight) => weight * weight * (3 - 2 * weight)),
    ...range(1, 4).flatMap((bits) => [
      weighed(
        `cuts its weight down to ${bits} ${bits > 1 ? "bits" : "bit"}`,
        (weight) => Math.floor(weight * 2 ** bits) / 2 ** bits,
      ),
      weighed(
        `rounds its weight to ${bits} ${bits > 1 ? "bits" : "bit"}`,
        (weight) => Math.round(weight * 2 ** bits) / 2 ** bits,
      ),
    ]),
  ],
};

function alongAxes(view: View, filter: Filter | undefined, entries: readonly Entry[]): Deviation[] {
  return entries.flatMap(([text, replace]) =>
    axisChoices(view.shape.axes).map((axes) => ({
      text: `${filter ?? "sampling"} ${text}${axes.text}`,
      topic: /below zero|negative/.test(text) ? "wrap" : "filter",
      rule: filter === "LINEAR" ? "filter.linear" : "filter.nearest",
      implies: filter || text.includes("level") ? ["filters"] : [],
      replace: (next) => replace(next, (at) => (!filter || at.filter === filter) && axes.has(at.axis)),
    })),
  );
}

function linear(text: string, replace: Deviation["replace"]): Deviation {
  return { text: `LINEAR ${text}`, topic: "filter", rule: "filter.linear", implies: ["filters"], replace };
}

const cornerName = (corner: number, axes: number): string =>
  `(${range(0, axes - 1)
    .map((axis) => `${"ijk"[axis]}${(corner >> axis) & 1}`)
    .join(", ")})`;

function footprintDeviations({ shape: { axes } }: View): Deviation[] {
  const pairs = (count: number): [number, number][] =>
    range(0, count - 1).flatMap((one) =>
      range(0, count - 1).flatMap((other) => (one === other ? [] : [[one, other] as [number, number]])),
    );
  const reweighed = (text: string, from: (axis: number) => number): Deviation =>
    linear(text, (next) => ({
      spans: (view, spans) =>
        next.spans(
          view,
          spans.map((span, axis) => ({ ...span, weight: (spans[from(axis)] ?? span).weight })),
        ),
    }));
  const misread = (text: string, from: (corner: number) => number): Deviation =>
    linear(text, (next) => ({
      taps: (view, taps) =>
        next.taps(
          view,
          taps.length < 2 ** axes
            ? taps
            : taps.map((tap, corner) => ({ ...(taps[from(corner)] ?? tap), weight: tap.weight })),
        ),
    }));
  const exchanged = (one: number, other: number) => (at: number) => (at === one ? other : at === other ? one : at);
  return [
    ...pairs(axes).flatMap(([one, other]) => [
      ...(one < other
        ? [reweighed(`exchanges the weights of ${AXIS_NAMES[one]} and ${AXIS_NAMES[other]}`, exchanged(one, other))]
        : []),
      reweighed(`blends along ${AXIS_NAMES[one]} with the weight of ${AXIS_NAMES[other]}`, (axis) =>
        axis === one ? other : axis,
      ),
    ]),
    ...pairs(2 ** axes).flatMap(([one, other]) => [
      misread(`reads texel ${cornerName(other, axes)} in the place of ${cornerName(one, axes)}`, (at) =>
        at === one ? other : at,
      ),
      ...(one < other
        ? [
            misread(
              `exchanges the texels ${cornerName(one, axes)} and ${cornerName(other, axes)}`,
              exchanged(one, other),
            ),
          ]
        : []),
    ]),
    linear("does not blend the border with the image: it gives the border alone as soon as it reaches it", (next) => ({
      taps: (view, taps) => {
        const border = taps.find((tap) => tap.weight > 0 && storedTexel(view, tap) === view.border);
        return next.taps(view, border ? taps.map(({ weight }) => ({ ...border, weight })) : taps);
      },
    })),
    ...[[3], [0, 1, 2], [0], [1], [2]].map((channels) =>
      linear(
        `does not filter ${channels.length > 1 ? "the colour" : CHANNEL_NAMES[channels[0]]}, which comes from the nearest texel`,
        (next) => ({
          result: (view, [...color], unfiltered) => {
            for (const channel of channels) color[channel] = unfiltered[channel];
            return next.result(view, color, unfiltered);
          },
        }),
      ),
    ),
  ];
}

function layerDeviations({ shape }: View): Deviation[] {
  const layered = (text: string, layerOf: (coordinate: number, count: number) => number): Deviation => ({
    text: `the layer ${text}`,
    topic: "color",
    rule: "filter.layer",
    implies: ["target"],
    replace: () => ({
      layer: (view, coordinate) => clamp(layerOf(coordinate, layerCount(view)), 0, layerCount(view) - 1),
    }),
  });
  if (!shape.layered) return [];
  return [
    layered("is rounded down, not to the nearest", Math.floor),
    layered("is rounded up, not to the nearest", Math.ceil),
    layered("coordinate is ignored: layer 0 is always read", () => 0),
    layered("repeats instead of being clamped", (layer, count) => ((Math.round(layer) % count) + count) % count),
    layered("coordinate is taken as normalised", (layer, count) => Math.floor(layer * count)),
    layered("is one too high", (layer) => Math.round(layer) + 1),
    layered("is one too low", (layer) => Math.round(layer) - 1),
    layered("is clamped one short of the last", (layer, count) => Math.min(Math.round(layer), count - 2)),
  ];
}

/** Deviations in where a lookup lands within a level, and in how its texels are weighed. */
export function filterDeviations(view: View): Deviation[] {
  const transposed: Deviation = {
    text: "the s and t coordinates are exchanged",
    topic: "filter",
    rule: "filter.nearest",
    replace: (next) => ({
      locate: (seen, point) => {
        const location = next.locate(seen, point);
        const [s, t = s, ...rest] = location.position;
        return { ...location, position: [t, s, ...rest] };
      },
    }),
  };
  return [
    ...alongAxes(view, "NEAREST", OF_FILTER.NEAREST),
    ...alongAxes(view, "LINEAR", OF_FILTER.LINEAR),
    ...([undefined, "NEAREST", "LINEAR"] as const).flatMap((filter) => alongAxes(view, filter, OF_ANY_FILTER)),
    transposed,
    ...footprintDeviations(view),
    ...layerDeviations(view),
  ];
}
