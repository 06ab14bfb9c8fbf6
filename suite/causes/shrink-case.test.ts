import { describe, expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { illegalStep } from "../case-files/legality.js";
import { scopeOf } from "../cases/family.js";
import { draw, LINEAR } from "../cases/scene.js";
import { faultNamed } from "../faults/catalogue.js";
import { resolvePrecision } from "../runner/precision-option.js";
import { referenceSession } from "../runner/session.js";
import { shrink } from "./shrink-case.js";

const reference = referenceSession(apiNamed("gl-4.5-core"));
const { capabilities } = reference;
const plain = { capabilities, precision: resolvePrecision() };
const faulty = (id) => ({ ...plain, fault: faultNamed(capabilities.profile, id) });
const BUDGET = { seconds: 600 };

const steps = draw(scopeOf(reference.api), {
  target: "TEXTURE_2D_ARRAY",
  format: "RGBA16F",
  through: "sampler",
  unit: 5,
  mipmaps: true,
  lookup: { fn: "grad", offset: [1, -2] },
  parameters: { ...LINEAR, TEXTURE_WRAP_T: "MIRRORED_REPEAT", TEXTURE_SWIZZLE_R: "BLUE", TEXTURE_MAX_LOD: 2 },
});
const busy = { id: "busy", rules: ["wrap.axes"], level: "quick", steps: () => steps };

/** The reference, losing its process on the lists that `kills` picks, and telling `seen` of every list. */
function watched(kills, seen = () => {}) {
  const wrap = (job) => {
    seen(job.steps);
    const loss = { kind: "crash", detail: "killed by SIGSEGV", exact: true };
    return kills(job.steps) ? { ...job, done: () => job.done({ loss }) } : job;
  };
  const execute = (workload) =>
    reference.execute({ ...workload, job: (index) => [workload.job(index)].map((job) => job && wrap(job))[0] });
  return { ...reference, execute };
}

describe("shrink", () => {
  it("gives nothing for a case that passes", async () => {
    expect(await shrink(reference, plain, busy, BUDGET)).toBeUndefined();
  });

  it("leaves only what the fault needs, in its plainest form", async () => {
    const shrunk = await shrink(reference, faulty("wrap_t.ignored"), busy, BUDGET);
    expect(shrunk.attempt.result.status).toBe("fail");
    expect(shrunk.steps.length).toBeLessThanOrEqual(5);
    expect(shrunk.steps.find(({ op }) => op === "upload")).toMatchObject({
      op: "upload",
      target: "TEXTURE_2D",
      format: "RGBA8",
      size: [4, 4, 1],
    });
    expect(shrunk.steps.at(-1)).toMatchObject({ unit: 0, points: [expect.anything()] });
    expect(shrunk.steps.at(-1).lookup).toEqual({ fn: "implicit" });
  });

  it("keeps the condition of a fault", async () => {
    const shrunk = await shrink(reference, faulty("wrap_t.ignored.in_grad"), busy, BUDGET);
    expect(shrunk.steps.at(-1)).toMatchObject({ target: "TEXTURE_2D", lookup: { fn: "grad" } });
  });

  it("shrinks a crash, and tries no illegal steps", async () => {
    const tried = [];
    const session = watched(
      (some) => some.some(({ op }) => op === "bindSampler"),
      (some) => tried.push(some),
    );
    const shrunk = await shrink(session, plain, busy, BUDGET);
    expect(shrunk.attempt.result.status).toBe("crash");
    expect(shrunk.steps.map(({ op }) => op)).toEqual(["createSampler", "bindSampler"]);
    expect(tried.filter((some) => illegalStep(capabilities.profile, some))).toEqual([]);
  });

  it("gives the case as it is when there is no time", async () => {
    expect((await shrink(reference, faulty("wrap_t.ignored"), busy, { seconds: 0 })).steps).toEqual(steps);
  });
});
