// The list of things to fix, as every report shows it. Nothing here is escaped yet.
import { IMPACTS, type Impact } from "../suite/results/finding.js";
import type { CaseResult, Finding, RuleInfo, RunResults } from "../suite/results/results.js";
import { caseCommands, findingCommands, type NextCommands, type StoredRun } from "./command-line.js";

export const IMPACT_MEANINGS: Readonly<Record<Impact, string>> = {
  crash: "Legal calls end or hang the process.",
  common: "Wrong results in state that ordinary programs use.",
  rare: "Wrong results in state that few programs use.",
  lenient: "An illegal call is accepted, or gives the wrong error.",
  pedantic: "Only the letter of the specification is broken.",
};

const GROUPS = ["fix", "pedantic", "warning"] as const;
export type Group = (typeof GROUPS)[number];

export interface ListedFinding extends Finding {
  /** From 1, in the order of the list. It is what `--finding` takes. */
  readonly number: number;
  readonly group: Group;
  /** How many of its cases differ from the baseline. Absent without one. */
  readonly unexpected?: number;
}

/** Things to fix, then pedantic ones, then warnings. In each, what is new against a baseline comes first, then by impact. */
export function listFindings({ findings, gate }: Pick<RunResults, "findings" | "gate">): ListedFinding[] {
  const changed = gate.baseline === undefined ? undefined : new Set(gate.changes.map(({ id }) => id));
  const impactRank = ({ impact }: Finding): number => (impact ? IMPACTS.indexOf(impact) : IMPACTS.length);
  return findings
    .map((finding): Omit<ListedFinding, "number"> => {
      const unexpected = changed && finding.cases.filter((id) => changed.has(id)).length;
      // What a change has just broken is never folded away.
      const isMinor = finding.impact === "pedantic" && !unexpected;
      return { ...finding, unexpected, group: finding.status === "warn" ? "warning" : isMinor ? "pedantic" : "fix" };
    })
    .sort(
      (a, b) =>
        GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group) ||
        Number(!a.unexpected) - Number(!b.unexpected) ||
        impactRank(a) - impactRank(b),
    )
    .map((finding, index) => ({ ...finding, number: index + 1 }));
}

export function inGroup(findings: readonly ListedFinding[], group: Group): ListedFinding[] {
  return findings.filter((finding) => finding.group === group);
}

export function groupHeading(group: Group, count: number): string {
  const plural = count === 1 ? "" : "s";
  if (group === "fix") return `${count} thing${plural} to fix${count === 1 ? "" : ", worst first"}`;
  return group === "pedantic" ? `${count} pedantic finding${plural}` : `${count} warning${plural}`;
}

/** One word for how much it matters. Results of 0.1.0 have only a status. */
export function labelOf({ impact, status }: Finding): string {
  return status === "warn" ? status : (impact ?? status);
}

export function isCauseUnknown({ impact, cause }: Finding): boolean {
  return impact !== undefined && cause === undefined;
}

export function ruleOf({ rules }: RunResults, finding: Finding): RuleInfo | undefined {
  return rules.find(({ id }) => id === finding.rule);
}

/** The case to start with: if there is one, a case that has no other cause and whose details were kept; then the plainest. */
export function leadingCase({ cases, findings }: RunResults, finding: Finding): CaseResult | undefined {
  const own = new Set(finding.cases);
  const shared = new Set(findings.flatMap((other) => (other.cases === finding.cases ? [] : other.cases)));
  const merit = ({ id, detail }: CaseResult): number => (shared.has(id) ? 0 : 2) + (detail ? 1 : 0);
  return cases
    .filter(({ id }) => own.has(id))
    .sort((a, b) => merit(b) - merit(a) || a.rules.length - b.rules.length)[0];
}

/** A list has no room for the state and the section, which would push out what was expected and what came back. */
export function briefly(message: string): string {
  return message.replace(/^\d+ of \d+ points .*?\. State: .*?\. (?=With )/, "").replace(/ See [^§]{1,40}§\S+$/, "");
}

/** For a list. How an experiment established a cause is much the same each time, and is left to the finding's page. */
export function remarkOf({ cause, example, diagnosis }: Finding): string | undefined {
  return cause !== undefined && example ? undefined : diagnosis;
}

/** What went wrong in the fewest calls, or else in one case. */
export function symptomOf(run: RunResults, finding: Finding): string | undefined {
  if (finding.example) return briefly(finding.example.message);
  const first = leadingCase(run, finding);
  return first && `${first.id}: ${first.message}`;
}

/** As in "12 cases, 3 unexpected; wrap.repeat, GL 1.1 §3.8.1; cause not known". */
export function scopeText(run: RunResults, finding: ListedFinding): string {
  const { cases, unexpected, rule } = finding;
  const count = `${cases.length} case${cases.length === 1 ? "" : "s"}${unexpected ? `, ${unexpected} unexpected` : ""}`;
  const citation = [rule, ruleOf(run, finding)?.section].filter(Boolean).join(", ");
  return [cases.length > 0 && count, citation, isCauseUnknown(finding) && "cause not known"].filter(Boolean).join("; ");
}

/** Commands for the finding's fewest calls where it has them, and otherwise for its leading case. */
export function commandsFor(run: StoredRun, finding: ListedFinding): Partial<NextCommands> {
  const first = leadingCase(run, finding);
  return {
    ...(first && caseCommands(run, first)),
    ...(finding.example && findingCommands(run, finding.number, first)),
  };
}
