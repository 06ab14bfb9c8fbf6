import { expect, it } from "vitest";
import { Project } from "../test-support/cli.js";
import { DRIVERS } from "../test-support/drivers.js";
import { describeIfPresent } from "../test-support/presence.js";

const linesOf = ({ stdout }) => stdout.trimEnd().split("\n");

it("list prints the ids that run runs, and shards divide them", async () => {
  const project = new Project();
  const selection = ["--api=es-2.0", "--filter=wrap.2d.*"];
  const [all, first, second] = await Promise.all(
    [[], ["--shard=1/2"], ["--shard=2/2"]].map((more) =>
      project.texproof(["list", ...selection, ...more]).then(linesOf),
    ),
  );
  await project.texproof(["run", "--target=reference", ...selection]);
  expect(all).toEqual(project.results().cases.map(({ id }) => id));
  expect([...first, ...second].sort()).toEqual(all);
});

it("rules prints the matrix, or one API's rules with their sections", async () => {
  const project = new Project();
  expect((await project.texproof(["rules"])).stdout).toMatch(/^rule .*es-3\.2.*^wrap\.repeat +\d/ms);
  expect((await project.texproof(["rules", "--api=es-3.0"])).stdout).toMatch(
    /^wrap\.repeat \(ES 3\.0 §[\d.]+; required/m,
  );
});

describeIfPresent("on a real driver", DRIVERS.softpipe.absent, () => {
  it("targets names it, and says what the others lack", async () => {
    const { code, stdout } = await new Project().texproof(["targets"], { DISPLAY: undefined });
    expect(code).toBe(0);
    expect(stdout).toMatch(/^ {2}egl +softpipe$/m);
    expect(stdout).toMatch(/Not available:.*glx/s);
    expect(stdout).toContain("npx texproof run --target egl --api ");
  });

  it("run finds it without flags, though a fallback is allowed", async () => {
    const project = new Project();
    expect((await project.texproof(["run", "--filter=wrap.2d.repeat.linear", "--fallback=reference"])).code).toBe(0);
    expect(project.results()).toMatchObject({ target: "egl", driverTested: true, driver: { renderer: "softpipe" } });
  });

  it("flags win over the config file, whose paths start at its own folder", async () => {
    const project = new Project();
    project.write("ci/config.json", { target: "reference", api: "gl-2.1", level: "full", out: "reports" });
    const flags = ["--config=ci/config.json", "--target=egl", "--filter=wrap.2d.repeat.linear"];
    expect((await project.texproof(["run", ...flags])).code).toBe(0);
    expect(project.results("ci/reports")).toMatchObject({ target: "egl", api: "gl-2.1", level: "full" });
  });

  it("declared gaps skip the cases that rest on them, with the reason", async () => {
    const project = new Project();
    project.write("texproof.config.json", { gaps: [{ gap: "no-mipmaps", reason: "one level only" }, "no queries"] });
    const ids = ["filter.2d.linear_mipmap_linear.linear.lod", "api.glgettexparameteriv", "wrap.2d.repeat.linear"];
    const { code, stdout } = await project.run(ids.map((id) => `--filter=${id}`));
    expect(code).toBe(0);
    expect(project.results().cases).toMatchObject([
      { status: "skip", message: "Declared gap no-queries" },
      { status: "skip", message: "Declared gap no-mipmaps: one level only" },
      { status: "pass" },
    ]);
    expect(stdout).toContain("one level only");
  });

  it("a run that skips every case exits with 2", async () => {
    const project = new Project();
    project.write("skips.txt", ".\n");
    const ended = await project.run(["--filter=wrap.2d.repeat.linear", "--skips=skips.txt", "--exit-zero"]);
    expect(ended).toMatchObject({ code: 2, stdout: expect.stringContaining("every case was skipped") });
  });
});

it("a mistyped gap suggests the nearest", async () => {
  const project = new Project();
  project.write("texproof.config.json", { gaps: ["no-mipmap"] });
  const ended = await project.texproof(["run", "--target=reference"]);
  expect(ended).toMatchObject({ code: 2, stderr: expect.stringContaining('Did you mean "no-mipmaps"?') });
});
