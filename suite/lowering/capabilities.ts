import { EXACT_READOUT, type Readout } from "../../oracle/bounds/precision.js";
import type { Api } from "../../oracle/gl/apis.js";
import type { FormatName } from "../../oracle/gl/formats.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import type { Vec4 } from "../../oracle/math.js";
import type { Lookup } from "../../oracle/steps.js";
import type { Call } from "../adapters/adapter.js";
import type { Declaration } from "../sampler/declaration.js";
import type { Lack } from "./lacks.js";

/** A colour buffer, with the habits of reading it and of drawing into it. */
export interface Surface extends Readout {
  readonly topRowFirst?: boolean;
  /** Where in a pixel red, green, blue and alpha come back. */
  readonly channels?: Vec4;
  /** How far from the pixel's centre the rasteriser samples, in pixels, for each column and each row of points. */
  readonly shifts?: readonly [x: readonly number[], y: readonly number[]];
}

/** One way to draw with fixed function. Where `immediate` lacks a function, arrays stand in. */
export interface FixedStyle {
  readonly submit: "immediate" | "arrays" | "elements" | "buffers";
  readonly primitive: "TRIANGLES" | "QUADS" | "TRIANGLE_STRIP" | "TRIANGLE_FAN";
  /** Prefers the calls with more components. */
  readonly wide?: boolean;
  /** State that GL starts with, for a context that does not. */
  readonly setUp?: readonly Call[];
  readonly finishes?: boolean;
}

/** The widths and heights of the images that a GL takes. */
export interface SizeRule {
  readonly least: number;
  readonly square: boolean;
}

/** How a GL must be given its images. */
export interface ImageHabits {
  /** Stands in for RGBA and RGBA8. */
  readonly usualFormat?: FormatName;
  /** The internal format to pass, where it is not the format's own name. */
  readonly spellings?: ReadonlyMap<FormatName, number>;
  readonly sizes?: SizeRule;
  /** It reads rows with no padding, although it has no glPixelStorei to be told so. */
  readonly tightRows?: boolean;
}

/** One way to draw with shaders. */
export interface Shading {
  /** `modern` is GLSL 1.30 or ES 3.00 and later; `classic` is GLSL 1.20 (1.10 on GL 2.0) or ES 1.00. */
  readonly dialect: "modern" | "classic";
  readonly readout: Surface;
  readonly mediump?: boolean;
}

/** What a target was found to be able to do. */
export interface Capabilities {
  /** As the context reports itself. */
  readonly profile: Profile;
  /** Present when the target is a bare sampling function, with no GL. */
  readonly sampler?: Declaration;
  readonly shading?: Shading;
  /** Present when fixed function draws. */
  readonly fixed?: Surface;
  readonly fixedStyle?: FixedStyle;
  /** Functions that are missing, throw or crash, each with what is wrong. */
  readonly unusable: ReadonlyMap<string, string>;
  /** Why a better way to draw was given up. */
  readonly shadingProblem?: string;
  readonly fixedProblem?: string;
  /** By the keys of `LACKS`. */
  readonly lacks?: ReadonlyMap<string, Lack>;
  readonly images?: ImageHabits;
  /** glDisable(GL_DITHER) kills the driver. */
  readonly keepsDither?: boolean;
}

export const WINDOW_READOUT: Readout = { ...EXACT_READOUT, encoding: "unorm", interpolated: true };

/** The ways to draw with shaders, best first. `asked` limits them, since a driver often gives a later version. */
export function shadingsToTry(asked: Api, profile: Profile): Shading[] {
  const version = Math.min(asked.version, profile.api.version);
  if (version < 20 || !has(profile, "shaders")) return [];
  const isDesktop = has(profile, "desktop");
  const modern = (encoding: Readout["encoding"]): Shading => ({
    dialect: "modern",
    readout: { ...EXACT_READOUT, encoding },
  });
  // GLSL ES 1.00 §4.5.2 gives mediump a relative precision of 2^-10.
  const mediump: Shading = {
    dialect: "classic",
    mediump: true,
    readout: { ...WINDOW_READOUT, coordinateError: 2 ** -9 },
  };
  return [
    ...(version >= (isDesktop ? 33 : 30) ? [modern("bits")] : []),
    ...(version >= 30 ? [modern("float"), modern("unorm")] : []),
    ...(!isDesktop || has(profile, "compat") ? [{ dialect: "classic", readout: WINDOW_READOUT } as const] : []),
    ...(isDesktop ? [] : [mediump]),
  ];
}

/** The capabilities of a faultless implementation of a profile. */
export function idealCapabilities(profile: Profile): Capabilities {
  const fixed = has(profile, "fixedFunction") ? WINDOW_READOUT : undefined;
  return { profile, shading: shadingsToTry(profile.api, profile)[0], fixed, unusable: new Map() };
}

export function readoutFor({ shading, fixed }: Capabilities, lookup: Lookup): Surface {
  return (lookup.stage === "fixed" ? fixed : shading?.readout) ?? WINDOW_READOUT;
}

function describeBuffer({ encoding, colorBits }: Readout): string {
  if (encoding !== "unorm") return encoding === "bits" ? "an RGBA32UI buffer" : "an RGBA32F buffer";
  return `the window (${colorBits.join("-")} bits)`;
}

function describeStyle(style: FixedStyle | undefined): string {
  const unusual = [
    style?.submit !== "immediate" && style?.submit,
    style?.primitive !== "TRIANGLES" && style?.primitive,
    style?.wide && "more components",
    style?.setUp && "all state set",
  ].filter(Boolean);
  return unusual.length > 0 ? ` (${unusual.join(", ")})` : "";
}

export function describeLowering({ profile, sampler, shading, fixed, fixedStyle }: Capabilities): string {
  if (sampler) return "calls of the sampling function";
  const isDesktop = has(profile, "desktop");
  const languages = {
    modern: isDesktop ? "GLSL 1.30 or later" : "GLSL ES 3",
    classic: isDesktop ? "GLSL 1.10 or 1.20" : "GLSL ES 1.00",
  };
  const ways = [
    ...(shading
      ? [`${languages[shading.dialect]}${shading.mediump ? " (mediump)" : ""} into ${describeBuffer(shading.readout)}`]
      : []),
    ...(fixed ? [`fixed function${describeStyle(fixedStyle)} into ${describeBuffer(fixed)}`] : []),
  ];
  return ways.join("; ") || "nothing draws";
}
