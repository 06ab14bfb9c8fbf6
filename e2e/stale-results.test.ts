import { spawnSync } from "node:child_process";
import { closeSync, existsSync, openSync, readdirSync, rmSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { run } from "../index.js";
import { CLI, Project } from "../test-support/cli.js";

const REFERENCE = { target: "reference", api: "es-2.0", filter: "wrap.2d.*", diagnose: 0 };
const FLAGS = Object.entries(REFERENCE).map(([name, value]) => `--${name}=${value}`);
const NO_DRIVER = ["--target=library", "--library=./absent.so"];

describe("a run that cannot start", () => {
  it.each([
    ["no driver", NO_DRIVER],
    ["a wrong flag", ["--jobs=two"]],
  ])("for %s leaves nothing for merge to take, and loses nothing", async (_, flags) => {
    const project = new Project();
    await run({ ...REFERENCE, shard: "1/1", out: project.path("a") });
    const earlier = project.read("a/results.json");
    expect((await project.texproof(["run", ...FLAGS, "--out", "a", ...flags])).code).toBe(2);
    expect(readdirSync(project.path("a")).filter((name) => !name.endsWith(".stale"))).toEqual([]);
    expect(project.read("a/results.json.stale")).toBe(earlier);
    expect(await project.texproof(["merge", "a"])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("results.json"),
    });
    await run({ ...REFERENCE, out: project.path("a") });
    expect(readdirSync(project.path("a")).filter((name) => name.endsWith(".stale"))).toEqual([]);
  });

  it("keeps a results.csv that is its baseline", async () => {
    const out = new Project().path("out");
    await run({ ...REFERENCE, out });
    await expect(run({ ...REFERENCE, out, baseline: `${out}/results.csv`, inject: "none" })).rejects.toThrow(
      "no fault",
    );
    expect([existsSync(`${out}/results.csv`), existsSync(`${out}/results.json`)]).toEqual([true, false]);
  });

  it("does not let the reference rewrite the driver's baseline", async () => {
    const project = new Project();
    project.write("b.csv", "wrap.2d.repeat.linear,Fail\n");
    const flags = [...FLAGS, ...NO_DRIVER, "--fallback=reference", "--baseline=b.csv", "--update-baseline"];
    expect((await project.texproof(["run", ...flags])).code).toBe(2);
    expect(project.read("b.csv")).toBe("wrap.2d.repeat.linear,Fail\n");
  });
});

it("merges only shards of one selection, and can write their baseline", async () => {
  const project = new Project();
  const faulty = { ...REFERENCE, inject: "wrap_s.mirrored_repeat_as_repeat" };
  await run({ ...faulty, shard: "1/2", out: project.path("a") });
  await run({ ...faulty, shard: "2/2", out: project.path("b") });
  await run({ ...faulty, shard: "2/2", out: project.path("c"), filter: "wrap.2d.repeat.*" });
  expect(await project.texproof(["merge", "a", "c"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("different filters"),
  });
  expect((await project.texproof(["merge", "a", "b", "--baseline=b.csv", "--update-baseline"])).code).toBe(0);
  expect((await run({ ...faulty, baseline: project.path("b.csv") })).exitCode).toBe(0);
});

it("gives no verdict on images that a filter selects and the folder lacks, unless that is meant", async () => {
  const project = new Project();
  const filter = "--filter=wrap.2d.repeat.*";
  await project.texproof(["goldens", "--api=es-2.0", filter, "--out=images"]);
  rmSync(project.path("images/wrap.2d.repeat.linear.png"));
  const diff = (...flags) => project.texproof(["diff", "images", "--diagnose=0", ...flags]);
  expect(await diff(filter)).toMatchObject({
    code: 2,
    stdout: expect.stringMatching(/wrap\.2d\.repeat\.linear\b.*--partial/),
  });
  expect([(await diff(filter, "--partial")).code, (await diff()).code]).toEqual([0, 0]);
});

it.skipIf(!existsSync("/dev/full"))(
  "says that standard output is full, and keeps the reports (needs /dev/full)",
  () => {
    const project = new Project();
    const full = openSync("/dev/full", "w");
    const options = { cwd: project.folder, stdio: ["ignore", full, "pipe"], encoding: "utf8" };
    const { status, stderr } = spawnSync(process.execPath, [CLI, "run", ...FLAGS], options);
    closeSync(full);
    expect([status, stderr.trim().split("\n").at(-1)]).toEqual([
      2,
      "texproof: Cannot write to standard output: the disk is full.",
    ]);
    expect(project.ids("pass")).toContain("wrap.2d.repeat.linear");
  },
);
