import type { FormatName } from "../../oracle/gl/formats.js";
import type { Target } from "../../oracle/gl/targets.js";
import type { Holder } from "../../oracle/steps.js";

/** Something other than a function that the context's version promises and its GL does not have. */
export interface Lack {
  /** Such as "depth textures". */
  readonly name: string;
  /** Why a case that needs it is skipped. */
  readonly reason: string;
  /** The case that is there to fail for it. */
  readonly caseId?: string;
  /** What that case fails with, where it cannot be run because every upload is taken round the lack. */
  readonly evidence?: string;
}

/** The keys of `Capabilities.lacks`. */
export const LACKS = {
  mipmaps: "mipmaps",
  imageBorder: "image border",
  npot: "npot",
  smallImages: "small images",
  oblongImages: "oblong images",
  usualStyle: "usual style",
  shadowLookup: "shadow lookup",
  format: (format: FormatName): string => `format ${format}`,
  /** The format works, but only under another name. */
  spelling: (format: FormatName): string => `spelling ${format}`,
  binding: (target: Target): string => `binding ${target}`,
  lookup: (target: Target): string => `lookup ${target}`,
  images: (target: Target): string => `images ${target}`,
  parameter: (on: Holder, pname: string | number): string => `${"sampler" in on ? "sampler" : "texture"} ${pname}`,
} as const;

/** The names of what is lacking when a way to draw fails the self-check. */
export const WAYS_TO_DRAW = { shading: "drawing with shaders", fixed: "drawing with fixed function" } as const;

/** Why a case cannot run. */
export interface Blocked {
  readonly reason: string;
  /** The context's version promises what is lacking, so that a case which checks that promise fails. */
  readonly broken?: boolean;
  /** The function or feature. */
  readonly lacks?: string;
}

/** The first of these that the GL lacks. */
export function lacking(
  { lacks }: { readonly lacks?: ReadonlyMap<string, Lack> },
  ...keys: (string | false)[]
): Blocked | undefined {
  const lack = lacks && keys.map((key) => key && lacks.get(key)).find(Boolean);
  return lack ? { reason: lack.reason, lacks: lack.name } : undefined;
}

export function withoutFunction(unusable: ReadonlyMap<string, string>, name: string): Blocked {
  return { reason: unusable.get(name) ?? `${name} is missing`, broken: true, lacks: name };
}

/** The id of the case that fails for want of a function. */
export function functionCaseId(name: string): string {
  return `api.${name.toLowerCase()}`;
}
