import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { needsShim, Project, unsteadyDriver } from "../test-support/cli.js";
import { describeIfPresent } from "../test-support/presence.js";

const REFERENCE = ["run", "--target=reference", "--api=es-3.0", "--filter=wrap.2d.repeat.linear"];
const REPORTS = ["junit.xml", "report.html", "results.csv", "results.json", "summary.md"];

describeIfPresent("an interrupted run", needsShim, () => {
  it.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ])("%s leaves incomplete reports, the old baseline and no child", async (signal, code) => {
    const project = new Project();
    project.write("baseline.csv", "wrap.2d.repeat.linear,Fail\n");
    const flags = ["--api=es-3.1", "--jobs=1", "--timeout=600", "--baseline=baseline.csv", "--update-baseline"];
    const { child, ended } = project.start(["run", unsteadyDriver(), "--filter=wrap.2d.*", "--exit-zero", ...flags], {
      SHIM_DOES: "hang",
      SHIM_PID: "pid",
    });
    await vi.waitFor(() => expect(project.read("pid")).toMatch(/\n/), { timeout: 120_000 });
    child.kill(signal);

    expect((await ended).code).toBe(code);
    expect(() => process.kill(Number(project.read("pid")), 0)).toThrow("ESRCH");
    expect(readdirSync(project.path("texproof-out")).sort()).toEqual(REPORTS);
    expect(project.results().incomplete).toBe("it was interrupted");
    expect(project.ids("pass")).toContain("wrap.2d.repeat.linear");
    expect([...project.ids("crash"), ...project.ids("timeout")]).toEqual([]);
    expect(project.read("baseline.csv")).toBe("wrap.2d.repeat.linear,Fail\n");
  });
});

describe("--out", () => {
  it("is refused before the run when it cannot be written", async () => {
    const project = new Project();
    // Root may write anywhere, but not below a file.
    project.write("file", "mine");
    expect(await project.texproof([...REFERENCE, "--out=file/out"])).toEqual({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(/^texproof: Cannot .*file\/out.*not a folder\.\n$/),
    });
  });

  it("keeps what texproof did not write", async () => {
    const project = new Project();
    const foreign = ["notes.txt", "results.json.bak", join("images", "a.png")];
    for (const name of [...foreign, "results.json"]) project.write(`out/${name}`, "mine");
    expect((await project.texproof([...REFERENCE, "--out=out"])).code).toBe(0);
    expect(readdirSync(project.path("out"), { recursive: true }).sort()).toEqual(
      [...REPORTS, ...foreign, "images"].sort(),
    );
    expect(foreign.map((name) => project.read(`out/${name}`))).toEqual(foreign.map(() => "mine"));
  });
});

describe("bad input exits with 2 and one line", () => {
  it.each([
    ["--basline=x", 'Did you mean "--baseline"?'],
    ["--api=gl-4.5", 'Did you mean "gl-4.5-core"?'],
    ["--target=elg", 'Did you mean "egl"?'],
    ["--filter=wrap.2d.repaet.linear", 'Did you mean "wrap.2d.repeat.linear"?'],
    ["--inject=wrap_s.ignoerd", 'Did you mean "wrap_s.ignored"?'],
    ["--jobs=two", "--jobs takes a whole number"],
    ["--shard=0/2", "0/2"],
    ["--baseline=absent.csv", "absent.csv"],
    ["--update-baseline", "needs --baseline"],
  ])("%s", async (flag, message) => {
    const ended = await new Project().texproof([...REFERENCE, flag]);
    expect(ended).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(/^texproof: .*\n$/) });
    expect(ended.stderr).toContain(message);
  });

  it("a mistyped command", async () => {
    expect(await new Project().texproof(["rnu"])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/mean.*run/),
    });
  });
});

describe("with no driver", () => {
  const ABSENT = ["run", "--library=./absent.so", "--api=es-3.0", "--filter=wrap.2d.repeat.linear"];

  it("run does not fall back, even with --exit-zero", async () => {
    const project = new Project();
    const ended = await project.texproof([...ABSENT, "--exit-zero"]);
    expect(ended).toMatchObject({ code: 2, stdout: "", stderr: expect.stringContaining("absent.so") });
    expect(() => project.results()).toThrow("ENOENT");
  });

  it("--fallback reference says that none was tested, and why", async () => {
    const project = new Project();
    const { code, stdout } = await project.texproof([...ABSENT, "--target=egl", "--fallback=reference"]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/absent\.so.*No driver was tested/s);
    expect(project.results()).toMatchObject({ target: "reference", driverTested: false });
    expect(project.read("texproof-out/summary.md")).toContain("No driver was tested");
  });
});
