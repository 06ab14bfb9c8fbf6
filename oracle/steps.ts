import type { Value } from "./gl/enums.js";
import type { FormatName } from "./gl/formats.js";
import type { Target } from "./gl/targets.js";
import type { Size, Vec4 } from "./math.js";

/**
 * What a setter or getter addresses, which also picks the function: glTexParameter, glTextureParameter or
 * glSamplerParameter. Textures and samplers are numbered by the case; a number never created is a name never generated.
 */
export type Holder = { readonly target: Value } | { readonly texture: number } | { readonly sampler: number };

export const SET_FORMS = ["i", "f", "iv", "fv", "Iiv", "Iuiv", "x", "xv"] as const;
export const GET_FORMS = ["iv", "fv", "Iiv", "Iuiv", "xv"] as const;
export type SetForm = (typeof SET_FORMS)[number];
export type GetForm = (typeof GET_FORMS)[number];

export interface SetStep {
  readonly op: "set";
  readonly on: Holder;
  readonly form: SetForm;
  readonly pname: Value;
  readonly values: readonly Value[];
  /**
   * Absent when the call itself is under test. `setup` only prepares a draw: the case is skipped where the profile
   * would refuse it. `quiet` is not judged at all.
   */
  readonly role?: "setup" | "quiet";
  /** Made between glBegin and glEnd. */
  readonly insideBegin?: boolean;
}

export interface GetStep {
  readonly op: "get";
  readonly on: Holder;
  readonly form: GetForm;
  readonly pname: Value;
  readonly insideBegin?: boolean;
}

/** Reads all state of an object. What no step has changed since its last snapshot must read as it did then. */
export interface SnapshotStep {
  readonly op: "snapshot";
  readonly on: Holder;
}

/** Defines images of the texture bound to `target` on the active unit. */
export interface UploadStep {
  readonly op: "upload";
  readonly target: Target;
  readonly format: FormatName;
  /** Of the first level defined, without an image border. Layers, or layer-faces, follow the filtered axes. */
  readonly size: Size;
  /** The first level (0), and how many levels (1), each half the size of the last. */
  readonly level?: number;
  readonly levels?: number;
  /** Only this face of a cube map, 0 to 5. */
  readonly face?: number;
  readonly border?: 0 | 1;
  /** glTexImage when absent. `storage` makes the texture immutable; the copies take `color` from the window. */
  readonly via?: "storage" | "subImage" | "copy" | "copySubImage";
  /** The content: a pattern in which every texel differs, one colour, or RGBA values for one image. */
  readonly seed?: number;
  readonly color?: Vec4;
  readonly texels?: readonly number[];
}

export const LOOKUP_FUNCTIONS = ["implicit", "bias", "lod", "grad", "gather", "fetch", "size"] as const;

export interface Lookup {
  readonly fn: (typeof LOOKUP_FUNCTIONS)[number];
  /** The fragment shader when absent. Fixed function modulates white. */
  readonly stage?: "vertex" | "fixed";
  readonly proj?: boolean;
  readonly offset?: readonly number[];
  /** For gather. */
  readonly component?: number;
}

/** The arguments of one lookup. */
export interface Point {
  /** Position or direction, then the layer. */
  readonly coord: readonly number[];
  /** Change of the position, and in an implicit lookup perhaps of the layer, from one pixel to the next. */
  readonly dx?: readonly number[];
  readonly dy?: readonly number[];
  /** The explicit LOD, the bias, or for fetch and size the level. */
  readonly lod?: number;
  readonly ref?: number;
  /** The divisor of a projective lookup. */
  readonly q?: number;
}

export const SAMPLER_TYPES = ["float", "int", "uint", "shadow"] as const;
export type SamplerType = (typeof SAMPLER_TYPES)[number];

export const MAX_POINTS = 224;

/** One draw, giving one colour for each point. A shadow lookup gives (result, 0, 0, 1) from a shader. */
export interface ProbeStep {
  readonly op: "probe";
  readonly target: Target;
  readonly unit: number;
  readonly sampler: SamplerType;
  readonly lookup: Lookup;
  readonly points: readonly Point[];
  /** A unit whose texture of the same target the shader also reads, to no effect on the result. */
  readonly companion?: number;
}

export type Step =
  | SetStep
  | GetStep
  | SnapshotStep
  | UploadStep
  | ProbeStep
  | { readonly op: "activeTexture"; readonly unit: number }
  /** Texture 0 is the target's default texture. Any other is generated when it does not exist. */
  | { readonly op: "bindTexture"; readonly target: Target; readonly texture: number }
  /** glCreateTextures, or without a target glGenTextures, which reserves a name and makes no object. */
  | { readonly op: "createTexture"; readonly target?: Target; readonly texture: number }
  | { readonly op: "deleteTexture"; readonly texture: number }
  | { readonly op: "createSampler"; readonly sampler: number }
  | { readonly op: "bindSampler"; readonly unit: number; readonly sampler: number }
  | { readonly op: "deleteSampler"; readonly sampler: number }
  | { readonly op: "generateMipmap"; readonly target: Target }
  /** Attaches level 0 of a 2D texture to a framebuffer, perhaps blits from it with LINEAR, and detaches it. */
  | { readonly op: "attach"; readonly texture: number; readonly blit?: boolean }
  | { readonly op: "seamless"; readonly enabled: boolean }
  /** The active unit's LOD bias, through glTexEnv. */
  | { readonly op: "unitBias"; readonly bias: number }
  /** glPushAttrib(GL_TEXTURE_BIT) and glPopAttrib. */
  | { readonly op: "pushAttrib" }
  | { readonly op: "popAttrib" }
  /** glViewport with a negative size: the one way to raise INVALID_VALUE that every API has. */
  | { readonly op: "invalidValue" };

/** Textures and samplers of a case are numbered below this. */
export const MAX_OBJECTS = 256;

export function functionName({ op, on, form }: Pick<SetStep | GetStep, "op" | "on" | "form">): string {
  const stem = "target" in on ? "Tex" : "texture" in on ? "Texture" : "Sampler";
  return `gl${op === "get" ? "Get" : ""}${stem}Parameter${form}`;
}
