import { FORMAT_NAMES, FORMATS, type FormatName, hasDepth } from "../../oracle/gl/formats.js";
import {
  COMPARE_FUNCS,
  type Filter,
  legalValues,
  MIN_FILTERS,
  type MinFilter,
  type Parameters,
  type Swizzle,
  usesMipmaps,
} from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { SHAPES, TARGETS, type Target } from "../../oracle/gl/targets.js";
import { cycle } from "./family.js";
import { isFilterable } from "./format.js";
import { LOOKUP_KINDS, type LookupKind } from "./lookup.js";
import {
  borderFor,
  COMPARING,
  type Scene,
  SIZE_CLASSES,
  type SizeClass,
  type Through,
  wrapModes,
  wrapsOf,
} from "./scene.js";
import { swizzles, swizzleTurn } from "./swizzle.js";

/** Where parameters are tried. `stencil` reads the stencil of a combined format, `shadow` compares. */
export interface Site {
  readonly target: Target;
  readonly format: FormatName;
  readonly reads: undefined | "shadow" | "stencil";
  readonly kind: LookupKind;
  readonly size: SizeClass;
}

export interface Combination extends Site {
  readonly turn: number;
  readonly through: Through;
}

/** Over this many turns of one site, each parameter takes each of its values. */
export function turnCount({ reads }: Site): number {
  return reads === "shadow" ? COMPARE_FUNCS.length : MIN_FILTERS.length;
}

/** What each turn does to λ and the levels. MIN_LOD above 0 hides magnification, so only some turns have it. */
const LOD_TURNS: readonly Partial<Parameters>[] = [
  { TEXTURE_LOD_BIAS: 0.75, TEXTURE_BASE_LEVEL: 1 },
  { TEXTURE_LOD_BIAS: -0.75 },
  { TEXTURE_LOD_BIAS: -0.75, TEXTURE_MAX_LOD: 1.75, TEXTURE_BASE_LEVEL: 1 },
  { TEXTURE_LOD_BIAS: 0.75, TEXTURE_MIN_LOD: 0.75, TEXTURE_MAX_LEVEL: 2 },
  { TEXTURE_MIN_LOD: 0.75, TEXTURE_MAX_LOD: 1.75, TEXTURE_BASE_LEVEL: 1 },
  { TEXTURE_LOD_BIAS: -0.75, TEXTURE_BASE_LEVEL: 1, TEXTURE_MAX_LEVEL: 3 },
];
/** Without mipmaps, the clamps can only force one filter or the other. */
const FLAT_LOD_TURNS: readonly Partial<Parameters>[] = [
  ...[0.75, -0.75, -0.75, 0.75].map((bias) => ({ TEXTURE_LOD_BIAS: bias })),
  { TEXTURE_MIN_LOD: 0.75 },
  { TEXTURE_MAX_LOD: -0.75 },
];

/** They reach only levels of a cube that have inner texels, and keep clear of the switch-over. */
const INNER_LODS = [-1.5, 1.25, -0.25, 0.75, 1.59, 0.59, 1.41, -0.7, 1, 1.85, 0.9];

/** Neighbouring sites start their turns at different values, so that the parameters also meet each other in all pairs. */
function phaseOf({ target, format, kind, size }: Site): number {
  return (
    TARGETS.indexOf(target) +
    FORMAT_NAMES.indexOf(format) +
    LOOKUP_KINDS.indexOf(kind) +
    (size ? 1 + SIZE_CLASSES.indexOf(size) : 0)
  );
}

/** How far an axis's wrap mode runs ahead of the minification filter. */
export function wrapPhase(site: Site, axis: number): number {
  return phaseOf(site) + axis * (1 + (Math.floor(phaseOf(site) / 4) % 2));
}

function filtersOf(profile: Profile, { format, reads, turn }: Combination, mipmaps: boolean): Partial<Parameters> {
  // A filtered comparison is free, and would hide every other parameter.
  if (reads || !isFilterable(profile, format)) {
    return {
      TEXTURE_MIN_FILTER: mipmaps ? "NEAREST_MIPMAP_NEAREST" : "NEAREST",
      TEXTURE_MAG_FILTER: "NEAREST",
    };
  }
  const min: MinFilter =
    mipmaps || !usesMipmaps(MIN_FILTERS[turn]) ? MIN_FILTERS[turn] : cycle(MIN_FILTERS.slice(0, 2), turn);
  // Without mipmaps the first turns do not depend on λ, so that a wrong λ does not hide the wrap modes.
  if (!mipmaps && turn < 3) return { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: min as Filter };
  return { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: min.startsWith("NEAREST") ? "LINEAR" : "NEAREST" };
}

function swizzlesOf(combination: Combination): Partial<Parameters> {
  const { format, reads, kind, turn } = combination;
  if (reads === "shadow") return {};
  let sources: Swizzle[] = swizzleTurn(turn + phaseOf(combination));
  // Some channel must go on showing the texture.
  const hasOneChannel = hasDepth(FORMATS[format]) || FORMATS[format].base === "STENCIL_INDEX";
  if (hasOneChannel && !sources.includes("RED")) sources = sources.with(turn % 4, "RED");
  const gathered = kind.lookup.component;
  if (gathered !== undefined && (hasOneChannel || ["ZERO", "ONE"].includes(sources[gathered])))
    sources = sources.with(gathered, "RED");
  return swizzles(sources);
}

/** A scene in which all parameters are off their initial values at once, and each still shows. */
export function sceneOf(profile: Profile, combination: Combination): Scene {
  const { target, format, reads, kind, size, turn, through } = combination;
  const phase = phaseOf(combination);
  const isLimited = size === "npot" && !has(profile, "npotSampling");
  const mipmaps = !SHAPES[target].rectangle && !isLimited;
  // Few drivers are right at the edges of a cube that is not seamless. That has cases of its own, and must hide nothing here.
  const isSeparate = SHAPES[target].cube && !has(profile, "seamlessAlways") && !has(profile, "seamlessSwitch");
  const modes = isLimited || isSeparate ? (["CLAMP_TO_EDGE"] as const) : wrapModes(profile, target);
  const filters = filtersOf(profile, combination, mipmaps);
  const wraps = wrapsOf(target, (axis) => cycle(modes, turn + wrapPhase(combination, axis)));
  // CLAMP shows under LINEAR alone, so MIN_LOD must not put that filter out of reach.
  const mustMagnify = filters.TEXTURE_MAG_FILTER === "LINEAR" && Object.values(wraps).includes("CLAMP");
  const lod = Object.entries(cycle(mipmaps ? LOD_TURNS : FLAT_LOD_TURNS, turn)).filter(
    ([name]) =>
      has(profile, name.endsWith("BIAS") ? "lodBias" : "lodClamp") && !(mustMagnify && name === "TEXTURE_MIN_LOD"),
  );
  const parameters: Partial<Parameters> = {
    ...filters,
    ...wraps,
    ...Object.fromEntries(lod),
    ...(has(profile, "borderColor") && { TEXTURE_BORDER_COLOR: borderFor(format, reads === "stencil") }),
    ...(has(profile, "swizzle") && swizzlesOf(combination)),
    // As luminance, a depth would look the same through most swizzles.
    ...(has(profile, "swizzle") &&
      has(profile, "depthMode") &&
      hasDepth(FORMATS[format]) &&
      reads !== "shadow" && { DEPTH_TEXTURE_MODE: "RED" }),
    ...(reads === "shadow" && {
      ...COMPARING,
      TEXTURE_COMPARE_FUNC: cycle(legalValues(profile, "TEXTURE_COMPARE_FUNC"), turn + phase),
    }),
    ...(reads === "stencil" && { DEPTH_STENCIL_TEXTURE_MODE: "STENCIL_INDEX" }),
  };
  const immutable = has(profile, "storage") && !FORMATS[format].unsized && (turn + phase) % 3 === 0;
  const unit = has(profile, "multitexture") && (turn + phase) % 2 === 1 ? 1 : undefined;
  return {
    target,
    format,
    size,
    lookup: kind.lookup,
    parameters,
    through,
    immutable,
    unit,
    mipmaps,
    ...(isSeparate && { edges: [], lods: INNER_LODS, count: 48 }),
    start: 192 * (2 * turn + Number(through !== undefined)),
  };
}
