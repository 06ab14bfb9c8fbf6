// The gate as a whole, on the reference with faults in front of it.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { scratchFolder } from "../../test-support/scratch-files.js";
import { withFaults } from "../../test-support/with-faults.js";
import { judgeSession } from "../runner/run.js";
import { referenceSession } from "../runner/session.js";
import { parseDeclaration } from "../sampler/declaration.js";
import { readBaseline, updateBaseline } from "./baseline.js";
import { exitCodeOf } from "./compare.js";
import { gateNotices } from "./notices.js";

const [MIRROR_BUG, REPEAT_BUG] = ["wrap_s.mirrored_repeat_as_repeat", "wrap_s.repeat_as_clamp_to_edge"];
const [MIRRORED, REPEATED] = ["wrap.2d.mirrored_repeat.linear", "wrap.2d.repeat.linear"];

function run(faults, options = {}, session = {}) {
  const reference = { ...referenceSession(apiNamed(options.api ?? "es-3.0")), ...session };
  return judgeSession(withFaults(reference, faults), { filter: "wrap.2d.*repeat.linear", diagnose: 0, ...options });
}

async function baselineOf(faults, options, session) {
  const path = join(scratchFolder(), "baseline.csv");
  updateBaseline(path, await run(faults, options, session));
  return path;
}

const edit = (path, change) => writeFileSync(path, change(readFileSync(path, "utf8")));
const kinds = ({ gate }) => Object.fromEntries(gate.changes.map(({ id, kind }) => [id, kind]));

describe("a known failure", () => {
  it("hides no further bug in its case", async () => {
    const baseline = await baselineOf([MIRROR_BUG], { filter: MIRRORED });
    expect(kinds(await run([MIRROR_BUG], { filter: MIRRORED, baseline }))).toEqual({});
    const worse = await run([MIRROR_BUG, "wrap_t.mirrored_repeat_as_repeat"], { filter: MIRRORED, baseline });
    expect([exitCodeOf(worse), kinds(worse)]).toEqual([1, { [MIRRORED]: "changed-failure" }]);
  });

  /** A driver whose colours go through `change`. */
  function drawing(change) {
    const reference = referenceSession(apiNamed("es-3.0"));
    const changed = (seen) => ({ ...seen, colors: seen.colors?.map(change) });
    const spoiled = (job) => ({
      ...job,
      done: (outcome) => job.done({ ...outcome, observations: outcome.observations.map(changed) }),
    });
    const execute = (workload) => reference.execute({ ...workload, job: (index) => spoiled(workload.job(index)) });
    return { driverTested: true, execute };
  }

  it("may round another way", async () => {
    const baseline = await baselineOf(
      [],
      {},
      drawing((value) => 2 + value),
    );
    const results = await run(
      [],
      { baseline },
      drawing((value, index) => 2 + value + ((index % 3) - 1) / 1000),
    );
    expect([results.cases[0].status, kinds(results)]).toEqual(["fail", {}]);
  });

  it("may show memory that was never written", async () => {
    let turn = 0;
    const garbage = drawing(() => Math.sin((turn++) ** 2));
    const baseline = await baselineOf([], {}, garbage);
    const results = await run([], { baseline }, garbage);
    expect([results.cases[0].status, kinds(results)]).toEqual(["fail", {}]);
  });
});

it("lets a pedantic bug through --fail-on common, and not a wrong picture", async () => {
  const options = { failOn: "common", diagnose: undefined };
  const slight = await run(["wrap_s.wrong_error"], { ...options, filter: "error.wrap_s.2d.negative" });
  expect([exitCodeOf(slight), slight.gate.tolerated.length]).toEqual([0, 1]);
  expect(exitCodeOf(await run([REPEAT_BUG], { ...options, filter: REPEATED }))).toBe(1);
});

describe("what a baseline was made on", () => {
  const driver = (renderer) => ({ target: "egl", driverTested: true, driver: { vendor: "", renderer, version: "" } });

  it("refuses another API, and the reference in place of a driver", async () => {
    const baseline = await baselineOf([], {}, driver("tiny"));
    await expect(run([], { baseline, api: "es-3.1" }, driver("tiny"))).rejects.toThrow(
      /made for es-3\.0.*--api es-3\.0/,
    );
    await expect(run([], { baseline })).rejects.toThrow(/made on a driver, but this run is on the built-in reference/);
    const text = readFileSync(baseline, "utf8");
    const ofReference = await run([]);
    expect(() => updateBaseline(baseline, ofReference)).toThrow("made on a driver");
    expect(readFileSync(baseline, "utf8")).toBe(text);
  });

  it("fails another renderer, but not another build of the same", async () => {
    const baseline = await baselineOf([], {}, driver("llvmpipe (LLVM 15.0.6, 256 bits)"));
    expect(exitCodeOf(await run([], { baseline }, driver("llvmpipe (LLVM 19.1.1, 128 bits)")))).toBe(0);
    const other = await run([], { baseline }, driver("softpipe"));
    expect([exitCodeOf(other), gateNotices(other)]).toEqual([
      1,
      [expect.stringMatching(/made on "llvmpipe.*"softpipe"/)],
    ]);
  });

  it("notices a case that ran and is now skipped", async () => {
    const baseline = await baselineOf([]);
    expect(kinds(await run([], { baseline, gaps: [{ gap: "no-linear" }] }))[REPEATED]).toBe("now-skipped");
  });

  it("notices the cases that a sampler no longer declares", async () => {
    const filter = "wrap.2d.*repeat.nearest";
    const declaring = (words) => ({
      target: "sampler",
      capabilities: {
        ...referenceSession(apiNamed("es-3.0")).capabilities,
        sampler: parseDeclaration(`version=1 RGBA8 NEAREST ${words}`),
      },
    });
    const baseline = await baselineOf([], { filter }, declaring("REPEAT MIRRORED_REPEAT"));
    const results = await run([], { filter, baseline }, declaring("REPEAT"));
    expect([exitCodeOf(results), results.gate.lost]).toEqual([1, [expect.stringContaining("mirrored_repeat.nearest")]]);
  });

  it("has only lines that deqp-runner reads, and the same after a second update", async () => {
    const baseline = await baselineOf([MIRROR_BUG]);
    const text = readFileSync(baseline, "utf8");
    expect(text.split("\n").filter((line) => line !== "" && !line.startsWith("#"))).toEqual([`${MIRRORED},Fail`]);
    updateBaseline(baseline, await run([MIRROR_BUG]));
    expect(readFileSync(baseline, "utf8")).toBe(text);
  });

  it.each([
    [
      "quoted and padded",
      (lines) =>
        lines.map(
          (line) =>
            `${line
              .split(",")
              .map((cell) => `"${cell}"`)
              .join(";")};;`,
        ),
    ],
    ["sorted", (lines) => lines.toSorted().reverse()],
  ])("survives a spreadsheet that has %s it", async (_, change) => {
    const baseline = await baselineOf([MIRROR_BUG], {}, driver('a, "b"; c'));
    const before = readBaseline(baseline);
    edit(baseline, (text) => change(text.split("\n")).join("\r\n"));
    expect(readBaseline(baseline)).toEqual(before);
  });
});

describe("a baseline of another build", () => {
  const aged = (text) => text.replace(/(texproof\.version:) .*/, "$1 0.2.0+000000");
  const without = (id) => (text) => text.replaceAll(new RegExp(`^(# ran )?${id}[, ].*\n`, "gm"), "");
  const revised = (id) => (text) => text.replace(new RegExp(`(# ran ${id} case:)\\w+`), "$1000000");

  it("lets a newer case fail, and says how to take it in", async () => {
    const baseline = await baselineOf([MIRROR_BUG]);
    edit(baseline, without(MIRRORED));
    expect(kinds(await run([MIRROR_BUG], { baseline }))).toEqual({ [MIRRORED]: "new-failure" });
    edit(baseline, aged);
    const results = await run([MIRROR_BUG], { baseline });
    expect([exitCodeOf(results), results.gate.newer]).toEqual([0, [MIRRORED]]);
    expect(gateNotices(results)).toEqual([
      expect.stringMatching(`newer than the baseline.*${MIRRORED}.*--update-baseline`),
    ]);
    expect(kinds(await run([MIRROR_BUG, REPEAT_BUG], { baseline }))).toEqual({ [REPEATED]: "new-failure" });
    updateBaseline(baseline, results);
    expect(kinds(await run([], { baseline }))).toEqual({ [MIRRORED]: "unexpected-pass" });
  });

  it("does not take a case that its filter left out for a newer one", async () => {
    const baseline = await baselineOf([], { filter: REPEATED });
    edit(baseline, aged);
    expect(kinds(await run([MIRROR_BUG], { baseline }))).toEqual({ [MIRRORED]: "new-failure" });
  });

  it("lets a corrected case change, even under --bail, and no other", async () => {
    const baseline = await baselineOf([MIRROR_BUG]);
    edit(baseline, (text) => aged(revised(MIRRORED)(text)));
    const results = await run([], { baseline, bail: true });
    expect([exitCodeOf(results), results.gate.corrected]).toMatchObject([0, [{ id: MIRRORED, actual: "pass" }]]);
    expect(kinds(await run([REPEAT_BUG], { baseline }))).toEqual({ [REPEATED]: "new-failure" });
  });
});
