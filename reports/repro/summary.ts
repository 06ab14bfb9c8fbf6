import type { TargetOptions } from "../../suite/adapters/adapter.js";
import { counted } from "../html/words.js";
import { plainText } from "../plain-text.js";
import { commandLine } from "../shell-words.js";
import type { Subject } from "./header.js";
import { buildAdvice, type Reach } from "./reach.js";
import type { Reduced, ReproFormat } from "./reproduce.js";

export interface Written extends Pick<TargetOptions, "browser" | "browserArg"> {
  readonly format: ReproFormat;
  readonly out: string;
  /** The command that judges it, if it is a case file. */
  readonly judgeCommand: string;
}

function whereToOpen({ target, shell, env }: Reach, { browser, browserArg = [] }: Written): string {
  if (target === "module")
    return "A page tests the browser that opens it, and not the module. To test the module, add --format json.";
  if (target === "browser") return "Open it in the browser that was tested.";
  if (target === "reference") return "Open it in a browser.";
  const name = browser ?? (target === "firefox" ? "Firefox" : "Chromium");
  const settings = [...env, ...browserArg];
  return `Open it in ${name}${settings.length > 0 ? `, started with ${commandLine(settings, shell)}` : ""}.`;
}

function nextStep(reach: Reach, written: Written): string {
  if (written.format === "json") return `Run it with: ${written.judgeCommand}`;
  if (written.format === "html") return whereToOpen(reach, written);
  const advice = buildAdvice(reach, written.out);
  return "command" in advice
    ? `Build and run it with: ${advice.command}`
    : `${advice.sentence}\nWith --format json you get a repro that needs no build.`;
}

/** What `texproof repro` prints. */
export function reproSummary({ result, evidence: { steps }, reach }: Reduced & Subject, written: Written): string {
  const points = steps.reduce((sum, step) => sum + (step.op === "probe" ? step.points.length : 0), 0);
  const size = `${counted(steps.length, "step")}${points > 0 ? `, ${counted(points, "point")}` : ""}`;
  const isAllowed = result.status === "pass" || result.status === "warn";
  const lines = [
    `${result.id}: ${result.status}${result.message ? `. ${result.message}` : ""}`,
    ...(isAllowed ? ["The result is allowed, so the repro passes on this target."] : []),
    `Wrote ${written.out} (${size}).`,
    nextStep(reach, written),
  ];
  return plainText(lines.join("\n"));
}
