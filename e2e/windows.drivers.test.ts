import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { expect, it, vi } from "vitest";
import { runSuite } from "../suite/runner/run.js";
import { STRICT_C99 } from "../test-support/compile-c.js";
import { DRIVERS } from "../test-support/drivers.js";
import { describeIfPresent } from "../test-support/presence.js";
import { printedAfter } from "../test-support/printed-commands.js";
import { freePort } from "../test-support/tcp-host.js";
import { itUsesBrowsers } from "../test-support/windows-browsers.js";
import { FOR_WINDOWS } from "../test-support/windows-gl.js";
import { MINGW, NO_EXTRAS, needsWine, Wine } from "../test-support/wine.js";

const [CLAMP, MIRROR, REPEAT] = ["clamp", "mirrored_repeat", "repeat"].map((mode) => `wrap.2d.${mode}.linear`);
const ONLY_RUN = ["run", "--jobs=1", "--diagnose=0"];
const THREE_CASES = [...ONLY_RUN, "--api=gl-1.5", ...[CLAMP, MIRROR, REPEAT].map((id) => `--filter=${id}`)];
const GL_15 = { SMALL_GL_VERSION: "1.5" };
const PATIENTLY = { timeout: 60_000, interval: 100 };

const statuses = ({ cases }) => Object.fromEntries(cases.map(({ id, status }) => [id, status]));
const messages = ({ cases }) => Object.fromEntries(cases.map(({ id, status, message }) => [id, message || status]));

describeIfPresent("on Windows, as Wine has it", needsWine, () => {
  const wine = new Wine();
  const dll = () => `--library=${wine.add(FOR_WINDOWS.smallGlDll(), "my gl/opengl32.dll")}`;
  const host = () => wine.add(FOR_WINDOWS.smallGlHost(), "my gl/host.exe");

  async function endsWith(code, args, env?) {
    const ended = await wine.texproof(args, env).ended;
    expect(ended.code, ended.output).toBe(code);
    return ended.output;
  }

  /** The processes of this prefix that a hanging driver started. */
  function childrenOfTheDriver() {
    return readdirSync("/proc").filter((pid) => {
      try {
        const isOurs = readFileSync(`/proc/${pid}/environ`, "utf8").includes(wine.path("..", ".."));
        return isOurs && readFileSync(`/proc/${pid}/cmdline`, "utf8").includes("child-of-the-driver");
      } catch {
        return false;
      }
    });
  }

  async function hangingRun(flags) {
    rmSync(wine.path("hanging"), { force: true });
    const program = wine.texproof([...THREE_CASES, ...flags], { ...GL_15, ON_MIRRORED_REPEAT: "hang" });
    await vi.waitUntil(() => existsSync(wine.path("hanging")) && childrenOfTheDriver().length > 0, PATIENTLY);
    return program;
  }

  it("wgl gives the statuses that egl gives on the same Mesa", async () => {
    const { options, env } = DRIVERS.llvmpipe;
    await endsWith(1, ["run", "--target=wgl", "--api=gl-4.5-core", "--level=quick", "--diagnose=0"]);
    const throughEgl = await runSuite({ ...options, env, api: "gl-4.5-core", level: "quick", diagnose: 0 });
    expect(wine.results().driver.version).toBe(throughEgl.driver.version);
    expect(statuses(wine.results())).toEqual(statuses(throughEgl));
  });

  it("auto finds wgl", async () => {
    expect(await endsWith(0, [...ONLY_RUN, `--filter=${REPEAT}`])).toContain("gl-4.5-compat on wgl");
  });

  it("wgl copes with a driver that has only GL 1.1, and gives 1, 2, 3 or -1 for the rest", async () => {
    await endsWith(0, [...ONLY_RUN, "--target=wgl", dll(), "--api=gl-1.1", "--level=quick"]);
    expect(wine.results().driver.renderer).toBe("small GL");
    expect(Object.values(statuses(wine.results())).filter((status) => status === "pass").length).toBeGreaterThan(20);
    const lacking = { ...GL_15, SMALL_GL_ODDITIES: "without-glTexImage3D,without-glTexImage1D" };
    await wine.texproof([...ONLY_RUN, "--target=wgl", dll(), "--api=gl-1.5", "--filter=wrap.?d.repeat.*"], lacking)
      .ended;
    expect(Object.values(statuses(wine.results()))).not.toContain("crash");
    expect(JSON.stringify(wine.results())).toContain("glTexImage3D");
    expect(await endsWith(2, ["run", "--target=wgl", dll(), "--api=gl-3.3-core"])).toContain("WGL_ARB_create_context");
  });

  it("judges no other opengl32.dll than was named", async () => {
    const output = await endsWith(2, [...THREE_CASES, "--target=wgl", dll()], { WINEDLLOVERRIDES: NO_EXTRAS });
    expect(output).toContain("Wine loaded its own DLL");
  });

  async function survivesCrashAndHang(flags, env = {}) {
    await endsWith(1, [...THREE_CASES, "--timeout=3", ...flags], env);
    expect(messages(wine.results())).toEqual({
      [CLAMP]: expect.stringContaining("STATUS_ACCESS_VIOLATION (0xC0000005)"),
      [MIRROR]: expect.stringContaining("no answer within 3 s"),
      [REPEAT]: "pass",
    });
    await vi.waitUntil(() => childrenOfTheDriver().length === 0, PATIENTLY);
  }
  const faults = { ...GL_15, ON_CLAMP: "crash", ON_MIRRORED_REPEAT: "hang" };

  it("wgl survives a crash and a hang", () => survivesCrashAndHang(["--target=wgl", dll()], faults));

  it("exec survives a crash and a hang", () => survivesCrashAndHang(["--target=exec", `--exec=${host()}`], faults));

  it("tcp survives a crash and a hang", async () => {
    const listener = wine.start([host(), "--listen", "0"], faults);
    const address = await vi.waitUntil(() => /listening on (\S+)\s/.exec(listener.output())?.[1], PATIENTLY);
    await survivesCrashAndHang(["--target=tcp", `--connect=${address}`]);
  });

  it.each([
    ["egl", "divide", "STATUS_INTEGER_DIVIDE_BY_ZERO"],
    ["library", "assert", "Assertion failed"],
  ])("%s loads a DLL, and a failed %s opens no dialog box", async (target, how, words) => {
    await endsWith(1, [...THREE_CASES, `--target=${target}`, dll()], { ...GL_15, ON_CLAMP: how });
    expect(statuses(wine.results())).toEqual({ [CLAMP]: "crash", [MIRROR]: "pass", [REPEAT]: "pass" });
    expect(messages(wine.results())[CLAMP]).toContain(words);
  });

  it("the example hooks serve a host that dials in", async () => {
    const port = await freePort();
    wine.start([wine.add(FOR_WINDOWS.wglHost(), "wgl.exe"), "--connect", port]);
    expect(await endsWith(0, [...THREE_CASES, "--target=tcp", `--listen=${port}`])).toMatch(/llvmpipe.*3 pass/s);
  });

  it("a host without texproof_look_up finds its GL among its exports", async () => {
    const stub = wine.add(FOR_WINDOWS.bareStubHost(), "stub.exe");
    const { output } = await wine.texproof([...ONLY_RUN, "--target=exec", `--exec=${stub}`, "--api=gl-4.5-compat"])
      .ended;
    expect(output).toContain('offers "2.1 stub"');
  });

  it("Ctrl-C leaves a report, and no process", async () => {
    rmSync(wine.path("texproof-out"), { recursive: true, force: true });
    const { child, ended } = await hangingRun(["--target=wgl", dll()]);
    child.kill("SIGINT");
    expect((await ended).code).toBe(130);
    expect(wine.results().incomplete).toBeDefined();
    expect(Object.values(statuses(wine.results()))).not.toContain("crash");
    await vi.waitUntil(() => childrenOfTheDriver().length === 0, PATIENTLY);
  });

  it("a run that is killed leaves no process", async () => {
    (await hangingRun(["--target=exec", `--exec=${host()}`])).child.kill("SIGKILL");
    await vi.waitUntil(() => childrenOfTheDriver().length === 0, PATIENTLY);
  });

  it("replaces a baseline that another program has open once that lets go, and until then keeps it", async () => {
    const flags = [...THREE_CASES, "--target=wgl", dll(), "--baseline=base line.csv", "--update-baseline"];
    await endsWith(0, flags, GL_15);
    const before = readFileSync(wine.path("base line.csv"), "utf8");
    const holder = wine.node(["-e", "fs.openSync('base line.csv'); console.log('open'); setInterval(Date, 1000)"]);
    await vi.waitUntil(() => holder.output().includes("open"), PATIENTLY);
    const buggy = { ...GL_15, SMALL_GL_BUGS: "clamp-as-edge" };
    expect(await endsWith(2, flags, buggy)).toContain("another program has it open");
    expect(readFileSync(wine.path("base line.csv"), "utf8")).toBe(before);
    holder.child.kill("SIGKILL");
    await endsWith(0, flags, buggy);
    expect(readFileSync(wine.path("base line.csv"), "utf8")).toContain(`${CLAMP},Fail`);
  });

  async function typedIntoCmd(line) {
    writeFileSync(wine.path("typed.cmd"), `@${line}\r\n`);
    return wine.start(["cmd", "/c", "typed.cmd"]).ended;
  }

  function buildRepro() {
    execFileSync(MINGW, [...STRICT_C99, "repro.c"], { cwd: wine.path() });
  }

  it.each(["wgl", "library"])("a printed command of %s makes a C repro that fails as the run did", async (target) => {
    wine.add(FOR_WINDOWS.smallGlDll(), "it's (my) gl/gl.dll");
    const flags = ["--api=gl-1.5", `--target=${target}`, "--library=it's (my) gl\\gl.dll", `--filter=${CLAMP}`];
    const output = await endsWith(1, [...ONLY_RUN, ...flags, "--out=my out"], {
      ...GL_15,
      SMALL_GL_BUGS: "clamp-as-edge",
    });
    const made = await typedIntoCmd(printedAfter(output, "repro of the first:"));
    const [build, ...start] = printedAfter(made.output, "Build and run it with:").trim().split(" && ");
    expect(build).toBe("gcc repro.c");
    buildRepro();
    expect(await typedIntoCmd(start.join(" && "))).toMatchObject({ code: 1, output: expect.stringContaining("WRONG") });
    expect(await wine.start(["a.exe"], GL_15).ended).toMatchObject({ code: 0 });
  });

  it("a C repro makes a core context on the system's driver", async () => {
    await endsWith(0, ["repro", REPEAT, "--target=wgl", "--api=gl-4.5-core", "--out=repro.c"]);
    buildRepro();
    expect((await wine.start(["a.exe"]).ended).output).toMatch(/llvmpipe.*Core Profile.*PASS/s);
  });

  itUsesBrowsers(wine);
});
