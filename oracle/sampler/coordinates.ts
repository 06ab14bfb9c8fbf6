import { positionCount } from "../gl/targets.js";
import { clamp, roundEven } from "../math.js";
import { imageOf, type View } from "../state/view.js";
import type { Point } from "../steps.js";
import { faceDerivative, faceOf, onFace } from "./cube.js";

/** A point on one face, after projection. Positions and derivatives have one value for each filtered axis. */
export interface Location {
  readonly face: number;
  readonly position: readonly number[];
  readonly dx: readonly number[];
  readonly dy: readonly number[];
  /** Before rounding. */
  readonly layer: number;
  readonly ref: number;
}

const STILL = [0, 0, 0];

/** `face` overrides the choice of a cube's face. */
export function locate({ shape, probe }: View, point: Point, face?: number): Location {
  const q = probe.lookup.proj ? (point.q ?? 1) : 1;
  // textureProjGrad takes derivatives that are already projected. GLSL 4.50 §8.9.2.
  const derivativeQ = probe.lookup.fn === "grad" ? 1 : q;
  const count = positionCount(shape);
  const position: number[] = [];
  const dx: number[] = [];
  const dy: number[] = [];
  for (let axis = 0; axis < count; axis++) {
    position.push(point.coord[axis] / q);
    dx.push((point.dx ?? STILL)[axis] / derivativeQ);
    dy.push((point.dy ?? STILL)[axis] / derivativeQ);
  }
  const layer = shape.layered ? point.coord[count] : 0;
  const ref = (point.ref ?? 0) / q;
  if (!shape.cube) return { face: 0, position, dx, dy, layer, ref };
  const chosen = face ?? faceOf(position);
  return {
    face: chosen,
    position: onFace(chosen, position),
    dx: faceDerivative(chosen, position, dx),
    dy: faceDerivative(chosen, position, dy),
    layer,
    ref,
  };
}

/** Texels in one unit of a coordinate, on one level. */
export function texelsPerUnit(view: View, level: number, axis: number): number {
  return view.shape.rectangle ? 1 : imageOf(view, level).size[axis];
}

/** u, v or w. GL 4.5 §8.14.1, equation 8.10. */
export function texelCoordinate(view: View, level: number, location: Location, axis: number): number {
  return texelsPerUnit(view, level, axis) * location.position[axis] + (view.probe.lookup.offset?.[axis] ?? 0);
}

export function layerCount(view: View): number {
  const { layered, cube, axes } = view.shape;
  return layered ? imageOf(view, view.base).size[axes] / (cube ? 6 : 1) : 1;
}

/** GL 4.5 §8.14.2. */
export function selectLayer(view: View, coordinate: number): number {
  return clamp(roundEven(coordinate), 0, layerCount(view) - 1);
}
