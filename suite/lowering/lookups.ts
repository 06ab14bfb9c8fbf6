import { has, type Profile, since } from "../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../oracle/gl/targets.js";
import type { ProbeStep } from "../../oracle/steps.js";
import type { Capabilities, Shading } from "./capabilities.js";

export type LookupSite = Pick<ProbeStep, "target" | "sampler" | "lookup" | "companion">;

/** Targets whose shadow lookups take a bias or a LOD only with EXT_texture_shadow_lod. */
const SHADOW_LOD_TARGETS: Record<string, readonly Target[]> = {
  bias: ["TEXTURE_2D_ARRAY", "TEXTURE_CUBE_MAP_ARRAY"],
  lod: ["TEXTURE_2D_ARRAY", "TEXTURE_CUBE_MAP", "TEXTURE_CUBE_MAP_ARRAY"],
};

export function needsShadowLod({ target, sampler, lookup }: LookupSite): boolean {
  if (sampler !== "shadow") return false;
  const isImplicitOffset = lookup.fn === "implicit" && lookup.offset !== undefined && target === "TEXTURE_2D_ARRAY";
  return isImplicitOffset || (SHADOW_LOD_TARGETS[lookup.fn]?.includes(target) ?? false);
}

/** The combinations that no shading language has. GLSL 4.50 §8.9. */
function makesSense({ target, sampler, lookup }: LookupSite): boolean {
  const { axes, cube, layered, rectangle, multisample } = SHAPES[target];
  const { fn, proj, offset, stage } = lookup;
  if (multisample || (sampler === "shadow" && axes === 3)) return false;
  if (proj && (cube || layered || fn === "gather" || fn === "fetch" || fn === "size")) return false;
  if (offset && (cube || fn === "size")) return false;
  if (fn === "bias") return !rectangle && stage !== "vertex";
  if (fn === "lod") return !rectangle;
  if (fn === "grad") return !(sampler === "shadow" && cube && layered);
  if (fn === "gather") return axes === 2;
  return fn !== "fetch" || (!cube && sampler !== "shadow");
}

function fixedHas({ target, sampler, lookup, companion }: LookupSite): boolean {
  const { layered, cube } = SHAPES[target];
  const isPlain = lookup.fn === "implicit" && !lookup.offset && companion === undefined;
  return isPlain && !layered && (sampler === "float" || (sampler === "shadow" && !cube));
}

function classicHas(profile: Profile, { target, sampler, lookup }: LookupSite): boolean {
  const { axes, cube, layered, rectangle } = SHAPES[target];
  const { fn, offset, stage } = lookup;
  const reports = (name: string): boolean => profile.extensions.has(name);
  if (layered || offset || sampler === "int" || sampler === "uint" || ["gather", "fetch", "size"].includes(fn))
    return false;
  if (sampler === "shadow" && cube) return false;
  const needsExtension = fn === "grad" || (fn === "lod" && stage !== "vertex");
  if (has(profile, "desktop"))
    return (!rectangle || reports("ARB_texture_rectangle")) && (!needsExtension || reports("ARB_shader_texture_lod"));
  if (sampler === "shadow") return fn === "implicit" && reports("EXT_shadow_samplers");
  if (axes === 3) return !needsExtension && reports("OES_texture_3D");
  return !needsExtension || (stage !== "vertex" && reports("EXT_shader_texture_lod"));
}

function modernHas(profile: Profile, site: LookupSite, { readout }: Shading): boolean {
  const { target, sampler, lookup } = site;
  // A window holds neither integers nor sizes.
  if (readout.encoding === "unorm" && (sampler === "int" || sampler === "uint" || lookup.fn === "size")) return false;
  if (SHAPES[target].rectangle && !since(profile, 31)) return false;
  if (target === "TEXTURE_CUBE_MAP_ARRAY" && !since(profile, 30, 31)) return false;
  return (lookup.fn !== "gather" || has(profile, "gather")) && (!needsShadowLod(site) || has(profile, "shadowLod"));
}

/** Whether a target can draw with this lookup. */
export function canLookUp({ profile, shading, fixed }: Capabilities, site: LookupSite): boolean {
  if (!makesSense(site) || !has(profile, SHAPES[site.target].feature)) return false;
  if (site.lookup.stage === "fixed") return fixed !== undefined && fixedHas(site);
  if (
    !shading ||
    (site.lookup.stage === "vertex" && profile.limits.vertexUnits < (site.companion === undefined ? 1 : 2))
  )
    return false;
  return shading.dialect === "modern" ? modernHas(profile, site, shading) : classicHas(profile, site);
}

/** The site as this target would draw it: in fixed function when there are no shaders. */
export function onThisTarget<Site extends LookupSite>({ shading }: Capabilities, site: Site): Site {
  return shading || site.lookup.stage ? site : { ...site, lookup: { ...site.lookup, stage: "fixed" } };
}
