import { copyFileSync, mkdirSync } from "node:fs";
import { expect, it } from "vitest";
import { caseCommands, rerunCommand } from "../reports/command-line.js";
import { Project } from "../test-support/cli.js";
import { describeIfPresent, needsCompiler } from "../test-support/presence.js";
import { printedAfter, type } from "../test-support/printed-commands.js";
import { smallGl } from "../test-support/small-gl.js";

describeIfPresent("the commands that the fuzzer prints", needsCompiler, () => {
  it("fail on the host that it fuzzed", async () => {
    const project = new Project();
    const { flags, env } = smallGl({ bugs: ["initial-mag-nearest"], target: "exec" });
    const { stdout } = await project.texproof(["fuzz", ...flags, "--api=gl-1.1", "--count=20"], env);
    const lines = ["run the first again:", "repro of the first:"].map((words) => printedAfter(stdout, words));
    const [again, made] = await Promise.all(lines.map((line) => type(project, line)));
    expect(again.code).toBe(1);
    expect(made.stdout).toMatch(/: fail\..*Wrote repro\.c/s);
  });
});

it("the commands of a diff judge the same images", async () => {
  const project = new Project();
  const [right, id] = ["wrap.2d.repeat.nearest", "wrap.2d.mirrored_repeat.nearest"];
  await project.texproof(["goldens", "--api=es-2.0", `--filter=${right}`, "--out=goldens"]);
  mkdirSync(project.path("my images"));
  copyFileSync(project.path(`goldens/${right}.png`), project.path(`my images/${id}.png`));
  await project.texproof(["diff", "my images", "--api=es-2.0", "--filter=wrap.2d.*", "--partial", "--diagnose=0"]);
  const run = { ...project.results(), storedAt: "texproof-out" };
  const { rerun, explain } = caseCommands(run, { id });
  const [again, explained] = await Promise.all([rerun, explain].map((line) => type(project, line)));
  expect(again.code).toBe(1);
  expect(explained.stdout).toContain("The driver gave");
  expect((await type(project, rerunCommand(run, ["--diagnose=0"]))).code).toBe(1);
});
