// The bugs here are among those that the search was tuned on: these tests guard it, and are no score.
import { expect, it } from "vitest";
import { Project } from "../test-support/cli.js";
import { describeIfPresent, needsCompiler } from "../test-support/presence.js";
import { smallGl } from "../test-support/small-gl.js";

async function resultsWith(gl, ...more) {
  const { flags, env } = smallGl(gl);
  const project = new Project();
  await project.texproof(["run", ...flags, ...more], env);
  return project.results();
}

const titles = ({ findings }) => findings.map(({ title }) => title);

describeIfPresent("causes in a small GL", needsCompiler, () => {
  it("names five bugs in five findings, the worst first, with any number of jobs", async () => {
    const bugs = [
      "crash-past-last-1d-level",
      "wrap-read-at-upload",
      "nearest-rounds",
      "pop-keeps-binding",
      "priority-not-clamped",
    ];
    const results = await resultsWith({ version: "1.1", bugs }, "--jobs=1");
    expect(titles(results)).toEqual([
      expect.stringMatching(/^Drawing crashes .*1D textures/),
      expect.stringMatching(/^NEAREST rounds/),
      expect.stringMatching(/WRAP_S and WRAP_T has no effect until the next upload/),
      "glPopAttrib does not restore the texture binding",
      expect.stringMatching(/PRIORITY is not clamped/),
    ]);
    expect((await resultsWith({ version: "1.1", bugs }, "--jobs=2")).findings).toEqual(results.findings);
  });

  it.for([
    ["sampler-binds-to-active-unit", "sampler.*", /^glBindSampler binds to the active unit/],
    ["level-0-discards-mipmaps", "complete.*", /^glTexImage for level 0 discards/],
    ["chain-needed-past-max-level", "level.partial_chain.*", /^Completeness ignores MAX_LEVEL/],
    ["mixed-filters-exchanged", "filter.2d.*", /are exchanged$/],
    ["border-not-compared", "combo.2d.depth*", /^The border of a depth texture is not compared/],
    [
      "sampler-hides-level-range",
      "sampler.texture_state_stays.*",
      /^With a sampler object bound, BASE_LEVEL and MAX_LEVEL/,
    ],
    ["sampler-copied-at-bind", "sampler.*", /no effect until the sampler is bound again$/],
    ["border-query-in-bytes", "query.border_color.*", /BORDER_COLOR is scaled by 255/],
    ["base-level-only-a-floor", "level.*", /^Mipmap filters take level λ/],
    ["negative-lods-stored-as-zero", "set.m*", /MAX_LOD are held at 0 or above/],
    ["bind-keeps-old-state", "object.next_texture.*", /^After a bind, a texture is drawn with/],
    ["alpha-not-filtered", "filter.2d.*", /only in alpha/],
    ["repeat-has-seam", "wrap.2d.*", /^REPEAT does not wrap the second texel/],
    ["deletion-unbinds-others", "object.other_deleted.*", /glDeleteTextures/],
  ])("names %s", async ([bug, filter, title]) => {
    const results = await resultsWith({ version: "1.5", bugs: [bug] }, `--filter=${filter}`);
    expect(titles(results)).toEqual([expect.stringMatching(title)]);
  });

  it("completes a run in which more than twenty cases crash of one illegal argument", async () => {
    const results = await resultsWith({ version: "1.1", bugs: ["crash-on-bad-target"] }, "--filter=error.*");
    expect(results.cases.filter(({ status }) => status === "crash").length).toBeGreaterThan(20);
    expect(results.incomplete).toBeUndefined();
    expect(results.findings).toMatchObject([
      { title: expect.stringMatching(/crashes .* illegal targets/), impact: "lenient" },
    ]);
  });
});
