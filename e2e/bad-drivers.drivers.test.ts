import { expect, it } from "vitest";
import { needsShim, Project, unsteadyDriver } from "../test-support/cli.js";
import { DRIVERS } from "../test-support/drivers.js";
import { describeIfPresent } from "../test-support/presence.js";

describeIfPresent("a bug in front of a real driver", DRIVERS.softpipe.absent, () => {
  // Each row has the case that must turn red, and a neighbour that must not.
  const BUGS = [
    [
      "wrap_s.mirrored_repeat_as_repeat",
      "wrap.2d.mirrored_repeat.nearest",
      "wrap.2d.repeat.nearest",
      /MIRRORED_REPEAT/,
    ],
    [
      "mag_filter.linear_as_nearest",
      "filter.2d.nearest.linear.lod",
      "filter.2d.linear.nearest.lod",
      /MAG_FILTER LINEAR/,
    ],
    ["compare_func.lequal_as_less", "compare.depth_component16.lequal", "compare.depth_component16.less", /LEQUAL/],
    ["wrap_s.wrong_error", "error.wrap_s.2d.negative", "error.wrap_t.2d.negative", /glTexParameter.*GL_INVALID_ENUM/],
  ];

  it("leaves the cases green when it is absent", async () => {
    const project = new Project();
    const { code } = await project.run(BUGS.map(([, red]) => `--filter=${red}`));
    expect([code, project.ids("pass").length]).toEqual([0, BUGS.length]);
  });

  it.each(BUGS)("%s turns %s red", async (fault, red, green, message) => {
    const project = new Project();
    const { code } = await project.run([`--inject=${fault}`, `--filter=${red}`, `--filter=${green}`]);
    expect([code, project.ids("fail"), project.ids("pass")]).toEqual([1, [red], [green]]);
    expect(project.results().cases.find(({ id }) => id === red).message).toMatch(message);
  });
});

describeIfPresent("a driver that dies", needsShim, () => {
  const VICTIM = "wrap.2d.mirrored_repeat.linear";
  // Named one by one, as cases with a sampler object give their texture other wrap modes, MIRRORED_REPEAT among them.
  const AROUND_VICTIM = ["repeat", "clamp_to_edge", "clamp_to_border"]
    .flatMap((mode) => [`wrap.2d.${mode}.nearest`, `wrap.2d.${mode}.linear`])
    .concat(VICTIM)
    .map((id) => `--filter=${id}`);

  it.each([
    ["crash", "crash", "killed by SIGSEGV", ["--jobs=1"]],
    ["crash", "crash", "killed by SIGSEGV", ["--jobs=2"]],
    ["hang", "timeout", "no answer within 3 s", ["--timeout=3"]],
  ])("loses one case to a %s (%s, %s, %s)", async (does, status, cause, flags) => {
    const project = new Project();
    const { code } = await project.run([unsteadyDriver(), ...AROUND_VICTIM, ...flags], { SHIM_DOES: does });
    const { cases, incomplete } = project.results();
    expect([code, incomplete]).toEqual([1, undefined]);
    expect(cases.length).toBe(AROUND_VICTIM.length);
    expect(cases.filter((each) => each.status !== "pass")).toMatchObject([
      { id: VICTIM, status, message: expect.stringMatching(`${cause}.*mirroring is not implemented`) },
    ]);
  });

  it("ends the run early when no case survives, and leaves the baseline alone", async () => {
    const project = new Project();
    project.write("baseline.csv", "# None yet\n");
    const flags = [unsteadyDriver(), "--filter=wrap.*", "--baseline=baseline.csv", "--update-baseline"];
    const { code, stdout } = await project.run(flags, { SHIM_DOES: "crash", SHIM_DOOM: "doomed" });
    expect(code).toBe(1);
    expect(stdout).toMatch(/incomplete: the driver crashed or hung on \d+ cases in a row/);
    expect(project.ids("crash").length).toBeLessThan(25);
    expect(project.read("baseline.csv")).toBe("# None yet\n");
  });

  it("does without a function whose every call crashes, and names it", async () => {
    const project = new Project();
    project.write("doomed", "");
    const flags = [unsteadyDriver(), "--filter=api.gltexparameteri", "--filter=wrap.2d.repeat.linear"];
    expect((await project.run(flags, { SHIM_DOOM: "doomed" })).code).toBe(1);
    expect(project.results().cases).toMatchObject([
      { status: "fail", message: expect.stringMatching(/glTexParameteri.*SIGABRT/) },
      { status: "pass" },
    ]);
  });
});
