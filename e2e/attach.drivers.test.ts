import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import { Project } from "../test-support/cli.js";
import { attachOwnNamesGl } from "../test-support/own-names-gl.js";
import { describeIfPresent, needsCompiler } from "../test-support/presence.js";
import { SMALL_GL_FOLDER, smallGl } from "../test-support/small-gl.js";

const RUN = ["run", "--api=gl-1.5", "--diagnose=0", "--jobs=1"];
const THIRD = "--shard=1/3";
const shell = (project: Project, line: string) =>
  execFileSync("sh", ["-c", line], { cwd: project.folder, env: { ...process.env, SMALL_GL_FOLDER }, stdio: "pipe" });

async function statuses(project: Project, flags: string[], env: Record<string, string>) {
  await project.texproof([...RUN, ...flags], env);
  return Object.fromEntries(project.results().cases.map(({ id, status }) => [id, status]));
}

describeIfPresent("attaching a GL", needsCompiler, () => {
  const options = { version: "1.5", bugs: ["clamp-as-edge"] } as const;

  it("with names and enum values of its own, it gets the verdicts that it gets with GL's", async () => {
    const { flags, env } = smallGl(options);
    const expected = await statuses(new Project(), [...flags, THIRD], env);
    expect(Object.values(expected)).toContain("fail");
    const project = new Project();
    await attachOwnNamesGl(project.folder, async (...args) => (await project.texproof(args)).stdout, "exec");
    shell(project, "sh texproof/build.sh");
    expect(await statuses(project, [THIRD], env)).toEqual(expected);
  });

  it.each([
    ["library", "-shared -fPIC"],
    ["exec", "texproof_host.c"],
  ])("built for %s with the files of release 0.1.0, it still works", async (target, more) => {
    const { flags, env } = smallGl(options);
    const project = new Project();
    for (const name of ["texproof.h", "texproof_host.c"])
      project.write(name, `${gunzipSync(readFileSync(packageFile("test-support", "release-0.1.0", `${name}.gz`)))}`);
    shell(project, `cc -I. ${more} "$SMALL_GL_FOLDER"/*.c -lm -o old`);
    const old = await statuses(project, ["--level=quick", `--target=${target}`, `--${target}=./old`], env);
    expect(old).toEqual(await statuses(project, ["--level=quick", ...flags], env));
    expect(project.ids("pass").length).toBeGreaterThan(100);
  });
});
