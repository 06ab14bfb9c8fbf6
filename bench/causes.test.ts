import { expect, test } from "vitest";
import { SMALL_GL_FOLDER } from "../test-support/small-gl.js";
import { figuresOf, type Outcome, sheetOf, UNGRADED, withGrades } from "./causes-sheet.js";
import { mixtures, readBugs } from "./causes-trials.js";

const BUGS = readBugs(SMALL_GL_FOLDER, ["a"]);

/** A run with ten new failures, and a finding for each count of them. */
function outcome(name: string, bugs: number, counts: number[], baselined = false): Outcome {
  const findings = counts.map((failures) => ({ title: "Two\n[A] 1. lines", failures, grade: UNGRADED }));
  return { name, bugs: BUGS.slice(0, bugs), baselined, failed: Array(10).fill("id"), findings };
}

function graded(outcomes: Outcome[], grades: string[]): Outcome[] {
  return withGrades(
    outcomes,
    sheetOf(outcomes).replace(/^\[\?\]/gm, () => `[${grades.shift()}]`),
  );
}

test("the figures follow from the grades on the sheet", () => {
  const outcomes = [
    outcome("first", 1, [10]),
    outcome("first-not", 1, [5, 5]),
    outcome("mixture-1", 4, [3, 3, 4]),
    outcome("whole", 1, [9, 1], true),
    outcome("split", 1, [8, 2], true),
  ];
  expect(figuresOf(outcomes)).toContain("10 titles are not graded");
  expect(figuresOf(graded(outcomes, ["A", "-", "A", "AC", "A", "x", "A", "-", "A", "A"])).split("\n")).toEqual([
    "Findings a bug, alone: 1.50",
    "Findings a bug, in mixtures: 0.75",
    "Findings a bug, over a baseline: 2.00",
    "Over a baseline, one finding holds nine tenths of the new failures: 1 of 2 (50.0%)",
    "  and names the bug: 1 of 2 (50.0%)",
    "  and is the only finding: 0 of 2 (0.0%)",
    "Named by the first finding when alone: 1 of 2 (50.0%)",
    "Named among four to six: 2 of 4 (50.0%)",
    "Titles that claim something false: 1 of 10 (10.0%)",
  ]);
});

test("a grade that is no bug's letter is refused", () => {
  expect(() => graded([outcome("first", 1, [10])], ["B"])).toThrow("first");
});

test("a dozen mixtures hold every bug, in a version that shows it and away from those that clash", () => {
  const [first, ...rest] = BUGS;
  const clashes = rest.slice(0, 20).map(({ name }) => name);
  const trials = mixtures([{ ...first, clashes }, ...rest], 12, 1);
  expect(new Set(trials.flatMap(({ bugs }) => bugs)).size).toBe(BUGS.length);
  for (const { version, bugs } of trials) {
    const names = bugs.map(({ name }) => name);
    expect([4, 5, 6]).toContain(bugs.length);
    for (const bug of bugs) expect(bug.versions).toContain(version);
    expect(names.includes(first.name) && names.some((name) => clashes.includes(name))).toBe(false);
  }
});
