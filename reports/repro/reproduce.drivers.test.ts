import { spawnSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, it } from "vitest";
import { PRECISIONS } from "../../oracle/bounds/precision.js";
import type { Step } from "../../oracle/steps.js";
import { type LaunchedBrowser, launchBrowser } from "../../suite/adapters/webgl/launch.js";
import { readCaseFile } from "../../suite/case-files/read.js";
import type { Case } from "../../suite/cases/family.js";
import { faultNamed } from "../../suite/faults/catalogue.js";
import { packageFile } from "../../suite/package-files.js";
import { openSession, type SessionOptions } from "../../suite/runner/open-session.js";
import { caseNamed } from "../../suite/runner/select.js";
import type { Session } from "../../suite/runner/session.js";
import { compileC, SHARED, STRICT_C99 } from "../../test-support/compile-c.js";
import { DRIVERS, describeDriver, MESA_18 } from "../../test-support/drivers.js";
import { describeIfPresent, needsAll, needsCompiler, needsProgram } from "../../test-support/presence.js";
import { scratchFile } from "../../test-support/scratch-files.js";
import { SHIMS } from "../../test-support/shims.js";
import { CHROMIUM } from "../../test-support/web-drivers.js";
import type { Subject } from "./header.js";
import { type Reduced, reduce, reproText } from "./reproduce.js";

type Repro = Reduced & Subject;

const HOSTILE = '*/ #error /* ??/\n</script></pre><img src="x"> <!-- \u001b[0m \\';
const sessions = new Map<string, Promise<Session>>();
afterAll(() => Promise.all([...sessions.values()].map(async (session) => (await session).close())));

async function reduced(options: SessionOptions, wanted: string | Case, inject?: string): Promise<Repro> {
  const key = JSON.stringify(options);
  if (!sessions.has(key)) sessions.set(key, openSession(options));
  const session = await (sessions.get(key) as Promise<Session>);
  const { capabilities, api } = session;
  const fault = inject ? faultNamed(capabilities.profile, inject) : undefined;
  const testCase = typeof wanted === "string" ? caseNamed(api, wanted) : wanted;
  const terms = { capabilities, precision: PRECISIONS.default, fault };
  const { library } = options;
  const reach = { target: session.target, library, platform: process.platform, shell: "posix", env: [] } as const;
  return { ...(await reduce(session, terms, testCase, { seconds: 60 })), reach };
}

function withHostileText(repro: Repro): Repro {
  const driver = { vendor: HOSTILE, renderer: HOSTILE, version: HOSTILE };
  return { ...repro, session: { ...repro.session, driver }, result: { ...repro.result, message: HOSTILE } };
}

function build(repro: Repro, env = DRIVERS.llvmpipe.env) {
  const file = scratchFile("repro.c", reproText(repro, "c", "repro.c"));
  const built = spawnSync("cc", [...STRICT_C99, file, "-ldl", "-o", `${file}.out`], { encoding: "utf8" });
  expect(built.stderr).toBe("");
  return (more = {}, ...args: string[]) =>
    spawnSync(`${file}.out`, args, { encoding: "utf8", env: { ...process.env, ...env, ...more } });
}

for (const driver of [DRIVERS.osmesa, DRIVERS.glx, MESA_18, ...Object.values(SHIMS)]) {
  describeDriver(
    { ...driver, absent: needsAll(driver.absent, needsCompiler) },
    (ready) => {
      it("gets the context that the run had", async () => {
        const options = { ...ready.options, env: ready.env, api: driver.apis[0] };
        const repro = await reduced(options, "wrap.2d.repeat.nearest", "wrap_s.repeat_as_clamp_to_edge");
        await (repro.session as Session).close();
        const { status, stdout } = build(repro, ready.env)();
        const { renderer, version } = repro.session.driver;
        expect([status, ...stdout.split("\n")]).toEqual(expect.arrayContaining([1, renderer, version, "FAIL"]));
      });
    },
    `a C repro on ${driver.name}`,
  );
}

describeIfPresent("C repros", needsAll(DRIVERS.llvmpipe.absent, needsProgram("cc")), () => {
  const { env } = DRIVERS.llvmpipe;
  const llvmpipe = (api: string): SessionOptions => ({ target: "egl", api, env });

  it("shows a real failure on the driver that has it, and not on another", async () => {
    const repro = await reduced(llvmpipe("gl-3.3-core"), "cube.separate.cube.repeat.linear");
    const run = build(repro);
    expect(repro.evidence.steps.flatMap((step) => (step.op === "probe" ? step.points : []))).toHaveLength(1);
    expect(run()).toMatchObject({ status: 1, stdout: expect.stringMatching(/WRONG.*expected.*actual.*FAIL\n$/s) });
    expect(run(DRIVERS.softpipe.env)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/WARNING.*softpipe.*PASS\n$/s),
    });
  });

  it.each([
    ["gl-3.3-core", "set.max_level.2d.fraction", undefined, /WRONG glGetTexParameter.*\n +expected \d+\n +actual +\d+/],
    ["gl-3.3-core", "error.swizzle_rgba.2d.neighbour", undefined, /WRONG .*SWIZZLE/],
    ["es-2.0", "wrap.2d.mirrored_repeat.nearest", "field.mirror_off_by_one", /WRONG texture at/],
    ["es-2.0", "error.wrap_s.2d.neighbour", "field.bad_wrap_no_error", /GL_INVALID_ENUM\n +actual +GL_NO_ERROR/],
    ["es-2.0", "set.mag_filter.2d.legal", "field.mag_sets_min", /WRONG GL_TEXTURE_MIN_FILTER of GL_TEXTURE_2D/],
    ["es-1.1", "wrap.2d.clamp_to_edge.linear", "wrap_s.ignored", /WRONG fixed function at/],
  ])("fails on %s for %s with the fault %s", async (api, id, fault, output) => {
    const repro = await reduced(llvmpipe(api), id, fault);
    expect(build(repro)()).toMatchObject({ status: 1, stdout: expect.stringMatching(output) });
    expect(reproText(repro, "c", "repro.c").includes(`Injected: ${fault}`)).toBe(fault !== undefined);
  });

  it.each([
    ["gl-3.3-core", "wrap.3d.clamp_to_border.linear"],
    ["gl-1.1", "wrap.2d.repeat.linear"],
    ["es-2.0", "error.wrap_s.2d.neighbour"],
  ])("passes on %s for %s, whatever the driver calls itself", async (api, id) => {
    const run = build(withHostileText(await reduced(llvmpipe(api), id)));
    expect(run()).toMatchObject({ status: 0, stdout: expect.stringMatching(/\nok .*expected.*actual.*PASS\n$/s) });
  });

  it("crashes where the driver does", async () => {
    const source = packageFile("test-support", "crashing-egl.c");
    const library = compileC("libcrashing.so", [...SHARED, source, "-Wl,--no-as-needed", "-lEGL", "-ldl"]);
    const target = "TEXTURE_2D";
    const steps: Step[] = [
      { op: "bindTexture", target, texture: 1 },
      { op: "upload", target, format: "RGBA", size: [1, 1, 1] },
      { op: "generateMipmap", target },
    ];
    const testCase: Case = { id: "crash", rules: ["level.generate"], level: "quick", steps: () => steps };
    const repro = await reduced({ ...llvmpipe("es-2.0"), library }, testCase);
    const run = build(repro);
    expect(repro.result.status).toBe("crash");
    expect(run().signal).toBe("SIGKILL");
    expect(run({}, "libEGL.so.1").status).toBe(0);
  });

  it("writes a case file that fails as the case does", async () => {
    const repro = await reduced(llvmpipe("gl-3.3-core"), "set.max_level.2d.fraction");
    const stored = readCaseFile(scratchFile("repro.json", reproText(repro, "json", "repro.json")));
    expect(stored.api).toBe("gl-3.3-core");
    expect((await reduced(llvmpipe("gl-3.3-core"), stored)).result.message).toBe(repro.result.message);
  });
});

describeIfPresent("HTML repros", CHROMIUM.absent, () => {
  const chromium: SessionOptions = { target: "chromium", api: "webgl-2" };
  let launched: LaunchedBrowser;
  beforeAll(async () => {
    launched = await launchBrowser("chromium");
  });
  afterAll(() => launched.close());

  async function open(repro: Repro) {
    const [page] = await launched.browser.pages();
    await page.goto(pathToFileURL(scratchFile("repro.html", reproText(repro, "html", "repro.html"))).href);
    const text = (selector: string) => page.$eval(selector, (element) => element.textContent);
    const images = (await page.$$("img")).length;
    return { verdict: await text("#verdict"), output: await text("#output"), header: await text("#header"), images };
  }

  it("shows FAIL for a fault, and the driver's strings as text", async () => {
    const repro = await reduced(chromium, "wrap.2d.mirrored_repeat.nearest", "field.mirror_off_by_one");
    expect(await open(withHostileText(repro))).toEqual({
      verdict: "FAIL",
      output: expect.stringMatching(/WARNING: this is another driver.*WRONG texture at.*expected.*actual/s),
      header: expect.stringContaining('</script></pre><img src="x">'),
      images: 0,
    });
  });

  it.each(["wrap.3d.repeat.linear", "error.wrap_s.2d.neighbour"])("shows PASS for %s", async (id) => {
    const shown = await open(await reduced(chromium, id));
    expect(shown).toMatchObject({ verdict: "PASS", output: expect.stringMatching(/\nok .*expected.*actual/s) });
    expect(shown.output).not.toContain("WARNING");
  });
});
