import { describe, expect, it } from "vitest";
import { PRECISIONS } from "../../oracle/bounds/precision.js";
import { apiNamed } from "../../oracle/gl/apis.js";
import { golden } from "../../oracle/sampler/sample.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import { judgePoints } from "../judge/judge.js";
import { dequantise } from "./dequantise.js";
import { usualSubject } from "./profile-file.js";

const standard = { ...usualSubject(apiNamed("es-3.2")), precision: PRECISIONS.default };
const target = "TEXTURE_2D";

/** A lookup on the edge between two texels. */
function viewOf(format, sampler, filter, texels) {
  const set = (pname) => ({ op: "set", on: { target }, form: "i", pname, values: [filter] });
  return expectationsOf(standard.capabilities.profile, [
    { op: "bindTexture", target, texture: 1 },
    { op: "upload", target, format, size: [2, 1, 1], texels },
    set("TEXTURE_MIN_FILTER"),
    set("TEXTURE_MAG_FILTER"),
    { op: "probe", target, unit: 0, sampler, lookup: { fn: "lod" }, points: [{ coord: [0.5, 0.5], lod: 0 }] },
  ]).at(-1).view;
}

function verdictOn(view, seen, step) {
  const box = { low: seen.map((value) => value - step), high: seen.map((value) => value + step) };
  return judgePoints(standard, view, dequantise(standard, view, view.probe.points[0], seen, box))[0];
}

describe("dequantise", () => {
  it("finds either texel of a tie behind a rounded integer, and no blend of them", () => {
    const view = viewOf("RGBA32UI", "uint", "NEAREST", [1e9, 1e9, 1e9, 1e9, 3e9, 3e9, 3e9, 3e9]);
    const verdicts = [1.001e9, 2e9, 2.999e9].map((value) => verdictOn(view, Array(4).fill(value), 2 ** 24));
    expect(verdicts).toEqual(["pass", "fail", "pass"]);
  });

  it("finds a coarse blend, whose channels share their weight", () => {
    const view = viewOf("RGBA16F", "float", "LINEAR", [-2, 2, -2, 2, 2, -2, 2, -2]);
    expect(golden(view, view.probe.points[0])).toEqual([0, 0, 0, 0]);
    expect(judgePoints(standard, view, [0.15, -0.1, 0.15, -0.1])).toEqual(["fail"]);
    expect(verdictOn(view, [0.15, -0.1, 0.15, -0.1], 4 / 255)).toBe("coarse");
    expect(verdictOn(view, [0.15, 0.15, 0.15, 0.15], 4 / 255)).toBe("fail");
  });
});
