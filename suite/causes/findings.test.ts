import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { scratchFolder } from "../../test-support/scratch-files.js";
import { readCaseFile } from "../case-files/read.js";
import { faultNamed } from "../faults/catalogue.js";
import { inject } from "../faults/fault.js";
import { updateBaseline } from "../gate/baseline.js";
import { isFailure } from "../results/results.js";
import { judgeSession } from "../runner/run.js";
import { referenceSession } from "../runner/session.js";

const SEGFAULT = { kind: "crash", detail: "killed by SIGSEGV", exact: true };

/** The reference behind some faults, losing its process on the lists that `kills` picks. */
function faulty(api, ids, kills = () => false) {
  const reference = referenceSession(apiNamed(api));
  const { profile } = reference.capabilities;
  const through = (job, id) => {
    const injected = inject(faultNamed(profile, id), profile, job.steps);
    if (!injected) return job;
    const done = (outcome) => job.done({ ...outcome, observations: injected.select(outcome.observations) });
    return { steps: injected.steps, done };
  };
  const wrap = (job) =>
    kills(job.steps) ? { ...job, done: () => job.done({ loss: SEGFAULT }) } : ids.reduce(through, job);
  const execute = (workload) =>
    reference.execute({ ...workload, job: (index) => [workload.job(index)].map((job) => job && wrap(job))[0] });
  return { ...reference, execute };
}

const FILTER = ["wrap.2d.*", "filter.2d.nearest.*", "filter.2d.linear.*"];
const run = (session, options) => judgeSession(session, { level: "quick", filter: FILTER, ...options });
const titles = ({ findings }) => findings.map(({ title }) => title);
const failures = ({ cases }) => cases.filter(({ status }) => isFailure(status)).map(({ id }) => id);

describe("findings", () => {
  it("name each of several bugs once, and hold every failure", async () => {
    const results = await run(
      faulty("es-3.0", ["wrap_t.mirrored_repeat_as_repeat", "mag_filter.ignored", "min_lod.refused"]),
      { level: "default", filter: [...FILTER, "set.min_lod.2d.*"] },
    );
    expect(titles(results).sort()).toEqual([
      expect.stringMatching(/^MAG_FILTER/),
      "WRAP_T MIRRORED_REPEAT acts as REPEAT",
      expect.stringMatching(/refuses? MIN_LOD .*GL_INVALID_ENUM/),
    ]);
    expect(results.findings.map(({ impact }) => impact)).toEqual(["common", "common", "rare"]);
    expect([...new Set(results.findings.flatMap(({ cases }) => cases))].sort()).toEqual(failures(results));
  });

  it("come with a plot of the stage, and an example that fails only on the faulty driver", async () => {
    const { findings } = await run(faulty("es-2.0", ["wrap_t.mirrored_repeat_as_repeat"]));
    const [{ plot, example, picture }] = findings;
    expect(plot).toMatchObject({ kind: "curve", xLabel: "t" });
    const below = plot.points.find(({ x }) => x > -0.05 && x < 0);
    expect([below.expected, below.actual]).toEqual([0, 15]);
    expect(picture.source).toBe("driver");

    const path = join(scratchFolder(), "example.json");
    writeFileSync(path, example.caseFile);
    const statusOn = async (ids) =>
      (await judgeSession(faulty("es-2.0", ids), { diagnose: 0 }, [readCaseFile(path)])).cases[0].status;
    expect([await statusOn(["wrap_t.mirrored_repeat_as_repeat"]), await statusOn([])]).toEqual(["fail", "pass"]);
  });

  it("name the condition of a bug, and no other", async () => {
    const results = await run(faulty("es-3.0", ["wrap_t.ignored.on_3d"]), { level: "default", filter: "wrap.3d.*" });
    expect(titles(results)).toEqual(["On 3D textures, WRAP_T is ignored in drawing"]);
  });

  it("name the call and the state of a crash", async () => {
    const mirrorsAndDraws = (steps) =>
      steps.some(({ values }) => values?.[0] === "MIRRORED_REPEAT") && steps.some(({ op }) => op === "probe");
    const { findings } = await run(faulty("es-2.0", [], mirrorsAndDraws));
    expect(findings).toMatchObject([
      { title: "Drawing crashes (SIGSEGV) with the wrap mode MIRRORED_REPEAT", impact: "crash" },
    ]);
  });

  it("are about what is new, under a baseline", async () => {
    const old = await run(faulty("es-2.0", ["wrap_t.mirrored_repeat_as_repeat"]), { diagnose: 0 });
    const baseline = join(scratchFolder(), "baseline.csv");
    updateBaseline(baseline, old);
    const results = await run(faulty("es-2.0", ["wrap_t.mirrored_repeat_as_repeat", "mag_filter.ignored"]), {
      baseline,
    });
    expect(titles(results)).toEqual([expect.stringMatching(/^MAG_FILTER/)]);
  });

  it("claim no cause, and ask the driver nothing, when turned off", async () => {
    let lists = 0;
    const results = await run(
      faulty("es-2.0", ["mag_filter.ignored"], () => ++lists < 0),
      { diagnose: 0 },
    );
    expect(lists).toBe(results.cases.filter(({ status }) => status !== "skip").length);
    expect(results.findings.filter(({ cause, title }) => cause || !title.includes("not known"))).toEqual([]);
    expect(results.findings.flatMap(({ cases }) => cases).sort()).toEqual(failures(results));
  });
});
