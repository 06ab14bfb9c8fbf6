import { type CaseResult, isFailure, STATUSES, topicOf } from "../../../suite/results/results.js";
import { counted, figure } from "../words.js";
import { type Child, fill, h } from "./dom.js";
import { findingLink } from "./finding-list.js";
import { paged } from "./paged.js";
import { amendRoute, FILTERS, type Route } from "./route.js";
import { blames, hrefIn, type Run, rulesOf, severity } from "./run.js";
import { badge, caseLink, muted, searchBox, searchFor, table } from "./widgets.js";

function matchingCases(run: Run, { q, status, topic, rule, cites, finding }: Route): CaseResult[] {
  const found = searchFor(q);
  const changed = new Set(run.gate.changes.map(({ id }) => id));
  const ofFinding = new Set(run.findings[Number(finding) - 1]?.cases);
  const hasStatus = (result: CaseResult): boolean => {
    if (status === "failing") return isFailure(result.status);
    return status === "unexpected" ? changed.has(result.id) : result.status === status;
  };
  return run.cases
    .filter(
      (result) =>
        (!status || hasStatus(result)) &&
        (!topic || topicOf(result.id) === topic) &&
        (!rule || rulesOf(result).includes(rule)) &&
        (!cites || blames(result, cites)) &&
        (!finding || ofFinding.has(result.id)) &&
        found(`${result.id} ${result.message}`),
    )
    .sort((a, b) => severity(a.status) - severity(b.status));
}

export function caseListView(run: Run, initial: Route): Child {
  const count = h("span", { role: "status" });
  const clear = h("a", { href: hrefIn(run, { view: "cases" }) }, "Clear filters");
  const list = h("div");
  const row = ({ id, status, message, flaky }: CaseResult): Child[] => [
    badge(status),
    caseLink(run, id),
    [message, flaky && ` (flaky: ${flaky} at first)`],
  ];

  function show(route: Route): void {
    const cases = matchingCases(run, route);
    clear.hidden = !FILTERS.some((name) => route[name]);
    fill(count, `${figure(cases.length)} of ${counted(run.cases.length, "case")}, worst first. `);
    const draw = (page: readonly CaseResult[]): Child => table(["Status", "Case", "Message"], page.map(row), "cases");
    fill(list, cases.length === 0 ? h("p", {}, "No case matches.") : paged(cases, { size: 100, inRoute: true }, draw));
  }

  const refine = (change: Route): void => show(amendRoute({ ...change, page: undefined }));

  function choice(name: "status" | "topic" | "rule", label: string, values: Iterable<string>): HTMLElement {
    const options = [...values].map((value) => h("option", { value }, value));
    const select = h("select", { name }, h("option", { value: "" }, "any"), options);
    select.value = initial[name] ?? "";
    select.addEventListener("change", () => refine({ [name]: select.value }));
    return h("label", {}, h("span", {}, label), select);
  }

  const finding = run.findings[Number(initial.finding) - 1];
  show(initial);
  return [
    h("h1", {}, "Cases"),
    finding && h("p", { class: "subtitle" }, "With the cause: ", findingLink(run, finding, finding.title)),
    initial.cites !== undefined &&
      h("p", { class: "subtitle" }, "Held against the rule ", h("code", {}, initial.cites)),
    h(
      "div",
      { class: "filters" },
      searchBox(initial.q, (q) => refine({ q })),
      choice("status", "Status", ["unexpected", "failing", ...STATUSES]),
      choice("topic", "Topic", new Set(run.cases.map(({ id }) => topicOf(id)))),
      choice("rule", "Rule", [...new Set(run.cases.flatMap(rulesOf))].sort()),
    ),
    muted(count, clear),
    list,
  ];
}
