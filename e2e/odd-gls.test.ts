// Each kind of thing that stood between texproof and a real small GL. odd-gls.drivers.test.ts has the rest.
import { expect, it } from "vitest";
import { allCases } from "../suite/cases/index.js";
import { route } from "../suite/lowering/route.js";
import { resolveGaps } from "../suite/runner/gaps.js";
import { openSession } from "../suite/runner/open-session.js";
import { Project } from "../test-support/cli.js";
import { runOdd } from "../test-support/odd-gl.js";
import { describeIfPresent, needsCompiler } from "../test-support/presence.js";
import { smallGl } from "../test-support/small-gl.js";

const odd = (oddities, options = {}, version = "1.1") =>
  runOdd(smallGl({ version, oddities }), { api: `gl-${version}`, ...options });
const ids = (cases) => cases.map(({ id }) => id);

describeIfPresent("a small GL, taken as it is", needsCompiler, () => {
  let usual = 0;
  const usuallySampled = async () => (usual ||= (await odd([])).sampled);

  it("has nothing to report without an oddity", async () => {
    expect(await odd([])).toMatchObject({ habits: [], faulted: [], notes: [] });
    expect(await usuallySampled()).toBeGreaterThan(20);
  });

  it.each([
    ["own-version-low", /GL_VERSION is "1.0 SmallGL"/],
    ["own-version-high", /GL_VERSION is "1.6"/],
    ["top-row-first", /top row first/],
    ["bgra", /as BGRA/],
    ["short-viewport", /up to 0.009 pixel/],
  ])("goes round %s, and reports it once", async (oddity, title) => {
    const run = await odd([oddity]);
    expect(run).toMatchObject({ habits: [expect.stringMatching(title)], faulted: [], sampled: await usuallySampled() });
    expect(run.findings).toMatchObject([{ title: run.habits[0], status: "warn" }]);
    expect(run.record.context.api).toBe("gl-1.1");
  });

  it.each([
    ["only-four-components", ["glTexCoord2f", "glVertex2f"]],
    ["without-glTexParameterfv", ["glTexParameterfv"]],
  ])("with %s fails the cases of the missing functions alone", async (oddity, names) => {
    const { faulted, sampled } = await odd([oddity]);
    expect(faulted).toMatchObject(names.map((name) => ({ id: `api.${name.toLowerCase()}`, lacks: name })));
    expect(sampled).toBe(await usuallySampled());
  });

  it("names an ignored level once, skips what needs mipmaps, and suggests the gap", async () => {
    const { faulted, cases, notes, result } = await odd(["ignores-level"]);
    expect(faulted).toMatchObject([{ id: "api.mipmap_levels", message: expect.stringContaining("ignores its level") }]);
    expect(result("wrap.2d.repeat.linear").status).toBe("pass");
    expect(ids(cases.filter(({ status, lacks }) => status === "skip" && lacks))).toEqual(
      expect.arrayContaining(["filter.2d.linear_mipmap_linear.linear.implicit"]),
    );
    expect(notes).toEqual([expect.stringContaining('"gaps": ["no mipmaps"]')]);
  });

  it("uploads no level above 0 under the gap `no mipmaps`", async () => {
    const { options, env } = smallGl();
    const session = await openSession({ ...options, env, api: "gl-1.1" }, resolveGaps([{ gap: "no-mipmaps" }]));
    await session.close();
    const routed = allCases(session.api).map((each) => route(session.capabilities, each.steps(), each));
    const uploads = routed.flatMap((steps) => (Array.isArray(steps) ? steps.filter(({ op }) => op === "upload") : []));
    expect(uploads.length).toBeGreaterThan(100);
    expect(uploads.filter(({ level = 0, levels = 1 }) => level + levels > 1)).toEqual([]);
  });

  it("does not draw with a format that was refused", async () => {
    const filter = ["api.format", "compare.depth_component16", "format", "wrap.2d"];
    const { faulted, result } = await odd(["refuses-depth", "refuses-packed", "divides-by-width"], { filter }, "1.5");
    expect(faulted.map(({ id, status }) => `${id} ${status}`)).toEqual(
      ["depth_component16", "depth_component24", "rgb_565", "rgba_4444"].map((name) => `api.format.${name} fail`),
    );
    expect(new Set(faulted.map(({ lacks }) => lacks)).size).toBe(2);
    expect(result("compare.depth_component16.less")).toMatchObject({ status: "skip", lacks: faulted[0].lacks });
  });

  it("names the call in which a GL exits, and shows its last words", async () => {
    const { faulted } = await odd(["exits-on-format"], { filter: ["api.format.alpha", "format", "wrap.2d"] });
    expect(faulted).toMatchObject([
      {
        id: "api.format.alpha",
        status: "crash",
        termination: { cause: "exited with code 1", call: "glTexImage2D" },
        message: expect.stringMatching(/crashed in glTexImage2D.*internal format 0x1906 is not handled/),
      },
    ]);
  });

  it("keeps 3D images within their own limit", async () => {
    const { faulted, cases } = await odd(["small-3d-limit"], { filter: "*.3d.*" }, "1.5");
    expect(faulted).toEqual([]);
    expect(cases.some(({ message }) => message.includes("MAX_3D_TEXTURE_SIZE"))).toBe(true);
  });

  it("fails a GL that samples a cube map without a face, and goes on", async () => {
    const { faulted, incomplete } = await odd(["samples-partial-cube"], { filter: ["complete", "cube"] }, "1.5");
    expect(incomplete).toBeUndefined();
    expect(faulted.length).toBeGreaterThan(0);
    expect(faulted.filter(({ id, status }) => !id.startsWith("complete.") || status !== "fail")).toEqual([]);
  });

  it("judges by the version and extensions of the config file, and says that most cases were skipped", async () => {
    const { flags, env } = smallGl({ version: "1.5", oddities: ["own-version-zero"] });
    const project = new Project();
    project.write("texproof.config.json", { version: 1.2, extensions: "GL_ARB_texture_mirrored_repeat" });
    const { code, stdout } = await project.texproof(["run", ...flags, "--filter=wrap.2d", "--filter=swizzle"], env);
    expect([code, project.results().api, project.results().findings]).toEqual([0, "gl-1.2", []]);
    expect(project.ids("pass")).toContain("wrap.2d.mirrored_repeat.linear");
    expect(project.ids("skip")).toContain("wrap.2d.clamp_to_border.linear");
    expect(stdout).toMatch(
      /Most cases were skipped: only \d+ of \d+ ran\. \d+ wait for version 3\.3 or ARB_texture_swizzle;/,
    );
  });
});

it("gives one obstacle for a method that throws, whatever its text holds", async () => {
  const project = new Project();
  project.write(
    "gl.mjs",
    `export default () => ({
      createTexture: () => ({}), bindTexture() {}, deleteTexture() {}, getError: () => 0, getParameter: () => null,
      texParameteri(target, name, value) { if (name !== 0x2800) throw new Error("no " + name + " of " + value); },
    });`,
  );
  const module = project.path("gl.mjs");
  const options = { api: "webgl-1", filter: "error.wrap_*.2d.*", diagnose: undefined };
  const { faulted, findings } = await runOdd({ options: { module }, env: {} }, options);
  const thrown = faulted.filter(({ message }) => message.includes("throws"));
  expect(new Set(thrown.map(({ message }) => /no \d+ of \S+/.exec(message)[0])).size).toBeGreaterThan(2);
  expect(new Set(thrown.map(({ obstacle }) => obstacle))).toEqual(new Set(["glTexParameteri throws"]));
  expect(findings.filter(({ cases }) => thrown.some(({ id }) => cases.includes(id)))).toHaveLength(1);
});
