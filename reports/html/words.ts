import { gateNotices, internalErrorsOf } from "../../suite/gate/notices.js";
import { isFailure, type RunResults, type Status, type Verdict } from "../../suite/results/results.js";
import { mostlySkipped } from "../mostly-skipped.js";

const INVISIBLE = /(?![\n\t])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu;

/** Spells out control characters, which could otherwise hide or reorder the text round them. */
export function visible(text: string): string {
  return text
    .replaceAll("\r\n", "\n")
    .replace(INVISIBLE, (character) => `\\u{${character.codePointAt(0)?.toString(16).toUpperCase()}}`);
}

const thousands = new Intl.NumberFormat("en-US");

export function figure(value: number): string {
  return thousands.format(value);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${figure(count)} ${count === 1 ? one : many}`;
}

export function driverName(run: RunResults): string {
  return run.driver.renderer || "Unnamed driver";
}

export const DISCLAIMER = "texproof is not Khronos's conformance process, and passing it gives no conformance status.";

export interface Headline {
  readonly tone: Verdict;
  readonly title: string;
  readonly detail: string;
}

/** The gate's verdict. A run that proves less than it seems to never gets the tone of a pass. */
export function headline(run: RunResults): Headline {
  const count = (test: (status: Status) => boolean): number => run.cases.filter(({ status }) => test(status)).length;
  const ran = count((status) => status !== "skip");
  const failures = count(isFailure);
  const warnings = count((status) => status === "warn");
  const { baseline, changes } = run.gate;
  const tally = `${counted(ran, "case")} ran, with ${counted(failures, "failure")} and ${counted(warnings, "warning")}.`;
  const detail = `${tally} ${baseline === undefined ? "No baseline was given." : `The baseline is ${baseline}.`}`;

  if (changes.length > 0) {
    const noun = baseline === undefined ? "failure" : "unexpected result";
    return { tone: "fail", title: counted(changes.length, noun), detail };
  }
  if (run.gate.lost) return { tone: "fail", title: "The driver is not what the baseline was made on", detail };
  if (internalErrorsOf(run).length > 0)
    return { tone: "warn", title: "No verdict: texproof itself went wrong", detail };
  if (!run.driverTested) return { tone: "warn", title: "No driver was tested", detail };
  if (run.incomplete !== undefined) return { tone: "warn", title: "No verdict: the run is incomplete", detail };
  if (ran === 0) return { tone: "warn", title: "No verdict: no case ran", detail };
  return { tone: "pass", title: failures === 0 ? "No failures" : "Nothing unexpected", detail };
}

/** What a reader must know before trusting the verdict. */
export function caveats(run: RunResults): string[] {
  return [
    !run.driverTested && "These results come from texproof's built-in reference. No driver was tested.",
    run.incomplete !== undefined &&
      `This run is incomplete, and cases that it did not reach are missing: ${run.incomplete}`,
    run.injected !== undefined &&
      `The fault ${run.injected} was injected on purpose. These results do not describe the driver itself.`,
    run.shard !== undefined && `This is shard ${run.shard.index} of ${run.shard.count}, not the whole suite.`,
    ...mostlySkipped(run.cases),
    ...gateNotices(run),
  ].filter((caveat) => caveat !== false);
}
