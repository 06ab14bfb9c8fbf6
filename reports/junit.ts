import { exitCodeOf } from "../suite/gate/compare.js";
import { type CaseResult, type Change, isFailure, type RunResults } from "../suite/results/results.js";
import { casesByTopic, changeText, noticesOf, verdictText } from "./overview.js";
import { plainLine, plainText } from "./plain-text.js";

interface TestCase {
  readonly name: string;
  readonly seconds: number;
  /** Absent for a pass. */
  readonly outcome?: "failure" | "error" | "skipped";
  readonly type?: string;
  readonly message: string;
}

type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Red means what it means for the exit code: only unexpected results are failures. One test suite a topic. */
export function renderJunit(results: RunResults): string {
  const changes = new Map(results.gate.changes.map((change) => [change.id, change]));
  const flaky = new Set(results.gate.flaky);
  const suites = [...casesByTopic(results.cases)].map(([topic, cases]) => ({
    name: `texproof.${results.api}.${topic}`,
    tests: cases.map((result) => testCaseOf(result, changes.get(result.id), flaky.has(result.id))),
  }));
  if (results.incomplete !== undefined || exitCodeOf(results) === 2 || results.gate.lost) {
    // Without this, a CI system would show a run that judged little or nothing as green.
    const message = [verdictText(results), ...noticesOf(results)].join(" ");
    const test: TestCase = { name: "run completes", seconds: 0, outcome: "error", type: "incomplete", message };
    suites.push({ name: `texproof.${results.api}`, tests: [test] });
  }
  const all = suites.flatMap((suite) => suite.tests);
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: "texproof", ...totals(all) })}>`,
    ...suites.flatMap(({ name, tests }) => [
      `  <testsuite${attributes({ name, ...totals(tests), skipped: count(tests, "skipped") })}>`,
      ...propertyLines(results),
      ...tests.map((test) => testCaseLine(test, name)),
      "  </testsuite>",
    ]),
    "</testsuites>\n",
  ].join("\n");
}

function testCaseOf(result: CaseResult, change: Change | undefined, flaky: boolean): TestCase {
  const { id: name, seconds, status, message } = result;
  const after = (lead: string): string => (message ? `${lead}: ${message}` : lead);
  if (change) {
    const outcome = status === "crash" || status === "timeout" ? "error" : "failure";
    const text = change.kind === "new-failure" && message ? message : after(changeText(change));
    return { name, seconds, outcome, type: change.kind, message: text };
  }
  if (status === "skip") return { name, seconds, outcome: "skipped", message };
  const lead = flaky ? `Flaky ${status}` : `Expected ${status}`;
  if (isFailure(status)) return { name, seconds, outcome: "skipped", message: after(lead) };
  if (flaky) return { name, seconds, message: after(lead) };
  return { name, seconds, message: status === "warn" ? after("Warning") : "" };
}

function count(tests: readonly TestCase[], outcome: TestCase["outcome"]): number {
  return tests.filter((test) => test.outcome === outcome).length;
}

function totals(tests: readonly TestCase[]): Attributes {
  const time = tests.reduce((sum, test) => sum + test.seconds, 0).toFixed(3);
  return { tests: tests.length, failures: count(tests, "failure"), errors: count(tests, "error"), time };
}

function propertyLines({ driver, driverTested, target, injected }: RunResults): string[] {
  const { vendor, renderer, version } = driver;
  const properties = Object.entries({ vendor, renderer, version, target, driverTested: `${driverTested}`, injected })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `      <property${attributes({ name, value })}/>`);
  return ["    <properties>", ...properties, "    </properties>"];
}

function testCaseLine({ name, seconds, outcome, type, message }: TestCase, classname: string): string {
  const start = `    <testcase${attributes({ classname, name, time: seconds.toFixed(3) })}`;
  const body = escapeXml(plainText(message));
  if (!outcome) return message ? `${start}><system-out>${body}</system-out></testcase>` : `${start}/>`;
  if (outcome === "skipped") return `${start}><skipped${attributes({ message })}/></testcase>`;
  return `${start}><${outcome}${attributes({ type, message })}>${body}</${outcome}></testcase>`;
}

function attributes(values: Attributes): string {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${escapeXml(plainLine(`${value}`, 500))}"`)
    .join("");
}

function escapeXml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll('"', "&quot;");
}
