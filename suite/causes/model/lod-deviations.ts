import { type Filter, MAG_FILTERS, usesMipmaps } from "../../../oracle/gl/parameters.js";
import { clamp, frac, range } from "../../../oracle/math.js";
import type { RuleId } from "../../../oracle/rules/catalogue.js";
import type { Location } from "../../../oracle/sampler/coordinates.js";
import { biasTerms, clampBias, explicitLod, inTexels } from "../../../oracle/sampler/lod.js";
import type { View } from "../../../oracle/state/view.js";
import { AXIS_NAMES, type Deviation, SIZE_NAMES } from "./deviation.js";
import { clampLod, type Levels, levelsAt, SPECIFIED } from "./stages.js";

function deviation(text: string, rule: RuleId, replace: Deviation["replace"], ...implies: string[]): Deviation {
  return { text, topic: "lod", rule, implies: ["filters", ...implies], about: implies, replace };
}

const length = (vector: readonly number[]): number => Math.hypot(...vector);
const sizeOf = (view: View, level = view.base): readonly number[] => view.images[level]?.[0]?.size ?? [Number.NaN];

/** `rho` gets the derivatives in texels. */
function scaled(
  text: string,
  rho: (dx: number[], dy: number[], view: View, location: Location) => number,
  ...implies: string[]
): Deviation {
  const replace: Deviation["replace"] = () => ({
    scale: (view, location) => rho(inTexels(view, location.dx), inTexels(view, location.dy), view, location),
  });
  return deviation(text, "lod.scale", replace, ...implies);
}

function withSizes(text: string, size: (view: View, axis: number) => number, ...implies: string[]): Deviation {
  const rho = (view: View, { dx, dy }: Location): number =>
    Math.max(...[dx, dy].map((change) => length(change.map((part, axis) => part * size(view, axis)))));
  return scaled(text, (_dx, _dy, view, location) => rho(view, location), ...implies);
}

/** A change to λ base: where it comes from derivatives, or where the lookup gives it. */
function based(text: string, change: (lod: number) => number, isExplicit = false): Deviation {
  return deviation(
    text,
    isExplicit ? "lod.explicit" : "lod.scale",
    (next) => ({
      lodBase: (view, point, rho) => {
        const lod = next.lodBase(view, point, rho);
        return (explicitLod(view, point) !== undefined) === isExplicit ? change(lod) : lod;
      },
    }),
    ...(isExplicit ? ["lookup"] : []),
  );
}

const OFFSETS = [1, 0.5, 2, 0.25, 0.75, 1.5, 3, 4, 5, 6].flatMap((size) => [size, -size]);
const offsetText = (by: number): string => `${Math.abs(by)} too ${by > 0 ? "high" : "low"}`;

// biome-ignore format: a table
const OF_SCALE: readonly Deviation[] = [
  withSizes("λ is scaled by the size, as if coordinates were normalised", (view, axis) => sizeOf(view)[axis], "npot", "oblong"),
  scaled("λ ignores the derivatives along window y", (dx) => length(dx)),
  scaled("λ ignores the derivatives along window x", (_, dy) => length(dy)),
  scaled("λ comes from the smaller of the x and y derivatives, not from the larger", (dx, dy) => Math.min(length(dx), length(dy))),
  scaled("λ comes from the mean of the x and y derivatives, not from the larger", (dx, dy) => (length(dx) + length(dy)) / 2),
  scaled("λ comes from the sum of the x and y derivatives, not from the larger", (dx, dy) => length(dx) + length(dy)),
  scaled("λ comes from the area of the footprint, not from its longer side", (dx, dy) => Math.sqrt(Math.abs(dx[0] * dy[1] - dx[1] * dy[0]))),
  scaled("λ uses only ds/dx and dt/dy, and ignores the cross derivatives", (dx, dy) => Math.max(Math.abs(dx[0]), Math.abs(dy[1] ?? 0))),
  scaled("λ uses only ds/dx", (dx) => Math.abs(dx[0])),
  scaled("λ ignores negative derivatives, as if their absolute value were not taken", (dx, dy) => Math.max(0, ...dx, ...dy)),
  ...AXIS_NAMES.map((name, axis) => scaled(`λ ignores the derivatives of ${name}`, (dx, dy) => Math.max(length(dx.toSpliced(axis, 1)), length(dy.toSpliced(axis, 1))))),
  withSizes("λ is worked out from the size of level 0, not of the base level", (view, axis) => sizeOf(view, 0)[axis], "BASE_LEVEL"),
  withSizes("λ is not scaled by the size of the texture", () => 1),
  ...SIZE_NAMES.slice(0, 2).map((name, own) => withSizes(`λ scales every axis by the ${name}`, (view) => sizeOf(view)[own], "oblong")),
  withSizes("λ scales every axis by the largest size", (view) => Math.max(...sizeOf(view).slice(0, view.shape.axes)), "oblong"),
  withSizes("λ scales every axis by the smallest size", (view) => Math.min(...sizeOf(view).slice(0, view.shape.axes)), "oblong"),
  withSizes("λ exchanges the width and the height", (view, axis) => sizeOf(view)[axis < 2 ? 1 - axis : axis], "oblong"),
  based("λ is twice what it should be, as if the square root of ρ² were not taken", (lod) => 2 * lod),
  based("λ is half of what it should be", (lod) => lod / 2),
  based("λ is the natural logarithm of ρ, not that to base 2", (lod) => lod * Math.LN2),
  based("λ is the logarithm of ρ to base 10, not to base 2", (lod) => lod * Math.log10(2)),
  based("λ is ρ itself, with no logarithm", (lod) => 2 ** lod),
  based("λ is ρ - 1, not the logarithm of ρ", (lod) => 2 ** lod - 1),
  based("λ has the wrong sign", (lod) => -lod),
  based("λ loses its sign, so that magnification counts as minification", Math.abs),
  ...[false, true].flatMap((isExplicit) => {
    const name = isExplicit ? "an explicit LOD" : "λ from derivatives";
    return [
      ...OFFSETS.map((by) => based(`${name} is ${offsetText(by)}`, (lod) => lod + by, isExplicit)),
      based(`${name} is rounded down to a whole number`, Math.floor, isExplicit),
      based(`${name} is cut off to a whole number`, Math.trunc, isExplicit),
      based(`${name} is rounded to a whole number`, Math.round, isExplicit),
      based(`${name} is rounded up to a whole number`, Math.ceil, isExplicit),
      based(`${name} is held at 0 or above before the bias is added`, (lod) => Math.max(lod, 0), isExplicit),
      based(`${name} is ignored, and taken for 0`, () => 0, isExplicit),
    ];
  }),
  deviation("an explicit LOD is ignored, and the texture is magnified", "lod.explicit", (next) => ({
    lodBase: (view, point, rho) => (explicitLod(view, point) === undefined ? next.lodBase(view, point, rho) : Number.NEGATIVE_INFINITY),
  }), "lookup"),
  ...OFFSETS.map((by) => deviation(`λ is ${offsetText(by)}`, "lod.scale", (next) => ({ lod: (view, lodBase, bias) => next.lod(view, lodBase + by, bias) }))),
];

function biased(
  text: string,
  rule: RuleId,
  total: (own: number, unit: number, shader: number, view: View) => number,
  ...implies: string[]
): Deviation {
  const replace: Deviation["replace"] = () => ({
    bias: (view, point) => total(...(biasTerms(view, point) as [number, number, number]), view),
  });
  return deviation(text, rule, replace, ...implies);
}

const BIASES = ["LOD_BIAS", "unit bias"];
const CLAMPS = ["MIN_LOD", "MAX_LOD"];

// biome-ignore format: a table
const OF_BIAS: readonly Deviation[] = [
  ...([["is ignored", 0], ["is subtracted, not added", -1], ["counts twice", 2], ["counts half", 0.5]] as const).flatMap(([text, times]) => [
    biased(`the texture unit's LOD bias ${text}`, "lod.unit-bias", (own, unit, shader, view) => clampBias(view, own + times * unit + shader), "unit bias"),
    biased(`the bias argument of a lookup ${text}`, "lod.shader-bias", (own, unit, shader, view) => clampBias(view, own + unit + times * shader), "lookup"),
  ]),
  biased("the LOD bias is not clamped to MAX_TEXTURE_LOD_BIAS", "lod.bias-limit", (own, unit, shader) => own + unit + shader, ...BIASES),
  biased("the texture unit's LOD bias replaces LOD_BIAS instead of adding to it", "lod.unit-bias", (own, unit, shader) => (unit || own) + shader, ...BIASES),
  biased("LOD_BIAS replaces the texture unit's bias instead of adding to it", "lod.unit-bias", (own, unit, shader) => (own || unit) + shader, ...BIASES),
  biased("the bias argument of a lookup replaces LOD_BIAS instead of adding to it", "lod.shader-bias", (own, unit, shader) => shader || own + unit, "LOD_BIAS", "lookup"),
  ...[1, 2, 4].map((limit) => biased(`the LOD bias is clamped to ±${limit}, below MAX_TEXTURE_LOD_BIAS`, "lod.bias-limit", (own, unit, shader) => clamp(own + unit + shader, -limit, limit), ...BIASES)),
  deviation("the LOD bias is added after λ is clamped to MIN_LOD and MAX_LOD, not before", "lod.clamp", () => ({ lod: (view, lodBase, bias) => clampLod(view, lodBase) + bias }), ...BIASES, ...CLAMPS),
  deviation("the LOD bias scales ρ instead of being added to λ", "lod.bias", () => ({ lod: (view, lodBase, bias) => clampLod(view, Math.log2(Math.max(0, 2 ** lodBase + bias))) }), ...BIASES),
  deviation("MIN_LOD and MAX_LOD are ignored", "lod.clamp", () => ({ lod: (_, lodBase, bias) => lodBase + bias }), ...CLAMPS),
  deviation("MIN_LOD and MAX_LOD count from level 0, not from the base level", "lod.clamp", () => ({ lod: (view, lodBase, bias) => clampLod(view, lodBase + bias + view.base) - view.base }), ...CLAMPS, "BASE_LEVEL"),
  deviation("MIN_LOD and MAX_LOD are ignored without a mipmap filter, where they still choose between the two filters", "lod.clamp", (next) => ({
    lod: (view, lodBase, bias) => (usesMipmaps(view.parameters.TEXTURE_MIN_FILTER) ? next.lod(view, lodBase, bias) : lodBase + bias),
  }), ...CLAMPS),
  deviation("the LOD bias is ignored without a mipmap filter, where it still chooses between the two filters", "lod.bias", (next) => ({
    lod: (view, lodBase, bias) => next.lod(view, lodBase, usesMipmaps(view.parameters.TEXTURE_MIN_FILTER) ? bias : 0),
  }), ...BIASES),
];

function chosen(
  text: string,
  rule: RuleId,
  change: (levels: Levels, view: View, lod: number) => Partial<Levels> | false,
  ...implies: string[]
): Deviation {
  const replace: Deviation["replace"] = (next) => ({
    levels: (view, lod, unbiased) => {
      const levels = next.levels(view, lod, unbiased);
      return { ...levels, ...change(levels, view, lod) };
    },
  });
  return deviation(text, rule, replace, ...implies);
}

/** The levels as they would be, had the choice between the filters been made already. */
function decided(view: View, lod: number, isMinified: boolean): Levels {
  return isMinified ? levelsAt(view, Math.max(lod, 0), -1) : levelsAt(view, 0, 1);
}

function switched(
  text: string,
  isMinified: (lod: number, unbiased: number, view: View) => boolean,
  ...implies: string[]
): Deviation {
  const replace: Deviation["replace"] = () => ({
    levels: (view, lod, unbiased) => decided(view, lod, isMinified(lod, unbiased, view)),
  });
  return deviation(text, "filter.min-mag", replace, ...implies);
}

const minEnds = (view: View, ending: string): boolean => view.parameters.TEXTURE_MIN_FILTER.endsWith(ending);
const held = (view: View, level: number): number => clamp(level, view.base, view.last);
const alone = (level: number): Partial<Levels> => ({ level, fraction: 0 });
const isMipmapped = ({ magnified }: Levels, view: View): boolean =>
  !magnified && usesMipmaps(view.parameters.TEXTURE_MIN_FILTER);

function nearestLevel(text: string, round: (lod: number) => number): Deviation {
  return chosen(
    `*_MIPMAP_NEAREST ${text}`,
    "filter.mipmap-nearest",
    ({ magnified }, view, lod) =>
      !magnified && minEnds(view, "MIPMAP_NEAREST") && alone(held(view, view.base + round(lod))),
  );
}

function blended(text: string, weight: (fraction: number) => number): Deviation {
  return chosen(
    text,
    "filter.mipmap-linear",
    ({ magnified, level }, view, lod) =>
      !magnified && minEnds(view, "MIPMAP_LINEAR") && level < view.last && { fraction: weight(frac(lod)) },
  );
}

function squeezed(slope: number): Deviation {
  const weight = (fraction: number): number => clamp(slope * (fraction - 0.5) + 0.5, 0, 1);
  const text = `at a fraction of 0.25 the second level weighs ${Number(weight(0.25).toFixed(3))}, not 0.25`;
  return blended(`the blend between mipmap levels is squeezed: ${text}`, weight);
}

/** Both levels moved, and held to those that the driver is taken to allow. */
function moved(
  text: string,
  rule: RuleId,
  levelOf: (level: number, view: View) => number,
  ...implies: string[]
): Deviation {
  return chosen(
    text,
    rule,
    (levels, view) =>
      isMipmapped(levels, view) && { level: levelOf(levels.level, view), next: levelOf(levels.next, view) },
    ...implies,
  );
}

const other = (filter: Filter): Filter => (filter === "LINEAR" ? "NEAREST" : "LINEAR");
const withinLevel = (view: View): Filter =>
  view.parameters.TEXTURE_MIN_FILTER.startsWith("NEAREST") ? "NEAREST" : "LINEAR";

// biome-ignore format: a table
const OF_LEVELS: readonly Deviation[] = [
  ...MAG_FILTERS.map((filter) => chosen(`${other(filter)} acts as ${filter}, in magnification and in minification`, "filter.linear", () => ({ filter }))),
  switched("MIN_FILTER is never used: MAG_FILTER applies on the base level at every λ", () => false),
  chosen("mipmap filters read only the base level", "filter.mipmap-nearest", (_, view) => alone(view.base)),
  switched("MAG_FILTER is never used: MIN_FILTER applies under magnification too", () => true),
  chosen("MIN_FILTER and MAG_FILTER are exchanged", "filter.min-mag", ({ magnified }, view) => ({ filter: magnified ? withinLevel(view) : view.parameters.TEXTURE_MAG_FILTER })),
  chosen("minification filters within a level by MAG_FILTER, not by MIN_FILTER", "filter.min-mag", (_, view) => ({ filter: view.parameters.TEXTURE_MAG_FILTER })),
  ...MAG_FILTERS.flatMap((filter) => [
    chosen(`MAG_FILTER ${other(filter)} acts as ${filter}`, "filter.min-mag", ({ magnified }) => magnified && { filter }),
    chosen(`minification always filters within a level by ${filter}`, "filter.min-mag", ({ magnified }) => !magnified && { filter }),
    chosen(`${other(filter)}_MIPMAP_* filters within a level by ${filter}`, "filter.min-mag", (levels, view) => isMipmapped(levels, view) && { filter }),
    chosen(`the levels above the base level are always filtered by ${filter}`, "filter.min-mag", ({ level }, view) => level > view.base && { filter }),
  ]),
  switched("MIN_FILTER and MAG_FILTER are chosen the wrong way round", (lod) => lod <= 0),
  switched("λ = 0 counts as minification, where it must magnify", (lod) => lod >= 0),
  ...[0, 0.5, 1, -0.5, -1, 0.25, 2].map((limit) => switched(`minification starts at λ = ${limit}`, (lod) => lod > limit)),
  switched("the choice between MIN_FILTER and MAG_FILTER is made before the LOD bias is added", (_, unbiased, view) => !SPECIFIED.levels(view, clampLod(view, unbiased), 0).magnified, ...BIASES),
  switched("the choice between MIN_FILTER and MAG_FILTER is made before λ is clamped to MIN_LOD and MAX_LOD", (_, unbiased, view) => !SPECIFIED.levels(view, unbiased + view.parameters.TEXTURE_LOD_BIAS + view.unitBias, 0).magnified, ...CLAMPS),
  switched("the choice between MIN_FILTER and MAG_FILTER is made before the LOD bias and clamps", (_, unbiased, view) => !SPECIFIED.levels(view, unbiased, 0).magnified, ...BIASES, ...CLAMPS),
  nearestLevel("rounds λ down, where it must take the closest level", Math.floor),
  nearestLevel("rounds λ up, where it must take the closest level", Math.ceil),
  nearestLevel("reads the level after the closest", (lod) => Math.round(lod) + 1),
  nearestLevel("reads the level before the closest", (lod) => Math.round(lod) - 1),
  nearestLevel("reads only the base level", () => 0),
  blended("*_MIPMAP_LINEAR does not blend levels: it reads the closest, as *_MIPMAP_NEAREST does", Math.round),
  blended("*_MIPMAP_LINEAR does not blend levels: it reads only the first of the two", () => 0),
  blended("*_MIPMAP_LINEAR does not blend levels: it reads only the second of the two", () => 1),
  blended("the weights of the two mipmap levels are reversed", (fraction) => 1 - fraction),
  blended("the two mipmap levels are blended half and half, whatever the fraction of λ", () => 0.5),
  ...[2, 1.25, 1.5, 3, 4].map(squeezed),
  blended("the weight between mipmap levels is squared", (fraction) => fraction * fraction),
  blended("the weight between mipmap levels is halved", (fraction) => fraction / 2),
  blended("the weight between mipmap levels is bent by a smoothstep", (fraction) => fraction * fraction * (3 - 2 * fraction)),
  ...range(1, 3).map((bits) => blended(`the weight between mipmap levels is cut down to ${bits} ${bits > 1 ? "bits" : "bit"}`, (fraction) => Math.floor(fraction * 2 ** bits) / 2 ** bits)),
  chosen("*_MIPMAP_LINEAR blends with the level before, not with the next", "filter.mipmap-linear", ({ level }, view) => ({ next: held(view, level - 1) })),
  chosen("*_MIPMAP_LINEAR blends with the level after the next", "filter.mipmap-linear", ({ level }, view) => ({ next: held(view, level + 2) })),
  chosen("*_MIPMAP_LINEAR starts from the closest level, not from the floor of λ", "filter.mipmap-linear", ({ fraction, level }, view) => fraction > 0.5 && { level: level + 1, next: held(view, level + 2) }),
  chosen("*_MIPMAP_NEAREST blends two levels, as *_MIPMAP_LINEAR does", "filter.mipmap-nearest", (levels, view, lod) =>
    isMipmapped(levels, view) && view.base + lod < view.last && { level: view.base + Math.floor(lod), next: view.base + Math.floor(lod) + 1, fraction: frac(lod) }),
  moved("the last mipmap level is never read", "level.max", (level, view) => Math.min(level, Math.max(view.base, view.last - 1))),
  ...range(1, 3).map((most) => moved(`no mipmap level above ${most} is read`, "level.max", (level, view) => Math.min(level, Math.max(view.base, most)))),
  moved("mipmap filters read one level too high", "filter.mipmap-nearest", (level, view) => held(view, level + 1)),
  moved("mipmap filters read one level too low", "filter.mipmap-nearest", (level, view) => held(view, level - 1)),
  moved("mipmap filters count levels from level 0, not from BASE_LEVEL", "level.base", (level, view) => level - view.base, "BASE_LEVEL"),
  moved("mipmap filters count levels from level 0, and only clamp them to BASE_LEVEL", "level.base", (level, view) => held(view, level - view.base), "BASE_LEVEL"),
  chosen("mipmap filters take level λ, held between BASE_LEVEL and the last, not level BASE_LEVEL + λ", "level.base", (levels, view, lod) => isMipmapped(levels, view) && decided(view, Math.max(lod - view.base, 0), true), "BASE_LEVEL"),
  moved("mipmap filters add BASE_LEVEL twice", "level.base", (level, view) => held(view, level + view.base), "BASE_LEVEL"),
  chosen("mipmap filters count levels from level 0, not from BASE_LEVEL, up to the last", "level.base", (levels, view, lod) => isMipmapped(levels, view) && decided({ ...view, base: 0 }, lod, true), "BASE_LEVEL"),
  chosen("magnification reads level 0, not BASE_LEVEL", "level.base", ({ magnified }) => magnified && alone(0), "BASE_LEVEL"),
  chosen("minification without mipmaps reads level 0, not BASE_LEVEL", "level.base", (levels, view) => !levels.magnified && !isMipmapped(levels, view) && alone(0), "BASE_LEVEL"),
  chosen("without a mipmap filter, level 0 is read and not BASE_LEVEL", "level.base", (levels, view) => !isMipmapped(levels, view) && alone(0), "BASE_LEVEL"),
  chosen("*_MIPMAP_LINEAR blends in the level above MAX_LEVEL", "level.max", ({ level }, view, lod) =>
    minEnds(view, "MIPMAP_LINEAR") && level === view.last && lod > 0 && view.images[level + 1] !== undefined && { fraction: frac(lod) }, "MAX_LEVEL"),
];

/** Deviations in λ, and in the filter and the levels that it selects. */
export const LOD_DEVIATIONS: readonly Deviation[] = [...OF_LEVELS, ...OF_BIAS, ...OF_SCALE];
