import { type CaseResult, topicOf } from "../../../suite/results/results.js";
import { counted } from "../words.js";
import { type Child, h } from "./dom.js";
import { paged } from "./paged.js";
import { groupBy, type Run } from "./run.js";
import { caseLink, muted } from "./widgets.js";

function reasonGroup(run: Run, reason: string, cases: readonly CaseResult[]): HTMLElement {
  const topics = [...new Set(cases.map(({ id }) => topicOf(id)))].join(", ");
  const summary = h(
    "summary",
    {},
    reason,
    " ",
    h("span", { class: "muted" }, `${counted(cases.length, "case")} in ${topics}`),
  );
  const group = h("details", { class: "reason" }, summary);
  const list = (page: readonly CaseResult[]): Child =>
    h(
      "ul",
      { class: "ids" },
      page.map(({ id }) => h("li", {}, caseLink(run, id))),
    );
  group.addEventListener("toggle", () => group.append(h("div", {}, paged(cases, { size: 60 }, list))), { once: true });
  return group;
}

export function skipsView(run: Run): Child {
  const skipped = run.cases.filter(({ status }) => status === "skip");
  const reasons = [...groupBy(skipped, ({ message }) => message || "No reason given")];
  reasons.sort(([, a], [, b]) => b.length - a.length);
  const summary = `${counted(skipped.length, "case")} did not run, for ${counted(reasons.length, "reason")}. A skip says nothing about the driver's correctness.`;
  return [
    h("h1", {}, "Skipped cases"),
    muted(skipped.length === 0 ? "No case was skipped." : summary),
    paged(reasons, { size: 50, inRoute: true }, (page) =>
      page.map(([reason, cases]) => reasonGroup(run, reason, cases)),
    ),
  ];
}
