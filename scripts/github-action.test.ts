import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { packageFile } from "../suite/package-files.js";
import { describeIfPresent, needsProgram } from "../test-support/presence.js";
import { scratchFile } from "../test-support/scratch-files.js";

const SCRIPT = packageFile("scripts", "github-action.sh");

/** A package whose build makes a stand-in for the CLI, which prints its arguments. Without `cli` the build fails. */
function actionFolder(cli?: string) {
  const code = `console.log(process.argv.slice(2).join("\\n")); ${cli}`;
  const build = `import fs from "node:fs"; fs.mkdirSync("dist"); fs.writeFileSync("dist/cli.js", ${JSON.stringify(code)});`;
  const folder = dirname(dirname(scratchFile("scripts/build.mjs", cli ? build : "process.exit(1);")));
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "package-lock.json"), '{ "lockfileVersion": 3, "packages": { "": {} } }');
  return folder;
}

/** Runs the step in a folder that has an old summary, on a runner that ignores the scripts of packages. */
function runStep(inputs, cli?: string) {
  const action = actionFolder(cli);
  const cwd = dirname(dirname(scratchFile("texproof-out/summary.md", "old summary")));
  const files = { GITHUB_STEP_SUMMARY: join(cwd, "summary"), GITHUB_OUTPUT: join(cwd, "output") };
  const npm = { npm_config_ignore_scripts: "true", npm_config_offline: "true", npm_config_update_notifier: "false" };
  const env = { ...npm, PATH: process.env.PATH, GITHUB_ACTION_PATH: action, ...files, ...inputs };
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

  it("reports a build that fails as a run that could not start", () => {
    expect(runStep({})).toMatchObject({ status: 2, output: expect.stringContaining("exit-code=2\n") });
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
