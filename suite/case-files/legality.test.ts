import { describe, expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { makeProfile, widestProfile } from "../../oracle/gl/profile.js";
import { bind, bindSampler, set } from "../cases/calls.js";
import { allCases } from "../cases/index.js";
import { lackFor } from "../lowering/route.js";
import { sampleOf } from "../random.js";
import { illegalStep, legalSteps } from "./legality.js";

const target = "TEXTURE_2D";
const BIND = bind(target, 1);
const upload = (more) => ({ op: "upload", target, format: "RGBA8", size: [4, 4, 1], ...more });
const on = (other, more) => [bind(other, 1), upload({ target: other, ...more })];
const probe = (more) => ({
  op: "probe",
  target,
  unit: 0,
  sampler: "float",
  lookup: { fn: "implicit" },
  points: [{ coord: [0, 0] }],
  ...more,
});
const nearest = ["TEXTURE_MIN_FILTER", "TEXTURE_MAG_FILTER"].map((name) => set({ target }, name, "NEAREST"));
const GENERATE = { op: "generateMipmap", target };

describe("illegalStep", () => {
  it.each([
    ["already belongs to TEXTURE_2D", [BIND, bind("TEXTURE_3D", 1)]],
    ["there is no sampler 1", [bindSampler(0, 1)]],
    ["texture 1 exists", [BIND, { op: "createTexture", texture: 1 }]],
    ["is immutable", [BIND, upload({ via: "storage" }), upload()]],
    ["at most 3 levels", [BIND, upload({ via: "storage", levels: 4 })]],
    ["a default texture", [upload({ via: "storage" })]],
    ["needs a sized format", [BIND, upload({ via: "storage", format: "RGBA" })]],
    ["level 0 has none of this size", [BIND, upload(), upload({ via: "subImage", size: [2, 2, 1] })]],
    ['from "color"', [BIND, upload({ via: "copy" })]],
    ["takes 64 values", [BIND, upload({ texels: [1] })]],
    ["must be square", on("TEXTURE_CUBE_MAP", { size: [4, 2, 1] })],
    ["multiple of 6", on("TEXTURE_CUBE_MAP_ARRAY", { size: [4, 4, 4] })],
    ["only level 0", on("TEXTURE_RECTANGLE", { levels: 2 })],
    ["has no image", [BIND, GENERATE]],
    ["no mipmaps of RGBA8UI", [BIND, upload({ format: "RGBA8UI" }), GENERATE]],
    ["a blit needs an image", [BIND, { op: "attach", texture: 1, blit: true }]],
    ["stack is empty", [{ op: "popAttrib" }]],
    ["a derivative", [probe({ points: [{ coord: [0, 0], dx: [1] }] })]],
    ["no such object", [{ op: "snapshot", on: { sampler: 1 } }]],
  ])("finds in any GL: %s", (reason, steps) => {
    expect(illegalStep(widestProfile(apiNamed("gl-4.6-compat")), steps)).toEqual({
      index: steps.length - 1,
      reason: expect.stringContaining(reason),
    });
  });

  it.each([
    ["es-2.0", "power of two", [BIND, upload({ format: "RGBA", size: [6, 6, 1], levels: 2 })]],
    ["es-3.0", "no mipmaps of RGBA32F", [BIND, upload({ format: "RGBA32F" }), GENERATE]],
    ["webgl-2", "no default textures", [upload()]],
    ["webgl-2", "needs a uint sampler", [BIND, upload({ format: "RGBA8UI" }), ...nearest, probe()]],
  ])("finds only in %s: %s", (api, reason, steps) => {
    expect(illegalStep(makeProfile(apiNamed(api)), steps).reason).toContain(reason);
    expect(illegalStep(makeProfile(apiNamed("gl-4.5-core")), steps)).toBeUndefined();
  });

  it.each(["gl-4.5-compat", "webgl-2", "es-2.0"])("accepts the suite's own cases for %s", (name) => {
    const profile = widestProfile(apiNamed(name));
    const cases = sampleOf(allCases(profile.api), 300, 1).map((each) => ({ id: each.id, steps: each.steps() }));
    const runnable = cases.filter(({ steps }) => !steps.some((step) => lackFor(profile, step)));
    expect(runnable.length).toBeGreaterThan(200);
    expect(runnable.filter(({ steps }) => illegalStep(profile, steps)).map(({ id }) => id)).toEqual([]);
  });
});

it("legalSteps drops the users of what is missing", () => {
  const steps = [BIND, bindSampler(0, 1), upload({ via: "subImage" }), probe()];
  expect(legalSteps(makeProfile(apiNamed("es-3.0")), steps)).toEqual([BIND, probe()]);
});
