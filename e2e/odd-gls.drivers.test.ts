import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { buggyMesa } from "../test-support/buggy-mesa.js";
import { DRIVERS } from "../test-support/drivers.js";
import { odderGl, runOdd } from "../test-support/odd-gl.js";
import { describeIfPresent, needsAll, needsCompiler } from "../test-support/presence.js";
import { SMALL_GL_FOLDER, smallGl } from "../test-support/small-gl.js";

const ids = (cases) => cases.map(({ id }) => id);
const outsideApi = (cases) => ids(cases).filter((id) => !id.startsWith("api."));

describeIfPresent("the small GL 1.5 with any one oddity", needsCompiler, () => {
  const source = readFileSync(join(SMALL_GL_FOLDER, "oddities.c"), "utf8");
  const oddities = new Set([...source.matchAll(/odd\("(.+?)"\)/g)].map(([, name]) => name));
  // Without the header for it, texproof finds no function at all.
  oddities.delete("prefixed-names");
  const without = ["glGetError", "glPixelStorei", "glDeleteTextures", "glTexImage1D"].map((name) => `without-${name}`);
  const run = (some, target) => runOdd(smallGl({ version: "1.5", oddities: some, target }), { api: "gl-1.5" });
  let usual = 0;
  beforeAll(async () => {
    usual = (await run([])).sampled;
  });

  it.each([...oddities, ...without])("%s fails no sampling case, and leaves most to pass", async (oddity) => {
    const { faulted, sampled } = await run([oddity]);
    expect(outsideApi(faulted)).toEqual([]);
    expect(sampled).toBeGreaterThanOrEqual(0.6 * usual);
  });

  it("takes many at once, over the wire", async () => {
    const some = ["own-version-text", "only-arrays", "only-int-setter", "rgb565", "flipped-read", "argb", "only-rgb"];
    const { faulted, sampled, habits, notes } = await run([...some, "viewport-less-one", "refuses-small"], "exec");
    expect(outsideApi(faulted)).toEqual([]);
    expect(sampled).toBeGreaterThanOrEqual(0.6 * usual);
    expect(habits).toHaveLength(4);
    expect(notes.join()).toMatch(/5-6-5 bits.*no alpha/);
  });
});

describeIfPresent("a small GL that does not draw in the usual way", needsCompiler, () => {
  const NO_ARRAYS = ["only-immediate"];
  const run = (oddities, own, options) => runOdd(odderGl(oddities, own), { api: "gl-1.1", ...options });

  let usual = 0;
  beforeAll(async () => {
    usual = (await run([])).sampled;
  });

  it.each([
    ["only-quads", NO_ARRAYS, [], ["GL_TRIANGLES with two-component vertices"]],
    ["vertex2f-asserts", [], [], ["GL_TRIANGLES with two-component vertices"]],
    ["starts-black", [], [], ["GL's initial drawing state"]],
    ["dither-asserts", [], [/glDisable\(GL_DITHER\)/], []],
    ["stuck-error", [], [], ["glGetError"]],
    ["tight-rows", ["only-rgb"], [], ["glPixelStorei"]],
    ["counts-components", [], [], ["the name GL_RGB for an internal format", "the texture format RGBA"]],
    ["refuses-border-color", [], [], []],
  ])("goes round %s", async (oddity, own, titles, lacks) => {
    const { faulted, sampled, habits } = await run([oddity], own);
    expect([outsideApi(faulted), sampled]).toEqual([[], usual]);
    expect(habits).toEqual(titles.map((title) => expect.stringMatching(title)));
    expect(faulted.map((each) => each.lacks)).toEqual(expect.arrayContaining(lacks));
  });

  it("names the vertex call that kills it", async () => {
    const { faulted } = await run(["vertex2f-asserts"], [], { filter: "api.pipeline" });
    expect(faulted).toMatchObject([
      { message: expect.stringMatching(/glVertex2f ends in a crash \(killed by SIGABRT/) },
    ]);
  });

  it.each([
    ["reads-nothing", /came back as \(0, 0, 0\).*define texproof_read_frame/],
    ["draws-nothing", /came back as \(1, 0, 1\).*nothing was drawn/],
    ["never-textures", /came back as \(1, 1, 1\).*glEnable\(GL_TEXTURE_2D\)/],
    ["swaps-texels", /a clear colour's do not.*glTexImage2D/],
  ])("says what to check when it %s", async (oddity, advice) => {
    const { notes, result, sampled } = await run([oddity], NO_ARRAYS);
    expect([sampled, notes]).toEqual([0, [expect.stringMatching(advice)]]);
    expect(result("api.draw.2d")).toMatchObject({ status: "fail", message: expect.stringMatching(advice) });
  });

  it.each([
    [["any-request"], ["own-version-text"], undefined],
    [["any-request", "release-2.1.3"], [], undefined],
    [["release-2.1.3"], [], "gl-1.1"],
  ])("is judged as GL 1.1 with %s %s, under --api %s", async (oddities, own, api) => {
    const results = await run(oddities, own, { api });
    expect(results).toMatchObject({ api: "gl-1.1", faulted: [], habits: [expect.stringContaining("GL_VERSION")] });
  });
});

describeIfPresent("a GL 2.1", needsAll(DRIVERS.llvmpipe.absent, needsCompiler), () => {
  const run = (oddities, filter) => {
    const mesa = buggyMesa({ oddities });
    return runOdd({ ...mesa, env: { ...mesa.env, MESA_GL_VERSION_OVERRIDE: "2.1" } }, { api: "gl-2.1", filter });
  };

  it("that cannot compile a shadow sampler fails for that, and compares in fixed function", async () => {
    const { faulted, cases } = await run(["no-shadow-sampler"], ["api.shadow_lookup", "compare.depth_component16"]);
    expect(faulted).toMatchObject([{ id: "api.shadow_lookup", lacks: "shadow samplers in shaders" }]);
    expect(cases.filter(({ status }) => status === "pass").length).toBeGreaterThanOrEqual(8);
  });

  it("whose blit overwrites filters fails, through ARB_framebuffer_object", async () => {
    expect((await run([], "order.after.blit")).faulted).toEqual([]);
    expect(ids((await run(["blit-sets-filters"], "order.after.blit")).faulted)).toContain(
      "order.after.blit.mag_filter",
    );
  });
});
