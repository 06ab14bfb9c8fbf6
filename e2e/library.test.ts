import { existsSync, symlinkSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { describe, expect, it, onTestFinished } from "vitest";
import { run } from "../index.js";
import { launchBrowser } from "../suite/adapters/webgl/launch.js";
import { packageFile } from "../suite/package-files.js";
import { Project, startProgram } from "../test-support/cli.js";
import { DRIVERS } from "../test-support/drivers.js";
import { examplesOf } from "../test-support/library-examples.js";
import { describeIfPresent } from "../test-support/presence.js";
import { needsBrowser } from "../test-support/web-drivers.js";

const FEW = { target: "reference", api: "es-3.0", filter: "wrap.2d.*", diagnose: 0 };

it("exports only what docs/library.md promises", async () => {
  const modules = await Promise.all([import("../index.js"), import("../oracle/index.js"), import("../vitest.js")]);
  expect(modules.map((module) => Object.keys(module))).toEqual([["run"], ["oracleFor"], ["describeTexproof"]]);
});

describe("run()", () => {
  it.each([
    [{ apii: "es-3.0" }, 'Unknown option "apii". Did you mean "api"?'],
    [{ api: "es3.0" }, 'Did you mean "es-3.0"?'],
    [{ jobs: 0 }, "--jobs takes a whole number from 1 to 256"],
    [{ bail: "yes" }, 'The option "bail" does not take a value of type string.'],
    [{ filter: /wrap/ }, 'The option "filter" does not take'],
    [{ updateBaseline: true }, 'Unknown option "updateBaseline"'],
    [{ baseline: "absent.csv" }, "no such file"],
  ])("rejects %j", async (options, message) => {
    await expect(run({ ...FEW, ...options })).rejects.toThrow(message);
  });

  it("gives the verdict, writes reports where asked, and leaves the process alone", async () => {
    const project = new Project();
    const progress = [];
    const { exitCode, results } = await run({
      ...FEW,
      inject: "wrap_s.mirrored_repeat_as_repeat",
      out: project.path("out"),
      shard: undefined,
      onProgress: (...counts) => progress.push(counts),
    });
    expect(exitCode).toBe(1);
    expect(process.exitCode).toBeUndefined();
    expect(project.results("out").gate).toEqual(results.gate);
    expect(progress.at(-1)).toEqual([results.cases.length, results.cases.length]);
  });

  it("lets options win over the config file, and writes nothing unasked", async () => {
    const project = new Project();
    project.write("config.json", { api: "gl-2.1", level: "full" });
    const script = `import { run } from "${pathToFileURL(packageFile("dist", "index.js"))}";
      const { results } = await run(${JSON.stringify({ ...FEW, config: "config.json" })});
      console.log(results.api, results.level);`;
    const ended = await startProgram([process.execPath, "--input-type=module", "-e", script], project.folder).ended;
    expect(ended).toEqual({ code: 0, stdout: "es-3.0 full\n", stderr: "" });
    expect(existsSync(project.path("texproof-out"))).toBe(false);
  });

  it("stops at a signal", async () => {
    const controller = new AbortController();
    const { exitCode, results } = await run({
      ...FEW,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    expect([exitCode, results.incomplete]).toEqual([2, "it was interrupted"]);
  });
});

describeIfPresent("texproof/vitest", DRIVERS.softpipe.absent, () => {
  it("fails the tests of unexpected results, and only those", async () => {
    const [known, broken, fixed, good, skipped] = [
      "mirrored_repeat.linear",
      "mirrored_repeat.nearest",
      "repeat.linear",
      "repeat.nearest",
      "repeat.linear.npot",
    ].map((name) => `wrap.2d.${name}`);
    const project = new Project();
    symlinkSync(packageFile("node_modules"), project.path("node_modules"));
    project.write("baseline.csv", `${known},Fail\n${fixed},Fail\n`);
    project.write("skips.txt", "npot$");
    const options = { ...FEW, target: "egl", inject: "wrap_s.mirrored_repeat_as_repeat", skips: "skips.txt" };
    const gated = { ...options, baseline: "baseline.csv", filter: [known, broken, fixed, good, skipped] };
    project.write(
      "driver.test.mjs",
      `import { describeTexproof } from "${packageFile("dist", "vitest.js")}";
      describeTexproof("gated", ${JSON.stringify(gated)});
      describeTexproof("empty", ${JSON.stringify({ ...options, target: "reference", filter: skipped })});`,
    );
    const vitest = packageFile("node_modules", "vitest", "vitest.mjs");
    const words = [process.execPath, vitest, "run", "--no-cache", "--reporter=json", "--outputFile=tests.json"];
    expect((await startProgram(words, project.folder).ended).code).toBe(1);
    const tests = JSON.parse(project.read("tests.json")).testResults[0].assertionResults;
    expect(Object.fromEntries(tests.map((test) => [test.fullName, test.failureMessages[0] ?? test.status]))).toEqual({
      "gated reaches a verdict": "passed",
      [`gated wrap ${known}`]: "passed",
      [`gated wrap ${broken}`]: expect.stringMatching(/expected pass, got fail.*MIRRORED_REPEAT/),
      [`gated wrap ${fixed}`]: expect.stringContaining("expected fail, got pass"),
      [`gated wrap ${good}`]: "passed",
      [`gated wrap ${skipped}`]: "skipped",
      "empty reaches a verdict": expect.stringContaining("every case was skipped"),
      [`empty wrap ${skipped}`]: "skipped",
    });
  });
});

describeIfPresent("texproof/oracle in a browser", needsBrowser("chromium"), () => {
  it("bundles with nothing of Node's, and gives the results that the docs show", async () => {
    const chromium = await launchBrowser("chromium", { args: ["--disable-gpu"] });
    onTestFinished(() => chromium.close());
    const page = await chromium.browser.newPage();
    for (const { script, printed } of examplesOf("texproof/oracle")) {
      const stdin = { contents: script, resolveDir: packageFile() };
      const [bundle] = buildSync({ stdin, bundle: true, platform: "browser", write: false }).outputFiles;
      const lines = await page.evaluate(`{
        const lines = [];
        const console = { log: (line) => lines.push(JSON.parse(line)) };
        ${bundle.text};
        lines;
      }`);
      expect(lines).toEqual(printed);
    }
  });
});
