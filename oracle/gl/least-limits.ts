import type { Feature } from "./features.js";
import type { LimitName, Limits } from "./limits.js";
import { has, type Profile, since } from "./profile.js";

/** From this version on the desktop, and from this one in ES, the minimum is this. */
type Raise = readonly [gl: number, es: number, minimum: number];

interface LimitRow {
  /** What a profile must have for the query to be legal. */
  readonly needs?: readonly Feature[];
  readonly minimum: number;
  readonly raised?: readonly Raise[];
}

const NEVER = Number.POSITIVE_INFINITY;

/** The tables of implementation-dependent values in GL 1.1 to 2.1, 3.3 and 4.4, and in ES 1.1 to 3.2. */
// biome-ignore format: a table
const ROWS: Readonly<Record<LimitName, LimitRow>> = {
  maxLodBias: { minimum: 2 },
  maxAnisotropy: { needs: ["anisotropy"], minimum: 2, raised: [[46, NEVER, 16]] },
  maxTextureSize: { minimum: 64, raised: [[33, NEVER, 1024], [NEVER, 30, 2048], [44, NEVER, 16384]] },
  max3DSize: { needs: ["texture3D"], minimum: 16, raised: [[33, 30, 256], [44, NEVER, 2048]] },
  maxCubeSize: { needs: ["cube"], minimum: 16, raised: [[33, NEVER, 1024], [NEVER, 30, 2048], [44, NEVER, 16384]] },
  maxRectangleSize: { needs: ["rectangle"], minimum: 64, raised: [[33, NEVER, 1024], [44, NEVER, 16384]] },
  maxLayers: { needs: ["array2D"], minimum: 256, raised: [[44, NEVER, 2048]] },
  minTexelOffset: { needs: ["modern"], minimum: -8 },
  maxTexelOffset: { needs: ["modern"], minimum: 7 },
  // ES names no minimum for these two.
  minGatherOffset: { needs: ["gather"], minimum: 0, raised: [[44, NEVER, -8]] },
  maxGatherOffset: { needs: ["gather"], minimum: 0, raised: [[44, NEVER, 7]] },
  units: { needs: ["shaders"], minimum: 2, raised: [[NEVER, 20, 8], [30, NEVER, 16], [NEVER, 30, 32], [33, 31, 48], [44, NEVER, 80], [NEVER, 32, 96]] },
  vertexUnits: { needs: ["shaders"], minimum: 0, raised: [[30, 30, 16]] },
  fragmentUnits: { needs: ["shaders"], minimum: 2, raised: [[NEVER, 20, 8], [30, 30, 16]] },
  fixedUnits: { needs: ["fixedFunction", "multitexture"], minimum: 1, raised: [[13, 11, 2]] },
  // It must cover the drawable, and texproof's is this large.
  maxViewport: { minimum: 64 },
  maxAttribDepth: { needs: ["compat"], minimum: 16 },
};

export const LIMIT_NAMES = Object.keys(ROWS) as readonly LimitName[];

/** Whether a profile has the query for a limit. */
export function hasLimitQuery(profile: Profile, name: LimitName): boolean {
  if (name === "maxLodBias") return since(profile, 14, 30) || has(profile, "unitBias");
  return (ROWS[name].needs ?? []).every((feature) => has(profile, feature));
}

/** The least that every implementation of a profile offers. */
export function leastLimits(profile: Profile): Limits {
  const least = (name: LimitName): number => {
    const { minimum, raised = [] } = ROWS[name];
    return raised.findLast(([gl, es]) => since(profile, gl, es))?.[2] ?? minimum;
  };
  const limits = Object.fromEntries(LIMIT_NAMES.map((name) => [name, least(name)])) as Record<LimitName, number>;
  return has(profile, "shaders") ? limits : { ...limits, units: limits.fixedUnits };
}
