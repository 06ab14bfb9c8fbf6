import { expect, it } from "vitest";
import { Project } from "../test-support/cli.js";
import { describeDriver } from "../test-support/drivers.js";
import { WEBGL2_PACKAGE } from "../test-support/web-drivers.js";
import { CRIPPLED_DRIVER } from "../test-support/wire-drivers.js";

/**
 * GL 1.1 §3.8.2 magnifies up to λ = 0.5 under MAG_FILTER LINEAR with a NEAREST_MIPMAP filter, which is the initial
 * state. Mesa switches at 0, as later versions do.
 */
const MESA_SWITCHES_EARLY = /MIN_FILTER NEAREST_MIPMAP_\w+, MAG_FILTER LINEAR.*\[λ 0\.[0-4]/;

/** Mesa strips image borders, so it neither shows them nor sees that two levels differ in theirs. GL 1.1 §3.8.1. */
const MESA_STRIPS_BORDERS = ["border.image.2d.clamp.linear", "complete.wrong_border"];

describeDriver(CRIPPLED_DRIVER, (driver) => {
  it("fails only for what it lacks and what Mesa gets wrong, and still has its drawing judged", async () => {
    const project = new Project();
    const flags = ["run", "--target=library", `--library=${driver.options.library}`, "--diagnose=0"];
    const { code, stdout } = await project.texproof(flags);
    const { api, lowering, incomplete, cases } = project.results();
    expect([code, api, incomplete]).toEqual([1, "gl-1.1", undefined]);
    expect(lowering).toMatch(/fixed function.*5-6-5/);

    const faulted = cases.filter(({ status }) => status !== "pass" && status !== "skip");
    expect(
      faulted.filter(({ id, message }) => !MESA_SWITCHES_EARLY.test(message) && !MESA_STRIPS_BORDERS.includes(id)),
    ).toMatchObject(
      ["glGetTexParameterfv", "glGetTexParameteriv", "glTexParameterf", "glTexParameterfv"].map((name) => ({
        id: `api.${name.toLowerCase()}`,
        message: expect.stringContaining(`${name} is missing`),
      })),
    );
    expect(stdout).toContain("is missing");
    const passedTopics = project.ids("pass").map((id) => id.split(".")[0]);
    expect(passedTopics).toEqual(expect.arrayContaining(["wrap", "filter", "complete", "error", "object", "order"]));

    const wrongWrap = [...flags, "--filter=wrap.*", "--inject=wrap_s.repeat_as_clamp"];
    expect((await project.texproof(wrongWrap)).code).toBe(1);
  });
});

describeDriver(WEBGL2_PACKAGE, (driver) => {
  it("gets a report of what works, what throws and what draws wrongly", async () => {
    const project = new Project();
    const filters = ["api.*", "wrap.2d.*", "filter.2d.*.lod", "error.wrap_s.2d.*"].map((glob) => `--filter=${glob}`);
    const { code } = await project.texproof(["run", `--module=${driver.options.module}`, "--diagnose=0", ...filters]);
    const { api, incomplete, cases, findings } = project.results();
    expect([code, api, incomplete]).toEqual([1, "webgl-2", undefined]);

    const outcomes = Object.fromEntries(cases.map(({ id, status, message }) => [id, `${status}: ${message}`]));
    expect(outcomes).toMatchObject({
      "wrap.2d.repeat.nearest": "pass: ",
      "wrap.2d.repeat.nearest.sampler": expect.stringMatching(/^skip: .*not implemented/),
      "api.draw.cube": expect.stringMatching(/^fail: .*GL_TEXTURE_CUBE_MAP.*throws.*invalid texture target/),
      "error.wrap_s.2d.negative": expect.stringMatching(/^fail: glTexParameteri.*expected GL_INVALID_ENUM/),
      "filter.2d.linear_mipmap_linear.linear.lod": expect.stringMatching(/^fail: .*textureLod.*level 1.*but got/),
    });
    expect(findings.flatMap((finding) => finding.cases)).toEqual(expect.arrayContaining(project.ids("fail")));
  });
});
