import { h, svg } from "./dom.js";

export interface BandSample {
  readonly x: number;
  readonly ideal: number;
  readonly low: number;
  readonly high: number;
  readonly actual: number;
}

const [WIDTH, HEIGHT] = [540, 360];
const AREA = { left: 52, right: WIDTH - 12, top: 12, bottom: HEIGHT - 44 };
const MARGIN = 0.03;

interface Axis {
  readonly ticks: readonly number[];
  readonly place: (value: number) => number;
}

/** An axis with about six round ticks that covers the values. */
function axis(values: readonly number[], from: number, to: number): Axis {
  const span = Math.max(...values) - Math.min(...values) || 1;
  const [least, length] = [Math.min(...values) - span * MARGIN, span * (1 + 2 * MARGIN)];
  const decade = 10 ** Math.floor(Math.log10(span / 6));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= span / 6) ?? 10);
  const first = Math.ceil(least / step);
  const count = Math.floor((least + length) / step) - first + 1;
  return {
    ticks: Array.from({ length: count }, (_, index) => +((first + index) * step).toPrecision(6)),
    place: (value) => from + ((value - least) / length) * (to - from),
  };
}

/** A measured curve over its ideal and the band that is allowed. Takes finite samples, sorted by `x`. */
export function bandPlot(title: string, xLabel: string, samples: readonly BandSample[]): HTMLElement {
  const x = axis(
    samples.map((sample) => sample.x),
    AREA.left,
    AREA.right,
  );
  const y = axis(
    samples.flatMap(({ low, high, actual, ideal }) => [low, high, actual, ideal]),
    AREA.bottom,
    AREA.top,
  );
  const curve = (field: keyof BandSample): string[] =>
    samples.map((sample) => `${x.place(sample.x)},${y.place(sample[field])}`);
  const plot = svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title },
    y.ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${AREA.left} ${y.place(tick)}H${AREA.right}` }),
      svg("text", { x: AREA.left - 8, y: y.place(tick) + 4, "text-anchor": "end" }, String(tick)),
    ]),
    x.ticks.map((tick) =>
      svg("text", { x: x.place(tick), y: AREA.bottom + 18, "text-anchor": "middle" }, String(tick)),
    ),
    svg("text", { x: (AREA.left + AREA.right) / 2, y: HEIGHT - 6, "text-anchor": "middle" }, xLabel),
    svg("polygon", { class: "band", points: [...curve("low"), ...curve("high").reverse()].join(" ") }),
    svg("polyline", { class: "ideal", points: curve("ideal").join(" ") }),
    svg("polyline", { class: "measured", points: curve("actual").join(" ") }),
  );
  return h("figure", { class: "plot" }, h("figcaption", {}, title), plot);
}
