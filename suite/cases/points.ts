import { type Filter, type Parameters, usesMipmaps } from "../../oracle/gl/parameters.js";
import { mipSize, SHAPES, type Target } from "../../oracle/gl/targets.js";
import { clamp, frac, range, type Size } from "../../oracle/math.js";
import { directionOf } from "../../oracle/sampler/cube.js";
import type { Lookup, Point } from "../../oracle/steps.js";
import { cycle } from "./family.js";
import { fractionsFor, layersFor, type Reading, referencesFor, STAGES, type Stage } from "./stages.js";

/** What the points of a probe are aimed at. */
export interface Aim {
  readonly target: Target;
  /** Of the base level. */
  readonly size: Size;
  readonly parameters: Parameters;
  readonly lookup: Lookup;
  readonly compares: boolean;
  readonly about: readonly Stage[];
  readonly count: number;
  /** The axes that take turns to leave the image; none keeps every point inside. */
  readonly edges: readonly number[];
  /** λ before the LOD clamps. */
  readonly lods: readonly number[];
  /** Where in the endless sequence of points to start. */
  readonly start: number;
}

/** Either side of the switch-overs and of the ties between levels, with room for a coarse driver. Their number is prime. */
export const LODS = [-1.5, 1.25, 0.41, 2.3, -0.25, 0.75, 1.59, 0.2, 3.4, 0.59, 0, 1.41, 6, -0.7, 2.75, 1, 1.9];
export const WHOLE_LODS = [-2, 1, 2, -1, 3, 4, 6];
/** The first level and the last, which no error in λ moves. */
export const END_LODS = [-2, 6];
/** They show whether levels are blended. GPUs bend the weight between levels, but every such curve has ½ at ½. */
export const HALF_LODS = [-2, 1, 1.5, 2, -1, 2.5, 6];

/** Places along an axis, as repetitions of the image plus texels: round each edge, a repetition away, and far off. */
// biome-ignore format: a table
const EDGES = [
  [0, -0.3], [1, 0.3], [0, 0.2], [1, -0.2], [0, -1.28], [1, 1.72], [-0.6, 0.3], [1.6, 0.3],
  [2, 0.3], [-1, -0.3], [2, -0.2], [-1, 0.2], [3.4, 0.72], [-2.7, 0.72], [9, 1.3], [-16, 2.3],
];
const FAR_EDGE = EDGES.filter(([repetitions]) => Math.floor(repetitions) === 1);
const FACE_EDGES = [
  [0, 0.2],
  [1, -0.2],
  [0, 0.08],
  [1, -0.36],
  [1, -0.08],
];

const SHADER_BIASES = [-1, 0.75, 1.25, -0.5, 0];
const DIVISORS = [2, 0.5, 1.25];
/** The longest derivative on a cube, in faces. */
const CUBE_STEP = 0.4;

/** Evenly spread numbers in [0, 1), a different sequence for each `stream`. */
function spread(index: number, stream: number): number {
  return frac((index + 1) * Math.sqrt([2, 3, 7, 11, 13][stream]));
}

/** Moves a place towards the middle of the image, until it has this fraction. */
function settled(texels: number, fraction: number, size: number): number {
  return (texels < size / 2 ? Math.ceil : Math.floor)(texels - fraction) + fraction;
}

function fractionOf({ about }: Aim, reading: Reading, index: number, axis: number): number {
  return cycle(fractionsFor(about, reading), index + (about.includes("position") ? 4 : 1) * axis);
}

function texelPosition(aim: Aim, reading: Reading, index: number, axis: number, size: number): number {
  const { edges } = aim;
  const { cube } = SHAPES[aim.target];
  const isAnywhere = aim.about.includes("position");
  const fraction = fractionOf(aim, reading, index, axis);
  const turns = edges.length + 1;
  const turn = index % turns;
  // The spare turn stays inside, or now and then leaves on every axis at once.
  const leaves = turn < edges.length ? edges[turn] === axis : edges.includes(axis) && index % (4 * turns) === turn;
  if (leaves || (edges.length === 1 && edges[0] === axis)) {
    const pick = edges.length === 1 ? index : Math.floor(index / turns) + (turn < edges.length ? 0 : axis);
    const [repetitions, texels] = cycle(cube ? FACE_EDGES : aim.about.includes("wrap") ? EDGES : FAR_EDGE, pick);
    // A cube has no texels beyond its faces, so only a place near the edge shows what lies there.
    const within = isAnywhere || cube ? texels : fraction === 0 ? Math.round(texels) : Math.floor(texels) + fraction;
    return Math.floor(repetitions * size) + within;
  }
  // Half a texel from the edges, LINEAR meets no wrap mode. On a cube it must not meet another face, down to 4×4 texels.
  const margin = cube && edges.length === 0 ? Math.max(0.5, 0.14 * size) : 0.5;
  const texels = clamp(Math.floor(spread(index, axis) * size) + fraction, margin, size - margin);
  if (isAnywhere) return texels;
  if (size === 1) return reading.filter === "NEAREST" ? fraction : 0.5;
  return settled(texels, fraction, size);
}

/** One non-zero derivative makes the bounds on ρ as tight as they get. */
function derivativeOf(aim: Aim, index: number, lodBase: number, position: number[]): number[] {
  const { axes, cube, rectangle } = SHAPES[aim.target];
  let axis = Math.floor(index / 2) % axes;
  let step = (index % 4 < 2 === index % 3 < 1 ? 1 : -1) * (2 ** lodBase / (rectangle ? 1 : aim.size[axis]));
  if (cube) {
    // The neighbouring pixels must stay on the face: run along the nearer edge, from close enough to the middle.
    axis = Math.abs(position[0] - 0.5) < Math.abs(position[1] - 0.5) ? 0 : 1;
    step = Math.sign(step) * Math.min(Math.abs(step), CUBE_STEP);
    if (lodBase > -1) position[axis] = clamp(position[axis], Math.abs(step) + 0.04, 0.96 - Math.abs(step));
    else step = Math.sign(step) * Math.min(Math.abs(step), 0.9 * (0.5 - Math.abs(position[axis] - 0.5)));
  }
  return position.map((_, along) => (along === axis ? step : 0));
}

/** A whole or half λ, for a case that is not about λ. */
function plainLod({ parameters, lookup, target, size }: Aim, lod: number): number {
  const { axes, cube } = SHAPES[target];
  const longest = Math.floor(Math.log2(CUBE_STEP * size[0]) + parameters.TEXTURE_LOD_BIAS);
  if (cube && lookup.fn !== "lod" && lod > longest) return longest;
  // Beyond the last level, a fraction must blend nothing.
  if (2 ** lod > Math.max(...size.slice(0, axes))) return lod + 0.25;
  // ρ may be √2 too large, which would take a half to the next whole number and hide the blend.
  return lookup.fn !== "lod" && frac(lod) === 0.5 ? lod - 1 / 16 : lod;
}

function lodAt(aim: Aim, index: number): number {
  const { about, lods, parameters } = aim;
  const lod = cycle(lods, index);
  if (!about.includes("lod")) return plainLod(aim, lod);
  // Where the switch-over is 0.5 in some versions and 0 in others, the usual points keep clear: that has its own case.
  const varies =
    parameters.TEXTURE_MAG_FILTER === "LINEAR" && parameters.TEXTURE_MIN_FILTER.startsWith("NEAREST_MIPMAP");
  return varies && lods === LODS && lod >= 0 && lod <= 0.5 ? lod + 2 : lod;
}

/** The level, counted from the base, in whose texels a point at this λ is placed. */
function readingAt({ about, parameters, lookup }: Aim, unclamped: number): Reading & { level: number } {
  if (lookup.fn === "gather") return { filter: "gather", blendsLevels: false, level: 0 };
  const { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag } = parameters;
  const lod = clamp(unclamped, parameters.TEXTURE_MIN_LOD, parameters.TEXTURE_MAX_LOD);
  const last = usesMipmaps(min) ? Math.min(parameters.TEXTURE_MAX_LEVEL - parameters.TEXTURE_BASE_LEVEL, 16) : 0;
  const blendsLevels = min.endsWith("MIPMAP_LINEAR") && lod > 0 && lod < last && !Number.isInteger(lod);
  // An edge or centre of the coarser level is an edge of the finer one too.
  const level = (blendsLevels && !about.includes("position") ? Math.ceil : Math.round)(lod);
  return { filter: lod > 0 ? (min.split("_")[0] as Filter) : mag, blendsLevels, level: clamp(level, 0, last) };
}

function surveyPoint(aim: Aim, index: number): Point {
  const shape = SHAPES[aim.target];
  const { fn, proj, offset, stage } = aim.lookup;
  const bias = aim.parameters.TEXTURE_LOD_BIAS;
  const lod = lodAt(aim, index);
  const reading = readingAt(aim, lod);
  const size = mipSize(shape, aim.size, reading.level);
  const position = range(0, shape.axes - 1).map(
    (axis) =>
      (texelPosition(aim, reading, index, axis, size[axis]) - (offset?.[axis] ?? 0)) /
      (shape.rectangle ? 1 : size[axis]),
  );

  const shaderBias = fn === "bias" ? cycle(SHADER_BIASES, index) : 0;
  const isImplicit = (fn === "implicit" || fn === "bias") && stage !== "vertex";
  const change = isImplicit || fn === "grad" ? derivativeOf(aim, index, lod - bias - shaderBias, position) : undefined;
  // To make room for a derivative, a point on a cube may have moved.
  if (change && shape.cube && aim.edges.length === 0 && !aim.about.includes("position") && size[0] > 1)
    for (const axis of [0, 1])
      position[axis] = settled(position[axis] * size[0], fractionOf(aim, reading, index, axis), size[0]) / size[0];
  const face = Math.floor(index / 3) % 6;
  // How the length of a direction bears on its derivatives has a case of its own.
  const ma = change ? 1 : cycle([1, 2.5, 0.4, 1], Math.floor(index / 5));
  const placed = shape.cube ? directionOf(face, ma * (2 * position[0] - 1), ma * (2 * position[1] - 1), ma) : position;
  const moved = change && shape.cube ? directionOf(face, 2 * ma * change[0], 2 * ma * change[1], 0) : change;

  const q = proj ? cycle(DIVISORS, index) : 1;
  const scaled = (values: number[], factor: number): number[] => values.map((value) => Math.fround(value * factor) + 0);
  const layer = shape.layered ? [cycle(layersFor(aim.about), index)] : [];
  // A layer that changes from pixel to pixel must not count towards λ.
  const derivative =
    moved && scaled([...moved, ...(isImplicit && index % 5 === 0 ? layer.map(() => 3) : [])], isImplicit ? q : 1);
  const reference = cycle(referencesFor(aim.about), index) ?? (Math.floor(255 * spread(index, 4)) + 0.5) / 255;
  return {
    coord: scaled([...placed, ...layer], q),
    ...(derivative && { [index % 2 === 0 ? "dx" : "dy"]: derivative }),
    ...(fn === "lod" && { lod: Math.fround(lod - bias) }),
    ...(fn === "bias" && { lod: shaderBias }),
    ...(aim.compares && { ref: Math.fround(reference * q) }),
    ...(proj && { q }),
  };
}

/** texelFetch and textureSize stay in range, since nothing else is defined. */
function indexedPoint({ target, size, parameters, lookup }: Aim, index: number): Point {
  const shape = SHAPES[target];
  const levels = usesMipmaps(parameters.TEXTURE_MIN_FILTER)
    ? Math.floor(Math.log2(Math.max(...size.slice(0, shape.axes))))
    : 0;
  const lod = index % (1 + Math.min(levels, parameters.TEXTURE_MAX_LEVEL - parameters.TEXTURE_BASE_LEVEL));
  const extent = mipSize(shape, size, lod).slice(0, shape.axes + Number(shape.layered ?? false));
  const coord = extent.map(
    (length, axis) => Math.floor(spread(index, axis) * length) - (axis < shape.axes ? (lookup.offset?.[axis] ?? 0) : 0),
  );
  return { coord: lookup.fn === "size" ? [] : coord, lod };
}

/** Points on which every parameter of a texture matters: inside texels, round the edges, and over the range of λ. */
export function survey(given: Omit<Aim, "about">, about: readonly Stage[] = STAGES): Point[] {
  const aim = { ...given, about };
  const pointAt = aim.lookup.fn === "fetch" || aim.lookup.fn === "size" ? indexedPoint : surveyPoint;
  return range(aim.start, aim.start + aim.count - 1).map((index) => pointAt(aim, index));
}
