import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { run } from "../index.js";
import { updateBaseline } from "../suite/gate/baseline.js";
import { needsShim, Project, shimLibrary } from "../test-support/cli.js";
import { DRIVERS } from "../test-support/drivers.js";
import { describeIfPresent } from "../test-support/presence.js";
import { scratchFolder } from "../test-support/scratch-files.js";

const runWith = (does, options, env = {}) =>
  run({
    ...{ target: "egl", api: "es-3.1", jobs: 1, diagnose: 0, library: shimLibrary("aging") },
    env: { ...DRIVERS.softpipe.env, SHIM_DOES: does, ...env },
    ...options,
  });

async function baselineOf(does, options) {
  const baseline = join(scratchFolder(), "baseline.csv");
  const { results } = await runWith(does, options);
  updateBaseline(baseline, results);
  return { baseline, results };
}

const changed = ({ gate, cases }) => cases.filter(({ id }) => gate.changes.some((change) => change.id === id));

describeIfPresent("a bug that needs history", needsShim, () => {
  const filter = ["initial.*", "set.*", "wrap.*"];

  it.each([
    ["crash-late", "crash"],
    ["ignore-late", "fail"],
  ])("%s is a change, and holds its own baseline with other jobs", async (does, status) => {
    const healthy = await baselineOf("", { filter });
    const { exitCode, results } = await runWith(does, { filter, baseline: healthy.baseline });
    expect([exitCode, results.gate.flaky]).toEqual([1, []]);
    for (const result of changed(results))
      expect(result).toMatchObject({
        status,
        history: { needs: "many" },
        message: expect.stringMatching(/many earlier cases/),
      });

    updateBaseline(healthy.baseline, results);
    const again = await runWith(does, { filter, baseline: healthy.baseline, jobs: 2 });
    expect(again.results.gate.changes).toEqual([]);
  });

  it("names the one earlier case that a stale cache needs", async () => {
    const ids = ["wrap.2d.repeat.linear", "wrap.2d.mirrored_repeat.nearest", "wrap.3d.clamp_to_edge.linear"];
    const { exitCode, results } = await runWith("stale", { filter: ["initial.2d.*", ...ids] });
    expect(exitCode).toBe(1);
    expect(changed(results)).toMatchObject([
      { id: ids[2], history: { needs: "these", cases: [ids[1]] }, message: expect.stringContaining(`needs ${ids[1]}`) },
    ]);
  });
});

describeIfPresent("damage to the heap", needsShim, () => {
  it("is blamed on the case that did it, although that one passed", async () => {
    const [culprit, victim] = ["wrap.2d.mirrored_repeat.nearest", "wrap.3d.clamp_to_border.linear"];
    const { baseline, results } = await baselineOf("overrun", { filter: [culprit, victim] });
    const expected = [
      { id: culprit, status: "crash", termination: { corruptsHeap: true } },
      { id: victim, status: "pass" },
    ];
    expect(results).toMatchObject({ cases: expected, gate: { flaky: [] } });
    const again = await runWith("overrun", { filter: [culprit, victim], baseline });
    expect(again).toMatchObject({ exitCode: 0, results: { cases: expected, gate: { flaky: [] } } });
  });

  it("by softpipe gives the same statuses with any jobs and shards", async () => {
    const filter = ["depth.*", "format.*", "border.*"];
    const statuses = (...runs) =>
      Object.fromEntries(runs.flatMap(({ results }) => results.cases.map(({ id, status }) => [id, status])));
    const whole = await runWith("", { filter });
    expect(whole.results.cases.filter(({ termination }) => termination?.corruptsHeap)).toMatchObject([
      { id: "depth.stencil_mode.depth_component16" },
    ]);
    expect(statuses(await runWith("", { filter, jobs: 2 }))).toEqual(statuses(whole));
    const shards = [];
    for (const shard of ["1/3", "2/3", "3/3"]) shards.push(await runWith("", { filter, shard }));
    expect(statuses(...shards)).toEqual(statuses(whole));
  });
});

describeIfPresent("lost coverage", needsShim, () => {
  const filter = ["wrap.2d.*"];

  it.each([
    ["stops drawing", "blank", {}],
    [
      "drops an extension",
      "",
      { MESA_EXTENSION_OVERRIDE: "-GL_OES_texture_border_clamp -GL_EXT_texture_border_clamp" },
    ],
  ])("shows when a driver %s", async (_, does, env) => {
    const { baseline } = await baselineOf("", { filter: [...filter, "set.wrap_s.*"] });
    const { exitCode, results } = await runWith(does, { filter: [...filter, "set.wrap_s.*"], baseline }, env);
    expect(exitCode).toBe(1);
    expect(results.gate.changes.map(({ kind }) => kind)).toContain("now-skipped");
  });

  it("shows when a driver reports a lower version, although no case does", async () => {
    const options = { api: "es-2.0", filter: "wrap.2d.repeat.linear" };
    const { baseline } = await baselineOf("", options);
    const { exitCode, results } = await runWith("", { ...options, baseline }, { MESA_GLES_VERSION_OVERRIDE: "3.0" });
    expect([exitCode, results.gate.changes]).toEqual([1, []]);
    expect(results.gate.lost).toEqual([expect.stringMatching(/reports es-3\.0, and reported es-3\.1/)]);
  });
});

describeIfPresent("a driver that crashes at start", needsShim, () => {
  it.each([[[]], [["--fallback=reference"]]])("is not passed over (%j)", async (flags) => {
    const args = ["run", `--library=${shimLibrary("aging")}`, "--filter=wrap.2d.repeat.linear", ...flags];
    const { code, stderr } = await new Project().texproof(args, { SHIM_DOES: "stillborn" });
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/^texproof: No \S+ context from egl: killed by SIGSEGV\s*$/),
    ]);
  });
});

describeIfPresent("a driver that starts large", needsShim, () => {
  it("is started once", async () => {
    const starts = join(scratchFolder(), "starts");
    const { exitCode, results } = await runWith(
      "large",
      { filter: ["swizzle.*", "sampler.*", "initial.*"] },
      { SHIM_STARTS: starts },
    );
    expect([exitCode, results.cases.length > 200, readFileSync(starts, "utf8")]).toEqual([0, true, "start\n"]);
  });
});
