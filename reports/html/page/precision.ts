import { counted } from "../words.js";
import { type Child, h } from "./dom.js";
import { bandPlot, key } from "./plot.js";
import { hrefIn, type Run } from "./run.js";
import { facts, muted, section } from "./widgets.js";

function bits(value: number | undefined): string | undefined {
  return value !== undefined && Number.isFinite(value) ? counted(+value.toFixed(1), "bit") : undefined;
}

export function precisionSummary(run: Run): Child {
  const [subtexel, lod] = [bits(run.measured?.subtexelBits), bits(run.measured?.lodBits)];
  const text = [subtexel && `${subtexel} of sub-texel position`, lod && `${lod} of LOD`].filter(Boolean).join(", ");
  return text && h("a", { href: hrefIn(run, { view: "precision" }) }, text);
}

function lodCurve(run: Run): Child {
  const all = run.measured?.lodCurve ?? [];
  const samples = all
    .filter(({ ideal, low, high, actual }) => [ideal, low, high, actual].every(Number.isFinite))
    .sort((a, b) => a.ideal - b.ideal)
    .map((sample) => ({ ...sample, x: sample.ideal }));
  if (samples.length === 0) return muted("This run has no LOD curve.");
  const errors = samples.map(({ x, low, high, actual }) => ({
    x,
    ideal: 0,
    low: low - x,
    high: high - x,
    actual: actual - x,
  }));
  const worst = errors.reduce((a, b) => (Math.abs(b.actual) > Math.abs(a.actual) ? b : a));
  const outside = samples.filter(({ low, high, actual }) => actual < low || actual > high).length;
  return [
    h(
      "p",
      {},
      `The driver's λ is outside the allowed band at ${outside} of ${counted(samples.length, "sample")}. `,
      `Its greatest distance from the ideal is ${+Math.abs(worst.actual).toPrecision(3)}, at λ = ${+worst.x.toPrecision(3)}.`,
      samples.length < all.length && ` Left out as not finite: ${counted(all.length - samples.length, "sample")}.`,
    ),
    h("p", { class: "tally" }, key("measured", "driver"), key("ideal", "ideal"), key("band", "allowed")),
    h(
      "div",
      { class: "columns even" },
      bandPlot("The driver's λ", "ideal λ", samples),
      bandPlot("The same, less the ideal λ", "ideal λ", errors),
    ),
  ];
}

export function precisionView(run: Run): Child {
  return [
    h("h1", {}, "Measured precision"),
    muted("GL sets no bit counts for filtering. These figures describe the driver, and no verdict depends on them."),
    facts({
      "Sub-texel position": bits(run.measured?.subtexelBits) ?? "not measured",
      "Level of detail": bits(run.measured?.lodBits) ?? "not measured",
      "Cases were judged at": run.precision,
    }),
    section("LOD curve", lodCurve(run)),
  ];
}
