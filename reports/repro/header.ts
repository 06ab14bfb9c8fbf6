import { citation, RULES, type RuleId } from "../../oracle/rules/catalogue.js";
import { packageVersion } from "../../suite/package-files.js";
import type { CaseResult } from "../../suite/results/results.js";
import type { Terms } from "../../suite/runner/attempt.js";
import type { Session } from "../../suite/runner/session.js";
import { plainLine } from "../plain-text.js";
import type { Reach } from "./reach.js";
import { wrapped } from "./source-text.js";

/** What a repro is about. */
export interface Subject {
  readonly session: Pick<Session, "api" | "driver" | "driverTested">;
  readonly reach: Reach;
  /** Of the finding that it shows. */
  readonly title?: string;
  readonly terms: Terms;
  readonly result: CaseResult;
}

const LABEL_WIDTH = 10;
const TEXT_WIDTH = 96;
const LONGEST_FIELD = 2000;

export function labelled(label: string, line: string): string {
  return `${`${label}:`.padEnd(LABEL_WIDTH)}${line}`;
}

export function field(label: string, text: string): string[] {
  const lines = wrapped(plainLine(text, LONGEST_FIELD).split(" "), TEXT_WIDTH);
  return lines.map((line, index) => (index === 0 ? labelled(label, line) : " ".repeat(LABEL_WIDTH) + line));
}

/** Who broke which rule, and how, as lines of plain text. */
export function headerLines({ session, terms, result, title }: Subject): string[] {
  const [{ api, driver }, { capabilities, fault }] = [session, terms];
  const rule = (result.rule ?? result.rules[0]) as RuleId | undefined;
  const outcome = {
    pass: "The case passes on this driver.",
    warn: `The result is allowed, with a warning. ${result.message}`,
  };
  return [
    ...(title ? field("Bug", title) : []),
    ...field("Case", `${result.id} on ${api.name}, from texproof ${packageVersion()}`),
    ...field("Driver", `${driver.renderer} (${driver.vendor}), ${driver.version}`),
    ...(fault
      ? field(
          "Injected",
          `${fault.id}. The calls marked "Injected" make any driver behave as if ${fault.text}. What they cause is no bug of the driver.`,
        )
      : []),
    ...(rule ? field("Rule", `${RULES[rule].text} (${rule})`) : []),
    ...(rule ? field("Section", citation(rule, capabilities.profile)) : []),
    ...field("Seen", result.status === "pass" || result.status === "warn" ? outcome[result.status] : result.message),
  ];
}
