import "./styles/base.css";
import "./styles/views.css";
import "./styles/tables.css";
import "./styles/probe.css";
import "./styles/findings.css";
import type { RunResults } from "../../suite/results/results.js";
import { caseListView } from "./page/case-list.js";
import { caseView } from "./page/case-view.js";
import { comparisonView } from "./page/comparison.js";
import { type Child, fill, h } from "./page/dom.js";
import { findingView } from "./page/finding-view.js";
import { matrixView } from "./page/matrix.js";
import { navigation } from "./page/navigation.js";
import { overview } from "./page/overview.js";
import { precisionView } from "./page/precision.js";
import { currentRoute, onNavigation, type Route, type View } from "./page/route.js";
import { indexRuns, type Run } from "./page/run.js";
import { skipsView } from "./page/skips.js";
import { PAYLOAD_ID } from "./payload.js";

async function readRuns(): Promise<RunResults[]> {
  const binary = atob(document.getElementById(PAYLOAD_ID)?.textContent ?? "");
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

function viewOf(route: Route, runCount: number): View {
  if (route.case !== undefined) return "cases";
  return route.view ?? (runCount > 1 && route.run === undefined ? "compare" : "overview");
}

function content(view: View, route: Route, run: Run, runs: readonly Run[]): Child {
  if (route.case !== undefined) return caseView(run, route.case, runs);
  switch (view) {
    case "overview":
      return overview(run);
    case "finding":
      return findingView(run, Number(route.finding));
    case "cases":
      return caseListView(run, route);
    case "rules":
      return matrixView(run);
    case "skips":
      return skipsView(run);
    case "precision":
      return precisionView(run);
    case "compare":
      return comparisonView(runs, route);
  }
}

async function start(header: HTMLElement, main: HTMLElement): Promise<void> {
  const runs = indexRuns(await readRuns());
  const show = (): void => {
    const route = currentRoute();
    const run = runs.find(({ number }) => String(number) === route.run) ?? runs[0];
    const view = viewOf(route, runs.length);
    fill(header, navigation(view, run, runs));
    fill(main, content(view, route, run, runs));
  };
  show();
  onNavigation(() => {
    const switchingRuns = document.activeElement === header.querySelector("select");
    show();
    // What had the focus is gone, so the keyboard carries on from its successor or from the top of the new view.
    ((switchingRuns && header.querySelector("select")) || main).focus({ preventScroll: true });
  });
  addEventListener("keydown", (event) => {
    const search = main.querySelector<HTMLElement>("input[type=search]");
    if (event.key !== "/" || !search || event.target === search) return;
    event.preventDefault();
    search.focus();
  });
}

const [header, main] = document.querySelectorAll<HTMLElement>("body > header, body > main");
start(header, main).catch((error: unknown) => {
  main.append(h("p", { class: "caveat", role: "alert" }, `This browser could not show the full report: ${error}`));
});
