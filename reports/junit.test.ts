import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import { hostileRun } from "../test-support/hostile-run.js";
import { describeIfPresent, needsProgram } from "../test-support/presence.js";
import { faultyRun, sampleRun } from "../test-support/sample-results.js";
import { renderJunit } from "./junit.js";

const SCHEMA = packageFile("fixtures", "formats", "junit.xsd");

/** Throws unless the XML is valid. */
function query(results, xpath) {
  const options = { input: renderJunit(results), encoding: "utf8", stdio: "pipe" };
  execFileSync("xmllint", ["--noout", "--schema", SCHEMA, "-"], options);
  return execFileSync("xmllint", ["--xpath", xpath, "-"], options).trim();
}

describeIfPresent("junit.xml", needsProgram("xmllint"), () => {
  it("is red for unexpected results only", () => {
    expect(query(sampleRun(), "count(//failure | //error)")).toBe("0");
    const counts = "concat(count(//failure), ' ', /*/@failures, ' ', count(//error), ' ', count(//testcase))";
    expect(query(faultyRun(), counts)).toBe("7 7 0 144");
  });

  it("shows an expected failure as skipped, with its message", () => {
    const xpath = "string(//testcase[@name='lod.cube.repeat.linear']/skipped/@message)";
    expect(query(faultyRun(), xpath)).toMatch(/^Expected crash: .*SIGABRT/);
  });

  it.each([{ incomplete: "interrupted" }, { cases: [] }])("is not green for a run with %j", (overrides) => {
    expect(query(sampleRun(overrides), "count(//error[@type='incomplete'])")).toBe("1");
  });

  it("keeps driver strings as text", () => {
    expect(query(hostileRun(), "string(//property[@name='renderer']/@value)")).toContain("</script><img src=x");
  });
});
