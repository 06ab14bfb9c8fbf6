import { allowedRange, isDefined } from "../../oracle/bounds/allowed.js";
import type { Allowance } from "../../oracle/bounds/precision.js";
import { hasDepth } from "../../oracle/gl/formats.js";
import { SWIZZLE_NAMES } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { positionCount } from "../../oracle/gl/targets.js";
import { RULES } from "../../oracle/rules/catalogue.js";
import { type Location, layerCount, locate, selectLayer } from "../../oracle/sampler/coordinates.js";
import { FACE_NAMES } from "../../oracle/sampler/cube.js";
import { lodOf, selectLevels } from "../../oracle/sampler/lod.js";
import { GATHER_ORDER, gatheredSource, golden } from "../../oracle/sampler/sample.js";
import { channelMaps } from "../../oracle/sampler/swizzle.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import { goldenTaps } from "../../suite/judge/provenance.js";
import { tupleText } from "../../suite/judge/wording.js";
import { lodStages } from "./lod-stages.js";
import { decimal, type Stage, stage } from "./stage.js";
import { componentsText, indexStage, texelStages } from "./texel-stages.js";

/** In the order of a channel map's values. */
const SOURCES = "RGBA01";

function placeStages(view: View, point: Point, location: Location): Stage[] {
  const { shape, probe } = view;
  const coord = tupleText(point.coord.slice(0, positionCount(shape)));
  const position = tupleText(location.position);
  const reference = view.compares ? `, and the reference ${decimal(location.ref)}` : "";
  const stages: (Stage | false | undefined)[] = [
    probe.lookup.proj && stage("Projection", "lod", `${coord} / ${decimal(point.q ?? 1)} = ${position}${reference}`),
    shape.cube &&
      stage(
        "Cube face",
        "cube",
        `the largest component of ${coord} selects face ${FACE_NAMES[location.face]}, at (s, t) = ${position}`,
      ),
    shape.layered &&
      stage(
        "Layer",
        "texels",
        `${decimal(location.layer)}, rounded and clamped to [0, ${layerCount(view) - 1}], is ${selectLayer(view, location.layer)}`,
      ),
  ];
  return stages.filter((each): each is Stage => Boolean(each));
}

function swizzleStage(view: View): Stage {
  const { parameters, probe, format, profile } = view;
  const [ideal, ...others] = new Set(channelMaps(view).map((map) => map.map((source) => SOURCES[source]).join(", ")));
  const causes = [
    `base format ${format.base}`,
    ...(hasDepth(format) && has(profile, "depthMode") ? [`DEPTH_TEXTURE_MODE ${parameters.DEPTH_TEXTURE_MODE}`] : []),
    ...(has(profile, "swizzle") ? [`swizzle ${SWIZZLE_NAMES.map((name) => parameters[name]).join(", ")}`] : []),
    ...(probe.lookup.stage === "fixed" ? ["modulating white"] : []),
  ];
  return stage(
    "Swizzle",
    "environment",
    causes.join("; "),
    `the result shows the stored (${ideal})${others.map((other) => `, or (${other})`).join("")}`,
  );
}

function filterStages(view: View, point: Point, location: Location, allowance: Allowance): Stage[] {
  const { filter } = selectLevels(view, lodOf(view, point, location));
  const taps = goldenTaps(view, point);
  const { TEXTURE_REDUCTION_MODE_ARB: mode, TEXTURE_MAX_ANISOTROPY: anisotropy } = view.parameters;
  const filtered = golden(view, point, [0, 1, 2, 3]);
  const value = view.compares ? decimal(filtered[0]) : componentsText(view, filtered);
  return [
    ...lodStages(view, point, location, allowance),
    ...[...new Set(taps.map((tap) => tap.level))].map((level) => indexStage(view, location, level, filter)),
    ...texelStages(view, taps, location.ref, (index) => `${taps[index].weight.toFixed(4)} × `),
    stage(
      "Filter",
      "texels",
      `${mode === "WEIGHTED_AVERAGE_ARB" ? "the weighted sum" : `the ${mode} of each component`} is ${value}`,
      ...(anisotropy > 1 ? [`with MAX_ANISOTROPY ${decimal(anisotropy)}, any blend of these levels is allowed`] : []),
    ),
    swizzleStage(view),
  ];
}

function gatherStages(view: View, point: Point, location: Location): Stage[] {
  const taps = goldenTaps(view, point);
  const inResultOrder = GATHER_ORDER.map((tap) => taps[tap]);
  const source = SOURCES[gatheredSource(view, channelMaps(view)[0])];
  return [
    indexStage(view, location, view.base, "LINEAR"),
    ...texelStages(view, inResultOrder, location.ref, (index) => `${"xyzw"[index]} from `),
    swizzleStage(view),
    stage("Gather", "texels", `each texel gives ${view.compares ? "its comparison" : source}, without its weight`),
  ];
}

/** For texelFetch and textureSize, which name their level. */
function namedLevelStages(view: View, point: Point): Stage[] {
  const lod = point.lod ?? 0;
  const level = stage(
    "Level",
    "fetch",
    `base level ${view.base} + lod ${lod} = level ${view.base + lod}, out of levels ${view.base} to ${view.last}`,
    "wrap modes, biases and LOD clamps play no part",
  );
  const taps = goldenTaps(view, point);
  return taps.length === 0 ? [level] : [level, ...texelStages(view, taps, 0, () => ""), swizzleStage(view)];
}

function lookupStages(view: View, point: Point, allowance: Allowance): Stage[] {
  const { incomplete, undefinedBecause, probe } = view;
  if (incomplete) {
    const why = stage("Incomplete", RULES[incomplete.rule].section, incomplete.reason, RULES[incomplete.rule].text);
    const { section, text } = RULES[probe.lookup.stage === "fixed" ? "complete.fixed" : "complete.shader"];
    return undefinedBecause ? [why] : [why, stage("Lookup", section, text)];
  }
  if (undefinedBecause) return [];
  if (probe.lookup.fn === "fetch" || probe.lookup.fn === "size") return namedLevelStages(view, point);
  const location = locate(view, point);
  return [
    ...placeStages(view, point, location),
    ...(probe.lookup.fn === "gather"
      ? gatherStages(view, point, location)
      : filterStages(view, point, location, allowance)),
  ];
}

function whyUndefined({ undefinedBecause, probe }: View): Stage {
  const reasons: Partial<Record<View["probe"]["lookup"]["fn"], string>> = {
    fetch: "the level, layer or texel is out of range",
    size: "the level is out of range, or has an image border",
  };
  const reason = undefinedBecause ?? reasons[probe.lookup.fn] ?? "the lookup reads an undefined border";
  const section = !undefinedBecause && reasons[probe.lookup.fn] ? "fetch" : "access";
  return stage("Undefined", section, reason, "no result is judged at this point");
}

/** How the oracle gets from one point of a probe to its result. */
export function workingOf(view: View, point: Point, allowance: Allowance): Stage[] {
  const stages = lookupStages(view, point, allowance);
  if (!isDefined(view, point)) return [...stages, whyUndefined(view)];
  const { low, high } = allowedRange(view, point, allowance);
  const result = stage(
    "Result",
    undefined,
    `golden  ${tupleText(golden(view, point))}`,
    `lowest  ${tupleText(low)}`,
    `highest ${tupleText(high)}`,
    `passes within ${allowance.subtexelBits} bits of sub-texel position and ${allowance.lodBits} of LOD`,
    "the range is that of each channel alone; a colour must also come from one legal choice of texels and weights",
  );
  return [...stages, result];
}
