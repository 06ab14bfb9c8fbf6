// What a user's sampler is given. These shapes are a promise: see docs/sampler.md and host/texproof_sampler.h.
import type { Data } from "../adapter.js";

export const SAMPLER_GUIDE = "See docs/sampler.md.";

/** A level that the texture lacks has the size 0. */
export interface SamplerLevel {
  readonly width: number;
  readonly height: number;
  /** Slices, layers or faces. */
  readonly depth: number;
  /** As glTexImage takes it, with tight rows. */
  readonly data: ArrayLike<number>;
  /** The same image, as RGBA values. */
  readonly texels: ArrayLike<number>;
}

export interface SamplerTexture {
  readonly target: string;
  readonly format: string;
  readonly baseFormat: string;
  /** Of the elements of `data`. */
  readonly type: string;
  readonly levels: readonly SamplerLevel[];
}

export interface SamplerParameters {
  readonly minFilter: string;
  readonly magFilter: string;
  readonly wrapS: string;
  readonly wrapT: string;
  readonly wrapR: string;
  readonly borderColor: readonly number[];
  readonly minLod: number;
  readonly maxLod: number;
  readonly lodBias: number;
  readonly baseLevel: number;
  readonly maxLevel: number;
  /** NONE, or the function. */
  readonly compare: string;
  readonly swizzle: readonly string[];
  readonly seamless: boolean;
  readonly maxAnisotropy: number;
  readonly reduction: string;
}

export const LOOKUP_KINDS = ["lod", "derivatives", "gather", "fetch"] as const;

export interface SamplerLookup {
  readonly kind: (typeof LOOKUP_KINDS)[number];
  readonly s: number;
  readonly t: number;
  readonly r: number;
  readonly layer: number;
  readonly ref: number;
  readonly lod: number;
  readonly bias: number;
  readonly dx: readonly number[];
  readonly dy: readonly number[];
  readonly offset: readonly number[];
  readonly component: number;
}

export interface SamplerRequest {
  readonly texture: SamplerTexture;
  readonly parameters: SamplerParameters;
  readonly lookups: readonly SamplerLookup[];
}

/** A user's function or program. What it returns has not been checked. */
export interface Sampler {
  declaration(): Promise<unknown>;
  /** Takes a `SamplerRequest` as one line of JSON, and should give a colour for each lookup. */
  answer(request: string): Promise<unknown>;
  close?(): Promise<void>;
}

/** By the start of a type's name, the longest first. Packed types follow their first word. */
const ARRAYS: readonly [string, { from(values: ArrayLike<number>): Data }][] = [
  ["UNSIGNED_BYTE", Uint8Array],
  ["UNSIGNED_SHORT", Uint16Array],
  ["UNSIGNED_INT", Uint32Array],
  ["FLOAT_32_UNSIGNED_INT", Uint32Array],
  ["FLOAT", Float32Array],
  ["BYTE", Int8Array],
  ["SHORT", Int16Array],
  ["INT", Int32Array],
];

/** A request with its images in typed arrays, as a function gets them. */
export function parseRequest(line: string): SamplerRequest {
  const { texture, ...rest } = JSON.parse(line) as SamplerRequest;
  const [, Values] = ARRAYS.find(([start]) => texture.type.startsWith(start)) ?? ARRAYS[0];
  const levels = texture.levels.map((level) => ({
    ...level,
    data: Values.from(level.data),
    texels: new Float64Array(level.texels),
  }));
  return { ...rest, texture: { ...texture, levels } };
}

/** Enough of a lookup to know it again. */
export function lookupText({ s, t, r }: SamplerLookup): string {
  return `(${[s, t, r].map((value) => Number(value.toPrecision(5))).join(", ")})`;
}
