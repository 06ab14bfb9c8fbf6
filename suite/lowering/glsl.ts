import { extensionFor, has, type Profile, since } from "../../oracle/gl/profile.js";
import { positionCount, SHAPES, type Shape } from "../../oracle/gl/targets.js";
import type { Shading } from "./capabilities.js";
import { type LookupSite, needsShadowLod } from "./lookups.js";

/** In the order of their locations. `place` is x, y, the LOD and the reference; `coord` is the lookup's P. */
export const ATTRIBUTES = ["place", "coord", "dx", "dy"] as const;
export const SAMPLER_UNIFORMS = ["tested", "companion"] as const;

export interface ShaderPair {
  readonly vertex: string;
  readonly fragment: string;
}

const first = (count: number): string => "xyzw".slice(0, count);
const intVector = (count: number): string => (count === 1 ? "int" : `ivec${count}`);

function dimension({ axes, cube, rectangle, layered }: Shape): string {
  return `${cube ? "Cube" : `${axes}D`}${rectangle ? "Rect" : ""}${layered ? "Array" : ""}`;
}

function samplerType({ target, sampler }: LookupSite): string {
  const prefix = sampler === "int" ? "i" : sampler === "uint" ? "u" : "";
  return `${prefix}sampler${dimension(SHAPES[target])}${sampler === "shadow" ? "Shadow" : ""}`;
}

/** Where the reference stands in P; absent when it is an argument of its own, or there is none. */
export function refIndex({ target, sampler, lookup }: LookupSite): number | undefined {
  const shape = SHAPES[target];
  const index = Math.max(2, positionCount(shape) + Number(shape.layered ?? false));
  return sampler === "shadow" && lookup.fn !== "gather" && index < 4 ? index : undefined;
}

function lookupArguments(site: LookupSite): string[] {
  const shape = SHAPES[site.target];
  const { fn, proj, offset, component } = site.lookup;
  const count = positionCount(shape) + Number(shape.layered ?? false);
  const level = shape.rectangle ? [] : ["int(place.z)"];
  const offsets = offset ? [`${intVector(shape.axes)}(${offset.slice(0, shape.axes).join(", ")})`] : [];
  if (fn === "size") return level;
  if (fn === "fetch") return [`${intVector(count)}(P.${first(count)})`, ...level, ...offsets];
  const ref = refIndex(site);
  const along = first(positionCount(shape));
  return [
    proj ? "P" : `P.${first(ref === undefined ? count : ref + 1)}`,
    ...(site.sampler === "shadow" && ref === undefined ? ["place.w"] : []),
    ...(fn === "lod" ? ["place.z"] : fn === "grad" ? [`dx.${along}`, `dy.${along}`] : []),
    ...offsets,
    ...(fn === "bias" ? ["place.z"] : []),
    ...(fn === "gather" && site.sampler !== "shadow" ? [`${component ?? 0}`] : []),
  ];
}

export function lookupName(
  profile: Profile,
  dialect: Shading["dialect"],
  { target, sampler, lookup }: LookupSite,
): string {
  const { fn, proj, offset, stage } = lookup;
  const kind = `${proj ? "Proj" : ""}${fn === "lod" ? "Lod" : fn === "grad" ? "Grad" : ""}`;
  if (dialect === "modern") {
    const stem =
      fn === "fetch" ? "texelFetch" : fn === "size" ? "textureSize" : fn === "gather" ? "textureGather" : "texture";
    return `${stem}${kind}${offset ? "Offset" : ""}`;
  }
  const isExtension = sampler === "shadow" || fn === "grad" || (fn === "lod" && stage !== "vertex");
  const suffix = has(profile, "desktop") ? (fn === "grad" ? "ARB" : "") : isExtension ? "EXT" : "";
  return `${sampler === "shadow" ? "shadow" : "texture"}${dimension(SHAPES[target])}${kind}${suffix}`;
}

/** The lookup as a four-component vector of its own type. */
function lookupExpression(profile: Profile, { dialect }: Shading, site: LookupSite, uniform: string): string {
  const call = `${lookupName(profile, dialect, site)}(${[uniform, ...lookupArguments(site)].join(", ")})`;
  const { axes, layered } = SHAPES[site.target];
  if (site.lookup.fn === "size") return `ivec4(${call}${", 0".repeat(4 - axes - Number(layered ?? false))})`;
  if (site.sampler !== "shadow" || site.lookup.fn === "gather") return call;
  return `vec4(${call}${dialect === "classic" && has(profile, "desktop") ? ".r" : ""}, 0.0, 0.0, 1.0)`;
}

function versionLine(profile: Profile, { dialect }: Shading, { target, lookup }: LookupSite): string {
  const { version } = profile.api;
  const isLate = lookup.fn === "gather" || target === "TEXTURE_CUBE_MAP_ARRAY";
  if (!has(profile, "desktop"))
    return dialect === "classic" ? "#version 100" : `#version ${isLate ? version * 10 : 300} es`;
  if (dialect === "classic") return `#version ${since(profile, 21) ? 120 : 110}`;
  return `#version ${isLate && version >= 40 ? 400 : version >= 33 ? 330 : version * 10 - 170}`;
}

function extensionsOf(profile: Profile, { dialect }: Shading, site: LookupSite): (string | false | undefined)[] {
  const { target, sampler, lookup } = site;
  if (dialect === "modern") {
    return [
      target === "TEXTURE_CUBE_MAP_ARRAY" && extensionFor(profile, "cubeArray"),
      needsShadowLod(site) && "EXT_texture_shadow_lod",
    ];
  }
  const isExplicit = lookup.fn === "grad" || (lookup.fn === "lod" && lookup.stage !== "vertex");
  if (has(profile, "desktop"))
    return [SHAPES[target].rectangle && "ARB_texture_rectangle", isExplicit && "ARB_shader_texture_lod"];
  return [
    target === "TEXTURE_3D" && "OES_texture_3D",
    sampler === "shadow" && "EXT_shadow_samplers",
    isExplicit && "EXT_shader_texture_lod",
  ];
}

function encoded({ readout }: Shading, { sampler, lookup }: LookupSite, value: string): string {
  if (readout.encoding !== "bits") return `vec4(${value})`;
  return lookup.fn === "size" || sampler === "int" || sampler === "uint"
    ? `uvec4(${value})`
    : `floatBitsToUint(${value})`;
}

export function shadersFor(profile: Profile, shading: Shading, site: LookupSite): ShaderPair {
  const isModern = shading.dialect === "modern";
  const isInVertex = site.lookup.stage === "vertex";
  const hasPrecision = !has(profile, "desktop");
  const precision = shading.mediump ? "mediump" : "highp";
  const colorType = shading.readout.encoding === "bits" ? "uvec4" : "vec4";
  const head = (looksUp: boolean): string[] => [
    versionLine(profile, shading, site),
    ...(looksUp ? extensionsOf(profile, shading, site) : [])
      .filter(Boolean)
      .map((name) => `#extension GL_${name} : require`),
    ...(hasPrecision ? [`precision ${precision} float;`, `precision ${precision} int;`] : []),
    ...SAMPLER_UNIFORMS.slice(0, looksUp ? (site.companion === undefined ? 1 : 2) : 0).map(
      (name) => `uniform ${hasPrecision ? `${precision} ` : ""}${samplerType(site)} ${name};`,
    ),
  ];
  const colorFrom = (uniform: string): string =>
    encoded(shading, site, lookupExpression(profile, shading, site, uniform));
  const lookUp = (result: string): string[] => [
    `  ${result} = ${colorFrom("tested")};`,
    // The compiler cannot know that no vertex lies there, so the companion stays in use.
    ...(site.companion === undefined
      ? []
      : [`  ${colorType} other = ${colorFrom("companion")};`, `  if (place.x > 4.0) ${result} = other;`]),
  ];

  const usesDerivatives = site.lookup.fn === "grad" || (isModern && ["implicit", "bias"].includes(site.lookup.fn));
  const passed = isInVertex
    ? [`${colorType} result`]
    : ATTRIBUTES.slice(0, usesDerivatives ? 4 : 2).map((name) => `vec4 ${name}`);
  const varyings = (direction: string): string[] =>
    passed.map((each) => `${isModern ? `flat ${direction}` : "varying"} ${each};`);
  const vertexBody = isInVertex
    ? ["  vec4 place = a_place, P = a_coord, dx = a_dx, dy = a_dy;", ...lookUp("result")]
    : passed.map((each) => each.split(" ")[1]).map((name) => `  ${name} = a_${name};`);
  const output = isModern ? "color" : "gl_FragColor";
  // The pixel that is read is the first of its quad, and gets the coordinate bit for bit.
  const position =
    isModern && usesDerivatives && site.lookup.fn !== "grad"
      ? ["  vec2 inQuad = vec2(ivec2(gl_FragCoord.xy) & 1);", "  vec4 P = coord + dx * inQuad.x + dy * inQuad.y;"]
      : ["  vec4 P = coord;"];
  const vertex = [
    ...head(isInVertex),
    ...ATTRIBUTES.map((name) => `${isModern ? "in" : "attribute"} vec4 a_${name};`),
    ...varyings("out"),
    "void main() {",
    "  gl_Position = vec4(a_place.xy, 0.0, 1.0);",
    ...vertexBody,
  ];
  const fragment = [
    ...head(!isInVertex),
    ...varyings("in"),
    ...(isModern ? [`out ${colorType} color;`] : []),
    "void main() {",
    ...(isInVertex ? [`  ${output} = result;`] : [...position, ...lookUp(output)]),
    // Never true. For a shader that may discard, a software rasteriser compiles one routine instead of two.
    ...(shading.readout.encoding === "bits" ? ["  if (gl_FragCoord.x < 0.0) discard;"] : []),
  ];
  return { vertex: `${vertex.join("\n")}\n}\n`, fragment: `${fragment.join("\n")}\n}\n` };
}
