import { describe, it } from "vitest";
import { type RunOptions, run } from "./index.js";
import { casesByTopic, changeText, verdictText } from "./reports/overview.js";
import { plainText } from "./reports/plain-text.js";

/**
 * Declares a test for each case. It fails when the gate finds the result unexpected.
 * The suite runs while vitest collects the tests, since only the driver can tell which cases there are.
 */
export function describeTexproof(title: string, options: RunOptions = {}): void {
  describe(title, async () => {
    const { exitCode, results } = await run(options);
    const changes = new Map(results.gate.changes.map((change) => [change.id, change]));

    it("reaches a verdict", () => {
      if (exitCode === 2 || results.incomplete) throw new Error(plainText(results.incomplete ?? verdictText(results)));
    });
    if (results.gate.lost)
      it("is the driver of the baseline", () => {
        throw new Error(plainText(results.gate.lost?.join(" ") ?? ""));
      });
    for (const [topic, cases] of casesByTopic(results.cases)) {
      describe(topic, () => {
        for (const { id, status, message } of cases) {
          it(id, (context) => {
            const change = changes.get(id);
            if (change) throw new Error(plainText([changeText(change), message].filter(Boolean).join(": ")));
            if (status === "skip") context.skip(plainText(message));
          });
        }
      });
    }
  });
}
