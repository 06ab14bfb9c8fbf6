import { copyFileSync, mkdirSync } from "node:fs";
import { expect, it } from "vitest";
import { caseCommands, rerunCommand } from "../reports/command-line.js";
import { commandsFor, listFindings } from "../reports/findings.js";
import { Project } from "../test-support/cli.js";
import { describeIfPresent, needsCompiler } from "../test-support/presence.js";
import { printedAfter, type } from "../test-support/printed-commands.js";
import { smallGl, smallGlLibrary } from "../test-support/small-gl.js";

const CASE = "wrap.2d.clamp.linear";
const OUT = "my out";
const LIBRARY = "it's here/lib $gl.so";
const FAILED = { code: 1, stdout: expect.stringMatching(/WRONG fixed function at.*\nFAIL\n$/s) };

/** A run of a GL whose bug, and even whose version, comes from its environment. */
async function failedRun(project: Project, flags: string[]) {
  mkdirSync(project.path("it's here"), { recursive: true });
  copyFileSync(smallGlLibrary(), project.path(LIBRARY));
  const { env } = smallGl({ version: "1.5", bugs: ["clamp-as-edge"] });
  const target = ["--target=library", `--library=${LIBRARY}`, "--api=gl-1.1", "--precision=coarse", "--jobs=1"];
  const { code, stdout } = await project.texproof(["run", ...target, `--out=${OUT}`, ...flags], env);
  expect(code).toBe(1);
  return { stdout, run: { ...project.results(OUT), storedAt: OUT } };
}

describeIfPresent("printed commands, on a faulty library that is not the system's", needsCompiler, () => {
  it("lead from a run to a C program that fails, and passes once the bug is mended", async () => {
    const project = new Project();
    const { stdout, run } = await failedRun(project, [`--filter=${CASE}`]);
    const repro = printedAfter(stdout, "repro of the first:");
    expect(printedAfter(project.read(`${OUT}/summary.md`), "repro of the first:")).toBe(repro);
    const { rerun, explain } = commandsFor(run, listFindings(run)[0]);
    const [made, again, explained] = await Promise.all([repro, rerun, explain].map((line) => type(project, line)));

    expect(again.code).toBe(1);
    expect(project.results(`${OUT}/again`)).toMatchObject({ precision: run.precision, driver: run.driver });
    expect(explained.stdout).toContain(`as ${run.driver.renderer} reported itself: gl-1.5`);

    const build = printedAfter(made.stdout, "Build and run it with:");
    expect(project.read("repro.c")).toContain(build);
    expect(await type(project, build)).toMatchObject(FAILED);
    const mended = await type(project, "SMALL_GL_VERSION=1.5 ./a.out");
    expect(mended).toMatchObject({ code: 0, stdout: expect.not.stringContaining("WARNING") });
    expect((await type(project, "./a.out")).stdout).toMatch(/WARNING: this is another driver.*"1\.5.*"1\.1/);
    expect(await type(project, "./a.out ./absent.so")).toMatchObject({
      code: 2,
      stdout: expect.stringContaining("Cannot load ./absent.so"),
    });
  });

  it("keep the case file, from a JSON repro to a baseline", async () => {
    const project = new Project();
    const first = await failedRun(project, [`--filter=${CASE}`, "--diagnose=0"]);
    const made = await type(project, `${caseCommands(first.run, { id: CASE }).repro} --out 'a case.json'`);
    // Under an id that the suite lacks, only the file can be meant.
    project.write("a case.json", { ...JSON.parse(project.read("a case.json")), id: "mine" });
    expect((await type(project, printedAfter(made.stdout, "Run it with:"))).code).toBe(1);

    const run = { ...project.results("texproof-out/again"), storedAt: "texproof-out/again" };
    expect(run).toMatchObject({ precision: first.run.precision, cases: [{ id: "mine", status: "fail" }] });
    const { rerun, explain, repro } = caseCommands(run, run.cases[0]);
    const [again, explained, remade] = await Promise.all([rerun, explain, repro].map((line) => type(project, line)));
    expect(again.code).toBe(1);
    const wrong = run.cases[0].detail?.probe?.points.find(({ verdict }) => verdict === "fail");
    expect(explained.stdout).toContain(`The driver gave (${wrong?.actual.join(", ")}).`);
    expect(await type(project, printedAfter(remade.stdout, "Build and run it with:"))).toMatchObject(FAILED);

    await type(project, rerunCommand(run, ["--baseline", "known.csv", "--update-baseline"]));
    expect(project.read("known.csv")).toMatch(/^mine,fail/im);
  });
});
