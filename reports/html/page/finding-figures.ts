import type { Picture, Plot, TruthTable } from "../../../suite/results/finding.js";
import { h } from "./dom.js";
import { curvePlot } from "./plot.js";
import { badge, table } from "./widgets.js";

export function picturePair({ right, wrong, source, caption }: Picture, size: "small" | "large"): HTMLElement {
  const wrongLabel = source === "driver" ? "This driver" : size === "small" ? "Modelled" : "A model of this bug";
  const side = (png: string, status: "pass" | "fail", label: string): HTMLElement =>
    h(
      "figure",
      {},
      h("img", { src: `data:image/png;base64,${png}`, alt: `${label}: ${caption}` }),
      h("figcaption", {}, badge(status, label)),
    );
  return h("div", { class: `pair ${size}` }, side(right, "pass", "Correct"), side(wrong, "fail", wrongLabel));
}

function truthTable({ caption, heading, rows }: TruthTable): HTMLElement {
  const cells = rows.map(({ given, expected, actual, wrong }) => [
    given,
    expected,
    wrong ? badge("fail", actual) : h("span", { class: "agrees" }, actual),
  ]);
  return h(
    "figure",
    {},
    table([heading, "Specification", "This driver"], cells, "truth"),
    h("figcaption", {}, caption),
  );
}

export function plotFigure(plot: Plot): HTMLElement {
  return plot.kind === "table" ? truthTable(plot) : curvePlot(plot);
}
