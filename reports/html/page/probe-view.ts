import type { PointDetail, ProbeDetail } from "../../../suite/results/results.js";
import { sideOfBounds } from "../payload.js";
import { counted } from "../words.js";
import { type Child, fill, h } from "./dom.js";
import { ALPHA, COLOUR, heightOf, mask, pictures } from "./probe-pictures.js";
import { badge, button, muted, section, table } from "./widgets.js";

const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

function isOutOfBounds({ verdict }: PointDetail): boolean {
  return verdict === "fail" || verdict === "warn";
}

function readout(point: PointDetail): Child {
  const { expected, low, high, actual, verdict } = point;
  const number = (value: number): string => (Number.isFinite(value) ? String(value) : "not finite");
  const outside = actual.map((_, channel) => isOutOfBounds(point) && sideOfBounds(point, channel) !== "within");
  const rows = actual.map((value, channel) => {
    const side = sideOfBounds(point, channel);
    const arrow = side === "above" ? " ↑" : side === "below" ? " ↓" : "";
    return [
      "RGBA"[channel],
      number(expected[channel]),
      low && high ? `${low[channel] ?? "−∞"} to ${high[channel] ?? "∞"}` : "anything",
      outside[channel] ? h("strong", { class: verdict, title: side }, number(value), arrow) : number(value),
    ];
  });
  return [
    h("p", {}, verdict === "undefined" ? badge("skip", "not judged") : badge(verdict), " ", h("code", {}, point.at)),
    table(["Channel", "Expected", "Allowed", "Actual"], rows),
    verdict === "undefined" && muted("The specification leaves this lookup undefined."),
    isOutOfBounds(point) &&
      !outside.includes(true) &&
      muted("Each channel is in its range, but no legal result has these values together: the allowed set has gaps."),
  ];
}

function legend({ points }: ProbeDetail): HTMLElement {
  const count = (verdict: PointDetail["verdict"]): number => points.filter((point) => point.verdict === verdict).length;
  return h(
    "p",
    { class: "tally" },
    `${counted(points.length, "lookup")}, one a square:`,
    (["fail", "warn", "pass"] as const).map(
      (verdict) => count(verdict) > 0 && badge(verdict, `${count(verdict)} ${verdict}`),
    ),
    count("undefined") > 0 && badge("skip", `${count("undefined")} not judged`),
  );
}

/** The pictures of a probe, with one cursor across them all and the numbers of the point under it. */
export function probeView(probe: ProbeDetail): Child {
  const { points, width, range } = probe;
  if (points.length === 0) return undefined;
  const height = heightOf(probe);
  const numbers = h("div", { class: "readout", "aria-live": "polite" });
  const grid = h("div", {
    class: height > width ? "pictures upright" : "pictures",
    tabindex: 0,
    role: "application",
    "aria-label": "Probe pictures. Arrow keys move between lookups, and N goes to the next that is out of bounds.",
  });
  let selected = -1;

  function select(index: number): void {
    if (index === selected || index < 0 || index >= points.length) return;
    selected = index;
    grid.style.setProperty("--column", String(index % width));
    grid.style.setProperty("--row", String(Math.floor(index / width)));
    fill(numbers, readout(points[index]));
  }

  function selectCell(column: number, row: number): void {
    if (column >= 0 && column < width) select(row * width + column);
  }

  function selectNextOutOfBounds(): void {
    const later = points.findIndex((point, index) => index > selected && isOutOfBounds(point));
    select(later < 0 ? points.findIndex(isOutOfBounds) : later);
  }

  function figure(caption: string, picture: Element): HTMLElement {
    const frame = h("div", { class: "frame" }, picture, h("span", { class: "cursor" }));
    const follow = ({ clientX, clientY }: PointerEvent): void => {
      const box = frame.getBoundingClientRect();
      const [x, y] = [(clientX - box.left) / box.width, (clientY - box.top) / box.height];
      selectCell(Math.floor(x * width), Math.floor(y * height));
    };
    frame.addEventListener("pointermove", follow);
    frame.addEventListener("pointerdown", follow);
    return h("figure", {}, h("figcaption", {}, caption), frame);
  }

  grid.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const arrow = ARROWS[event.key];
    if (arrow) selectCell((selected % width) + arrow[0], Math.floor(selected / width) + arrow[1]);
    else if (event.key.toLowerCase() === "n") selectNextOutOfBounds();
    else return;
    event.preventDefault();
  });

  const [colour, alpha] = [pictures(probe, COLOUR), pictures(probe, ALPHA)];
  const firstAlpha = points[0].expected[3];
  const alphaVaries = points.some(({ expected, actual }) => expected[3] !== firstAlpha || actual[3] !== firstAlpha);
  grid.style.setProperty("--columns", String(width));
  grid.style.setProperty("--rows", String(height));
  fill(
    grid,
    figure("Golden", colour.golden),
    figure("Actual", colour.actual),
    figure("Difference", colour.difference),
    figure("Out of bounds", mask(probe)),
    alphaVaries && [
      figure("Golden alpha", alpha.golden),
      figure("Actual alpha", alpha.actual),
      figure("Alpha difference", alpha.difference),
    ],
  );
  const worst = ["fail", "warn"].map((verdict) => points.findIndex((point) => point.verdict === verdict));
  select(worst.find((index) => index >= 0) ?? 0);

  const help = h(
    "div",
    {},
    muted(
      "Point at a square, or focus the pictures and use the arrow keys. ",
      `Black is ${range[0]} and white is ${range[1]}. `,
      !alphaVaries && `Alpha is ${firstAlpha ?? "not finite"} throughout, in both. `,
      points.some(({ actual }) => !actual.every(Number.isFinite)) && "A value that is not finite shows as magenta. ",
      "The difference marks whatever looks different, legal or not; only the out-of-bounds mask gives the verdict.",
    ),
    points.some(isOutOfBounds) && button("Next out of bounds (N)", selectNextOutOfBounds),
  );
  return section("Probe", legend(probe), grid, h("div", { class: "columns even" }, numbers, help));
}
