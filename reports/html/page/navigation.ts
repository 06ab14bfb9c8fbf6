import { driverName } from "../words.js";
import { type Child, fill, h } from "./dom.js";
import { currentRoute, href, type View } from "./route.js";
import { hrefIn, type Run } from "./run.js";
import { button } from "./widgets.js";

const TABS: readonly (readonly [View, string])[] = [
  ["overview", "Overview"],
  ["cases", "Cases"],
  ["rules", "Rules"],
  ["skips", "Skipped"],
  ["precision", "Precision"],
];

function themeSwitch(): HTMLElement {
  const { dataset } = document.documentElement;
  const isDark = (): boolean =>
    dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  const label = (): string => (isDark() ? "Light theme" : "Dark theme");
  const toggle = button(label(), () => {
    dataset.theme = isDark() ? "light" : "dark";
    fill(toggle, label());
  });
  return toggle;
}

function runSwitch(view: View, shown: Run, runs: readonly Run[]): HTMLElement {
  const options = runs.map((run) => h("option", {}, `Run ${run.number}: ${driverName(run)}, ${run.api}`));
  const select = h("select", { "aria-label": "Run" }, options);
  select.selectedIndex = runs.indexOf(shown);
  select.addEventListener("change", () => {
    location.hash = hrefIn(runs[select.selectedIndex], {
      // Findings of different runs have nothing to do with each other.
      view: view === "finding" ? "overview" : view,
      case: currentRoute().case,
    });
  });
  return select;
}

export function navigation(view: View, run: Run, runs: readonly Run[]): Child {
  const tab = (target: View, label: string, link: string): HTMLElement =>
    h(
      "a",
      { href: link, "aria-current": target === (view === "finding" ? "overview" : view) ? "page" : undefined },
      label,
    );
  const ofOneRun = view !== "compare";
  return [
    h("span", { class: "brand" }, "texproof"),
    h(
      "nav",
      { "aria-label": "Report" },
      runs.length > 1 && tab("compare", "Comparison", href({ view: "compare" })),
      ofOneRun && TABS.map(([target, label]) => tab(target, label, hrefIn(run, { view: target }))),
    ),
    ofOneRun && runs.length > 1 && runSwitch(view, run, runs),
    themeSwitch(),
  ];
}
