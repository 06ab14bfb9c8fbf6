import { expect, it } from "vitest";
import { CLI, ON_SOFTPIPE, Project, startProgram } from "../test-support/cli.js";
import { DRIVERS } from "../test-support/drivers.js";
import { describeIfPresent, needsAll, needsProgram } from "../test-support/presence.js";

const OLD_BUG = "--inject=wrap_s.mirrored_repeat_as_repeat";

describeIfPresent("shards under GNU parallel", needsAll(DRIVERS.softpipe.absent, needsProgram("parallel")), () => {
  it("merge to the results of one run", async () => {
    const project = new Project();
    const flags = ["--filter=wrap.2d", OLD_BUG];
    const shard = [process.execPath, CLI, "run", ...ON_SOFTPIPE, ...flags, "--shard={}/3", "--out=shards/{}"];
    const words = ["parallel", "--quote", ...shard, "--exit-zero", ":::", "1", "2", "3"];
    const ended = await startProgram(words, project.folder, { PARALLEL_HOME: project.folder }).ended;
    expect(ended.code, ended.stderr).toBe(0);

    expect((await project.texproof(["merge", "shards/3", "shards/1", "shards/2", "--out=merged"])).code).toBe(1);
    expect((await project.run(flags)).code).toBe(1);
    const essence = ({ driver, gate, cases }) => [driver, gate, cases.map((c) => [c.id, c.status, c.message])];
    expect(essence(project.results("merged"))).toEqual(essence(project.results()));

    const short = await project.texproof(["merge", "shards/1", "shards/3", "--out=short"]);
    expect(short).toMatchObject({ code: 2, stderr: expect.stringContaining("2/3") });
  });
});
