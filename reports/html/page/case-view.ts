import type { CaseResult, CheckDetail } from "../../../suite/results/results.js";
import { caseCommands } from "../../command-line.js";
import { figure } from "../words.js";
import { type Child, h } from "./dom.js";
import { findingLink } from "./finding-list.js";
import { CHANGE_WORDS } from "./overview.js";
import { probeView } from "./probe-view.js";
import { hrefIn, type Run, rulesOf } from "./run.js";
import {
  badge,
  callList,
  caseLink,
  caveatList,
  commandSection,
  dotted,
  facts,
  muted,
  ruleQuote,
  section,
  table,
} from "./widgets.js";

function checkTable(checks: readonly CheckDetail[]): HTMLElement {
  const rows = checks.map(({ verdict, call, expected, actual }) =>
    [badge(verdict), [call, expected, actual].map((text) => h("code", {}, text))].flat(),
  );
  return section("Errors and queries", table(["Verdict", "Call", "Expected", "Actual"], rows, "checks"));
}

/** A case that two bugs break has two. */
function causes(run: Run, id: string): Child {
  const findings = run.findings.filter(({ cases }) => cases.includes(id));
  const neighbour = (other: string | undefined, rel: string, label: string): Child =>
    other !== undefined && [" · ", h("a", { href: hrefIn(run, { case: other }), rel }, label)];
  const entries = findings.map((finding) => {
    const { cases, title } = finding;
    const index = cases.indexOf(id);
    return h(
      "div",
      {},
      findingLink(run, finding, title),
      cases.length > 1 &&
        muted(
          `Case ${figure(index + 1)} of ${figure(cases.length)} with this cause`,
          neighbour(cases[index - 1], "prev", "previous"),
          neighbour(cases[index + 1], "next", "next"),
        ),
    );
  });
  return entries.length > 0 && entries;
}

function missingDetail(run: Run, { id, status }: CaseResult): Child {
  if (status === "skip") return undefined;
  const sibling = run.findings
    .find(({ cases }) => cases.includes(id))
    ?.cases.find((other) => run.caseById.get(other)?.detail);
  return h(
    "p",
    { class: "absent" },
    "A run keeps pictures and calls for a limited number of cases. Rerun this one by its id, with the command below, to get them.",
    sibling !== undefined && [" ", caseLink(run, sibling), " has the same cause, and its details were kept."],
  );
}

function ruleSections(run: Run, result: CaseResult): Child {
  const quote = (id: string): Child => {
    const rule = run.ruleById.get(id);
    return rule ? ruleQuote(run, rule) : h("p", { class: "id" }, id);
  };
  const others = rulesOf(result).filter((id) => id !== result.rule);
  return [
    result.rule !== undefined && section("The rule", quote(result.rule)),
    others.length > 0 && section(result.rule === undefined ? "Rules checked" : "Also checked", others.map(quote)),
  ];
}

function otherRuns(run: Run, id: string, runs: readonly Run[]): Child {
  const links = runs.flatMap((other) => {
    const status = other !== run && other.caseById.get(id)?.status;
    return status
      ? h("a", { href: hrefIn(other, { case: id }) }, badge(status, `${status} in run ${other.number}`))
      : [];
  });
  return links.length > 0 && h("span", { class: "tally" }, links);
}

export function caseView(run: Run, id: string, runs: readonly Run[]): Child {
  const title = h("h1", { class: "id" }, dotted(id));
  const result = run.caseById.get(id);
  if (!result) {
    const list = h("a", { href: hrefIn(run, { view: "cases" }) }, "See the cases that it has.");
    return [title, h("p", { class: "absent" }, "This run has no such case. ", list)];
  }
  const { status, message, detail, flaky, history, termination, internalError } = result;
  const change = run.gate.baseline !== undefined && run.gate.changes.find((entry) => entry.id === id);
  const { rerun, explain, repro } = caseCommands(run, result);
  const calls = detail?.calls ?? [];
  return [
    title,
    h("p", { class: "message" }, badge(status), " ", message),
    caveatList(run),
    facts({
      Cause: causes(run, id),
      Baseline:
        change &&
        `${CHANGE_WORDS[change.kind]}: the baseline ${change.expected ? `says ${change.expected}` : "does not list this case"}.`,
      Flaky: flaky && `The first try gave ${flaky}, and a rerun in a new process gave ${status}.`,
      "Ended in": termination?.call && h("code", {}, termination.call),
      "Runs after": history?.cases.length
        ? h(
            "span",
            { class: "tally" },
            history.cases.map((other) => caseLink(run, other)),
          )
        : undefined,
      "Other runs": otherRuns(run, id, runs),
    }),
    !detail && missingDetail(run, result),
    detail?.probe && probeView(detail.probe),
    detail?.checks?.length ? checkTable(detail.checks) : undefined,
    internalError && section("An error of texproof's own", h("pre", {}, internalError)),
    detail?.driverOutput && section("The driver's last output", h("pre", {}, detail.driverOutput)),
    h(
      "div",
      { class: "columns even" },
      h("div", {}, ruleSections(run, result), calls.length > 0 && section("Calls", callList(calls))),
      commandSection(run, "What to do next", {
        "Run this case again": rerun,
        "See how the expected values come about": explain,
        "Make a stand-alone repro": repro,
      }),
    ),
  ];
}
