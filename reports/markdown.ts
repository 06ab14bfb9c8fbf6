import type { Finding, RunResults } from "../suite/results/results.js";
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
import { plainLine } from "./plain-text.js";

/** GitHub drops a step summary over 1 MiB. Every list and string is cut, which keeps ours well below that. */
const LIST_LIMIT = 25;
const TOPIC_LIMIT = 100;
const TEXT_LIMIT = 300;

export function renderMarkdown(results: RunResults): string {
  const { driver, gate } = results;
  const changes = gate.baseline === undefined ? [] : gate.changes;
  const blocks = [
    `## texproof: ${verdictText(results).replace(/\.$/, "")}`,
    ...noticesOf(results).map((notice) => `> **${text(notice)}**`),
    [
      `- Driver: ${text(driver.renderer)}, ${text(driver.version)} (${text(driver.vendor)})`,
      `- Run: ${text(settingsText(results))}`,
      `- ${countsText(results)}`,
    ].join("\n"),
    ...section(
      `Changes against ${text(gate.baseline ?? "")}`,
      changes,
      (change) => `${caseId(change.id)} (${changeText(change)})`,
    ),
    ...section("Findings", results.findings, (finding) => findingItem(finding, results)),
    ...topicTable(results),
    ...section("Baseline ids that name no case", gate.stale, caseId),
    ...section("Flaky, not counted as unexpected", gate.flaky, caseId),
    ...section(
      "Skipped",
      skipReasons(results.cases),
      ({ reason, count }) => `${plural(count, "case")}: ${text(reason)}`,
    ),
    ...section("Notes", results.notes, text),
  ];
  return `${blocks.join("\n\n")}\n`;
}

/** Leaves nothing that starts markup, HTML, a link or a list. */
function text(raw: string): string {
  return plainLine(raw, TEXT_LIMIT)
    .replace(/[\\`*_[\]|~#$!@]|:(?=\S)|(?<=www)\.|^[-+]|(?<=^\d+)[.)]/gi, "\\$&")
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;");
}

function caseId(id: string): string {
  return /^[\w.+-]{1,200}$/.test(id) ? `\`${id}\`` : text(id);
}

function section<T>(title: string, items: readonly T[], format: (item: T) => string): string[] {
  if (items.length === 0) return [];
  const lines = items.slice(0, LIST_LIMIT).map(format);
  if (items.length > LIST_LIMIT) lines.push(`... and ${items.length - LIST_LIMIT} more in report.html`);
  return [`### ${title}`, lines.map((line) => `- ${line}`).join("\n")];
}

function findingItem(finding: Finding, results: RunResults): string {
  const scope = [plural(finding.cases.length, "case"), citationOf(finding, results)].filter(Boolean).join("; ");
  const first = firstCaseOf(finding, results);
  return [
    `**${finding.status}** ${text(finding.title)} (${text(scope)})`,
    ...(finding.diagnosis ? [text(finding.diagnosis)] : []),
    ...(first ? [`${caseId(first.id)}: ${text(first.message)}`] : []),
  ].join("\n  - ");
}

function topicTable({ cases }: RunResults): string[] {
  if (cases.length === 0) return [];
  const columns = statusColumns(countStatuses(cases));
  const rows = [...casesByTopic(cases)].slice(0, TOPIC_LIMIT).map(([topic, group]) => {
    const counts = countStatuses(group);
    return [text(topic), ...columns.map((status) => counts[status])];
  });
  const table = [["Topic", ...columns], ["---", ...columns.map(() => "---:")], ...rows];
  return ["### Topics", table.map((cells) => `| ${cells.join(" | ")} |`).join("\n")];
}
