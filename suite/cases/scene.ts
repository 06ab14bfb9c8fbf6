import { acceptsFormat, FORMATS, type FormatName, hasDepth, isInteger, valueRange } from "../../oracle/gl/formats.js";
import {
  type BorderColor,
  initialParameters,
  legalValues,
  PARAMETERS,
  type Parameters,
  type StateName,
  stateNames,
  usesMipmaps,
  WRAP_NAMES,
  type WrapMode,
} from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { mipCount, mipSize, SHAPES, TARGETS, type Target } from "../../oracle/gl/targets.js";
import { range, type Size, vec4 } from "../../oracle/math.js";
import { readsStencil } from "../../oracle/state/completeness.js";
import type { Holder, Lookup, Point, ProbeStep, SamplerType, Step, UploadStep } from "../../oracle/steps.js";
import { idealCapabilities } from "../lowering/capabilities.js";
import { canLookUp, onThisTarget } from "../lowering/lookups.js";
import { activate, BORDER, bind, bindSampler, floatBorder, otherValue, quietSet, setAll } from "./calls.js";
import type { Scope } from "./family.js";
import { LODS, survey, WHOLE_LODS } from "./points.js";
import { withCloseReferences } from "./references.js";
import { STAGES, type Stage } from "./stages.js";

/** Through glTexParameter when absent. Under a sampler the texture holds conflicting values. */
export type Through = undefined | "sampler" | "direct";
export const SIZE_CLASSES = ["npot", "square", "thin", "large", "flat"] as const;
export type SizeClass = undefined | (typeof SIZE_CLASSES)[number];

/** A texture with its parameters, and how to look at it. What is absent is the usual. */
export interface Scene {
  readonly target?: Target;
  readonly format?: FormatName;
  readonly size?: SizeClass;
  readonly parameters: Partial<Parameters>;
  readonly through?: Through;
  readonly unit?: number;
  readonly lookup?: Lookup;
  /** The number of the texture, and of its sampler. It is also the pattern's seed. */
  readonly name?: number;
  /** A whole mipmap, even if the parameters need one level only. */
  readonly mipmaps?: boolean;
  readonly immutable?: boolean;
  /** The usual size is that of level 0, because the images are there before the base level is set. */
  readonly fromLevelZero?: boolean;
  /** The stages that the points put to the test; all of them when absent. */
  readonly about?: readonly Stage[];
  /** For the points: see `Aim`. */
  readonly count?: number;
  readonly edges?: readonly number[];
  readonly lods?: readonly number[];
  readonly start?: number;
}

export const NEAREST: Partial<Parameters> = { TEXTURE_MIN_FILTER: "NEAREST", TEXTURE_MAG_FILTER: "NEAREST" };
export const LINEAR: Partial<Parameters> = { TEXTURE_MIN_FILTER: "LINEAR", TEXTURE_MAG_FILTER: "LINEAR" };
/** Shows λ as a blend of two single texels. */
export const BLENDED_LEVELS: Partial<Parameters> = {
  TEXTURE_MIN_FILTER: "NEAREST_MIPMAP_LINEAR",
  TEXTURE_MAG_FILTER: "NEAREST",
};
export const NEAREST_LEVEL: Partial<Parameters> = {
  TEXTURE_MIN_FILTER: "NEAREST_MIPMAP_NEAREST",
  TEXTURE_MAG_FILTER: "NEAREST",
};
export const COMPARING: Partial<Parameters> = { TEXTURE_COMPARE_MODE: "COMPARE_REF_TO_TEXTURE" };
export const IMPLICIT: Lookup = { fn: "implicit" };
export const FIXED: Lookup = { fn: "implicit", stage: "fixed" };

export function drawableTargets(profile: Profile): Target[] {
  return TARGETS.filter((target) => !SHAPES[target].multisample && canDraw(profile, { target, parameters: {} }));
}

export function throughs(profile: Profile, ...more: Through[]): Through[] {
  return [
    undefined,
    ...(["sampler", ...more] as const).filter((way) => has(profile, way === "sampler" ? "samplers" : "directAccess")),
  ];
}

export function usualFormat(profile: Profile): FormatName {
  return has(profile, "modern") ? "RGBA8" : "RGBA";
}

export function usualDepthFormat(profile: Profile): FormatName {
  return has(profile, "depth") ? "DEPTH_COMPONENT16" : "DEPTH_COMPONENT";
}

/** The wrap mode that shows the most of the border: CLAMP where there is nothing better. */
export function borderMode(profile: Profile): WrapMode {
  return has(profile, "clampToBorder") || !has(profile, "compat") ? "CLAMP_TO_BORDER" : "CLAMP";
}

export function wrapModes(profile: Profile, target: Target): WrapMode[] {
  return legalValues(profile, "TEXTURE_WRAP_S").filter((mode) => !SHAPES[target].rectangle || mode.startsWith("CLAMP"));
}

export function wrapsOf(target: Target, modeOf: (axis: number) => WrapMode): Partial<Parameters> {
  return Object.fromEntries(WRAP_NAMES.slice(0, SHAPES[target].axes).map((name, axis) => [name, modeOf(axis)]));
}

/** A border of the texture's type, within its range and outside that of its texels. */
export function borderFor(name: FormatName, stencil = false): BorderColor {
  const format = FORMATS[name];
  if (stencil || format.base === "STENCIL_INDEX") return { type: "uint", values: [251, 251, 251, 251] };
  const [low, high] = valueRange(format);
  const values = vec4((channel) => low + (high - low) * BORDER.values[channel]);
  if (isInteger(format))
    return { type: format.numeric as "int" | "uint", values: vec4((channel) => Math.round(values[channel])) };
  // In the middle, so that about half of all references pass.
  return hasDepth(format) ? floatBorder(0.4, 0.9, 0.1, 0.7) : floatBorder(...values);
}

const SIZES: Record<NonNullable<SizeClass> | "usual", Size> = {
  usual: [16, 8, 4],
  npot: [13, 6, 5],
  square: [8, 8, 8],
  thin: [1, 16, 4],
  large: [512, 4, 2],
  flat: [16, 1, 2],
};

/** The size of the base level. Axes differ, so that exchanging them shows. */
export function baseSize(target: Target, size?: SizeClass): Size {
  const { axes, cube, layered, rectangle } = SHAPES[target];
  const [width, height, depth] = SIZES[size ?? (rectangle ? "npot" : "usual")];
  if (cube) return [Math.min(width, 16), Math.min(width, 16), layered ? 18 : 1];
  return [width, axes > 1 ? height : layered ? 3 : 1, axes > 2 ? depth : layered && axes === 2 ? 3 : 1];
}

export function targetOf(scene: Scene): Target {
  return scene.target ?? "TEXTURE_2D";
}

export function parametersOf(scene: Scene): Parameters {
  return { ...initialParameters(targetOf(scene)), ...scene.parameters };
}

export function samplerTypeOf(scene: Scene): SamplerType {
  const format = FORMATS[scene.format ?? "RGBA"];
  const parameters = parametersOf(scene);
  if (readsStencil(format, parameters)) return "uint";
  if (hasDepth(format)) return parameters.TEXTURE_COMPARE_MODE === "NONE" ? "float" : "shadow";
  return isInteger(format) ? (format.numeric as SamplerType) : "float";
}

const capabilities = new WeakMap<Profile, ReturnType<typeof idealCapabilities>>();

/** Whether a faultless implementation of the profile could draw the scene. */
export function canDraw(profile: Profile, scene: Scene): boolean {
  const ideal = capabilities.get(profile) ?? idealCapabilities(profile);
  capabilities.set(profile, ideal);
  const target = targetOf(scene);
  const site = onThisTarget(ideal, { target, sampler: samplerTypeOf(scene), lookup: scene.lookup ?? IMPLICIT });
  return acceptsFormat(profile, scene.format ?? "RGBA", target) && canLookUp(ideal, site);
}

/** An explicit LOD where there is one: it leaves λ no freedom. */
export function sharpLookup({ core }: Scope, scene: Scene): Lookup {
  return canDraw(core, { ...scene, lookup: { fn: "lod" } }) ? { fn: "lod" } : IMPLICIT;
}

export function uploadOf({ core }: Scope, scene: Scene): UploadStep {
  const target = targetOf(scene);
  const shape = SHAPES[target];
  const { TEXTURE_BASE_LEVEL: base, TEXTURE_MIN_FILTER: min } = parametersOf(scene);
  const [width, height, depth] = baseSize(target, scene.size).map((length, axis) =>
    axis < shape.axes && !scene.fromLevelZero ? length << base : length,
  );
  const size: Size = [width, height, depth];
  const levels = scene.mipmaps || base > 0 || usesMipmaps(min) ? mipCount(shape, size) : 1;
  const format = scene.format ?? usualFormat(core);
  return {
    op: "upload",
    target,
    format,
    size,
    levels,
    seed: scene.name ?? 1,
    ...(scene.immutable && { via: "storage" }),
  };
}

/** Where a scene's parameter is set. A sampler lacks some, which then go to the texture. */
export function holderOf(scene: Scene, name?: StateName): Holder {
  const number = scene.name ?? 1;
  if (scene.through === "sampler" && (!name || PARAMETERS[name].sampler)) return { sampler: number };
  return scene.through === "direct" ? { texture: number } : { target: targetOf(scene) };
}

/** Makes the scene's objects and leaves them bound, with their unit active. */
export function objectsOf({ core }: Scope, scene: Scene): Step[] {
  const { unit, name = 1 } = scene;
  const target = targetOf(scene);
  const steps = [...(unit === undefined ? [] : [activate(unit)]), bind(target, name)];
  if (scene.through !== "sampler") return steps;
  const wanted = parametersOf(scene);
  // A refusal among these is for the cases about setters to find.
  const conflicts = stateNames(core, true).flatMap((state) => {
    const value = otherValue(core, state, wanted[state], target);
    return value === undefined ? [] : [quietSet({ target }, state, value)];
  });
  return [...steps, ...conflicts, { op: "createSampler", sampler: name }, bindSampler(unit ?? 0, name)];
}

export function settingsOf(scene: Scene): Step[] {
  // A sampler does not start as a rectangle texture does.
  const { TEXTURE_MIN_FILTER, TEXTURE_WRAP_S, TEXTURE_WRAP_T, TEXTURE_WRAP_R } = parametersOf(scene);
  const isRectangleSampler = scene.through === "sampler" && SHAPES[targetOf(scene)].rectangle;
  const parameters = {
    ...(isRectangleSampler && { TEXTURE_MIN_FILTER, TEXTURE_WRAP_S, TEXTURE_WRAP_T, TEXTURE_WRAP_R }),
    ...scene.parameters,
  };
  return Object.entries(parameters).flatMap(([name, value]) =>
    setAll(holderOf(scene, name as StateName), { [name]: value }),
  );
}

export function setUp(scope: Scope, scene: Scene): Step[] {
  return [...objectsOf(scope, scene), uploadOf(scope, scene), ...settingsOf(scene)];
}

export function pointsOf(scene: Scene): Point[] {
  const target = targetOf(scene);
  const compares = samplerTypeOf(scene) === "shadow";
  const { lookup = IMPLICIT, edges = range(0, SHAPES[target].axes - 1), about = STAGES } = scene;
  const parameters = parametersOf(scene);
  const size = baseSize(target, scene.size);
  // A comparison tells one bit a point.
  const count = scene.count ?? 16 * (edges.length + 1) * (compares ? 2 : 1) + (edges.length === 0 ? 18 : 0);
  const aim = {
    target,
    size: scene.fromLevelZero ? mipSize(SHAPES[target], size, parameters.TEXTURE_BASE_LEVEL) : size,
    parameters,
    lookup,
    compares,
    count,
    edges,
    lods: scene.lods ?? (about.includes("lod") ? LODS : WHOLE_LODS),
    start: scene.start ?? 0,
  };
  return survey(aim, about);
}

export function probeOf(scene: Scene, points: readonly Point[] = pointsOf(scene)): ProbeStep {
  return {
    op: "probe",
    target: targetOf(scene),
    unit: scene.unit ?? 0,
    sampler: samplerTypeOf(scene),
    lookup: scene.lookup ?? IMPLICIT,
    points,
  };
}

/** The probe of a scene that these steps have set up. */
export function probeAfter({ wide }: Scope, before: readonly Step[], scene: Scene): ProbeStep {
  const probe = probeOf(scene);
  return (scene.about ?? STAGES).includes("reference") ? withCloseReferences(wide, before, probe) : probe;
}

/** Sets a scene up and draws it once. */
export function draw(scope: Scope, scene: Scene): Step[] {
  const steps = setUp(scope, scene);
  return [...steps, probeAfter(scope, steps, scene)];
}

export function withParameters(scene: Scene, parameters: Partial<Parameters>): Scene {
  return { ...scene, parameters: { ...scene.parameters, ...parameters } };
}
