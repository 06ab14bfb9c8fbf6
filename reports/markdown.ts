import type { RunResults } from "../suite/results/results.js";
import type { StoredRun } from "./command-line.js";
import {
  commandsFor,
  type Group,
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

/** GitHub drops a step summary over 1 MiB. Every list and string is cut, which keeps ours well below that. */
const LIST_LIMIT = 25;
const COMMAND_LIMIT = 2000;
const TOPIC_LIMIT = 100;
const TEXT_LIMIT = 300;

export function renderMarkdown(results: StoredRun): string {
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
    ...findingBlocks(results),
    ...section(
      `Changes against ${text(gate.baseline ?? "")}`,
      changes,
      (change) => `${caseId(change.id)} (${changeText(change)})`,
    ),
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

function findingItem(finding: ListedFinding, results: RunResults): string {
  const marker = `${finding.number}. `;
  const details = [remarkOf(finding), symptomOf(results, finding)].flatMap((detail) => (detail ? text(detail) : []));
  const facts = [labelOf(finding), text(scopeText(results, finding))].filter(Boolean).join("; ");
  const head = `${marker}**${text(finding.title)}** (${facts})`;
  return [head, ...details].join(`\n${" ".repeat(marker.length)}- `);
}

function findingBlocks(results: StoredRun): string[] {
  const findings = listFindings(results);
  const blocks = (group: Group, wrap: (heading: string, list: string) => string[]): string[] => {
    const members = inGroup(findings, group);
    const items = members.slice(0, LIST_LIMIT).map((finding) => findingItem(finding, results));
    if (members.length > LIST_LIMIT) items.push(`\n... and ${members.length - LIST_LIMIT} more in report.html`);
    return members.length === 0 ? [] : wrap(groupHeading(group, members.length), items.join("\n"));
  };
  const shown = (heading: string, list: string): string[] => [`### ${heading}`, list];
  const [first] = inGroup(findings, "fix");
  const repro = first && commandsFor(results, first).repro;
  return [
    ...blocks("fix", shown),
    // An indented block cannot be ended by anything in one line.
    ...(repro && repro.length <= COMMAND_LIMIT
      ? ["To make a stand-alone repro of the first:", `    ${plainText(repro)}`]
      : []),
    ...blocks("pedantic", (heading, list) => [`<details><summary>${heading}</summary>`, list, "</details>"]),
    ...blocks("warning", shown),
  ];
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
