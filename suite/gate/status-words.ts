import { STATUSES, type Status } from "../results/results.js";

/** deqp-runner's spelling: "Pass", "Fail". */
export function statusWord(status: Status): string {
  return status[0].toUpperCase() + status.slice(1);
}

/** deqp-runner's further words say how a result compared with its baseline; these also fix the result itself. */
const WORDS: ReadonlyMap<string, Status> = new Map<string, Status>([
  ...STATUSES.map((status) => [status, status] as const),
  ...STATUSES.map((status) => [`unexpectedimprovement(${status})`, status] as const),
  ["expectedfail", "fail"],
  ["unexpectedpass", "pass"],
  // The test gave no result. Any result is then a change, as after a skip.
  ["missing", "skip"],
]);

export function statusOfWord(word: string): Status | undefined {
  return WORDS.get(word.toLowerCase().replace(/\s/g, ""));
}
