import { type Change, topicOf } from "../../../suite/results/results.js";
import { rerunCommand } from "../../command-line.js";
import { counted, driverName, figure, headline } from "../words.js";
import { type Child, h } from "./dom.js";
import { findingSections } from "./finding-list.js";
import { paged } from "./paged.js";
import { precisionSummary } from "./precision.js";
import { groupBy, hrefIn, type Run } from "./run.js";
import { badge, caseLink, caveatList, commandSection, facts, mark, muted, section, table, tally } from "./widgets.js";

export const CHANGE_WORDS: Readonly<Record<Change["kind"], string>> = {
  "new-failure": "New failure",
  "changed-failure": "Fails differently",
  "now-skipped": "Now skipped",
  "unexpected-pass": "Unexpected pass",
};

function idList(summary: string, ids: readonly string[], draw: (id: string) => Child): Child {
  const list = (page: readonly string[]): Child =>
    h(
      "ul",
      { class: "ids" },
      page.map((id) => h("li", {}, draw(id))),
    );
  return ids.length > 0 && h("details", {}, h("summary", {}, summary), paged(ids, { size: 20 }, list));
}

function changeTable(run: Run): Child {
  const kinds = Object.keys(CHANGE_WORDS);
  const changes = run.gate.changes.toSorted((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind));
  const row = ({ id, kind, expected, actual }: Change): Child[] => [
    CHANGE_WORDS[kind],
    caseLink(run, id),
    expected ? badge(expected) : h("span", { class: "muted" }, "not listed"),
    badge(actual),
  ];
  const counts = [...groupBy(changes, ({ kind }) => CHANGE_WORDS[kind])].map(([words, group]) =>
    h("span", {}, `${words}: `, h("strong", {}, figure(group.length))),
  );
  const list = h("a", { href: hrefIn(run, { view: "cases", status: "unexpected" }) }, "List with messages");
  return [
    h("p", { class: "tally" }, counts, list),
    paged(changes, { size: 5 }, (page) => table(["Change", "Case", "Baseline", "Now"], page.map(row), "changes")),
  ];
}

function baselineSection(run: Run): Child {
  const { baseline, changes, stale, flaky } = run.gate;
  const flakyList = idList(`${counted(flaky.length, "flaky case")}, not held against the run`, flaky, (id) =>
    caseLink(run, id),
  );
  // Without a baseline every failure is a change, and the findings list those better.
  if (baseline === undefined) return flakyList;
  return section(
    "Against the baseline",
    changes.length > 0 ? changeTable(run) : muted("No case that ran differs from the baseline."),
    flakyList,
    idList(counted(stale.length, "baseline line names no case", "baseline lines name no case"), stale, (id) =>
      h("span", { class: "id" }, id),
    ),
  );
}

function topicSection(run: Run): Child {
  const rows = [...new Set(run.cases.map(({ id }) => topicOf(id)))].map((topic) => [
    h("a", { class: "id", href: hrefIn(run, { view: "cases", topic }) }, topic),
    tally(run, topic),
  ]);
  return rows.length > 0 && section("By topic", table(["Topic", "Cases"], rows, "topics"));
}

function nextStep(run: Run): Child {
  const { baseline, changes } = run.gate;
  // A baseline written from such a run would not describe the driver.
  if (changes.length === 0 || !run.driverTested || run.injected !== undefined) return undefined;
  const flags = ["--baseline", baseline ?? "baseline.csv", "--update-baseline"];
  const label =
    baseline === undefined ? "Record today's failures, so that only changes fail" : "If the changes are intended";
  return commandSection(run, "Baseline", { [label]: rerunCommand(run, flags) });
}

export function overview(run: Run): Child {
  const { tone, title, detail } = headline(run);
  const about = facts({
    Vendor: run.driver.vendor,
    Target: run.target,
    Level: run.level,
    Drawn: run.lowering,
    Judged: run.precision,
    Measured: precisionSummary(run),
    Time: `${run.seconds.toFixed(1)} s`,
  });
  return [
    h("h1", {}, driverName(run)),
    h("p", { class: "subtitle" }, h("code", {}, run.api), " ", run.driver.version),
    caveatList(run),
    h("div", { class: `verdict ${tone}` }, h("h2", {}, mark(tone), title), h("p", {}, detail), tally(run)),
    h(
      "div",
      { class: "columns" },
      h("div", {}, findingSections(run), baselineSection(run), topicSection(run)),
      h(
        "aside",
        {},
        run.notes.length > 0 &&
          section(
            "Notes",
            run.notes.map((note) => h("p", {}, note)),
          ),
        section("This run", about),
        nextStep(run),
      ),
    ),
  ];
}
