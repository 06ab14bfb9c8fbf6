import { levelOptions, lodRange } from "../../oracle/bounds/lod-range.js";
import { type Allowance, LOGARITHM_ERROR } from "../../oracle/bounds/precision.js";
import { usesMipmaps } from "../../oracle/gl/parameters.js";
import type { Location } from "../../oracle/sampler/coordinates.js";
import {
  biasTerms,
  clampBias,
  explicitLod,
  inTexels,
  type LevelChoice,
  lodOf,
  scale,
  selectLevels,
  switchOvers,
} from "../../oracle/sampler/lod.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import { tupleText } from "../../suite/judge/wording.js";
import { decimal, type Stage, stage } from "./stage.js";

function unclamped(view: View): View {
  return { ...view, parameters: { ...view.parameters, TEXTURE_MIN_LOD: -Infinity, TEXTURE_MAX_LOD: Infinity } };
}

/** The specification's bounds on ρ: the oracle's range of λ, without biases, clamps and precision. */
function scaleBounds(view: View, point: Point, location: Location, allowance: Allowance): number[] {
  const bare = unclamped({ ...view, unitBias: 0, parameters: { ...view.parameters, TEXTURE_LOD_BIAS: 0 } });
  const exact = { ...allowance, lodBits: Infinity, readout: { ...allowance.readout, coordinateError: 0 } };
  const [low, high] = lodRange(bare, { ...point, lod: 0 }, location, exact);
  return [2 ** (low + LOGARITHM_ERROR), 2 ** (high - LOGARITHM_ERROR)];
}

function baseStage(view: View, point: Point, location: Location, allowance: Allowance): Stage {
  const explicit = explicitLod(view, point);
  if (explicit !== undefined) {
    const source = view.probe.lookup.fn === "lod" ? "as the lookup gives it" : "as a vertex shader has no derivatives";
    return stage("Explicit LOD", "vertex", `λ base = ${decimal(explicit)}, ${source}`);
  }
  const rho = scale(view, location);
  const [low, high] = scaleBounds(view, point, location, allowance);
  return stage(
    "Scale factor",
    "lod",
    `in texels of level ${view.base}: d/dx ${tupleText(inTexels(view, location.dx))}, d/dy ${tupleText(inTexels(view, location.dy))}`,
    `ρ = ${decimal(rho)}, the longer of the two; an implementation may use ${decimal(low)} to ${decimal(high)}`,
    `λ base = log2 ρ = ${decimal(Math.log2(rho))}`,
  );
}

function biasStage(view: View, point: Point, location: Location): Stage {
  const [own, unit, shader] = biasTerms(view, point);
  const sum = own + unit + shader;
  const held = clampBias(view, sum);
  return stage(
    "Bias",
    "lod",
    `LOD_BIAS ${decimal(own)} + unit ${decimal(unit)} + shader ${decimal(shader)} = ${decimal(sum)}`,
    ...(held === sum ? [] : [`clamped to ${decimal(held)} by MAX_TEXTURE_LOD_BIAS`]),
    `λ' = λ base + bias = ${decimal(lodOf(unclamped(view), point, location))}`,
  );
}

function levelText(view: View, { magnified, level, fraction }: LevelChoice): string {
  if (magnified) return `level ${level}: magnification reads the base level`;
  if (!usesMipmaps(view.parameters.TEXTURE_MIN_FILTER)) return `level ${level}: the filter uses no mipmaps`;
  const chosen =
    fraction === 0
      ? `level ${level}`
      : `level ${level} with weight ${decimal(1 - fraction)} and level ${level + 1} with weight ${decimal(fraction)}`;
  return `${chosen}, out of levels ${view.base} to ${view.last}`;
}

/** From the derivatives to the levels that are read. */
export function lodStages(view: View, point: Point, location: Location, allowance: Allowance): Stage[] {
  const { parameters } = view;
  const lod = lodOf(view, point, location);
  const allowed = lodRange(view, point, location, allowance);
  const choice = selectLevels(view, lod);
  const [switchOver, ...others] = switchOvers(view);
  const options = levelOptions(view, allowed).map(
    ({ filter, level, fraction: [least, most] }) =>
      `${filter} on level ${level}${most > 0 ? ` with ${decimal(least)} to ${decimal(most)} of level ${level + 1}` : ""}`,
  );
  const distinct = [...new Set(options)];
  return [
    baseStage(view, point, location, allowance),
    biasStage(view, point, location),
    stage(
      "LOD clamp",
      "lod",
      `λ = λ' clamped to [MIN_LOD ${decimal(parameters.TEXTURE_MIN_LOD)}, MAX_LOD ${decimal(parameters.TEXTURE_MAX_LOD)}] = ${decimal(lod)}`,
      `an implementation may arrive at ${allowed.map(decimal).join(" to ")}`,
    ),
    stage(
      "Minify or magnify",
      "magnify",
      choice.magnified
        ? `λ ≤ ${switchOver}: magnified, with MAG_FILTER ${parameters.TEXTURE_MAG_FILTER}`
        : `λ > ${switchOver}: minified, with MIN_FILTER ${parameters.TEXTURE_MIN_FILTER}`,
      ...others.map((other) => `an implementation may switch over at ${other} instead`),
    ),
    stage(
      "Levels",
      "mipmaps",
      levelText(view, choice),
      ...(distinct.length > 1 || choice.fraction > 0 ? distinct.map((option) => `allowed: ${option}`) : []),
    ),
  ];
}
