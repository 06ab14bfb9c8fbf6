import { RULES, type RuleId } from "../../oracle/rules/catalogue.js";
import type { Case } from "../cases/family.js";
import type { Standard } from "../judge/judge.js";
import { compareFindings, worseStatus } from "../results/order.js";
import { type CaseResult, type Finding, isFailure } from "../results/results.js";
import type { Evidence } from "./evidence.js";
import { type Hypothesis, type Inquiry, inquire } from "./hypotheses.js";

export interface RunRecord {
  /** Sorted by id. */
  readonly results: readonly CaseResult[];
  readonly evidence: ReadonlyMap<string, Evidence>;
  readonly passed: readonly Case[];
}

/** A hypothesis is named as a cause only if it fits at least this share of the failures that it predicts. */
const LEAST_FIT = 0.75;

function findingOf(cases: readonly CaseResult[], about: Omit<Finding, "status" | "cases">): Finding {
  return { ...about, status: cases.map(({ status }) => status).reduce(worseStatus), cases: cases.map(({ id }) => id) };
}

function countIn({ explained }: Hypothesis, cases: readonly CaseResult[]): number {
  return cases.reduce((count, { id }) => count + Number(explained.has(id)), 0);
}

/** The one that explains the most of these cases; the first of equals. */
function bestFor(hypotheses: readonly Hypothesis[], cases: readonly CaseResult[]): Hypothesis | undefined {
  const counts = hypotheses.map((hypothesis) => countIn(hypothesis, cases));
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  return most > 0 ? hypotheses[counts.indexOf(most)] : undefined;
}

function unexplainedText({ hypotheses, searched }: Inquiry, cases: readonly CaseResult[]): string {
  const near = bestFor(hypotheses, cases);
  if (near?.refutedBy && 2 * countIn(near, cases) > cases.length) {
    return `No known fault fits. Here it behaves as if ${near.fault.text}, but ${near.refutedBy} passes, which it then would not.`;
  }
  return cases.some(({ id }) => searched.has(id))
    ? "No known fault fits."
    : "The cause was not looked for; --diagnose SECONDS gives that time.";
}

/** A death, or a function that is missing or throws: causes that need no hypothesis. */
function plainCause({ status, message }: CaseResult): string | undefined {
  if (status === "crash" || status === "timeout") return message.split(". Its last output")[0].replace(/\.$/, "");
  return / could not be made: (.+)\. See /.exec(message)?.[1];
}

function unexplainedFindings(inquiry: Inquiry, cases: readonly CaseResult[]): Finding[] {
  const groups = new Map<string, CaseResult[]>();
  for (const result of cases) {
    const title =
      plainCause(result) ??
      `${result.status === "warn" ? "Warned of" : "Broken"}: ${RULES[result.rule as RuleId].text}`;
    groups.set(title, groups.get(title) ?? []);
    groups.get(title)?.push(result);
  }
  return [...groups].map(([title, members]) =>
    findingOf(
      members,
      plainCause(members[0])
        ? { title }
        : { title, rule: members[0].rule, diagnosis: unexplainedText(inquiry, members) },
    ),
  );
}

/** Groups the cases that fail or warn by cause: first by the fault that explains them, then by the rule that they break. */
export async function diagnose(
  standard: Standard,
  { results, evidence, passed }: RunRecord,
  budget: { seconds: number; signal?: AbortSignal },
): Promise<Finding[]> {
  let open = results.filter(({ status }) => status === "warn" || isFailure(status));
  const looked = open.flatMap((result) => (plainCause(result) ? [] : (evidence.get(result.id) ?? [])));
  const total = looked.length;
  const inquiry = await inquire(standard, looked, passed, budget);
  const sound = inquiry.hypotheses.filter(
    ({ refutedBy, explained, misfits }) => !refutedBy && explained.size >= LEAST_FIT * (explained.size + misfits),
  );
  const findings: Finding[] = [];
  for (let best = bestFor(sound, open); best; best = bestFor(sound, open)) {
    const { fault, explained } = best;
    const cases = open.filter(({ id }) => explained.has(id));
    const check = inquiry.confirmed
      ? "no passing case speaks against it"
      : "time ran out before every passing case was consulted";
    const diagnosis = `Explains ${cases.length} of ${total} ${total === 1 ? "case" : "cases"} looked into; ${check}.`;
    findings.push(
      findingOf(cases, { title: `Behaves as if ${fault.text}`, rule: fault.rule, fault: fault.id, diagnosis }),
    );
    open = open.filter(({ id }) => !explained.has(id));
  }
  return [...findings, ...unexplainedFindings(inquiry, open)].sort(compareFindings);
}
