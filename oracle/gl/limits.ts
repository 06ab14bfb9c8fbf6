import type { EnumName } from "./enums.js";
import { SHAPES, type Target } from "./targets.js";

/** The implementation-dependent values that cases lean on. */
export interface Limits {
  readonly maxLodBias: number;
  readonly maxAnisotropy: number;
  readonly maxTextureSize: number;
  readonly max3DSize: number;
  readonly maxCubeSize: number;
  readonly maxRectangleSize: number;
  readonly maxLayers: number;
  readonly minTexelOffset: number;
  readonly maxTexelOffset: number;
  readonly minGatherOffset: number;
  readonly maxGatherOffset: number;
  /** Texture units for all shaders together, for each stage, and for fixed function. */
  readonly units: number;
  readonly vertexUnits: number;
  readonly fragmentUnits: number;
  readonly fixedUnits: number;
  /** The width of the largest viewport. */
  readonly maxViewport: number;
  readonly maxAttribDepth: number;
}

export type LimitName = keyof Limits;

export const LIMIT_ENUMS: Readonly<Record<LimitName, EnumName>> = {
  maxLodBias: "MAX_TEXTURE_LOD_BIAS",
  maxAnisotropy: "MAX_TEXTURE_MAX_ANISOTROPY",
  maxTextureSize: "MAX_TEXTURE_SIZE",
  max3DSize: "MAX_3D_TEXTURE_SIZE",
  maxCubeSize: "MAX_CUBE_MAP_TEXTURE_SIZE",
  maxRectangleSize: "MAX_RECTANGLE_TEXTURE_SIZE",
  maxLayers: "MAX_ARRAY_TEXTURE_LAYERS",
  minTexelOffset: "MIN_PROGRAM_TEXEL_OFFSET",
  maxTexelOffset: "MAX_PROGRAM_TEXEL_OFFSET",
  minGatherOffset: "MIN_PROGRAM_TEXTURE_GATHER_OFFSET",
  maxGatherOffset: "MAX_PROGRAM_TEXTURE_GATHER_OFFSET",
  units: "MAX_COMBINED_TEXTURE_IMAGE_UNITS",
  vertexUnits: "MAX_VERTEX_TEXTURE_IMAGE_UNITS",
  fragmentUnits: "MAX_TEXTURE_IMAGE_UNITS",
  fixedUnits: "MAX_TEXTURE_UNITS",
  maxViewport: "MAX_VIEWPORT_DIMS",
  maxAttribDepth: "MAX_ATTRIB_STACK_DEPTH",
};

/** The two lowest offsets are negative, and the further from 0 the better. */
export function isLowerLimit(name: string): boolean {
  return name.startsWith("min");
}

/** Fills in limits that are not given, with enough for every case. One size stands for those of all targets. */
export function usualLimits(given: Partial<Limits>): Limits {
  const size = given.maxTextureSize ?? 2048;
  return {
    maxLodBias: 2,
    maxAnisotropy: 16,
    maxTextureSize: size,
    max3DSize: size,
    maxCubeSize: size,
    maxRectangleSize: size,
    maxLayers: size,
    minTexelOffset: -8,
    maxTexelOffset: 7,
    minGatherOffset: -8,
    maxGatherOffset: 7,
    units: 32,
    vertexUnits: 16,
    fragmentUnits: 16,
    fixedUnits: 4,
    maxViewport: 2048,
    maxAttribDepth: 16,
    ...given,
  };
}

/** The limit on a target's filtered axes. GL 4.5 §8.5. */
export function sizeLimitOf(target: Target): LimitName {
  const { axes, cube, rectangle } = SHAPES[target];
  return cube ? "maxCubeSize" : rectangle ? "maxRectangleSize" : axes === 3 ? "max3DSize" : "maxTextureSize";
}

/** The limits on a lookup's offset. GL 4.5 §8.14.1. */
export function offsetLimitsOf(isGather: boolean): readonly [low: LimitName, high: LimitName] {
  return isGather ? ["minGatherOffset", "maxGatherOffset"] : ["minTexelOffset", "maxTexelOffset"];
}
