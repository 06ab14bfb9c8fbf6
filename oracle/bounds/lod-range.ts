import type { Filter } from "../gl/parameters.js";
import { since } from "../gl/profile.js";
import { clamp, type Interval, range } from "../math.js";
import type { Location } from "../sampler/coordinates.js";
import { faceOf, towards } from "../sampler/cube.js";
import { biasTerms, explicitLod, inTexels, selectLevels, switchOvers } from "../sampler/lod.js";
import type { View } from "../state/view.js";
import type { Point } from "../steps.js";
import { type Allowance, LOGARITHM_ERROR } from "./precision.js";

const sum = (terms: readonly number[]): number => terms.reduce((total, term) => total + term, 0);

/** No text says what the derivatives are when they leave the plane of a cube's face, or the face. */
function leavesFace({ probe }: View, point: Point, face: number): boolean {
  const [dx, dy] = [point.dx ?? [0, 0, 0], point.dy ?? [0, 0, 0]];
  if (towards(face, dx) !== 0 || towards(face, dy) !== 0) return true;
  if (probe.lookup.fn === "grad" || (!point.dx && !point.dy)) return false;
  // The corners of the pixels round this one, any of which a difference may use.
  const neighbour = (right: number, up: number): number[] =>
    [0, 1, 2].map((axis) => point.coord[axis] + right * dx[axis] + up * dy[axis]);
  return [1, -1].some((right) => [1, -1].some((up) => faceOf(neighbour(right, up)) !== face));
}

/** Half the longest diameter of the ellipse that a pixel's circle maps to. */
function majorAxis(dx: readonly number[], dy: readonly number[]): number {
  const dot = (a: readonly number[], b: readonly number[]): number => sum(a.map((part, axis) => part * b[axis]));
  const [xx, xy, yy] = [dot(dx, dx), dot(dx, dy), dot(dy, dy)];
  return Math.sqrt((xx + yy + Math.hypot(xx - yy, 2 * xy)) / 2);
}

/** The bounds on the function that may stand in for ρ. GL 4.5 §8.14.1. */
function scaleRange(view: View, point: Point, location: Location, { readout }: Allowance): Interval {
  if (view.shape.cube && leavesFace(view, point, location.face)) return [0, Number.POSITIVE_INFINITY];
  const dx = inTexels(view, location.dx).map(Math.abs);
  const dy = inTexels(view, location.dy).map(Math.abs);
  const largest = dx.map((change, axis) => Math.max(change, dy[axis]));
  // Bug 16179 lets ρ be the major axis of the footprint. GL 4.5 and ES 3.2 print wider bounds round that, and dEQP
  // applies them to every version of ES.
  const wider = since(view.profile, 45, 0)
    ? Math.SQRT2 * Math.max(sum(dx), sum(dy))
    : majorAxis(inTexels(view, location.dx), inTexels(view, location.dy));
  const high = Math.max(sum(largest), wider);
  // Implicit derivatives are differences of rounded coordinates.
  const magnitude = sum(inTexels(view, location.position).map(Math.abs));
  const error = view.probe.lookup.fn === "grad" ? 0 : 2 * readout.coordinateError * magnitude;
  return [Math.max(0, Math.max(...largest) - error), high + error];
}

/** Implementations may clamp single terms and partial sums as well as the whole. GL 4.5 §8.14.1. */
function biasRange(view: View, terms: readonly number[]): Interval {
  const total = sum(terms);
  if (sum(terms.map(Math.abs)) <= 2) return [total, total];
  const { maxLodBias } = view.profile.limits;
  // A limit that cannot be queried is 2 or more.
  const limits = Number.isFinite(maxLodBias) ? [maxLodBias] : [2, maxLodBias];
  const biases = limits.flatMap((limit) => {
    const held = (value: number): number => clamp(value, -limit, limit);
    const lastApart = terms.map((term) => held(held(total - term) + term));
    return [held(total), held(sum(terms.map(held))), ...lastApart];
  });
  return [Math.min(...biases), Math.max(...biases)];
}

/** Every λ that an implementation may arrive at. */
export function lodRange(view: View, point: Point, location: Location, allowance: Allowance): Interval {
  // Whole numbers are exact at any precision, so that λ = 0 is certain to magnify.
  const errorIn = (values: readonly number[]): number => (values.every(Number.isInteger) ? 0 : 2 ** -allowance.lodBits);
  const terms = biasTerms(view, point);
  const explicit = explicitLod(view, point);
  const base =
    explicit === undefined ? scaleRange(view, point, location, allowance).map(Math.log2) : [explicit, explicit];
  const error = explicit === undefined ? LOGARITHM_ERROR + 2 ** -allowance.lodBits : errorIn([explicit, ...terms]);
  const bias = biasRange(view, terms);
  const { TEXTURE_MIN_LOD: min, TEXTURE_MAX_LOD: max } = view.parameters;
  const end = (side: 0 | 1, sign: number): number =>
    clamp(base[side] + bias[side] + sign * error, min + sign * errorIn([min]), max + sign * errorIn([max]));
  return [end(0, -1), end(1, 1)];
}

/** A filter on one level, blended with the next by any weight in `fraction`. */
export interface LevelOption {
  readonly filter: Filter;
  readonly level: number;
  readonly fraction: Interval;
}

/** What the λ of a range select. A tie between two levels is inside the precision, so both roundings are covered. */
export function levelOptions(view: View, [low, high]: Interval): LevelOption[] {
  const limits = switchOvers(view);
  const options: LevelOption[] = [];
  if (low <= Math.max(...limits))
    options.push({ filter: view.parameters.TEXTURE_MAG_FILTER, level: view.base, fraction: [0, 0] });
  const least = Math.min(...limits);
  if (high <= least) return options;
  const first = selectLevels(view, Math.max(low, least), -1);
  const final = selectLevels(view, high, -1);
  const blends = view.parameters.TEXTURE_MIN_FILTER.endsWith("MIPMAP_LINEAR");
  for (const level of range(first.level, final.level)) {
    const from = level === first.level ? first.fraction : 0;
    const to = level === final.level ? final.fraction : Number(blends);
    options.push({ filter: first.filter, level, fraction: [from, to] });
  }
  return options;
}
