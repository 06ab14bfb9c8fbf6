import { type Vec4, vec4 } from "../math.js";
import type { RuleId } from "../rules/catalogue.js";
import { fetchesZero, gatheredSource, golden, incompleteColor } from "../sampler/sample.js";
import { applyMap, type ChannelMap, channelMaps, ONE, swizzled, ZERO } from "../sampler/swizzle.js";
import type { View } from "../state/view.js";
import type { Point } from "../steps.js";
import { alternatives, gatherAlternatives } from "./alternatives.js";
import { type Blend, blendRange, constantBlend, reaches } from "./blend.js";
import { beforeReadout, componentErrors } from "./color-error.js";
import type { Allowance, PrecisionPolicy, Readout } from "./precision.js";
import { type Box, hullOf, isClampContested, reachesBorder } from "./texel-range.js";

/** Part of an allowed set: blends of stored components, seen through one channel map. */
interface Part {
  readonly map: ChannelMap;
  readonly errors: Vec4;
  readonly blends: Iterable<Blend>;
}

const AS_STORED: ChannelMap = [0, 1, 2, 3];

function fixedPart(color: Vec4, error: number): Part {
  return { map: AS_STORED, errors: vec4(() => error), blends: [constantBlend({ low: color, high: color })] };
}

/** Drivers put an 8-bit texture in the place of an incomplete one, and filter it. */
const STAND_IN_ERROR = 2 / 255;

function incompleteParts(view: View): Part[] {
  const { lookup, sampler } = view.probe;
  if (lookup.stage === "fixed") return [fixedPart(incompleteColor(view), STAND_IN_ERROR)];
  // No text says whether the swizzle applies to the colour of an incomplete texture.
  const color = applyMap(swizzled(view, [ZERO, ZERO, ZERO, ONE]), []);
  const gathered = vec4(() => color[sampler === "shadow" ? 0 : (lookup.component ?? 0)]);
  const other: Vec4 = lookup.fn === "gather" ? gathered : sampler === "shadow" ? [color[0], 0, 0, 1] : color;
  return [incompleteColor(view), other].map((each) => fixedPart(each, STAND_IN_ERROR));
}

function partsOf(view: View, point: Point, allowance: Allowance): Part[] {
  if (view.incomplete) return incompleteParts(view);
  if (view.probe.lookup.fn === "size") return [fixedPart(golden(view, point), 0)];
  // WebGL's test has an RGBA texture. Where there is no alpha, a GPU puts its 1 in after the zeros.
  if (fetchesZero(view, point))
    return [fixedPart([0, 0, 0, 0], 0), fixedPart(applyMap(channelMaps(view)[0], [0, 0, 0, 0]), 0)];
  const errors = componentErrors(view, allowance.readout);
  return channelMaps(view).map((map) => {
    if (view.probe.lookup.fn !== "gather") return { map, errors, blends: alternatives(view, point, allowance) };
    const source = gatheredSource(view, map);
    if (source >= ZERO)
      return fixedPart(
        vec4(() => source - ZERO),
        errors[0],
      );
    return {
      map: AS_STORED,
      errors: vec4(() => errors[source]),
      blends: gatherAlternatives(view, point, source, allowance),
    };
  });
}

/** Room for a constant that went through a float or two. */
const CONSTANT_ERROR = 1e-5;

/** The stored components that would show as `actual`. Absent when none could. */
function goalFor(view: View, { map, errors }: Part, actual: ArrayLike<number>, readout: Readout): Box | undefined {
  const low = [-Infinity, -Infinity, -Infinity, -Infinity];
  const high = [Infinity, Infinity, Infinity, Infinity];
  for (let channel = 0; channel < 4; channel++) {
    const [least, most] = beforeReadout(view, readout, actual[channel], channel);
    const source = map[channel];
    if (source >= ZERO) {
      // A channel that the format lacks may be stored all the same, and be filtered with the others.
      const error = Math.min(...errors) + CONSTANT_ERROR;
      if (!(least - error <= source - ZERO && source - ZERO <= most + error)) return undefined;
      continue;
    }
    low[source] = Math.max(low[source], least - errors[source] - CONSTANT_ERROR);
    high[source] = Math.min(high[source], most + errors[source] + CONSTANT_ERROR);
    if (!(low[source] <= high[source])) return undefined;
  }
  return { low, high };
}

/** Whether the specification says anything of this point. */
export function isDefined(view: View, point: Point): boolean {
  return !golden(view, point).every(Number.isNaN);
}

/** Whether a colour, as read back, is in the allowed set of a defined point. */
export function allows(view: View, point: Point, actual: ArrayLike<number>, allowance: Allowance): boolean {
  return partsOf(view, point, allowance).some((part) => {
    const goal = goalFor(view, part, actual, allowance.readout);
    if (goal) for (const blend of part.blends) if (reaches(blend, goal)) return true;
    return false;
  });
}

/** The least and greatest allowed value of each channel of a defined point. For display: the set itself has holes. */
export function allowedRange(view: View, point: Point, allowance: Allowance): Box {
  const boxes = partsOf(view, point, allowance).map(({ map, errors, blends }) => {
    const { low, high } = hullOf([...blends].map((blend) => blendRange(blend)));
    return {
      low: applyMap(
        map,
        low.map((value, at) => value - errors[at]),
      ),
      high: applyMap(
        map,
        high.map((value, at) => value + errors[at]),
      ),
    };
  });
  return hullOf(boxes);
}

/** `coarse` and `unadvised` are the two reasons for a warning. */
export type PointVerdict = "pass" | "coarse" | "unadvised" | "fail" | "undefined";

/** The rule behind an `unadvised` verdict. */
export function unadvisedRule(view: View): RuleId {
  if (reachesBorder(view) && view.border.some((_, channel) => isClampContested(view, channel))) return "border.range";
  if (view.parameters.TEXTURE_MAX_ANISOTROPY > 1) return "filter.anisotropic-lod";
  return view.compares ? "compare.filter" : "cube.corner";
}

/** A judge for the points of one probe. */
export function pointJudge(
  view: View,
  policy: PrecisionPolicy,
  readout: Readout,
): (point: Point, actual: ArrayLike<number>) => PointVerdict {
  const [map] = channelMaps(view);
  const errors = componentErrors(view, readout);
  const isPlain = !view.incomplete && view.probe.lookup.fn !== "gather" && view.probe.lookup.fn !== "size";
  const nearGolden = (ideal: Vec4, actual: ArrayLike<number>): boolean =>
    ideal.every((value, channel) => {
      const [least, most] = beforeReadout(view, readout, actual[channel], channel);
      const error = isPlain && map[channel] < ZERO ? errors[map[channel]] : 0;
      return least - error <= value && value <= most + error;
    });
  return (point, actual) => {
    const ideal = golden(view, point, map);
    if (ideal.every(Number.isNaN)) return "undefined";
    if (nearGolden(ideal, actual) || allows(view, point, actual, { ...policy.pass, readout, lenient: false }))
      return "pass";
    if (allows(view, point, actual, { ...policy.warn, readout, lenient: false })) return "coarse";
    return allows(view, point, actual, { ...policy.warn, readout, lenient: true }) ? "unadvised" : "fail";
  };
}
