import {
  initialParameters,
  legalValues,
  PARAMETERS,
  type StateName,
  type StateValue,
  shortName,
  stateNames,
  WRAP_NAMES,
} from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../oracle/gl/targets.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { targetRefusals } from "../../oracle/state/setters.js";
import type { ProbeStep } from "../../oracle/steps.js";
import { BORDER, floatBorder } from "./calls.js";
import type { Scope } from "./family.js";
import { END_LODS, HALF_LODS, WHOLE_LODS } from "./points.js";
import {
  BLENDED_LEVELS,
  borderMode,
  COMPARING,
  canDraw,
  FIXED,
  LINEAR,
  NEAREST,
  probeOf,
  type Scene,
  sharpLookup,
  targetOf,
  usualDepthFormat,
  withParameters,
  wrapsOf,
} from "./scene.js";

/** A small scene in which one parameter decides the picture. Cases about the order of calls are written once over these. */
export interface Showcase {
  readonly id: string;
  readonly name: StateName;
  readonly rule: RuleId;
  readonly scene: Scene;
  /** Each draws differently from the others. The initial value comes first. */
  readonly values: readonly StateValue[];
  /** The probe for the scene with this value, on the scene's unit or another. It tells the first two values apart. */
  probe(value: StateValue, unit?: number): ProbeStep;
  /** The same for a case that tells every value from every other, which may lean on more. */
  readonly amongAll: Pick<Showcase, "scene" | "probe">;
}

type Setting = readonly [rule: RuleId, scene: Scene, values?: readonly StateValue[]];

function settingFor(scope: Scope, name: StateName): Setting | undefined {
  const { core, wide } = scope;
  const byLod = (parameters: Scene["parameters"]): Scene => ({
    parameters,
    mipmaps: true,
    fromLevelZero: true,
    edges: [],
    lods: END_LODS,
    count: 12,
    lookup: sharpLookup(scope, { parameters }),
  });
  const depth: Scene = { format: usualDepthFormat(wide), parameters: NEAREST, edges: [], count: 72 };
  const axis = WRAP_NAMES.indexOf(name as never);
  if (axis >= 0)
    return [
      "wrap.axes",
      { target: axis === 2 ? "TEXTURE_3D" : "TEXTURE_2D", parameters: NEAREST, edges: [axis], count: 12 },
    ];
  if (name.includes("SWIZZLE")) return ["swizzle.channels", { parameters: NEAREST, edges: [], count: 4 }];
  switch (name) {
    case "TEXTURE_MIN_FILTER":
      return ["filter.min-mag", { ...byLod({ TEXTURE_MAG_FILTER: "NEAREST" }), about: ["filter"] }];
    case "TEXTURE_MAG_FILTER":
      return ["filter.min-mag", { ...byLod({ TEXTURE_MIN_FILTER: "NEAREST" }), mipmaps: false, about: ["filter"] }];
    case "TEXTURE_MIN_LOD":
      return ["lod.clamp", byLod(BLENDED_LEVELS), [2, 1.5, 1]];
    case "TEXTURE_MAX_LOD":
      return ["lod.clamp", byLod(BLENDED_LEVELS), [1, 1.5, 2]];
    case "TEXTURE_LOD_BIAS":
      return ["lod.bias", { ...byLod(BLENDED_LEVELS), lods: WHOLE_LODS }, [1, -0.75, -2]];
    case "TEXTURE_BASE_LEVEL":
      return ["level.base", byLod(BLENDED_LEVELS), [1, 2]];
    case "TEXTURE_MAX_LEVEL":
      return ["level.max", byLod(BLENDED_LEVELS), [1, 2, 0]];
    case "TEXTURE_BORDER_COLOR":
      return [
        "border.color",
        {
          parameters: {
            ...(borderMode(core) === "CLAMP" ? LINEAR : NEAREST),
            ...wrapsOf("TEXTURE_2D", () => borderMode(core)),
          },
          count: 6,
        },
        [BORDER, floatBorder(0.02, 0.5, 0.97, 1)],
      ];
    case "TEXTURE_COMPARE_MODE":
      return ["compare.mode", depth];
    case "TEXTURE_COMPARE_FUNC":
      return ["compare.function", withParameters(depth, COMPARING)];
    case "DEPTH_STENCIL_TEXTURE_MODE":
      return ["depth.stencil", { ...depth, format: "DEPTH24_STENCIL8", count: 8 }];
    case "DEPTH_TEXTURE_MODE":
      return ["depth.mode", { ...depth, lookup: FIXED, count: 8 }];
    case "TEXTURE_SRGB_DECODE_EXT":
      return ["format.srgb-decode", { format: "SRGB8_ALPHA8", parameters: NEAREST, edges: [], count: 4 }];
    case "TEXTURE_REDUCTION_MODE_ARB":
      return ["filter.reduction", { format: "R8", parameters: LINEAR, about: ["filter"], edges: [], count: 8 }];
    case "TEXTURE_CUBE_MAP_SEAMLESS":
      return [
        "cube.seamless",
        {
          target: "TEXTURE_CUBE_MAP",
          parameters: { ...LINEAR, ...wrapsOf("TEXTURE_2D", () => "CLAMP_TO_EDGE") },
          count: 12,
          lods: [-2],
        },
      ];
    default:
      return undefined;
  }
}

/** The scene on another target, if the parameter can show there. */
function movedTo(scope: Scope, name: StateName, scene: Scene, target: Target): Scene | undefined {
  const { axes, cube, rectangle } = SHAPES[target];
  const isAtEdges = WRAP_NAMES.includes(name as never) || name === "TEXTURE_BORDER_COLOR";
  if (
    target === targetOf(scene) ||
    !has(scope.core, PARAMETERS[name].feature) ||
    WRAP_NAMES.indexOf(name as never) >= axes
  )
    return undefined;
  if ((cube && isAtEdges && has(scope.core, "seamlessAlways")) || (rectangle && PARAMETERS[name].kind === "level"))
    return undefined;
  const unmipmapped =
    rectangle && scene.parameters.TEXTURE_MIN_FILTER?.includes("MIPMAP")
      ? ({ TEXTURE_MIN_FILTER: "LINEAR" } as const)
      : {};
  // Only LINEAR shows a cube's wrap modes, and tells CLAMP from a rectangle's initial one.
  const linear = isAtEdges && (cube || (rectangle && has(scope.core, "compat"))) ? LINEAR : {};
  const moved: Scene = {
    ...withParameters(scene, { ...unmipmapped, ...linear }),
    target,
    ...(isAtEdges && { lods: [-2] }),
    // Without levels, λ shows only in the choice of filter.
    ...("TEXTURE_MIN_FILTER" in unmipmapped && { about: ["filter"] }),
  };
  return { ...moved, lookup: scene.lookup?.fn === "lod" ? sharpLookup(scope, moved) : scene.lookup };
}

function amongAll({ core }: Scope, name: StateName, scene: Scene): Scene {
  if (name === "TEXTURE_MIN_FILTER") return { ...scene, lods: HALF_LODS, count: 21 };
  if (name === "TEXTURE_COMPARE_FUNC") return { ...scene, about: ["reference"] };
  // CLAMP is CLAMP_TO_EDGE under NEAREST.
  const filter = has(core, "compat") ? LINEAR : {};
  return WRAP_NAMES.includes(name as never) ? { ...withParameters(scene, filter), about: ["wrap"] } : scene;
}

/** Each value has its own points, which lie in the texels of the level that it selects. */
function proberOf(scene: Scene, name: StateName): Showcase["probe"] {
  const probes = new Map<StateValue, ProbeStep>();
  return (value, unit = 0) => {
    if (!probes.has(value)) probes.set(value, probeOf(withParameters(scene, { [name]: value })));
    return { ...(probes.get(value) as ProbeStep), unit };
  };
}

/** The showcase of a parameter, on its usual target or on another. None where it cannot show. */
export function showcaseFor(scope: Scope, name: StateName, target?: Target): Showcase[] {
  const [rule, given, numbers = [1]] = settingFor(scope, name) ?? [];
  const usual = given && { about: [], ...given };
  const scene = usual && target ? movedTo(scope, name, usual, target) : usual;
  if (!rule || !scene) return [];
  const initial = initialParameters(target)[name];
  // Wrap modes of extensions have cases of their own. Other values come with the extension that brings the parameter.
  const profile = has(scope.core, PARAMETERS[name].feature) || name === "TEXTURE_WRAP_R" ? scope.core : scope.wide;
  const others = (typeof initial === "string" ? legalValues(profile, name) : numbers).filter(
    (value) => value !== initial,
  );
  const values = [initial, ...others.filter((value) => targetRefusals(profile, target, name, value).length === 0)];
  if (!values.every((value) => canDraw(scope.wide, withParameters(scene, { [name]: value })))) return [];
  const probe = proberOf(scene, name);
  const harder = amongAll(scope, name, scene);
  return [
    {
      id: shortName(name).toLowerCase(),
      name,
      rule,
      scene,
      values,
      probe,
      amongAll: { scene: harder, probe: harder === scene ? probe : proberOf(harder, name) },
    },
  ];
}

const cache = new WeakMap<Scope, Showcase[]>();

/** One for each parameter that shows in a picture. */
export function showcases(scope: Scope): Showcase[] {
  if (!cache.has(scope))
    cache.set(
      scope,
      stateNames(scope.wide, false).flatMap((name) => showcaseFor(scope, name)),
    );
  return cache.get(scope) as Showcase[];
}

export function samplerShowcases(scope: Scope): Showcase[] {
  return has(scope.wide, "samplers") ? showcases(scope).filter(({ name }) => PARAMETERS[name].sampler) : [];
}
