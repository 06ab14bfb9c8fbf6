import type { Picture } from "../../../suite/results/finding.js";
import { commandsFor, IMPACT_MEANINGS, type ListedFinding, leadingCase, ruleOf } from "../../findings.js";
import { trackerText } from "../../tracker-text.js";
import { figure } from "../words.js";
import { type Child, h } from "./dom.js";
import { picturePair, plotFigure } from "./finding-figures.js";
import { findingFacts, findingLink } from "./finding-list.js";
import { paged } from "./paged.js";
import { hrefIn, type Run } from "./run.js";
import { callList, caseLink, caveatList, commandSection, copyButton, ruleQuote, section } from "./widgets.js";

function pictureSection(picture: Picture): HTMLElement {
  const origin =
    picture.source === "driver"
      ? "The driver drew the second picture."
      : "The driver did not draw the second picture: it comes from a model of this bug alone.";
  return section(
    "How it looks",
    picturePair(picture, "large"),
    h("p", { class: "caption" }, picture.caption, " ", origin),
  );
}

function callsSection(run: Run, finding: ListedFinding): Child {
  const { example } = finding;
  if (example) return section("The fewest calls that show it", callList(example.calls), h("p", {}, example.message));
  const first = leadingCase(run, finding);
  const calls = first?.detail?.calls;
  return (
    first &&
    section(
      "A case that shows it",
      h("p", {}, caseLink(run, first.id)),
      calls && callList(calls),
      h("p", {}, first.message),
    )
  );
}

function copyable(summary: string, text: string): HTMLElement {
  const shown = h("pre", {}, text);
  return h("div", { class: "copyable" }, h("details", {}, h("summary", {}, summary), shown), copyButton(text, shown));
}

function caseList(run: Run, { cases }: ListedFinding): HTMLElement {
  const list = (page: readonly string[]): Child =>
    h(
      "ul",
      { class: "ids" },
      page.map((id) => h("li", {}, caseLink(run, id))),
    );
  return section("Cases that show it", paged(cases, { size: 24 }, list));
}

export function findingView(run: Run, number: number): Child {
  const finding = run.findings[number - 1];
  const all = h("a", { href: hrefIn(run, { view: "overview" }) }, "All findings");
  if (!finding) return [h("h1", {}, "Finding"), h("p", { class: "absent" }, "This run has no such finding. ", all)];
  const { title, impact, status, diagnosis, picture, plot, ruledOut = [], example } = finding;
  const rule = ruleOf(run, finding);
  const lastOutput = leadingCase(run, finding)?.detail?.driverOutput;
  const { rerun, explain, repro } = commandsFor(run, finding);
  const neighbour = (other: ListedFinding | undefined, rel: string, label: string): Child =>
    other && [" · ", findingLink(run, other, label, rel)];
  return [
    h(
      "p",
      { class: "muted place" },
      all,
      ` · ${figure(number)} of ${figure(run.findings.length)}`,
      neighbour(run.findings[number - 2], "prev", "previous"),
      neighbour(run.findings[number], "next", "next"),
    ),
    h("h1", { class: "title" }, title),
    findingFacts(run, finding),
    h("p", { class: "diagnosis" }, diagnosis ?? (impact && status !== "warn" && IMPACT_MEANINGS[impact])),
    caveatList(run),
    (picture || plot) &&
      h(
        "div",
        // A table alone needs the width.
        { class: picture || plot?.kind === "curve" ? "columns even" : undefined },
        picture && pictureSection(picture),
        plot && section("What was measured", plotFigure(plot)),
      ),
    callsSection(run, finding),
    lastOutput && section("The driver's last output", h("pre", {}, lastOutput)),
    h(
      "div",
      { class: "columns even" },
      h(
        "div",
        {},
        ruledOut.length > 0 &&
          section(
            "What made no difference",
            h(
              "ul",
              { class: "ruled-out" },
              ruledOut.map((phrase) => h("li", {}, phrase)),
            ),
          ),
        rule && section("The rule", ruleQuote(run, rule)),
        section(
          "Pass it on",
          copyable("Text for a bug tracker", trackerText(run, finding)),
          example && copyable("The calls as a case file", example.caseFile),
        ),
      ),
      commandSection(run, "What to do next", {
        "Make a stand-alone repro": repro,
        "See how the expected values come about": explain,
        "Check a fix on one of its cases": rerun,
      }),
    ),
    finding.cases.length > 0 && caseList(run, finding),
  ];
}
