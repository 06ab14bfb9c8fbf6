import { expect, it } from "vitest";
import { needsShim, Project, unsteadyDriver } from "../test-support/cli.js";
import { describeIfPresent } from "../test-support/presence.js";

const WRAPS = ["--filter=wrap.2d.*repeat.*", "--filter=wrap.2d.clamp_to_edge.*"];
const OLD_BUG = "--inject=wrap_s.mirrored_repeat_as_repeat";
const MIRRORED = "wrap.2d.mirrored_repeat.linear";
const PAIR = [`--filter=${MIRRORED}`, "--filter=wrap.2d.repeat.linear"];

const changeKinds = (project) => [...new Set(project.results().gate.changes.map(({ kind }) => kind))];

describeIfPresent("the gate", needsShim, () => {
  it("follows a project's life", async () => {
    const project = new Project();
    const driver = [...WRAPS, unsteadyDriver()];
    const gated = [...driver, "--baseline=ci/baseline.csv"];
    const young = { SHIM_DOES: "ignore" };

    expect((await project.run(driver, young)).code).toBe(1);
    const known = project.ids("fail");
    expect(known).toContain(MIRRORED);

    expect((await project.run([...gated, "--update-baseline"], young)).code).toBe(0);
    const baseline = project.read("ci/baseline.csv");
    expect(baseline.match(/^\w.*/gm)).toEqual(known.map((id) => `${id},Fail`));
    project.write("ci/baseline.csv", `# Known failures\n\n${baseline}wrap.gone,Fail\n`);

    const green = await project.run(gated, young);
    expect(green).toMatchObject({ code: 0, stdout: expect.stringMatching(/name no case\s+wrap\.gone/) });
    expect(project.ids("fail")).toEqual(known);

    const regression = await project.run([...gated, "--inject=wrap_s.repeat_as_clamp_to_edge"], young);
    expect(regression).toMatchObject({ code: 1, stdout: expect.stringContaining("wrap.2d.repeat.linear (") });
    expect(changeKinds(project)).toEqual(["new-failure"]);

    expect((await project.run(gated)).code).toBe(1);
    expect(changeKinds(project)).toEqual(["unexpected-pass"]);

    expect((await project.run([...gated, "--update-baseline"])).code).toBe(0);
    expect(project.read("ci/baseline.csv")).toContain("\n\n# Known failures\n\nwrap.gone,Fail\n\n# ran ");
    expect((await project.run(gated)).code).toBe(0);
  });

  it("takes results.csv as a baseline, and then notices a case that is now skipped", async () => {
    const project = new Project();
    await project.run([...PAIR, "--filter=wrap.2d.repeat.nearest", "--out=first"]);
    project.write("texproof.config.json", { gaps: ["no-linear"], baseline: "first/results.csv" });
    expect((await project.run([...PAIR, "--filter=wrap.2d.repeat.nearest"])).code).toBe(1);
    expect(changeKinds(project)).toEqual(["now-skipped"]);
  });

  it("reports a result that changes on the rerun as flaky", async () => {
    const project = new Project();
    const ended = await project.run([...PAIR, unsteadyDriver()], { SHIM_DOES: "crash", SHIM_ONCE: "once" });
    expect(ended).toMatchObject({ code: 0, stdout: expect.stringContaining("Flaky") });
    expect(project.results().gate).toMatchObject({ changes: [], flaky: [MIRRORED] });
    expect(project.results().cases[0]).toMatchObject({ id: MIRRORED, status: "pass", flaky: "crash" });
  });

  it("does not run what --skips lists, and forgives what --flakes lists", async () => {
    const project = new Project();
    project.write("list.txt", "# Not yet\nmirrored_\n");
    const skipping = await project.run([...PAIR, unsteadyDriver(), "--skips=list.txt"], { SHIM_DOES: "crash" });
    expect([skipping.code, project.ids("skip")]).toEqual([0, [MIRRORED]]);
    expect((await project.run([...PAIR, OLD_BUG, "--flakes=list.txt"])).code).toBe(0);
    expect([project.ids("fail"), project.results().gate.flaky]).toEqual([[MIRRORED], [MIRRORED]]);
  });

  it("stops at the first unexpected result with --bail, and writes the reports", async () => {
    const project = new Project();
    const { code } = await project.run(["--filter=wrap.*", "--filter=filter.*", OLD_BUG, "--bail"]);
    const { incomplete, gate, cases } = project.results();
    expect(code).toBe(1);
    expect(gate.changes.map(({ id }) => `--bail stopped it at ${id}`)).toContain(incomplete);
    expect(cases.filter(({ id }) => id.startsWith("filter."))).toEqual([]);
    expect(project.read("texproof-out/summary.md")).toContain("incomplete");
  });
});
