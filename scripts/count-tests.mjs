// Prints the closing line of .ci/run from vitest's JSON report and exit code.
import { readFileSync } from "node:fs";

const [path, exitCode] = process.argv.slice(2);
const { testResults = [] } = JSON.parse(readFileSync(path, "utf8") || "{}");
const statuses = testResults.flatMap(({ status, assertionResults }) => {
  const own = assertionResults.map((test) => test.status);
  // A file that does not load, or whose hook throws, fails without a failed test.
  return status === "failed" && !own.includes("failed") ? [...own, "failed"] : own;
});
const count = (wanted) => statuses.filter((status) => status === wanted).length;
const skipped = statuses.length - count("passed") - count("failed");
// So does a run with an unhandled error.
const failed = Math.max(count("failed"), exitCode === "0" ? 0 : 1);
console.log(`${count("passed")} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
