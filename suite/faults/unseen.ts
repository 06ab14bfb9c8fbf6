import { isClamping, type StateName, usesMipmaps } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { SHAPES, type Shape } from "../../oracle/gl/targets.js";
import type { Circumstance } from "./conditions.js";

/** What a fault gets wrong. `from` and `to` are for one value taken for another. */
export interface Mistake {
  readonly kind: string;
  readonly name?: StateName;
  readonly from?: string;
  readonly to?: string;
}

interface Question extends Mistake, Circumstance {
  readonly profile: Profile;
  readonly shape: Partial<Shape>;
  /** Whether the parameter's name, or the kind of a numeric error, matches. */
  is(pattern: RegExp): boolean;
}

const DEPTHS = ["depth", "float_depth", "stencil"];
const isFilteredValue = (value = ""): boolean => value.includes("LINEAR");

/** Why a fault under a condition changes nothing that the specification defines. The first that applies is given. */
const REASONS: readonly (readonly [reason: string, applies: (question: Question) => unknown])[] = [
  [
    "The target has no such axis or layer.",
    ({ is, shape, target }) =>
      target &&
      ((is(/WRAP_T|^t$/) && shape.axes === 1) ||
        (is(/WRAP_R|^r$/) && shape.axes !== 3) ||
        (is(/^layer/) && !shape.layered)),
  ],
  [
    "Only 3D textures have a third axis, and they have no depth formats or gathers.",
    ({ is, format = "", lookup }) =>
      is(/WRAP_R|^r$/) && (DEPTHS.includes(format) || lookup === "gather" || lookup === "shadow"),
  ],
  [
    "Array textures have no projective or fixed-function lookups.",
    ({ is, lookup }) => is(/^layer/) && (lookup === "proj" || lookup === "fixed"),
  ],
  [
    "Only depth formats compare or have a depth mode, and 3D textures and texelFetch do not compare.",
    ({ is, format, shape, lookup }) =>
      is(/COMPARE|^reference|DEPTH_TEXTURE/) &&
      ((format && !format.includes("depth")) || shape.axes === 3 || (lookup === "fetch" && !is(/DEPTH/))),
  ],
  [
    "Only combined depth and stencil formats have a stencil mode.",
    ({ is, format, shape, lookup }) =>
      is(/DEPTH_STENCIL/) && ((format && !DEPTHS.includes(format)) || shape.axes === 3 || lookup === "fixed"),
  ],
  [
    "The value never occurs under that condition, or the result is then undefined.",
    ({ is, from, format, lookup, kind }) =>
      (is(/DEPTH_STENCIL/) &&
        (format === "stencil"
          ? from === "DEPTH_COMPONENT"
          : (format || lookup === "shadow") && from !== "DEPTH_COMPONENT" && kind !== "from_texture")) ||
      (is(/COMPARE_MODE/) && from === "NONE" && lookup === "shadow"),
  ],
  [
    "texelFetch ignores wrap modes, filters, the border and all that goes into λ.",
    ({ is, lookup }) => lookup === "fetch" && is(/WRAP|FILTER|BORDER|LOD|^[a-z]/),
  ],
  [
    "texelFetch is undefined above the maximum level.",
    ({ is, lookup, kind }) => lookup === "fetch" && is(/MAX_LEVEL/) && kind !== "one_less",
  ],
  [
    "The call takes only 2D textures, which have no third axis.",
    ({ is, kind }) => is(/WRAP_R/) && /reset_by_(copy|attach)/.test(kind),
  ],
  [
    "A gather ignores all that goes into the choice of level, and filters that make the same textures complete.",
    ({ is, lookup, from, to }) =>
      lookup === "gather" &&
      (is(/LOD|MAX_LEVEL|^lod/) || [from, to].every((filter) => filter?.includes("MIPMAP") && isFilteredValue(filter))),
  ],
  [
    "Without mipmaps there is no level to choose.",
    ({ is, filter, shape }) => (is(/MAX_LEVEL/) && filter && !usesMipmaps(filter)) || (is(/LEVEL/) && shape.rectangle),
  ],
  [
    "A rectangle texture refuses the value, and is incomplete with either under a sampler.",
    ({ is, shape, from }) =>
      shape.rectangle && from && ((is(/WRAP/) && !isClamping(from)) || (is(/MIN_FILTER/) && from.includes("MIPMAP"))),
  ],
  [
    "Seamless cubes ignore wrap modes and the border.",
    ({ is, shape, profile }) => shape.cube && is(/WRAP|BORDER/) && has(profile, "seamlessAlways"),
  ],
  [
    "On a cube's face no index is more than one texel off, where mirroring and clamping to the edge agree.",
    ({ is, shape, from = "", to = "" }) =>
      shape.cube && is(/WRAP/) && [from, to].every((mode) => /MIRROR|EDGE/.test(mode)),
  ],
  [
    "The texture is incomplete with either value.",
    ({ is, from, to, format = "", size, profile }) => {
      const isUnfilterable = ["int", "uint", "stencil"].includes(format);
      const isLimited = size === "npot" && !has(profile, "npotSampling");
      return (
        (is(/FILTER/) && isUnfilterable && isFilteredValue(from) && isFilteredValue(to)) ||
        (isLimited && [from, to].every((value) => /MIPMAP|REPEAT/.test(value ?? "")))
      );
    },
  ],
  [
    "How a comparison is filtered is up to the implementation.",
    ({ is, lookup, from, format = "", profile }) =>
      is(/FILTER/) &&
      (lookup === "shadow" || (format.includes("depth") && !has(profile, "desktop"))) &&
      isFilteredValue(from),
  ],
  ["A shadow lookup returns the first channel alone.", ({ is, lookup }) => lookup === "shadow" && is(/SWIZZLE_[GBA]/)],
  [
    "The format has the same value in both channels.",
    ({ is, kind, from, format = "", lookup }) =>
      (is(/SWIZZLE/) &&
        ((format === "luminance" && (from === "RED" || from === "GREEN")) ||
          ((DEPTHS.includes(format) || lookup === "shadow") && from === "GREEN"))) ||
      (kind === "red_and_blue_exchanged" && format === "stencil"),
  ],
  [
    "An integer setter passes no fraction.",
    ({ is, kind, form = "f" }) => kind === "truncated" && is(/LOD/) && !form.startsWith("f"),
  ],
  [
    "Under CLAMP and NEAREST the border is never read.",
    ({ from, to, format = "", lookup }) =>
      from === "CLAMP" &&
      to === "CLAMP_TO_EDGE" &&
      (["int", "uint", "stencil"].includes(format) || lookup === "shadow"),
  ],
  [
    "Before GL 3.0 a cube map has no depth formats.",
    ({ is, shape, profile }) => shape.cube && is(/COMPARE|^reference|DEPTH_TEXTURE/) && !has(profile, "modern"),
  ],
  [
    "From GL 3.0 on, shaders may ignore the depth mode, and fixed function has no arrays and may have few units.",
    ({ is, lookup, shape, unit = 0, profile }) =>
      is(/DEPTH_TEXTURE/) && has(profile, "modern") && (shape.layered || unit > 1 || (lookup && lookup !== "fixed")),
  ],
];

/** Why no conforming test could see a mistake made only under a circumstance, if none could. */
export function whyUnseen(profile: Profile, mistake: Mistake, circumstance: Circumstance): string | undefined {
  const { kind, name, from, to } = mistake;
  const shape = circumstance.target ? SHAPES[circumstance.target] : {};
  const question: Question = {
    ...circumstance,
    kind,
    name,
    from,
    to,
    profile,
    shape,
    is: (pattern) => pattern.test(name ?? kind),
  };
  return REASONS.find(([, applies]) => applies(question))?.[0];
}
