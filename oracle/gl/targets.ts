import type { Size } from "../math.js";
import type { Feature } from "./features.js";

export interface Shape {
  /** The name in case ids. */
  readonly id: string;
  /** Axes that are filtered and mipmapped. A cube has two, on the face. */
  readonly axes: number;
  readonly feature?: Feature;
  readonly cube?: boolean;
  /** The axis after the filtered ones counts layers, or layer-faces in a cube array. */
  readonly layered?: boolean;
  /** Coordinates count texels, and there is one level. */
  readonly rectangle?: boolean;
  readonly multisample?: boolean;
}

const TABLE = {
  TEXTURE_2D: { id: "2d", axes: 2 },
  TEXTURE_1D: { id: "1d", axes: 1, feature: "desktop" },
  TEXTURE_3D: { id: "3d", axes: 3, feature: "texture3D" },
  TEXTURE_CUBE_MAP: { id: "cube", axes: 2, feature: "cube", cube: true },
  TEXTURE_RECTANGLE: { id: "rectangle", axes: 2, feature: "rectangle", rectangle: true },
  TEXTURE_1D_ARRAY: { id: "1d_array", axes: 1, feature: "array1D", layered: true },
  TEXTURE_2D_ARRAY: { id: "2d_array", axes: 2, feature: "array2D", layered: true },
  TEXTURE_CUBE_MAP_ARRAY: { id: "cube_array", axes: 2, feature: "cubeArray", cube: true, layered: true },
  TEXTURE_2D_MULTISAMPLE: { id: "2d_ms", axes: 2, feature: "multisample", multisample: true },
  TEXTURE_2D_MULTISAMPLE_ARRAY: {
    id: "2d_ms_array",
    axes: 2,
    feature: "multisampleArray",
    multisample: true,
    layered: true,
  },
} as const satisfies Record<string, Shape>;

export type Target = keyof typeof TABLE;
export const SHAPES: Readonly<Record<Target, Shape>> = TABLE;
export const TARGETS = Object.keys(TABLE) as readonly Target[];

export function isTarget(name: unknown): name is Target {
  return typeof name === "string" && Object.hasOwn(TABLE, name);
}

/** Images that make up one level: six for a cube map. A cube array keeps its faces as layers of one image. */
export function faceCount(shape: Shape): number {
  return shape.cube && !shape.layered ? 6 : 1;
}

/** Components of a direction or position, without the layer. */
export function positionCount(shape: Shape): number {
  return shape.cube ? 3 : shape.axes;
}

/** The size `steps` levels further down the mipmap. Layers do not shrink. GL 4.5 §8.14.3. */
export function mipSize(shape: Shape, size: Size, steps: number): Size {
  const along = (axis: number): number => (axis < shape.axes ? Math.max(1, size[axis] >> steps) : size[axis]);
  return [along(0), along(1), along(2)];
}

/** Levels in a whole mipmap that starts at this size. */
export function mipCount(shape: Shape, size: Size): number {
  return shape.rectangle ? 1 : Math.floor(Math.log2(Math.max(1, ...size.slice(0, shape.axes)))) + 1;
}
