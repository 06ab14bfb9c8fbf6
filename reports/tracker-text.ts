import type { StoredRun } from "./command-line.js";
import { commandsFor, isCauseUnknown, type ListedFinding, leadingCase, ruleOf } from "./findings.js";
import { plainText } from "./plain-text.js";

/** Indented lines read well as plain text, and are inert in Markdown. */
function block(heading: string, lines: readonly (string | undefined | false)[]): string[] {
  const given = lines.filter((line) => typeof line === "string");
  return given.length === 0 ? [] : [`${heading}:\n\n${plainText(given.join("\n")).replace(/^/gm, "    ")}`];
}

/** The body of a bug report, for a reader who has never seen texproof. */
export function trackerText(run: StoredRun, finding: ListedFinding): string {
  const { driver, api, texproofVersion, injected } = run;
  const first = leadingCase(run, finding);
  const rule = ruleOf(run, finding);
  const { repro, rerun } = commandsFor(run, finding);
  return [
    ...block(isCauseUnknown(finding) ? "What was seen (its cause is not known)" : "What goes wrong", [
      finding.title,
      finding.diagnosis,
      injected !== undefined && `The fault ${injected} was injected on purpose, so this may be no bug of the driver.`,
    ]),
    ...block("Driver", [`${driver.renderer} (${driver.vendor})`, driver.version, `tested as ${api}`]),
    ...block("Calls", finding.example?.calls ?? first?.detail?.calls ?? []),
    ...block("Expected and actual", [finding.example?.message ?? first?.message]),
    ...block("The driver's last output", [first?.detail?.driverOutput || undefined]),
    ...block("Specification", [rule && `${rule.section}: ${rule.text}`]),
    ...block("Made no difference", finding.ruledOut ?? []),
    ...block("Found by", [`texproof ${texproofVersion}`, repro ?? rerun]),
  ].join("\n\n");
}
