import { FORMATS, type FormatName } from "../../oracle/gl/formats.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { positionCount } from "../../oracle/gl/targets.js";
import { clamp } from "../../oracle/math.js";
import { locate, texelsPerUnit } from "../../oracle/sampler/coordinates.js";
import { scale } from "../../oracle/sampler/lod.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import type { View } from "../../oracle/state/view.js";
import type { Point, ProbeStep, Step } from "../../oracle/steps.js";
import { type Blocked, lackFor } from "../lowering/route.js";
import type { Declaration } from "./declaration.js";
import { ABOUT_GL, lacking, refusalOf } from "./needs.js";

/** Stands for the λ of a point without derivatives. No bias brings it back above 0. */
const LEAST_LOD = -128;
/** The square of a derivative stays within a float. */
const WIDEST_LOD = 48;

/** Most cases take RGBA8 only because they need some format. */
function formatFor({ formats, readout }: Declaration, format: FormatName): FormatName {
  if (format !== "RGBA8" && format !== "RGBA") return format;
  // The unsized name comes first, and lets texels be kept in few bits.
  if (formats.includes(format)) return Math.min(...readout.texelBits) < 8 ? "RGBA" : format;
  const isColor = (name: FormatName): boolean => {
    const { base, numeric, srgb } = FORMATS[name];
    return base.startsWith("RGB") && ["unorm", "float"].includes(numeric) && !srgb && name !== "RGBA_FLOAT";
  };
  return formats.find(isColor) ?? format;
}

/** The ideal λ of each point, for a sampler that takes no derivatives. */
function withLod(view: View): ProbeStep {
  const { probe } = view;
  const points = probe.points.map(({ dx, dy, ...point }): Point => {
    const lod = Math.log2(scale(view, locate(view, { ...point, dx, dy })));
    return { ...point, lod: Math.fround(Math.max(LEAST_LOD, lod)) };
  });
  return { ...probe, lookup: { ...probe.lookup, fn: "lod" }, points };
}

/** A derivative that gives each point's λ, for a sampler that takes no explicit LOD. */
function withDerivatives(view: View): ProbeStep {
  const { probe, shape } = view;
  const points = probe.points.map(({ lod = 0, ...point }): Point => {
    const texels = 2 ** clamp(lod, -WIDEST_LOD, WIDEST_LOD) / texelsPerUnit(view, view.base, 0);
    const lengths = point.coord.slice(0, positionCount(shape)).map(Math.abs);
    // On a cube the step runs along the face, which is twice the major axis wide.
    const axis = shape.cube ? lengths.indexOf(Math.min(...lengths)) : 0;
    const step = Math.fround(shape.cube ? 2 * Math.max(...lengths) * texels : texels);
    return { ...point, dx: lengths.map((_, along) => (along === axis ? step : 0)) };
  });
  return { ...probe, lookup: { ...probe.lookup, fn: "grad" }, points };
}

function inOwnTerms({ words }: Declaration, view: View): ProbeStep {
  const { fn } = view.probe.lookup;
  if (fn === "lod" && words.has("derivatives") && !words.has("lod")) return withDerivatives(view);
  return (fn === "implicit" || fn === "grad") && !words.has("derivatives") ? withLod(view) : view.probe;
}

function routeStep(declaration: Declaration, step: Step): Step | Blocked {
  if (step.op === "upload") return { ...step, format: formatFor(declaration, step.format) };
  if (step.op !== "probe") return step;
  const { stage, ...lookup } = step.lookup;
  if (stage === "vertex" || lookup.proj || lookup.fn === "size") return { reason: "needs a shader's own work" };
  // Known before any texture is made.
  if (!declaration.words.has(step.target)) return { reason: lacking(step.target) };
  return { ...step, lookup };
}

/** Steps as a bare sampler can serve them. The oracle keeps the state, so that queries have nothing to show. */
export function routeForSampler(declaration: Declaration, profile: Profile, given: readonly Step[]): Step[] | Blocked {
  const steps: Step[] = [];
  for (const each of given) {
    if (each.op === "get" || each.op === "snapshot") continue;
    const step = routeStep(declaration, each);
    if (!("op" in step)) return step;
    const lack = lackFor(profile, step);
    if (lack) return { reason: lack };
    steps.push(step);
  }
  if (!steps.some((step) => step.op === "probe")) return { reason: ABOUT_GL };
  for (const [index, expectation] of expectationsOf(profile, steps).entries()) {
    if (expectation.kind !== "probe") continue;
    const reason = refusalOf(declaration, expectation.view);
    if (reason) return { reason };
    steps[index] = inOwnTerms(declaration, expectation.view);
  }
  return steps;
}
