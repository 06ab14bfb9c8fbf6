import { type CaseResult, isFailure, type Status, topicOf } from "../../../suite/results/results.js";
import { counted, figure } from "../words.js";
import { type Child, h } from "./dom.js";
import { blames, groupBy, hrefIn, type Run, rulesOf, severity } from "./run.js";
import { badge, mark, muted } from "./widgets.js";

interface Standing {
  readonly status: Status;
  readonly count: number;
}

/** The worst that some cases say of a rule, and how many say it. A failure that cites another rule says nothing. */
function standing(rule: string, cases: readonly CaseResult[]): Standing {
  const blaming = cases.filter((result) => blames(result, rule));
  const candidates: Standing[] = [
    { status: "fail", count: blaming.filter(({ status }) => isFailure(status)).length },
    { status: "warn", count: blaming.length },
    { status: "pass", count: cases.filter(({ status }) => status === "pass").length },
  ];
  return candidates.find(({ count }) => count > 0) ?? { status: "skip", count: cases.length };
}

function cell(run: Run, rule: string, topic: string, cases: readonly CaseResult[] | undefined): HTMLElement {
  if (!cases) return h("td");
  const { status, count } = standing(rule, cases);
  const filter = status === "fail" || status === "warn" ? { cites: rule } : { rule };
  const label = `${rule} in ${topic}: ${figure(count)} of ${counted(cases.length, "case")} ${status === "skip" ? "undecided" : status}`;
  const href = hrefIn(run, { view: "cases", topic, ...filter });
  return h("td", {}, h("a", { class: status, href, title: label, "aria-label": label }, mark(status), String(count)));
}

export function matrixView(run: Run): Child {
  const uses = run.cases.flatMap((result) => rulesOf(result).map((rule) => ({ rule, result })));
  const topics = [...new Set(run.cases.map(({ id }) => topicOf(id)))];
  const checked = [...groupBy(uses, ({ rule }) => rule)].map(([rule, group]) => {
    const cases = group.map(({ result }) => result);
    return { rule, cases, rank: severity(standing(rule, cases).status) };
  });
  const rows = checked
    .sort((a, b) => a.rank - b.rank || (a.rule < b.rule ? -1 : 1))
    .map(({ rule, cases }) => {
      const info = run.ruleById.get(rule);
      const byTopic = groupBy(cases, ({ id }) => topicOf(id));
      const link = h("a", { class: "id", href: hrefIn(run, { view: "cases", rule }), title: info?.text }, rule);
      return h(
        "tr",
        {},
        h("th", { scope: "row" }, link, " ", h("small", { class: "muted" }, info?.section)),
        topics.map((topic) => cell(run, rule, topic, byTopic.get(topic))),
      );
    });
  const head = h(
    "tr",
    {},
    h("th", { scope: "col" }, "Rule"),
    topics.map((topic) => h("th", { scope: "col" }, h("span", {}, topic))),
  );
  const unchecked = run.rules.filter(({ id }) => !checked.some(({ rule }) => rule === id));
  return [
    h("h1", {}, "Rules by topic"),
    muted("Broken rules come first. A cell counts the cases with its worst result, and opens their list."),
    h(
      "p",
      { class: "tally" },
      badge("fail", "fail, crash or timeout"),
      badge("warn"),
      badge("pass"),
      badge("skip", "undecided: skipped, or broke another rule"),
    ),
    h("div", { class: "scroll tall" }, h("table", { class: "matrix" }, h("thead", {}, head), h("tbody", {}, rows))),
    unchecked.length > 0 && muted(`No case of this run checks ${unchecked.map(({ id }) => id).join(", ")}.`),
  ];
}
