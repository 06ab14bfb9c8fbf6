// Prints the closing line of .ci/run from vitest's exit code and JSON reports.
import { readFileSync } from "node:fs";

const [exitCode, ...paths] = process.argv.slice(2);
const testResults = paths.flatMap((path) => JSON.parse(readFileSync(path, "utf8")).testResults);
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
