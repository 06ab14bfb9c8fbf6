import { expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import { Project } from "../test-support/cli.js";
import { DRIVERS } from "../test-support/drivers.js";
import { describeIfPresent } from "../test-support/presence.js";

const BASELINE = `--baseline=${packageFile("fixtures", "release-0.1.0", "softpipe-es-3.1.csv")}`;

describeIfPresent("a baseline that 0.1.0 made on softpipe", DRIVERS.softpipe.absent, () => {
  it("stays green, and the corrected verdicts are named", async () => {
    const project = new Project();
    const { code, stdout } = await project.run([BASELINE, "--jobs=2"]);
    expect(code, stdout).toBe(0);
    expect(stdout).toMatch(/has corrected \d+ verdicts.*--update-baseline/);
    expect(project.results().gate.corrected).toContainEqual(
      expect.objectContaining({ id: "border.range.rgba8i", expected: "fail", actual: "warn" }),
    );
  });

  it("goes red for a regression, although the steps of the cases have changed", async () => {
    const project = new Project();
    const { code } = await project.run([BASELINE, "--filter=wrap.2d.*", "--inject=wrap_t.repeat_as_clamp_to_edge"]);
    expect(code).toBe(1);
    expect(project.results().gate.changes.map(({ id }) => id)).toContain("wrap.2d.repeat.linear");
  });
});
