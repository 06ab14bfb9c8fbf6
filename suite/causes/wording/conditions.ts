import { SHAPES, type Target } from "../../../oracle/gl/targets.js";
import type { Cause } from "../cause.js";
import { factorOf, type Trait, valueIn } from "../traits.js";

/** Values by factor. */
export type Conditions = ReadonlyMap<string, readonly string[]>;

export function listed(items: readonly string[], last = "and", most = 6, rest = "more"): string {
  if (items.length > most) return `${items.slice(0, most - 1).join(", ")} ${last} ${items.length - most + 1} ${rest}`;
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${last} ${items.at(-1)}`;
}

export function byFactor(traits: Iterable<Trait>): Map<string, string[]> {
  const factors = new Map<string, string[]>();
  for (const trait of new Set(traits))
    factors.set(factorOf(trait), [...(factors.get(factorOf(trait)) ?? []), valueIn(trait)]);
  return factors;
}

/** What all of some causes need. A factor that one of them does without is no condition. */
export function conditionsOf(causes: readonly Cause[]): Map<string, string[]> {
  const all = byFactor(causes.flatMap(({ needs }) => needs));
  for (const [factor, values] of all) {
    const shared = values.filter((value) => causes.every(({ needs }) => needs.includes(`${factor}=${value}`)));
    if (!causes.every(({ needs }) => needs.some((need) => factorOf(need) === factor))) all.delete(factor);
    // Events are told as a sequence, so one that some cause does without is left out too.
    else if (/^(before|after|earlier)$/.test(factor) && shared.length > 0) all.set(factor, shared);
  }
  return all;
}

export function targetText(target: string): string {
  const id = SHAPES[target as Target]?.id ?? target;
  return id
    .replace(/\dd/, (axes) => axes.toUpperCase())
    .replace("ms", "multisample")
    .replace("cube", "cube map")
    .replaceAll("_", " ");
}

const FORMAT_CLASSES: Record<string, string> = {
  luminance: "luminance, alpha or intensity",
  srgb: "sRGB",
  snorm: "signed normalised",
  int: "signed integer",
  uint: "unsigned integer",
  float_depth: "float depth",
  depth: "fixed-point depth",
  unorm: "normalised",
};

const LOOKUPS: Record<string, string> = {
  implicit: "texture",
  bias: "a lookup with a bias",
  lod: "textureLod",
  grad: "textureGrad",
  gather: "textureGather",
  fetch: "texelFetch",
  size: "textureSize",
};

/** Each goes on from "with". */
const PHRASES: Record<Trait, string> = {
  "npot=yes": "a size that is no power of two",
  "npot=no": "a size that is a power of two",
  "oblong=yes": "a width and height that differ",
  "oblong=no": "a square size",
  "size=large": "a side above 64 texels",
  "size=thin": "a side of 1 texel",
  "levels=many": "mipmaps uploaded",
  "upload=level": "a level above 0",
  "chain=short": "no images above MAX_LEVEL",
  "chain=headless": "no images below BASE_LEVEL",
  "images=none": "no image",
  "complete=no": "an incomplete texture",
  "immutable=yes": "immutable storage",
  "image border=yes": "an image border",
  "filters=linear": "a LINEAR filter",
  "filters=nearest": "NEAREST filters",
  "filters=mipmaps": "a mipmap filter",
  "filters=no mipmaps": "no mipmap filter",
  "filters=blended": "a *_MIPMAP_LINEAR filter",
  "filters=differ": "filters that differ",
  "stage=vertex": "a lookup in the vertex shader",
  "stage=fragment": "a lookup in the fragment shader",
  "stage=fixed": "fixed function",
  "projective=yes": "a projective lookup",
  "offset=yes": "a texel offset",
  "component=yes": "a component other than red",
  "companion=yes": "a second texture in the draw",
  "seamless=yes": "seamless filtering",
  "seamless=no": "no seamless filtering",
  "unit bias=set": "a LOD bias on the texture unit",
  "unit=later": "a texture unit other than 0",
  "sampler=bound": "a sampler object bound",
  "object=default": "the default texture",
  "inside=glBegin": "the call between glBegin and glEnd",
  "WRAP=set": "a wrap mode other than the initial one",
  "BASE_LEVEL=set": "BASE_LEVEL above 0",
  "BASE_LEVEL=huge": "a very large BASE_LEVEL",
  "MAX_ANISOTROPY=set": "MAX_ANISOTROPY above 1",
  "COMPARE_MODE=set": "COMPARE_MODE on",
  "SWIZZLE=set": "a swizzle",
  "DEPTH_STENCIL_TEXTURE_MODE=set": "DEPTH_STENCIL_TEXTURE_MODE STENCIL_INDEX",
  "SRGB_DECODE=set": "SKIP_DECODE_EXT",
  "REDUCTION_MODE=set": "REDUCTION_MODE MIN or MAX",
  "number=huge": "a value above 2^24",
  "number=fraction": "a value that is no whole number",
  "number=other": "a value other than 0 and 1",
};

export function phraseOf(factor: string, values: readonly string[]): string | undefined {
  const known = values.flatMap((value) => PHRASES[`${factor}=${value}`] ?? []);
  if (known.length > 0) return listed(factor === "BASE_LEVEL" ? known.slice(-1) : known, "or");
  const some = (texts: readonly string[]): string => listed(texts, "or", 5, "others");
  switch (factor) {
    case "format":
    case "format base":
      return `the format ${some(values)}`;
    case "format class":
      return `a ${some(values.map((value) => FORMAT_CLASSES[value] ?? value))} format`.replace(/^a (?=u|sR)/, "an ");
    case "lookup":
      return some(values.map((value) => LOOKUPS[value]));
    case "filters":
      return some(values.map((pair) => `MIN_FILTER ${pair.replace(" ", " (MAG_FILTER ")})`));
    case "WRAP":
      return `the wrap mode ${some(values)}`;
    default:
      return /^[A-Z_]+$/.test(factor) ? `${factor} ${values.includes("set") ? "set" : some(values)}` : undefined;
  }
}

const EVENTS: Record<string, string> = {
  upload: "glTexImage",
  storage: "glTexStorage",
  subImage: "glTexSubImage",
  copy: "glCopyTexImage",
  copySubImage: "glCopyTexSubImage",
  generateMipmap: "glGenerateMipmap",
  attach: "attaching the texture to a framebuffer",
  blit: "glBlitFramebuffer",
  draw: "a draw",
  query: "a query",
  rebind: "binding the texture again",
  "other draw": "a draw with another texture",
  "other upload": "an upload to another texture",
  "other texture": "binding another texture",
  "other set": "setting a parameter of another object",
  "same set": "an earlier change of it",
  "refused call": "a refused call",
  activeTexture: "glActiveTexture",
  bindSampler: "binding a sampler",
  unbindSampler: "unbinding a sampler",
  deleteSampler: "glDeleteSamplers",
  deleteTexture: "glDeleteTextures",
  pushAttrib: "glPushAttrib",
  popAttrib: "glPopAttrib",
  seamless: "glEnable or glDisable of TEXTURE_CUBE_MAP_SEAMLESS",
  unitBias: "the LOD bias of glTexEnv",
  invalidValue: "an error of another call",
};

export function eventText(event: string): string {
  return EVENTS[event] ?? event.replace(/^set /, "setting ").replace(/^change /, "a change of ");
}

export function eventsText(events: readonly string[]): string {
  return events.map(eventText).join(", then ");
}

/** Such as "on 3D textures with a LINEAR filter, after a draw". Empty when there is none to tell. */
export function conditionsText(conditions: Conditions, implied: readonly string[] = []): string {
  const isImplied = (factor: string): boolean =>
    implied.includes(factor) || (factor.startsWith("format") && implied.includes("format"));
  const told = [...conditions].filter(([factor]) => !isImplied(factor));
  const targets = told.find(([factor]) => factor === "target")?.[1];
  const phrases = told.flatMap(([factor, values]) => phraseOf(factor, values) ?? []);
  const events = told.flatMap(([factor, values]) => (factor === "before" || factor === "earlier" ? values : []));
  const state = [
    targets && `on ${listed(targets.map(targetText))} textures`,
    phrases.length > 0 && `with ${listed(phrases, "and", 8)}`,
  ];
  return [state.filter(Boolean).join(" "), events.length > 0 && `after ${eventsText(events)}`]
    .filter(Boolean)
    .join(", ");
}

/** GL's names keep their case at the start of a sentence. */
export function sentence(...parts: readonly string[]): string {
  const text = parts.filter((part) => part !== "").join(", ");
  return /^(gl[A-Z]|texture[A-Z]|texel[A-Z]|sRGB|λ)/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);
}
