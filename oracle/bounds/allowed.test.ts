import { describe, expect, it } from "vitest";
import { greys, viewOfScene } from "../../test-support/oracle-scenes.js";
import { forRandomScenes } from "../../test-support/random-scenes.js";
import { golden } from "../sampler/sample.js";
import { allows, isDefined, pointJudge } from "./allowed.js";
import { EXACT_READOUT, PRECISIONS } from "./precision.js";

const allowance = (bits, lenient = false) => ({ subtexelBits: bits, lodBits: bits, readout: EXACT_READOUT, lenient });

describe("on random input", () => {
  it.each([
    ["plain filtering", {}],
    [
      "MIN reduction",
      { TEXTURE_REDUCTION_MODE_ARB: "MIN", TEXTURE_BORDER_COLOR: [0.9, 0, 0, 0] },
      { format: "R8", sampler: "float" },
    ],
    ["anisotropy", { TEXTURE_MAX_ANISOTROPY: 4 }],
  ])("the golden of %s lies in its allowed set", (_, state, content = {}) => {
    let checked = 0;
    forRandomScenes(300, (scene) => {
      const api = `${scene.api} EXT_texture_filter_minmax`;
      const view = viewOfScene({ ...scene, ...content, api, state: { ...scene.state, ...state } });
      for (const point of scene.points.filter((each) => isDefined(view, each))) {
        if (!allows(view, point, golden(view, point), allowance(12))) expect.fail(JSON.stringify({ ...scene, point }));
        checked++;
      }
    });
    expect(checked).toBeGreaterThan(600);
  });

  it("coarser precision never shrinks the set", () => {
    const ladder = [allowance(10), allowance(7), allowance(4), allowance(4, true)];
    const seen = new Set();
    forRandomScenes(300, (scene) => {
      const view = viewOfScene(scene);
      for (const [at, point] of scene.points.entries()) {
        if (!isDefined(view, point)) continue;
        // The golden of a point nearby lies on either side of the sets' edges.
        const shift = [0.001, 0.006, 0.03][at];
        const color = golden(view, { ...point, coord: point.coord.map((x) => x + shift), lod: point.lod + shift });
        const verdicts = ladder.map((each) => Number(allows(view, point, color, each))).join("");
        if (verdicts.includes("10")) expect.fail(`${verdicts} at ${JSON.stringify({ ...scene, point, shift })}`);
        seen.add(verdicts);
      }
    });
    expect([...seen]).toEqual(expect.arrayContaining(["1111", "0111", "0011", "0000"]));
  });
});

describe("verdicts", () => {
  const judge = (scene) => pointJudge(viewOfScene(scene), PRECISIONS.default, EXACT_READOUT);
  const grey = (value) => [value, value, value, value];
  const ramp = { target: "TEXTURE_1D", format: "RGBA16", uploads: [greys([2, 1, 1], [0, 1])] };
  const linear = { ...ramp, state: { MAG_FILTER: "LINEAR" } };
  const middle = { coord: [0.5] };

  it("NEAREST may give either texel at a tie, and no blend of them", () => {
    expect([0, 1, 0.5].map((value) => judge(ramp)(middle, grey(value)))).toEqual(["pass", "pass", "fail"]);
    expect(judge(ramp)(middle, [0, 1, 0, 1])).toBe("fail");
  });

  it("a fine position passes, a coarse one warns, and a shifted one fails", () => {
    const verdicts = [1 / 256, 1 / 20, 1 / 8].map((error) => judge(linear)(middle, grey(0.5 + error)));
    expect(verdicts).toEqual(["pass", "coarse", "fail"]);
  });

  it("channels share their weights", () => {
    expect([0.46, 0.54].map((value) => judge(linear)(middle, grey(value)))).toEqual(["coarse", "coarse"]);
    expect(judge(linear)(middle, [0.46, 0.54, 0.5, 0.5])).toBe("fail");
  });

  const levels = [0, 1, 2].map((level) => ({ level, size: [4 >> level, 4 >> level, 1], color: grey(level / 2) }));
  const mipmap = (filter, fn) =>
    judge({ format: "RGBA16", uploads: levels, state: { MIN_FILTER: filter }, lookup: { fn } });

  it("either level may be nearest at a tie, and only there", () => {
    const verdicts = (lod) =>
      [0, 0.5, 1].map((value) => mipmap("NEAREST_MIPMAP_NEAREST", "lod")({ coord: [0.4, 0.4], lod }, grey(value)));
    expect(verdicts(1.5)).toEqual(["fail", "pass", "pass"]);
    expect(verdicts(1.25)).toEqual(["fail", "pass", "fail"]);
  });

  it("ρ may be anything within its bounds", () => {
    // One texel on each axis: ρ lies between 1 and 2√2, so λ between 0 and 1.5.
    const point = { coord: [0.4, 0.4], dx: [0.25, 0.25], dy: [0, 0] };
    const verdicts = [0, 1.5, 1.9].map((lod) => mipmap("NEAREST_MIPMAP_LINEAR", "grad")(point, grey(lod / 2)));
    expect(verdicts).toEqual(["pass", "pass", "fail"]);
  });

  it("sRGB may be decoded before or after filtering, and must be decoded", () => {
    const srgb = judge({ ...linear, format: "SRGB8_ALPHA8", uploads: [greys([2, 1, 1], [0.2, 1])] });
    const verdicts = [0.5166, 0.3185, 0.6, 0.42].map((value) => srgb(middle, [value, value, value, 0.6]));
    expect(verdicts).toEqual(["pass", "pass", "fail", "fail"]);
  });

  it("a filtered comparison out of proportion warns, and one where all texels agree fails", () => {
    const state = { MAG_FILTER: "LINEAR", COMPARE_MODE: "COMPARE_REF_TO_TEXTURE" };
    const shadow = judge({ ...ramp, api: "gl-4.5-core", format: "DEPTH_COMPONENT32F", sampler: "shadow", state });
    expect([0.5, 1, 0.25].map((value) => shadow({ ...middle, ref: 0.5 }, [value, 0, 0, 1]))).toEqual([
      "pass",
      "pass",
      "unadvised",
    ]);
    expect(shadow({ ...middle, ref: 2 }, [0.5, 0, 0, 1])).toBe("fail");
  });
});
