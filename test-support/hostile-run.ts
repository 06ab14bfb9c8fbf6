import type { RunResults } from "../suite/results/results.js";
import { HOSTILE_TEXT, sampleCase, sampleRun } from "./sample-results.js";

const TEXT = `::error::a\n::stop-commands::b ##[error] [c](http://example.invalid) \0\ud800 ${HOSTILE_TEXT}`;

/** A run of `count` failures, each its own finding, with markup and control characters in every free text. */
export function hostileRun(count: number = 1, text: string = TEXT): RunResults {
  const failures = Array.from({ length: count }, (_, index) => sampleCase(`wrap.${index}`, "fail", { message: text }));
  const run = sampleRun({ cases: [sampleCase("lod.a", "skip", { message: text }), ...failures] });
  return {
    ...run,
    driver: { vendor: text, renderer: text, version: text },
    incomplete: text,
    notes: [text],
    gate: { ...run.gate, baseline: text, stale: [text] },
    findings: failures.map(({ id }) => ({ title: text, status: "fail", diagnosis: text, cases: [id] })),
  };
}
