import { isFailure } from "../../../suite/results/results.js";
import {
  briefly,
  type Group,
  groupHeading,
  IMPACT_MEANINGS,
  inGroup,
  isCauseUnknown,
  type ListedFinding,
  labelOf,
  leadingCase,
  ruleOf,
} from "../../findings.js";
import { counted, figure } from "../words.js";
import { type Child, h } from "./dom.js";
import { picturePair } from "./finding-figures.js";
import { paged } from "./paged.js";
import { thumbnails } from "./probe-pictures.js";
import { hrefIn, type Run } from "./run.js";
import { muted, section } from "./widgets.js";

export function findingLink(run: Run, { number }: ListedFinding, label: Child, rel?: string): HTMLElement {
  return h("a", { href: hrefIn(run, { view: "finding", finding: String(number) }), rel }, label);
}

/** The impact, the cases, the section, and whether the cause is known. */
export function findingFacts(run: Run, finding: ListedFinding): HTMLElement {
  const { impact, status, cases, unexpected, number, fault } = finding;
  const label = labelOf(finding);
  const news = unexpected ? h("strong", {}, `${figure(unexpected)} unexpected`) : "nothing new";
  const list = hrefIn(run, { view: "cases", finding: String(number) });
  return h(
    "p",
    { class: "tally muted" },
    h("span", { class: `chip ${label}`, title: label === impact ? IMPACT_MEANINGS[impact] : undefined }, label),
    isCauseUnknown(finding) && h("span", { class: "chip unknown" }, "cause not known"),
    cases.length > 0 &&
      h(
        "span",
        {},
        h("a", { href: list }, counted(cases.length, "case")),
        unexpected !== undefined && isFailure(status) && [", ", news],
      ),
    ruleOf(run, finding) && h("span", {}, ruleOf(run, finding)?.section),
    fault !== undefined && h("span", {}, "probable bug: ", h("code", {}, fault)),
  );
}

function findingCard(run: Run, finding: ListedFinding): HTMLElement {
  const { example, picture, impact } = finding;
  const first = example ? undefined : leadingCase(run, finding);
  // Results of 0.1.0 have nothing better than a case's own colours.
  const probe = impact === undefined && first?.detail?.probe;
  return h(
    "article",
    { class: "finding" },
    h("span", { class: "number" }, String(finding.number)),
    h(
      "div",
      {},
      h("h3", {}, findingLink(run, finding, finding.title)),
      findingFacts(run, finding),
      h("p", { class: "muted symptom" }, briefly(example?.message ?? first?.message ?? finding.diagnosis ?? "")),
    ),
    picture ? picturePair(picture, "small") : probe && thumbnails(probe),
  );
}

export function findingSections(run: Run): Child {
  const cards = (group: Group): Child =>
    paged(inGroup(run.findings, group), { size: 20, inRoute: group === "fix" }, (page) =>
      page.map((finding) => findingCard(run, finding)),
    );
  const [fix, pedantic, warning] = (["fix", "pedantic", "warning"] as const).map(
    (group) => inGroup(run.findings, group).length,
  );
  const isUnexplained = run.findings.length === 0 && run.gate.changes.some(({ actual }) => isFailure(actual));
  const list = h("a", { href: hrefIn(run, { view: "cases" }) }, "The case list");
  return [
    isUnexplained && section("Things to fix", muted("No causes were worked out. ", list, " has the worst first.")),
    fix > 0 && section(groupHeading("fix", fix), cards("fix")),
    pedantic > 0 &&
      h(
        "details",
        { class: "folded", open: fix === 0 ? "" : undefined },
        h(
          "summary",
          {},
          h("h2", {}, groupHeading("pedantic", pedantic)),
          " ",
          h("span", { class: "muted" }, IMPACT_MEANINGS.pedantic),
        ),
        cards("pedantic"),
      ),
    warning > 0 && section(groupHeading("warning", warning), muted("These fail no run."), cards("warning")),
  ];
}
