import type { StoredFinding } from "../suite/fuzz/finding-files.js";
import type { FuzzOutcome } from "../suite/fuzz/fuzz.js";
import type { Session } from "../suite/runner/session.js";
import { caseFileCommand, caseFileReproCommand, type Origin } from "./command-line.js";
import { counted } from "./html/words.js";
import { plainLine, plainText } from "./plain-text.js";

const MESSAGE_LIMIT = 1000;
const MOST_LISTED = 10;

export function fuzzHeading({ driver, driverTested, api, target, notes }: Session, seed: number): string {
  const subject = driverTested
    ? `${driver.renderer}, ${driver.version}`
    : "the built-in reference (no driver is tested)";
  return [`Fuzzing ${subject} as ${api.name} through ${target}, seed ${seed}.`, ...notes]
    .map((line) => plainLine(line))
    .join("\n");
}

export function findingText({ status, path, title, message }: StoredFinding): string {
  return `${status.toUpperCase()} ${[path, title, message].map((line) => plainLine(line, MESSAGE_LIMIT)).join("\n  ")}`;
}

function listed(items: readonly unknown[]): string {
  return items.slice(0, MOST_LISTED).join(", ") + (items.length > MOST_LISTED ? ", ..." : "");
}

export function fuzzProgress({ sequences, findings }: FuzzOutcome): string {
  return `${counted(sequences, "sequence")}, ${counted(findings.length, "finding")}`;
}

export function fuzzSummary(outcome: FuzzOutcome, folder: string, origin: Origin): string {
  const { sequences, steps, points, seconds, skipped, findings, gone, unrepeatable, unexamined, incomplete } = outcome;
  const known = findings.filter(({ sequence }) => sequence === undefined).length;
  const fresh = findings.length - known;
  const first = findings.find(({ sequence }) => sequence !== undefined);
  const lines = [
    `${counted(sequences, "sequence")} (${counted(steps, "step")}, ${counted(points, "point")}) in ${seconds.toFixed(1)} s: ` +
      `${counted(fresh, "new finding")}${known > 0 ? `, ${known} known from ${folder}` : ""}.`,
    skipped > 0 && `${counted(skipped, "sequence")} could not be run: ${plainLine(outcome.skipReason ?? "")}`,
    gone.length > 0 && `This target does not fail ${listed(gone)}.`,
    unrepeatable.size > 0 &&
      `A failure did not happen again when tried alone, in sequence ${listed([...unrepeatable])}.`,
    unexamined.size > 0 &&
      `Failures were not looked into in ${counted(unexamined.size, "sequence")}. The same command goes on from the findings so far.`,
    incomplete && `Incomplete: ${incomplete}.`,
    first && `To run the first again:\n  ${caseFileCommand(origin, first.path)}`,
    first && `To make a stand-alone repro of the first:\n  ${caseFileReproCommand(origin, first.path)}`,
  ];
  return plainText(lines.filter((line) => typeof line === "string").join("\n"));
}
