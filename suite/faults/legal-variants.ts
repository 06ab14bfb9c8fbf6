import { has, type Profile, since } from "../../oracle/gl/profile.js";
import { positionCount } from "../../oracle/gl/targets.js";
import { frac, vec4 } from "../../oracle/math.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { locate } from "../../oracle/sampler/coordinates.js";
import { inTexels, lodOf, scale, switchOvers } from "../../oracle/sampler/lod.js";
import { golden, incompleteColor } from "../../oracle/sampler/sample.js";
import { decodeSrgb } from "../../oracle/sampler/srgb.js";
import { applyMap, channelMaps, ONE, swizzled, ZERO } from "../../oracle/sampler/swizzle.js";
import { filterInput, resolveSeams, storedTexel } from "../../oracle/sampler/texels.js";
import { isFiltered } from "../../oracle/state/completeness.js";
import type { View } from "../../oracle/state/view.js";
import type { Point, SetStep } from "../../oracle/steps.js";
import { goldenTaps } from "../judge/provenance.js";
import { asInvalidEnum, callFault, INVALID_VALUE } from "./call-faults.js";
import { type DrawEffect, drawFault } from "./conditions.js";
import { contestedVariants } from "./contested-variants.js";
import { isDrawable, movePoints, moveTexels, override, paint, shiftLod } from "./draw-edits.js";
import type { Fault } from "./fault.js";

function variant(name: string, rule: RuleId, text: string, edit: DrawEffect["edit"]): Fault {
  return drawFault({ id: `legal.${name}`, rule, text, edit });
}

function moving(
  name: string,
  rule: RuleId,
  text: string,
  move: (point: Point, view: View) => Point | undefined,
): Fault {
  return variant(name, rule, text, (draw) => movePoints(draw, move));
}

const ROUNDINGS = { truncated: Math.floor, rounded: Math.round };

function coarseVariants(): Fault[] {
  return Object.entries(ROUNDINGS).flatMap(([name, round]) => [
    moving(`position_${name}`, "filter.precision", `positions were ${name} to 4 bits`, (point, view) => {
      // The finer of two levels, so that the coarser one is within the precision too.
      const level = Math.min(...goldenTaps(view, point).map((tap) => tap.level));
      return moveTexels(view, point, level, (texels) => round(texels * 16) / 16);
    }),
    moving(`lod_${name}`, "filter.precision", `λ were ${name} to 4 bits`, (point, view) => {
      const lod = lodOf(view, point, locate(view, point));
      return Number.isFinite(lod) ? shiftLod(view, point, round(lod * 16) / 16 - lod) : undefined;
    }),
  ]);
}

/** ρ replaced by another function of the derivatives' sizes. */
function scaleVariant(name: string, text: string, stand: (dx: number[], dy: number[], ideal: number) => number): Fault {
  return moving(`scale_${name}`, "lod.scale", text, (point, view) => {
    const location = locate(view, point);
    const [dx, dy] = [location.dx, location.dy].map((change) => inTexels(view, change).map(Math.abs));
    const ideal = scale(view, location);
    return ideal > 0 ? shiftLod(view, point, Math.log2(stand(dx, dy, ideal) / ideal)) : undefined;
  });
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value);

function lodVariants(profile: Profile): Fault[] {
  const ellipse = scaleVariant(
    "ellipse_bound",
    "ρ were the most that the ellipse's bounds allow",
    (dx, dy) => Math.SQRT2 * Math.max(sum(dx), sum(dy)),
  );
  const switchOver = moving(
    "switch_over_half",
    "filter.min-mag",
    "the switch-over were 0.5 where it may be",
    (point, view) => {
      const lod = lodOf(view, point, locate(view, point));
      return switchOvers(view).includes(0.5) && lod > 0 && lod <= 0.5 ? shiftLod(view, point, -1) : undefined;
    },
  );
  return [
    scaleVariant("largest", "ρ were the largest derivative", (dx, dy) => Math.max(...dx, ...dy)),
    scaleVariant("sum", "ρ were the sum of each axis's largest derivative", (dx, dy) =>
      sum(dx.map((value, axis) => Math.max(value, dy[axis]))),
    ),
    scaleVariant(
      "cheap_logarithm",
      "log2 were linear between powers of two",
      (_dx, _dy, ideal) => 2 ** (Math.floor(Math.log2(ideal)) + 2 ** frac(Math.log2(ideal)) - 1),
    ),
    ...(since(profile, 45, 0) ? [ellipse] : []),
    ...(since(profile, 30) && !since(profile, 46) ? [switchOver] : []),
  ];
}

const CUBE_TIES = moving("cube_ties_last", "cube.face", "a tie between faces went to the last axis", (point, view) =>
  view.shape.cube
    ? { ...point, coord: point.coord.map((value, axis) => (axis < 3 ? value * (1 + axis * 2e-7) : value)) }
    : undefined,
);

const LAYER_TIES = moving("layer_ties_up", "filter.layer", "a tie between layers went up", (point, view) => {
  const at = positionCount(view.shape);
  return view.shape.layered ? { ...point, coord: point.coord.with(at, Math.floor(point.coord[at] + 0.5)) } : undefined;
});

const CORNER = variant("cube_corner_nearest", "cube.corner", "a cube's corner showed the face's own texel", (draw) => {
  const { view } = draw;
  const meetsCorner = (point: Point): boolean =>
    goldenTaps(view, point).some((tap) => resolveSeams(view, tap).length > 1);
  if (!view.seamless || view.probe.lookup.fn === "gather" || !view.probe.points.some(meetsCorner)) return undefined;
  const [map] = channelMaps(view);
  return paint(draw, (point) => {
    const values = goldenTaps(view, point).map((tap) => ({
      weight: tap.weight,
      texel: filterInput(view, storedTexel(view, resolveSeams(view, tap)[0]), locate(view, point).ref),
    }));
    return applyMap(
      map,
      vec4((channel) => sum(values.map(({ weight, texel }) => weight * texel[channel]))),
    );
  });
});

const SRGB_LATE = variant("srgb_after_filtering", "format.srgb", "sRGB were decoded after filtering", (draw) => {
  const { view } = draw;
  if (!view.decodesSrgb || !isDrawable(view) || view.probe.lookup.fn === "gather") return undefined;
  return paint(draw, (point) =>
    applyMap(
      channelMaps(view)[0],
      golden({ ...view, decodesSrgb: false }, point, [0, 1, 2, 3]).map((value, channel) =>
        channel < 3 ? decodeSrgb(value) : value,
      ),
    ),
  );
});

const ONE_COMPARISON = variant(
  "compare_one_texel",
  "compare.filter",
  "a filtered comparison looked at one texel",
  (draw) => {
    const { compares, parameters } = draw.view;
    const min = parameters.TEXTURE_MIN_FILTER.replace(/^LINEAR/, "NEAREST") as typeof parameters.TEXTURE_MIN_FILTER;
    // Where the filters decide the switch-over, changing them would change more than the comparison.
    const keepsSwitchOver = switchOvers(draw.view)[0] === 0;
    return compares && isFiltered(parameters) && keepsSwitchOver
      ? override(draw, { TEXTURE_MAG_FILTER: "NEAREST", TEXTURE_MIN_FILTER: min })
      : undefined;
  },
);

const INCOMPLETE_SWIZZLED = variant(
  "incomplete_swizzled",
  "complete.shader",
  "the swizzle applied to an incomplete texture too",
  (draw) => {
    const { view } = draw;
    const isPlain =
      view.incomplete &&
      view.probe.sampler === "float" &&
      view.probe.lookup.stage !== "fixed" &&
      view.probe.lookup.fn !== "gather";
    return isPlain
      ? paint(draw, () => applyMap(swizzled(view, [ZERO, ZERO, ZERO, ONE]), incompleteColor(view)))
      : undefined;
  },
);

const OTHER_ERROR = callFault({
  id: "legal.other_error",
  text: "a call with several faults reported the last",
  rule: "error.no-effect",
  edit: ({ step, expectation: { errors } }) => {
    const last = errors.codes.at(-1);
    if (errors.codes.length < 2 || step.op !== "set") return undefined;
    return last === "INVALID_VALUE"
      ? { step: INVALID_VALUE }
      : last === "INVALID_ENUM"
        ? { step: asInvalidEnum(step) }
        : last === "NO_ERROR"
          ? { step: null }
          : undefined;
  },
});

const TRUNCATED_LEVELS = callFault({
  id: "legal.levels_truncated",
  text: "a float level were cut off, where the version does not say how to round",
  rule: "set.conversion",
  edit: ({ step }) =>
    step.op === "set" && /_LEVEL$/.test(`${step.pname}`)
      ? { step: { ...step, values: [Math.trunc(step.values[0] as number)] } satisfies SetStep }
      : undefined,
});

/** Ways to differ from the ideal that the specification allows. None may make a case fail. */
export function legalVariants(profile: Profile): Fault[] {
  const optional: [Fault, boolean][] = [
    [CUBE_TIES, has(profile, "cube")],
    [LAYER_TIES, has(profile, "array2D")],
    [CORNER, has(profile, "seamlessAlways") || has(profile, "seamlessSwitch")],
    [SRGB_LATE, has(profile, "srgb")],
    [ONE_COMPARISON, has(profile, "compare")],
    [INCOMPLETE_SWIZZLED, has(profile, "swizzle")],
    [OTHER_ERROR, has(profile, "maxLevel")],
    [TRUNCATED_LEVELS, has(profile, "maxLevel") && !since(profile, 44, 30)],
  ];
  return [
    ...coarseVariants(),
    ...lodVariants(profile),
    ...contestedVariants(profile),
    ...optional.flatMap(([fault, exists]) => (exists ? [fault] : [])),
  ];
}
