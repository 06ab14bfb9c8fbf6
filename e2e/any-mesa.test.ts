// What must work on every Mesa, whichever bugs it has.
import { expect, it } from "vitest";
import { Project } from "../test-support/cli.js";
import { DESKTOP_LLVMPIPE, describeDriver } from "../test-support/drivers.js";

describeDriver(DESKTOP_LLVMPIPE, ({ env }) => {
  it("is found without flags, holds its own baseline, and goes red with a further bug", async () => {
    const project = new Project();
    const gated = ["run", "--filter=wrap.2d.*repeat.nearest", "--baseline=baseline.csv", "--fallback=reference"];
    expect((await project.texproof([...gated, "--update-baseline"], env)).code).toBe(0);
    expect((await project.texproof(gated, env)).code).toBe(0);
    expect(project.results()).toMatchObject({ target: "egl", driverTested: true });
    expect(project.results().driver.renderer).toContain("llvmpipe");
    expect((await project.texproof([...gated, "--inject=wrap_s.mirrored_repeat_as_repeat"], env)).code).toBe(1);
  });
});

// .ci/run names the Mesa that it means, so that its run on that one cannot pass by skipping.
if (process.env.TEXPROOF_TEST_MESA) {
  it("is the Mesa that was meant", async () => {
    const project = new Project();
    await project.texproof(["run", "--target=egl", "--filter=wrap.2d.repeat.nearest"], DESKTOP_LLVMPIPE.env);
    expect(project.results().driver.version).toContain(`Mesa ${process.env.TEXPROOF_TEST_MESA}.`);
  });
}
