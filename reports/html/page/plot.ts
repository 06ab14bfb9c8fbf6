import type { Curve } from "../../../suite/results/finding.js";
import { type Child, h, svg } from "./dom.js";

export interface BandSample {
  readonly x: number;
  readonly ideal: number;
  readonly low: number;
  readonly high: number;
  readonly actual: number;
}

const [WIDTH, HEIGHT] = [540, 320];
const AREA = { left: 60, right: WIDTH - 12, top: 12, bottom: HEIGHT - 44 };
const MARGIN = 0.03;

interface Axis {
  readonly ticks: readonly number[];
  readonly place: (value: number) => number;
}

/** An axis with about six round ticks that covers the values. */
function axis(values: readonly number[], from: number, to: number, leastStep = 0): Axis {
  const span = Math.max(...values) - Math.min(...values) || 1;
  const [least, length] = [Math.min(...values) - span * MARGIN, span * (1 + 2 * MARGIN)];
  const decade = 10 ** Math.floor(Math.log10(span / 6));
  const step = Math.max(leastStep, decade * ([1, 2, 5].find((factor) => factor * decade >= span / 6) ?? 10));
  const first = Math.ceil(least / step);
  const count = Math.floor((least + length) / step) - first + 1;
  return {
    ticks: Array.from({ length: count }, (_, index) => +((first + index) * step).toPrecision(6)),
    place: (value) => from + ((value - least) / length) * (to - from),
  };
}

function frame(title: string, [x, y]: readonly Axis[], [xLabel, yLabel]: readonly string[], marks: Child): SVGElement {
  return svg(
    "svg",
    { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": title },
    y.ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${AREA.left} ${y.place(tick)}H${AREA.right}` }),
      svg("text", { x: AREA.left - 8, y: y.place(tick) + 4, "text-anchor": "end" }, String(tick)),
    ]),
    x.ticks.map((tick) => [
      svg("path", { class: "grid", d: `M${x.place(tick)} ${AREA.top}V${AREA.bottom}` }),
      svg("text", { x: x.place(tick), y: AREA.bottom + 18, "text-anchor": "middle" }, String(tick)),
    ]),
    svg("text", { x: (AREA.left + AREA.right) / 2, y: HEIGHT - 6, "text-anchor": "middle" }, xLabel),
    svg(
      "text",
      { transform: `translate(14 ${(AREA.top + AREA.bottom) / 2}) rotate(-90)`, "text-anchor": "middle" },
      yLabel,
    ),
    marks,
  );
}

export function key(name: string, label: string): HTMLElement {
  return h("span", { class: `key ${name}` }, label);
}

/** One stage of sampling: the driver's thin line lies on the specification's broad one where they agree. */
export function curvePlot({ caption, xLabel, yLabel, stepped, points }: Curve): HTMLElement {
  const values = points.flatMap(({ expected, actual }) => [expected, actual]).filter((value) => value !== null);
  if (values.length === 0) return h("figure", {}, h("figcaption", {}, caption));
  const x = axis(
    points.map((point) => point.x),
    AREA.left,
    AREA.right,
  );
  const y = axis(values, AREA.bottom, AREA.top, stepped ? 1 : 0);
  const path = (side: "expected" | "actual"): string =>
    points
      .map((point, index) => {
        const [value, last] = [point[side], points[index - 1]];
        if (value === null) return "";
        const [atX, atY] = [x.place(point.x), y.place(value)];
        if (!last || last[side] === null) return `M${atX} ${atY}h0`;
        // An index changes somewhere between two samples.
        return stepped ? `H${(x.place(last.x) + atX) / 2}V${atY}H${atX}` : `L${atX} ${atY}`;
      })
      .join("");
  const lost = points.filter(({ expected, actual }) => actual === null && expected !== null);
  const marks = [
    svg("path", { class: "specified", d: path("expected") }),
    svg("path", { class: "seen", d: path("actual") }),
    points.map(({ x: at, actual }) => actual !== null && svg("circle", { cx: x.place(at), cy: y.place(actual), r: 2 })),
    lost.map(({ x: at }) =>
      svg("text", { class: "lost", x: x.place(at), y: AREA.bottom + 4, "text-anchor": "middle" }, "×"),
    ),
  ];
  return h(
    "figure",
    { class: "plot" },
    h(
      "p",
      { class: "tally caption" },
      key("specified", "specification"),
      key("seen", "this driver"),
      lost.length > 0 && h("span", {}, "× no such value came back"),
    ),
    frame(caption, [x, y], [xLabel, yLabel], marks),
    h("figcaption", {}, caption),
  );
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
  const marks = [
    svg("polygon", { class: "band", points: [...curve("low"), ...curve("high").reverse()].join(" ") }),
    svg("polyline", { class: "ideal", points: curve("ideal").join(" ") }),
    svg("polyline", { class: "measured", points: curve("actual").join(" ") }),
  ];
  return h("figure", { class: "plot" }, h("figcaption", {}, title), frame(title, [x, y], [xLabel], marks));
}
