import type { Feature } from "../gl/features.js";
import { extensionFor, has, type Profile, since } from "../gl/profile.js";
import { type SectionKey, sectionOf } from "./sections.js";

export interface Rule {
  readonly section: SectionKey;
  readonly text: string;
  /** The rule applies where the profile has this feature, and where `when` holds. */
  readonly feature?: Feature;
  readonly when?: (profile: Profile) => boolean;
  /** Breaking it gives a warning. */
  readonly recommended?: boolean;
  /** For a rule of WebGL's own: its section in WebGL 1 and in WebGL 2. */
  readonly webgl?: readonly [string, string];
}

function rule(section: SectionKey, text: string, feature?: Feature, more: Partial<Rule> = {}): Rule {
  return { section, text, feature, ...more };
}

const only = (when: (profile: Profile) => boolean): Partial<Rule> => ({ when });
const embedded = only((profile) => !has(profile, "desktop"));

// biome-ignore format: a table
const CATALOGUE = {
  "api.functions": rule("images", "A context provides the functions of the version that it reports."),
  "initial.texture": rule("initial", "A new or default texture has the listed initial value of each parameter."),
  "initial.rectangle": rule("initial", "A rectangle texture starts with the LINEAR filter and CLAMP_TO_EDGE.", "rectangle"),
  "initial.sampler": rule("samplers", "A new sampler has the initial values of a 2D texture.", "samplers"),

  "set.value": rule("parameters", "Every legal value is accepted without an error, and stored."),
  "set.forms": rule("parameters", "All forms of a setter have the same effect on drawing."),
  "set.isolated": rule("parameters", "A setter changes only the parameter that it names."),
  "set.conversion": rule("conversion", "A value of another type is converted, floats to the nearest integer, and then validated."),
  "set.direct": rule("parameters", "glTextureParameter addresses the named texture, whatever is bound.", "directAccess"),
  "set.fixed-point": rule("conversion", "The fixed-point forms take enums unscaled.", "fixedPoint"),
  "set.priority": rule("objects", "The priority is clamped to [0, 1]; from GL 2.1 on, an integer is normalised first.", "compat"),
  "query.value": rule("queries", "A getter returns the value last stored, and writes nothing more."),
  "query.conversion": rule("queryTypes", "A getter of another type converts: floats to the nearest integer, colours by scaling.", "native"),
  "query.read-only": rule("queries", "Residency, immutability and the target can be read and not set.", undefined, only((profile) => has(profile, "compat") || has(profile, "storage"))),

  "error.target": rule("parameters", "A target that the API does not list gives INVALID_ENUM."),
  "error.pname": rule("parameters", "A parameter that the API or the kind of object does not have gives INVALID_ENUM."),
  "error.value": rule("parameters", "An enum that the parameter does not allow is an error."),
  "error.no-effect": rule("errors", "A refused call changes neither state nor its output arguments."),
  "error.negative-level": rule("levelErrors", "A negative base or maximum level gives INVALID_VALUE.", "maxLevel"),
  "error.scalar-form": rule("parameters", "A scalar setter with a four-value parameter gives INVALID_ENUM.", "borderColor"),
  "error.anisotropy": rule("parameters", "A maximum anisotropy below 1 gives INVALID_VALUE.", "anisotropy"),
  "error.rectangle-wrap": rule("parameters", "A repeating or mirroring wrap mode on a rectangle texture gives INVALID_ENUM.", "rectangle"),
  "error.rectangle-filter": rule("parameters", "A mipmap filter on a rectangle texture gives INVALID_ENUM.", "rectangle"),
  "error.rectangle-level": rule("parameters", "A base level other than 0 on a rectangle texture is an error.", "rectangle"),
  "error.multisample-sampler-state": rule("parameters", "Sampler state cannot be set on a multisample texture.", "multisample"),
  "error.multisample-level": rule("parameters", "A base level other than 0 on a multisample texture gives INVALID_OPERATION.", "multisample"),
  "error.texture-name": rule("parameters", "A name that is no texture object gives INVALID_OPERATION.", "directAccess"),
  "error.sampler-name": rule("samplers", "A name that is no sampler object is an error.", "samplers"),
  "error.inside-begin": rule("begin", "A setter or getter between glBegin and glEnd gives INVALID_OPERATION.", "compat"),
  "error.nothing-bound": rule("parameters", "With no texture bound, a setter or getter gives INVALID_OPERATION.", undefined, { when: (profile) => !has(profile, "native"), webgl: ["5.14.8", "4.7.6"] }),

  "wrap.repeat": rule("wrap", "REPEAT takes the texel index modulo the size."),
  "wrap.clamp-to-edge": rule("wrap", "CLAMP_TO_EDGE holds the index to the image and never reads the border.", "clampToEdge"),
  "wrap.mirrored-repeat": rule("wrap", "MIRRORED_REPEAT reverses every other repetition, so that index -1 reads texel 0.", "mirroredRepeat"),
  "wrap.clamp-to-border": rule("wrap", "CLAMP_TO_BORDER reads the border for each index off the image.", "clampToBorder"),
  "wrap.mirror-clamp-to-edge": rule("wrap", "MIRROR_CLAMP_TO_EDGE mirrors once about zero, then clamps to the edge.", "mirrorClampToEdge"),
  "wrap.clamp": rule("wrap", "CLAMP holds the coordinate to [0, 1], so that only LINEAR reaches the border.", "compat"),
  "wrap.mirror-clamp": rule("wrap", "The MIRROR_CLAMP modes mirror once about zero, and reach the border only at the far end.", "mirrorClamp"),
  "wrap.axes": rule("wrap", "WRAP_S, WRAP_T and WRAP_R each govern their own axis, and none governs layers."),

  "filter.nearest": rule("texels", "NEAREST returns the texel that contains the coordinate."),
  "filter.linear": rule("texels", "LINEAR blends the two nearest texels on each axis by distance."),
  "filter.min-mag": rule("magnify", "The magnification filter applies on the base level up to the switch-over λ, the minification filter above it."),
  "filter.switch-over": rule("magnify", "The switch-over is at λ = 0.5 for LINEAR with NEAREST_MIPMAP_*, or at 0 as in later versions.", undefined, only((profile) => !since(profile, 30, 30))),
  "filter.mipmap-nearest": rule("mipmaps", "*_MIPMAP_NEAREST uses the level closest to λ."),
  "filter.mipmap-linear": rule("mipmaps", "*_MIPMAP_LINEAR blends the two levels round λ by its fraction."),
  "filter.layer": rule("texels", "The layer is the coordinate rounded and clamped; layers are not blended and do not affect λ.", "array2D"),
  "filter.reduction": rule("texels", "MIN and MAX reduction take the extreme of the texels with non-zero weight.", "reduction"),
  "filter.anisotropic": rule("anisotropy", "Anisotropic filtering keeps to the base and maximum levels, and uses mipmaps only under a mipmap filter.", "anisotropy"),
  "filter.anisotropic-lod": rule("anisotropy", "Anisotropic filtering should heed MIN_LOD and MAX_LOD.", "anisotropy", { recommended: true, when: (profile) => has(profile, "lodClamp") }),
  "filter.precision": rule("texels", "Positions and λ should be resolved finely; the bit counts are texproof's.", undefined, { recommended: true }),

  "lod.scale": rule("lod", "λ is the logarithm of a scale factor that lies within set bounds of the derivatives."),
  "lod.clamp": rule("lod", "MIN_LOD and MAX_LOD clamp λ after the bias, and before the choice of filter.", "lodClamp"),
  "lod.bias": rule("lod", "LOD_BIAS is added to λ before the clamps and the choice of filter.", "lodBias"),
  "lod.unit-bias": rule("lod", "The texture unit's bias adds to that of the texture.", "unitBias"),
  "lod.shader-bias": rule("lod", "A lookup's bias argument is added to λ.", "shaders"),
  "lod.bias-limit": rule("lod", "The sum of the biases is clamped to MAX_TEXTURE_LOD_BIAS.", "lodBias"),
  "lod.explicit": rule("vertex", "An explicit LOD or gradient replaces the implicit one, and is still biased and clamped.", "shaders"),
  "level.base": rule("mipmaps", "The base level is the first one used, and sets the size that λ refers to.", "lodClamp"),
  "level.max": rule("mipmaps", "No level above the maximum level is used.", "maxLevel"),
  "level.immutable": rule("immutable", "On an immutable texture the base and maximum level act clamped to the levels that it has.", "storage"),
  "level.generate": rule("generation", "glGenerateMipmap replaces the levels above the base level, up to the maximum level.", "framebuffers"),
  "level.automatic": rule("automatic", "With GENERATE_MIPMAP, a change of the base level regenerates those above it.", "autoMipmap"),

  "border.color": rule("texels", "The border colour stands in for each missing texel, with the channels that the format has.", "borderColor"),
  "border.conversion": rule("parameters", "The iv form normalises the border colour, and the I forms store it unchanged.", "borderColor"),
  "border.range": rule("texels", "A border colour beyond the range of a fixed-point format is clamped.", "borderColor", only((profile) => !since(profile, 40))),
  "border.image": rule("texels", "An image's own border texels take the place of the border colour.", "compat"),

  "compare.function": rule("compare", "With a comparison, a texel is 1 if `reference FUNC depth` holds, and otherwise 0.", "compare"),
  "compare.mode": rule("compare", "Without a comparison a depth texture gives its depth; a colour texture ignores the mode.", "compare"),
  "compare.clamp": rule("compare", "The reference is clamped to [0, 1] for fixed-point depth, and not for float depth.", "compare"),
  "compare.filter": rule("compare", "A filtered comparison should be in proportion to the comparisons that pass.", "compare", { recommended: true }),
  "depth.mode": rule("compare", "DEPTH_TEXTURE_MODE says in which channels a depth or comparison appears.", "depthMode"),
  "depth.stencil": rule("stencil", "DEPTH_STENCIL_TEXTURE_MODE selects depth or stencil, and affects no other format.", "stencilMode"),

  "format.expansion": rule("environment", "Channels that a format lacks read as 0, alpha as 1; luminance and intensity fill theirs."),
  "format.srgb": rule("srgb", "The colour channels of an sRGB texture are decoded, before or after filtering.", "srgb"),
  "format.srgb-decode": rule("srgb", "SKIP_DECODE_EXT returns sRGB texels as stored.", "srgbDecode", only((profile) => has(profile, "srgb"))),
  "swizzle.channels": rule("environment", "Each channel shows the unswizzled channel or constant that its swizzle names; ONE is 1 for integers too.", "swizzle"),
  "swizzle.all": rule("parameters", "SWIZZLE_RGBA sets the four swizzles at once, or none of them.", "swizzleAll"),

  "cube.face": rule("cube", "The largest component of the direction picks the face, and the other two the position on it.", "cube"),
  "cube.separate": rule("cube", "Without seamless filtering each face is filtered alone, under the wrap modes; ES may also filter seamlessly.", "cube", only((profile) => !has(profile, "seamlessAlways"))),
  "cube.seamless": rule("seamless", "Seamless filtering ignores the wrap modes, and LINEAR reads over the edge into the next face.", "cube", only((profile) => has(profile, "seamlessAlways") || has(profile, "seamlessSwitch"))),
  "cube.corner": rule("seamless", "The missing texel at a seamless corner should be made from its three neighbours.", "cube", { recommended: true, when: (profile) => has(profile, "seamlessAlways") || has(profile, "seamlessSwitch") }),

  "lookup.projective": rule("lod", "A projective lookup divides the coordinates and the reference by q."),
  "lookup.offset": rule("lod", "A texel offset is added on each level, before wrapping.", "modern"),
  "lookup.gather": rule("texels", "A gather returns one swizzled channel of the four LINEAR texels of the base level.", "gather"),
  "lookup.fetch": rule("fetch", "texelFetch and textureSize count levels from the base level, and ignore wrap modes, filters and LOD clamps.", "modern"),
  "lookup.fetch-outside": rule("fetch", "texelFetch gives zero where x or y is out of range.", "modern", { when: (profile) => !has(profile, "native"), webgl: ["-", "6.12"] }),
  "lookup.vertex": rule("vertex", "Parameters apply in a vertex shader too, where the implicit λ is 0.", "shaders"),

  "complete.base": rule("completeness", "A texture whose base level has no image is incomplete."),
  "complete.mipmap": rule("completeness", "A mipmap filter needs every level from the base to the last, with halving sizes and one format."),
  "complete.cube": rule("completeness", "A cube map needs six faces of one size and format.", "cube"),
  "complete.npot": rule("access", "A size that is no power of two is complete only with CLAMP_TO_EDGE and no mipmap filter.", "npotImages", only((profile) => profile.api.family !== "gl" && profile.api.version === 20)),
  "complete.integer": rule("completeness", "An integer texture is complete only without linear filters.", "modern"),
  "complete.float": rule("completeness", "A 32-bit float texture is complete only without linear filters, unless an extension allows them.", "modern", embedded),
  "complete.depth": rule("completeness", "A depth texture without a comparison is complete only without linear filters.", "modern", embedded),
  "complete.stencil": rule("completeness", "Stencil values are complete only without linear filters.", "stencilMode"),
  "complete.sampler-state": rule("samplers", "Sampler state that the target would refuse makes the texture incomplete.", "samplers", only((profile) => has(profile, "rectangle"))),
  "complete.shader": rule("access", "A shader reads an incomplete texture as (0, 0, 0, 1).", "shaders"),
  "complete.fixed": rule("completeness", "Fixed function treats a unit with an incomplete texture as disabled.", "fixedFunction"),

  "order.next-draw": rule("parameters", "The last value set decides the next draw, with no need to bind again."),
  "order.kept": rule("objects", "Defining, copying, generating or attaching images leaves the parameters as they were."),
  "order.attributes": rule("attributes", "glPopAttrib restores the parameters of the textures that were bound.", "compat"),
  "object.texture": rule("objects", "Parameters belong to the texture object, not to the unit or the target."),
  "object.unit": rule("objects", "glTexParameter addresses the texture bound on the active unit.", "multitexture"),
  "object.default": rule("objects", "Each target has a default texture of its own, which all units share.", "native"),
  "object.delete": rule("objects", "Deleting a texture unbinds it everywhere, and a new texture starts afresh."),
  "sampler.override": rule("samplers", "A bound sampler supplies all sampler state, for completeness too; levels and swizzles stay the texture's.", "samplers"),
  "sampler.unbind": rule("samplers", "Unbinding or deleting a sampler brings back the texture's own state.", "samplers"),
  "sampler.shared": rule("samplers", "A sampler acts on each unit that it is bound to, on no other, and changes no texture.", "samplers"),
} as const satisfies Record<string, Rule>;

export type RuleId = keyof typeof CATALOGUE;
export const RULES: Readonly<Record<RuleId, Rule>> = CATALOGUE;
export const RULE_IDS = Object.keys(CATALOGUE) as readonly RuleId[];

export function applies(id: RuleId, profile: Profile): boolean {
  return has(profile, RULES[id].feature) && (RULES[id].when?.(profile) ?? true);
}

/** Where a profile's specification states the rule: a section, or the extension that brings it. */
export function citation(id: RuleId, profile: Profile): string {
  const { section, feature, webgl } = RULES[id];
  const { api } = profile;
  if (webgl) return api.version < 30 ? `WebGL 1 §${webgl[0]}` : `WebGL 2 §${webgl[1]}`;
  const extension = feature && extensionFor(profile, feature);
  return extension ?? sectionOf(api, section) ?? (sectionOf({ ...api, family: "gl", version: 45 }, section) as string);
}
