import { afterAll, beforeAll, expect, it } from "vitest";
import { commandLine } from "../reports/shell-words.js";
import { packageFile } from "../suite/package-files.js";
import { Project } from "../test-support/cli.js";
import { compileC, HOST_SOURCE, SHARED, STRICT_C99 } from "../test-support/compile-c.js";
import { describeIfPresent, needsAll, needsCompiler, needsProgram } from "../test-support/presence.js";
import {
  INCLUDE_HOOKS,
  printedAfter,
  smallGlBehindWindowSystems,
  smallGlSources,
  type,
} from "../test-support/printed-commands.js";
import { smallGl } from "../test-support/small-gl.js";
import { startXvfb, type Xvfb } from "../test-support/xvfb.js";

const CASE = "wrap.2d.clamp.linear";
const FAILED = { code: 1, stdout: expect.stringMatching(/WRONG fixed function at.*\nFAIL\n$/s) };
const PASSED = { code: 0, stdout: expect.stringMatching(/\nok .*\nPASS\n$/s) };
const buggy = (oddities: string[] = []) => smallGl({ bugs: ["clamp-as-edge"], oddities });

async function build(project: Project, ...more: string[]) {
  expect(await type(project, commandLine(["cc", ...STRICT_C99, "repro.c", ...more]))).toMatchObject({ code: 0 });
}

describeIfPresent("a C repro of a faulty library", needsAll(needsCompiler, needsProgram("Xvfb")), () => {
  let server: Xvfb;
  beforeAll(async () => {
    server = await startXvfb();
  });
  afterAll(() => server.stop());

  it.each(["egl", "osmesa", "glx"])("fails through %s, and passes without the bug", async (target) => {
    const [project, display] = [new Project(), { DISPLAY: server.display }];
    const flags = [`--target=${target}`, `--library=${smallGlBehindWindowSystems()}`, "--api=gl-1.1"];
    const made = await project.texproof(["repro", CASE, ...flags], { ...buggy().env, ...display });
    expect(await type(project, printedAfter(made.stdout, "run it with:"), display)).toMatchObject(FAILED);
    await build(project, "-ldl");
    expect(await type(project, "./a.out", display)).toMatchObject(PASSED);
  });

  it("links with the hooks of a host", async () => {
    const project = new Project();
    const { flags, env } = smallGl({ bugs: ["clamp-as-edge"], target: "exec" });
    const made = await project.texproof(["repro", CASE, ...flags], env);
    expect(made.stdout).toMatch(/repro\.c in place of texproof_host\.c.*SMALL_GL_BUGS=clamp-as-edge/);
    await build(project, INCLUDE_HOOKS, ...smallGlSources(), "-lm");
    expect(await type(project, "./a.out", env)).toMatchObject(FAILED);
    expect(await type(project, "./a.out")).toMatchObject(PASSED);
  });

  it("finds GL functions that are linked in, with no texproof_look_up", async () => {
    const project = new Project();
    const gl = [
      "-DSTUB_REFUSES_1D",
      INCLUDE_HOOKS,
      ...["stub-gl.c", "stub-hooks.c"].map((name) => packageFile("test-support", name)),
    ];
    project.write("case.json", {
      id: "mine",
      steps: [{ op: "bindTexture", target: "TEXTURE_1D", texture: 1 }],
    });
    const host = compileC("stub-host", ["-DSTUB_BARE", HOST_SOURCE, ...gl]);
    await project.texproof(["repro", "--case-file=case.json", `--exec=${host}`, "--api=gl-1.1"]);
    await build(project, "-DSTUB_BARE", ...gl);

    expect((await type(project, "./a.out")).stdout).toMatch(/2\.1 stub\n.*WRONG.*(0x0?500|INVALID_ENUM)/s);
  });

  it("reads the window through texproof_read_frame", async () => {
    const project = new Project();
    project.write(
      "frame.c",
      `void sglReadPixels(int, int, int, int, unsigned, unsigned, void *);
void texproof_read_frame(int x, int y, int w, int h, unsigned char *rgba) { sglReadPixels(x, y, w, h, 0x1908, 0x1401, rgba); }\n`,
    );
    const sources = [...SHARED, INCLUDE_HOOKS, ...smallGlSources(), project.path("frame.c"), "-lm"];
    await type(project, commandLine(["cc", ...sources, "-o", "libframe.so"]));
    const made = await project.texproof(
      ["repro", CASE, "--target=library", "--library=libframe.so"],
      buggy(["without-glReadPixels"]).env,
    );
    expect(await type(project, printedAfter(made.stdout, "run it with:"))).toMatchObject(FAILED);
    expect(await type(project, "./a.out", { SMALL_GL_ODDITIES: "without-glReadPixels" })).toMatchObject(PASSED);
  });
});
