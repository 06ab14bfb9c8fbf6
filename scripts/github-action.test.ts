import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import { describeIfPresent, needsProgram } from "../test-support/presence.js";
import { scratchFile } from "../test-support/scratch-files.js";

const SCRIPT = packageFile("scripts", "github-action.sh");

/** Runs the step with a stand-in for the CLI that prints its arguments, in a folder that has an old summary. */
function runStep(inputs, cli) {
  const action = dirname(dirname(scratchFile("dist/cli.js", `console.log(process.argv.slice(2).join("\\n")); ${cli}`)));
  const cwd = dirname(dirname(scratchFile("texproof-out/summary.md", "old summary")));
  const files = { GITHUB_STEP_SUMMARY: join(cwd, "summary"), GITHUB_OUTPUT: join(cwd, "output") };
  const env = { PATH: process.env.PATH, GITHUB_ACTION_PATH: action, ...files, ...inputs };
  const { status, stdout } = spawnSync("bash", [SCRIPT], { cwd, env, encoding: "utf8" });
  const [summary, output] = Object.values(files).map((path) => readFileSync(path, "utf8"));
  return { status, args: stdout.trimEnd().split("\n"), summary, output };
}

describeIfPresent("the GitHub action's step", needsProgram("bash"), () => {
  it("passes inputs as they are, and shows the summary of a red run", () => {
    const inputs = {
      INPUT_API: "es-3.2",
      INPUT_SHARD: "",
      INPUT_BASELINE: "a $(b) *",
      INPUT_ARGS: "--filter=*\n\n --bail",
    };
    const cli =
      'const fs = require("fs"); fs.writeFileSync("t", "new"); fs.renameSync("t", "texproof-out/summary.md");';
    expect(runStep(inputs, `${cli} process.exitCode = 1;`)).toEqual({
      status: 1,
      args: ["run", "--out=texproof-out", "--api=es-3.2", "--baseline=a $(b) *", "--filter=*", "--bail"],
      summary: "new",
      output: expect.stringContaining("exit-code=1\n"),
    });
  });

  it("does not show an earlier run's summary when texproof cannot run", () => {
    expect(runStep({}, "process.exitCode = 2;")).toMatchObject({
      status: 2,
      summary: expect.stringContaining("could not run"),
    });
  });
});

it("hands each input of action.yml to the step as a variable, and splices none into a script", () => {
  const action = readFileSync(packageFile("action.yml"), "utf8");
  const declared = action.split(/^inputs:$|^outputs:$/m)[1].match(/(?<=^ {2})[\w-]+(?=:)/gm);
  const uses = action
    .match(/^.*\{\{ inputs\..*$/gm)
    .map((line) => line.trim().replace(/: \S+ inputs\.(\S+) \}\}$/, "=$1"));
  const expected = declared.map(
    (name) => `${name === "working-directory" ? name : `INPUT_${name.toUpperCase()}`}=${name}`,
  );
  expect(uses.sort()).toEqual(expected.sort());
});
