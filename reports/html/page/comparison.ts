import { isFailure, type Status } from "../../../suite/results/results.js";
import { counted, driverName, figure, headline } from "../words.js";
import { type Child, fill, h } from "./dom.js";
import { paged } from "./paged.js";
import { precisionSummary } from "./precision.js";
import { amendRoute, type Route } from "./route.js";
import { hrefIn, type Run } from "./run.js";
import { badge, caveatList, dotted, muted, searchBox, searchFor, section, table, tally } from "./widgets.js";

interface Row {
  readonly id: string;
  readonly differs: boolean;
  readonly fails: boolean;
}

function compareCases(runs: readonly Run[]): Row[] {
  const ids = [...new Set(runs.flatMap((run) => [...run.caseById.keys()]))].sort();
  const rows = ids.map((id) => {
    const statuses: (Status | undefined)[] = runs.map((run) => run.caseById.get(id)?.status);
    return { id, differs: new Set(statuses).size > 1, fails: statuses.some((status) => status && isFailure(status)) };
  });
  return rows.sort((a, b) => Number(b.differs) - Number(a.differs) || Number(b.fails) - Number(a.fails));
}

function runCard(run: Run): HTMLElement {
  const { tone, title } = headline(run);
  return h(
    "article",
    { class: "run" },
    muted(`Run ${run.number}`),
    h("h3", {}, h("a", { href: hrefIn(run, { view: "overview" }) }, driverName(run))),
    muted(h("code", {}, run.api), " ", run.driver.version),
    h("p", {}, badge(tone, title)),
    tally(run),
    muted(precisionSummary(run)),
    caveatList(run),
  );
}

function statusCell(run: Run, id: string): HTMLElement {
  const result = run.caseById.get(id);
  if (!result) return h("span", { class: "muted" }, "not run");
  return h("a", { href: hrefIn(run, { case: id }), title: result.message || undefined }, badge(result.status));
}

export function comparisonView(runs: readonly Run[], initial: Route): Child {
  const rows = compareCases(runs);
  const list = h("div");
  const headings = ["Case", "Runs", ...runs.map((run) => [`Run ${run.number}`, h("small", {}, driverName(run))])];
  const cells = ({ id, differs }: Row): Child[] => [
    h("span", { class: "id" }, dotted(id)),
    differs ? h("strong", {}, "differ") : h("span", { class: "muted" }, "agree"),
    ...runs.map((run) => statusCell(run, id)),
  ];

  function show({ q }: Route): void {
    const found = searchFor(q);
    const shown = rows.filter(({ id }) => found([id, ...runs.map((run) => run.caseById.get(id)?.message)].join(" ")));
    const draw = (page: readonly Row[]): Child => table(headings, page.map(cells), "comparison");
    fill(list, shown.length === 0 ? h("p", {}, "No case matches.") : paged(shown, { size: 100, inRoute: true }, draw));
  }

  const differing = rows.filter(({ differs }) => differs).length;
  show(initial);
  return [
    h("h1", {}, `${runs.length} runs compared`),
    h("p", { class: "subtitle" }, `The status differs in ${figure(differing)} of ${counted(rows.length, "case")}.`),
    h("div", { class: "runs" }, runs.map(runCard)),
    section(
      "Cases, differences first",
      h(
        "div",
        { class: "filters" },
        searchBox(initial.q, (q) => show(amendRoute({ q, page: undefined }))),
      ),
      list,
    ),
  ];
}
