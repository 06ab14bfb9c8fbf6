// The files in fixtures/release-0.1.0 were written by that release, and must go on working as they are.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { firstReleaseSources } from "../scripts/build-first-release.mjs";
import { exitCodeOf } from "../suite/gate/compare.js";
import { diffImages } from "../suite/goldens/diff-images.js";
import { packageFile } from "../suite/package-files.js";
import { Project } from "../test-support/cli.js";

const STORED = packageFile("fixtures", "release-0.1.0");
const SAME_DRIVER = "--inject=wrap_s.mirrored_repeat_as_repeat";
const RUN = ["run", "--filter=wrap.2d.*repeat.*", "--filter=api.*", "--diagnose=0"];

function storedProject() {
  const project = new Project();
  cpSync(STORED, project.folder, { recursive: true });
  return project;
}

describe("its config and baseline", () => {
  it("stay green, and name the newer cases", async () => {
    const project = storedProject();
    const { code, stdout } = await project.texproof([...RUN, SAME_DRIVER]);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/newer than the baseline.*--update-baseline/)]);
    expect(project.results().gate.newer).toContain("api.format.rgba");
  });

  it("go red for a regression and for a fix", async () => {
    const project = storedProject();
    expect((await project.texproof([...RUN, "--inject=wrap_s.repeat_as_clamp_to_edge"])).code).toBe(1);
    expect(project.results().gate.changes).toEqual(
      expect.arrayContaining([
        { id: "wrap.2d.repeat.linear", kind: "new-failure", actual: "fail" },
        { id: "wrap.2d.mirrored_repeat.linear", kind: "unexpected-pass", expected: "fail", actual: "pass" },
      ]),
    );
  });
});

it("merges its results, and rebuilds their reports", async () => {
  const project = storedProject();
  expect((await project.texproof(["merge", "results.json"])).code).toBe(0);
  expect(project.ids("fail")).toEqual(["wrap.2d.mirrored_repeat.nearest"]);
  expect(project.read("texproof-out/junit.xml")).toContain("wrap.2d.mirrored_repeat.nearest");
});

describe.each([
  ["with their case files", []],
  ["as bare images", ["cases", "index.json"]],
])("its goldens, %s", (_, removed) => {
  function folder() {
    const path = storedProject().path("goldens");
    for (const name of removed) rmSync(join(path, name), { recursive: true });
    return path;
  }
  const filter = ["wrap.2d.repeat.linear", "wrap.2d.clamp_to_edge.nearest", "initial.draw.2d"];
  const statuses = ({ cases }) => cases.map(({ status }) => status);

  it("pass, although the steps of their cases have changed", async () => {
    const results = await diffImages({ folder: folder(), filter, diagnose: 0 });
    expect([exitCodeOf(results), statuses(results)]).toEqual([0, ["pass", "pass", "pass"]]);
  });

  it("fail where an image is wrong", async () => {
    const path = folder();
    cpSync(join(path, `${filter[1]}.png`), join(path, `${filter[0]}.png`));
    expect(statuses(await diffImages({ folder: path, filter, diagnose: 0 }))).toEqual(["pass", "pass", "fail"]);
  });
});

const tree = spawnSync("git", ["ls-tree", "-r", "130cf5b"], { cwd: packageFile(), encoding: "utf8" });

it.skipIf(tree.status !== 0)("is kept exactly as it was committed (needs the repository's history)", () => {
  const committed = new Set(tree.stdout.split("\n").map((line) => line.split(" ")[2]));
  const kept = [...firstReleaseSources()].map(
    ([name, bytes]) => `${createHash("sha1").update(`blob ${bytes.length}\0`).update(bytes).digest("hex")}\t${name}`,
  );
  expect(kept.length).toBeGreaterThan(150);
  expect(kept.filter((entry) => !committed.has(entry))).toEqual([]);
});
