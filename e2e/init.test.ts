import { execFileSync } from "node:child_process";
import { readdirSync, symlinkSync } from "node:fs";
import { PassThrough, Readable } from "node:stream";
import { expect, it } from "vitest";
import { askSetup } from "../commands/init-questions.js";
import { Project } from "../test-support/cli.js";
import { describeIfPresent, needsCompiler, needsProgram } from "../test-support/presence.js";
import { smallGl } from "../test-support/small-gl.js";

const ONE_CASE = ["run", "--filter=wrap.2d.repeat.nearest", "--diagnose=0"];
const build = (project: Project) => execFileSync("sh", [project.path("texproof/build.sh")], { stdio: "pipe" });

async function initialised(...flags: string[]) {
  const project = new Project();
  expect(await project.texproof(["init", ...flags])).toMatchObject({ code: 0, stderr: "" });
  return project;
}

async function expectPass(project: Project) {
  expect(await project.texproof(ONE_CASE)).toMatchObject({ code: 0 });
  expect(project.ids("pass")).toEqual(["wrap.2d.repeat.nearest"]);
}

it("writes a sampler that passes as it is, and a workflow that runs it", async () => {
  const project = await initialised("--target=sampler", "--ci=github");
  await expectPass(project);
  expect(project.read(".github/workflows/texproof.yml")).toContain("- run: npx --no texproof run\n");
});

it("overwrites nothing, and makes up with flags for a config file that it kept", async () => {
  const project = new Project();
  const mine = { "texproof.config.json": '{"level":"quick"}', "texproof/webgl.mjs": "mine" };
  for (const [name, text] of Object.entries(mine)) project.write(name, text);
  if (process.platform !== "win32") symlinkSync("nowhere", project.path("texproof/baseline.csv"));
  const { stdout } = await project.texproof(["init", "--target=module"]);
  for (const [name, text] of Object.entries(mine)) expect(project.read(name)).toBe(text);
  expect(readdirSync(project.path("texproof"))).not.toContain("nowhere");
  expect(stdout).toContain("Kept  texproof/webgl.mjs");
  expect(stdout).toContain("run --target module --module texproof/webgl.mjs --baseline texproof/baseline.csv\n");
});

it.each([
  [[], "Say with --target"],
  [["--target=module", "--api=es-2.0"], "cannot offer es-2.0"],
  [["--target=library", "--header=gl.h"], "gl.h"],
  [["--target=browser", "--ci=gitlab"], "waits for a person"],
])("with the flags %j it says what is wrong, and writes nothing", async (flags, message) => {
  const project = new Project();
  expect(await project.texproof(["init", ...flags])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
  expect(readdirSync(project.folder)).toEqual([]);
});

it("asks only what the flags have not said, and again after a wrong answer", async () => {
  const answers = (text: string) => askSetup({ ci: "none" }, Readable.from([text]), new PassThrough());
  expect(await answers('vulkan\nsampler\n\n"my gl.h" b.h\n\n')).toEqual({
    target: "sampler",
    language: "c",
    header: ["my gl.h", "b.h"],
    source: [],
    ci: "none",
  });
  await expect(answers("library\n")).rejects.toThrow("nothing was written");
});

it("names overwrites no header but its own", async () => {
  const project = new Project();
  project.write("gl.h", "void glEnd(void);");
  expect((await project.texproof(["names", "gl.h", "--out=gl.h"])).code).toBe(2);
  expect(project.read("gl.h")).toBe("void glEnd(void);");
});

describeIfPresent("init for Python", needsProgram("python3"), () => {
  it("writes a program that passes", async () =>
    expectPass(await initialised("--target=sampler", "--language=python")));
});

describeIfPresent("init for C", needsCompiler, () => {
  it("writes hooks that compile, and that say what is left to do", async () => {
    const project = await initialised("--target=library", "--api=es-2.0");
    build(project);
    expect((await project.texproof(ONE_CASE)).stderr).toContain("texproof_create_context is not filled in yet");
  });

  it("writes a baseline that excuses nothing, not even a case that release 0.1.0 lacked", async () => {
    const project = await initialised("--target=library");
    const { flags, env } = smallGl({ oddities: ["without-glCopyTexImage2D"] });
    const { code } = await project.texproof(["run", ...flags, "--filter=api.glcopyteximage2d", "--diagnose=0"], env);
    expect([code, project.ids("fail")]).toEqual([1, ["api.glcopyteximage2d"]]);
  });

  it("gives the sampler of a single-header GL its texture through that GL's own calls", async () => {
    const project = new Project();
    project.write(
      "it's a gl.h",
      `enum { GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_REPEAT };
       #ifdef MY_GL_IMPLEMENTATION
       static int w, h, wrap;
       static const unsigned char *image;
       #define glGenTextures(count, names) (*names = 1)
       #define glBindTexture(target, name)
       #define glTexImage2D(t, l, i, width, height, b, f, type, data) (w = width, h = height, image = data)
       static void glTexParameteri(int t, int name, int value) { if (name == GL_TEXTURE_WRAP_S) wrap = value; }
       static double texel(float s, float t, int c) {
         int x = (int)floor(s * w) & (w - 1), y = (int)floor(t * h) & (h - 1);
         return wrap == GL_REPEAT ? image[4 * (y * w + x) + c] / 255.0 : 0;
       }
       #endif`,
    );
    await project.texproof(["init", "--target=sampler", "--header", "it's a gl.h"]);
    const call = "for (int c = 0; c < 4; c++) color[c] = texel(at->s, at->t, c);";
    project.write("texproof/sampler.c", project.read("texproof/sampler.c").replace(/\(void\)name.*/, call));
    build(project);
    await expectPass(project);
  });
});
