import { clamp } from "../math.js";

export const FACE_NAMES = ["+X", "-X", "+Y", "-Y", "+Z", "-Z"] as const;

/** For each face, the axis and sign of sc, of tc and of the major axis. GL 4.5 §8.13, table 8.19. */
const FACES = [
  { s: 2, sSign: -1, t: 1, tSign: -1, major: 0, sign: 1 },
  { s: 2, sSign: 1, t: 1, tSign: -1, major: 0, sign: -1 },
  { s: 0, sSign: 1, t: 2, tSign: 1, major: 1, sign: 1 },
  { s: 0, sSign: 1, t: 2, tSign: -1, major: 1, sign: -1 },
  { s: 0, sSign: 1, t: 1, tSign: -1, major: 2, sign: 1 },
  { s: 0, sSign: -1, t: 1, tSign: -1, major: 2, sign: -1 },
] as const;

/** How far a direction points towards a face. */
export function towards(face: number, direction: readonly number[]): number {
  return FACES[face].sign * direction[FACES[face].major];
}

/** The face of the largest magnitude. Ties are the implementation's to break; we take the first. */
export function faceOf(direction: readonly number[]): number {
  let best = 0;
  for (let face = 1; face < 6; face++) if (towards(face, direction) > towards(best, direction)) best = face;
  return best;
}

export function onFace(face: number, direction: readonly number[]): [s: number, t: number] {
  const { s, sSign, t, tSign } = FACES[face];
  const ma = towards(face, direction);
  return [((sSign * direction[s]) / ma + 1) / 2, ((tSign * direction[t]) / ma + 1) / 2];
}

/** The derivative of `onFace`, by the quotient rule. */
export function faceDerivative(
  face: number,
  direction: readonly number[],
  change: readonly number[],
): [number, number] {
  const { s, sSign, t, tSign } = FACES[face];
  const ma = towards(face, direction);
  const along = (axis: number, sign: number): number =>
    (sign * (change[axis] * ma - direction[axis] * towards(face, change))) / (2 * ma * ma);
  return [along(s, sSign), along(t, tSign)];
}

/** The direction with these sc, tc and |ma| on a face. */
export function directionOf(face: number, sc: number, tc: number, ma = 1): number[] {
  const { s, sSign, t, tSign, major, sign } = FACES[face];
  const direction = [0, 0, 0];
  direction[s] = sSign * sc;
  direction[t] = tSign * tc;
  direction[major] = sign * ma;
  return direction;
}

/** The texel of the next face that stands in for one just over a single edge. GL 4.5 §8.13.1. */
export function acrossEdge(face: number, i: number, j: number, size: number): { face: number; i: number; j: number } {
  // Fold the texel's centre round the edge: onto the next face's plane, and half a texel down it.
  const folded = (index: number): number => clamp((2 * index + 1) / size - 1, -1, 1);
  const direction = directionOf(face, folded(i), folded(j), 1 - 1 / size);
  const next = faceOf(direction);
  const [s, t] = onFace(next, direction);
  return { face: next, i: Math.floor(s * size), j: Math.floor(t * size) };
}
