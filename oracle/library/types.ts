// The public types of `texproof/oracle`. They import nothing, so that no internal type becomes a promise.

/** A GL enum by name, with or without `GL_`, or any number. */
export type Enum = string | number;
export type Color = [red: number, green: number, blue: number, alpha: number];
export type ErrorCode = "NO_ERROR" | "INVALID_ENUM" | "INVALID_VALUE" | "INVALID_OPERATION";

export interface OracleOptions {
  /** As the context reports them. None when absent. */
  readonly extensions?: readonly string[];
  /** The implementation's MAX_TEXTURE_LOD_BIAS. 2 when absent, the least that GL allows. */
  readonly maxLodBias?: number;
}

export interface Texture {
  /** TEXTURE_2D when absent. */
  readonly target?: Enum;
  /** The internal format. RGBA when absent. */
  readonly format?: Enum;
  /** Of level 0: a number for each axis, then the layers of an array, or the layer-faces of a cube array. */
  readonly size: readonly number[];
  /** From level 0. Four numbers a texel; x runs fastest, then y, then z, the layer or the cube's face. */
  readonly levels: readonly ArrayLike<number>[];
  /** Those that differ from their initial value. */
  readonly parameters?: Readonly<Record<string, Enum | readonly Enum[]>>;
}

export interface Lookup {
  /** The position or direction, then the layer. */
  readonly coord: readonly number[];
  /** As for textureLod. 0 when neither this nor derivatives are given. */
  readonly lod?: number;
  /** As for textureGrad. */
  readonly dx?: readonly number[];
  readonly dy?: readonly number[];
  /** The reference value, for a texture that compares. */
  readonly ref?: number;
}

export interface Call {
  /** Any form of glTexParameter, glTextureParameter or glSamplerParameter, or of their getters. */
  readonly function: string;
  /** TEXTURE_2D when absent. For glTextureParameter, the target of the texture. */
  readonly target?: Enum;
  readonly pname: Enum;
  /** For setters. */
  readonly value?: Enum | readonly Enum[];
}

export interface Oracle {
  /** The ideal result of a lookup in a shader. Throws where the specification leaves it undefined. */
  sample(texture: Texture, lookup: Lookup): Color;
  /** Every code that glGetError may give after this call on a new object. */
  errors(call: Call): ErrorCode[];
}
