import { join } from "node:path";
import { exitCodeOf } from "../suite/gate/compare.js";
import { type Finding, isFailure, type RunResults, type Status } from "../suite/results/results.js";
import {
  casesByTopic,
  changeText,
  citationOf,
  countStatuses,
  countsText,
  firstCaseOf,
  noticesOf,
  plural,
  settingsText,
  skipReasons,
  statusColumns,
  verdictText,
} from "./overview.js";
import { plainLine, plainText } from "./plain-text.js";

export interface SummaryOptions {
  /** Where the reports were written. */
  readonly folder?: string;
  readonly color: boolean;
}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 } as const;
type Style = keyof typeof STYLES;
type Paint = (style: Style, text: string) => string;

/** Colour on a terminal, unless NO_COLOR or TERM says otherwise. */
export function wantsColor(stream: { readonly isTTY?: boolean; hasColors?(): boolean }): boolean {
  return Boolean(stream.isTTY && stream.hasColors?.());
}

/** The closing summary, with no final line break. Lists are cut short; the HTML report has them in full. */
export function summaryText(results: RunResults, { folder, color }: SummaryOptions): string {
  const paint: Paint = (style, text) => (color ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
  const { gate } = results;
  const list = <T>(title: string, items: readonly T[], limit: number, lines: (item: T) => string[]): string[] => {
    if (items.length === 0) return [];
    const more = items.length > limit ? [`... and ${items.length - limit} more`] : [];
    return [paint("bold", title), ...[...items.slice(0, limit).flatMap(lines), ...more].map((line) => `  ${line}`)];
  };
  // Without a baseline the changes are just the failures, which the findings have shown.
  const changes = gate.baseline === undefined ? [] : gate.changes;
  const changed = new Set(changes.map(({ id }) => id));
  const isNew = ({ cases }: Finding): number => Number(cases.some((id) => changed.has(id)));
  const findings = results.findings.toSorted((a, b) => isNew(b) - isNew(a));
  const sections = [
    headerLines(results, paint),
    topicTable(results, paint),
    list("Findings", findings, 10, (finding) => findingLines(finding, results, paint)),
    list(`Changes against ${plainLine(gate.baseline ?? "")}`, changes, 20, (change) => [
      `${plainLine(change.id)} (${changeText(change)})`,
    ]),
    list("Baseline ids that name no case", gate.stale, 5, (id) => [plainLine(id)]),
    list("Flaky, not counted as unexpected", gate.flaky, 5, (id) => [plainLine(id)]),
    list("Skipped", skipReasons(results.cases), 5, ({ reason, count }) => [
      `${plural(count, "case")}: ${plainLine(reason, 160)}`,
    ]),
    [
      ...(folder === undefined ? [] : [`Report: ${plainText(join(folder, "report.html"))}`]),
      `${countsText(results)} ${paint(exitCodeOf(results) === 0 ? "green" : "red", verdictText(results))}`,
    ],
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

function styleOf(status: Status): Style {
  if (isFailure(status)) return "red";
  if (status === "skip") return "dim";
  return status === "warn" ? "yellow" : "green";
}

function headerLines(results: RunResults, paint: Paint): string[] {
  const { renderer, version, vendor } = results.driver;
  return [
    `Driver: ${paint("bold", plainLine(renderer))}, ${plainLine(version)} (${plainLine(vendor)})`,
    `Run:    ${plainLine(settingsText(results))}`,
    ...results.notes.map((note) => `Note:   ${plainLine(note, 600)}`),
    ...noticesOf(results).map((notice) => paint("yellow", plainLine(notice, 600))),
  ];
}

function topicTable({ cases }: RunResults, paint: Paint): string[] {
  if (cases.length === 0) return [];
  const columns = statusColumns(countStatuses(cases));
  const rows = [...casesByTopic(cases)].map(([topic, group]) => [plainLine(topic, 40), countStatuses(group)] as const);
  const width = rows.reduce((widest, [topic]) => Math.max(widest, topic.length), "Topic".length);
  const cell = (status: Status, count: number): string =>
    paint(count === 0 ? "dim" : styleOf(status), `${count || "-"}`.padStart(8));
  return [
    paint("bold", "Topic".padEnd(width) + columns.map((status) => status.padStart(8)).join("")),
    ...rows.map(
      ([topic, counts]) => topic.padEnd(width) + columns.map((status) => cell(status, counts[status])).join(""),
    ),
  ];
}

function findingLines(finding: Finding, results: RunResults, paint: Paint): string[] {
  const scope = [plural(finding.cases.length, "case"), citationOf(finding, results)].filter(Boolean).join("; ");
  const first = firstCaseOf(finding, results);
  const label = paint(styleOf(finding.status), finding.status.toUpperCase());
  return [
    `${label} ${plainLine(finding.title)} (${plainLine(scope)})`,
    ...(finding.diagnosis ? [`  ${plainLine(finding.diagnosis)}`] : []),
    ...(first ? [`  ${plainLine(`${first.id}: ${first.message}`, 400)}`] : []),
  ];
}
