import { join } from "node:path";
import { exitCodeOf } from "../suite/gate/compare.js";
import { isFailure, type RunResults, type Status } from "../suite/results/results.js";
import {
  commandsFor,
  groupHeading,
  inGroup,
  type ListedFinding,
  labelOf,
  listFindings,
  remarkOf,
  scopeText,
  symptomOf,
} from "./findings.js";
import {
  casesByTopic,
  changeText,
  countStatuses,
  countsText,
  noticesOf,
  plural,
  settingsText,
  skipReasons,
  statusColumns,
  verdictText,
} from "./overview.js";
import { plainLine, plainText } from "./plain-text.js";
import { storedAt } from "./stored-run.js";

export interface SummaryOptions {
  /** Where the reports were written. */
  readonly folder?: string;
  readonly color: boolean;
}

/** The first findings are shown in full, and the next by their titles. */
const [FULL_FINDINGS, MOST_FINDINGS] = [8, 20];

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
  const findings = listFindings(results);
  const [fix, pedantic, warnings] = (["fix", "pedantic", "warning"] as const).map((group) => inGroup(findings, group));
  const lines = (finding: ListedFinding): string[] => findingLines(finding, results, paint);
  const sections = [
    headerLines(results, paint),
    list(groupHeading("fix", fix.length), fix, MOST_FINDINGS, lines),
    fix.length === 0
      ? list(groupHeading("pedantic", pedantic.length), pedantic, MOST_FINDINGS, lines)
      : pedanticLines(pedantic, paint),
    list(groupHeading("warning", warnings.length), warnings, 5, lines),
    reproLines(results, folder, fix[0] ?? pedantic[0]),
    topicTable(results, paint),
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

function findingLines(finding: ListedFinding, results: RunResults, paint: Paint): string[] {
  const label = labelOf(finding);
  const style = ["lenient", "pedantic"].includes(label) ? "dim" : ["rare", "warn"].includes(label) ? "yellow" : "red";
  const head = `${`${finding.number}.`.padStart(3)} ${paint(style, `[${label}]`)} ${paint("bold", plainLine(finding.title))}`;
  const scope = plainLine(scopeText(results, finding));
  if (finding.number > FULL_FINDINGS || finding.group === "warning")
    return [scope ? `${head} ${paint("dim", `(${scope})`)}` : head];
  const details = [remarkOf(finding), symptomOf(results, finding)].flatMap((text) =>
    text ? plainLine(text, 400) : [],
  );
  return [head, ...[...details, paint("dim", scope)].map((line) => `    ${line}`)];
}

function pedanticLines(findings: readonly ListedFinding[], paint: Paint): string[] {
  const cases = new Set(findings.flatMap((finding) => finding.cases)).size;
  const heading = paint("bold", groupHeading("pedantic", findings.length));
  return findings.length === 0 ? [] : [`${heading} (${plural(cases, "case")}): see the report.`];
}

function reproLines(results: RunResults, folder: string | undefined, first: ListedFinding | undefined): string[] {
  const repro = first && commandsFor(storedAt(results, folder), first).repro;
  if (!repro) return [];
  const ranIn = results.record?.folder ?? process.cwd();
  const where = ranIn === process.cwd() ? "" : `, from ${plainLine(ranIn)}`;
  return [`To make a stand-alone repro of the first${where}:`, `  ${plainText(repro)}`];
}
