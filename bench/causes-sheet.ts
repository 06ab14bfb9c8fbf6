// The sheet on which a reader grades titles against the truth, and the figures that follow from the grades.
import type { Trial } from "./causes-trials.js";

export interface Title {
  readonly title: string;
  readonly impact?: string;
  /** How many of the run's new failures the finding holds. */
  readonly failures: number;
  /** As `LEGEND` says. */
  readonly grade: string;
}

export interface Outcome extends Trial {
  /** Whether the driver has failures of its own, in a baseline. */
  readonly baselined: boolean;
  /** The ids of the new failures. */
  readonly failed: readonly string[];
  readonly findings: readonly Title[];
}

export const UNGRADED = "?";

const LEGEND = `Replace each ${UNGRADED} in brackets by one of these. Each run's report is in the folder of its name.
  A, B, AC  The title names these bugs: it conveys their "must say", and claims nothing false.
  -         It is true, and names no bug: it is too vague, a mere symptom, or says that the cause is not known.
  x         It claims something false: a wrong effect, or a condition that the bug does not need.`;

const letterOf = (index: number): string => String.fromCharCode(65 + index);

export function entryOf({ name, version, bugs, failed, findings }: Outcome): string {
  return [
    `# ${name}${version ? ` (GL ${version})` : ""}: ${failed.length} new failures`,
    ...bugs.flatMap((bug, index) => [`${letterOf(index)}: ${bug.name}. ${bug.truth}`, `   Must say: ${bug.mustSay}`]),
    ...findings.map(
      ({ title, impact, failures, grade }, index) =>
        `[${grade}] ${index + 1}. ${title.replace(/\s+/g, " ")} (${impact ?? "no impact"}, ${failures})`,
    ),
  ].join("\n");
}

export const sheetOf = (outcomes: readonly Outcome[]): string => `${[LEGEND, ...outcomes.map(entryOf)].join("\n\n")}\n`;

/** The outcomes with the grades that a reader has written on their sheet. */
export function withGrades(outcomes: readonly Outcome[], sheet: string): Outcome[] {
  const entries = sheet.split(/^# /m);
  return outcomes.map((outcome) => {
    const entry = entries.find((each) => each.split(/[ :]/, 1)[0] === outcome.name) ?? "";
    const grades = [...entry.matchAll(/^\[(.*?)\] \d+\. /gm)].map((match) => match[1].trim());
    const legal = new RegExp(`^([-x${UNGRADED}]|[A-${letterOf(outcome.bugs.length - 1)}]+)$`);
    if (grades.length !== outcome.findings.length || !grades.every((grade) => legal.test(grade)))
      throw new Error(`The sheet must have one grade for each finding of ${outcome.name}; it has [${grades}].`);
    return { ...outcome, findings: outcome.findings.map((finding, index) => ({ ...finding, grade: grades[index] })) };
  });
}

const sum = (outcomes: readonly Outcome[], count: (outcome: Outcome) => number): number =>
  outcomes.reduce((total, outcome) => total + count(outcome), 0);

/** Nothing where there was nothing to count. */
const share = (what: string, part: number, whole: number): string[] =>
  whole > 0 ? [`${what}: ${part} of ${whole} (${((100 * part) / whole).toFixed(1)}%)`] : [];

const names = (finding: Title | undefined, bug: number): boolean => finding?.grade.includes(letterOf(bug)) ?? false;
const holdsMost = ({ failed }: Outcome, { failures }: Title): boolean => failures >= 0.9 * failed.length;
const bugCount = ({ bugs }: Outcome): number => bugs.length;

/** A bug that fails no case counts as not named, and is left out of the findings a bug. */
export function figuresOf(outcomes: readonly Outcome[]): string {
  const single = outcomes.filter(({ bugs, baselined }) => bugs.length === 1 && !baselined);
  const added = outcomes.filter(({ bugs, baselined }) => bugs.length === 1 && baselined);
  const mixed = outcomes.filter(({ bugs }) => bugs.length > 1);
  const titles = outcomes.flatMap(({ findings }) => findings);
  const graded = (grade: string): number => titles.filter((title) => title.grade === grade).length;
  const ofRuns = (what: string, runs: Outcome[], holds: (outcome: Outcome) => boolean): string[] =>
    share(what, runs.filter(holds).length, runs.length);
  const perBug = (what: string, runs: Outcome[]): string[] => {
    const caught = runs.filter(({ failed }) => failed.length > 0);
    const ratio = sum(caught, ({ findings }) => findings.length) / sum(caught, bugCount);
    return caught.length > 0 ? [`Findings a bug, ${what}: ${ratio.toFixed(2)}`] : [];
  };
  const isGathered = (run: Outcome): boolean => run.findings.some((each) => names(each, 0) && holdsMost(run, each));
  const namedIn = ({ bugs, findings }: Outcome): number =>
    bugs.filter((_, bug) => findings.some((finding) => names(finding, bug))).length;
  const missed = outcomes.filter(({ failed }) => failed.length === 0).map(({ name }) => name);

  const counted = [
    ...(missed.length > 0 ? [`Failed no case: ${missed.join(", ")}`] : []),
    ...perBug("alone", single),
    ...perBug("in mixtures", mixed),
    ...perBug("over a baseline", added),
    ...ofRuns("Over a baseline, one finding holds nine tenths of the new failures", added, (run) =>
      run.findings.some((finding) => holdsMost(run, finding)),
    ),
  ];
  if (graded(UNGRADED) > 0) return [...counted, `${graded(UNGRADED)} titles are not graded.`].join("\n");
  return [
    ...counted,
    ...ofRuns("  and names the bug", added, isGathered),
    ...ofRuns("  and is the only finding", added, (run) => isGathered(run) && run.findings.length === 1),
    ...ofRuns("Named by the first finding when alone", single, ({ findings }) => names(findings[0], 0)),
    ...share("Named among four to six", sum(mixed, namedIn), sum(mixed, bugCount)),
    ...share("Titles that claim something false", graded("x"), titles.length),
  ].join("\n");
}
