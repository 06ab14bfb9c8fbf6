import type { Vec4 } from "../math.js";

/** Fraction bits of the position within a texel, and of λ. GL sets no such counts, so these are texproof's. */
export interface Precision {
  readonly subtexelBits: number;
  readonly lodBits: number;
}

/** Within `pass` a result passes, within `warn` it warns, and beyond that it fails. */
export interface PrecisionPolicy {
  readonly pass: Precision;
  readonly warn: Precision;
}

const COARSE: Precision = { subtexelBits: 4, lodBits: 4 };
const USUAL: Precision = { subtexelBits: 7, lodBits: 6 };

export const PRECISIONS = {
  default: { pass: USUAL, warn: COARSE },
  /** For a driver that is coarse on purpose: no warnings for that. */
  coarse: { pass: COARSE, warn: COARSE },
  /** For a driver that means to be fine: what would warn fails. */
  strict: { pass: USUAL, warn: USUAL },
} as const satisfies Record<string, PrecisionPolicy>;

/**
 * The error allowed in log2 ρ. The cheapest logarithm in use reads a float's exponent and takes its mantissa as the
 * fraction, which is off by 0.0861 at most.
 */
export const LOGARITHM_ERROR = 0.0861;

/** What the way of drawing adds to the uncertainty of a probe. */
export interface Readout {
  /** `bits` returns a lookup's 32 bits unchanged; `float` converts integers; `unorm` clamps and rounds. */
  readonly encoding: "bits" | "float" | "unorm";
  /** Of a `unorm` buffer. A channel with none is not judged. */
  readonly colorBits: Vec4;
  /** The resolution at which textures of unsized formats are kept. */
  readonly texelBits: Vec4;
  /** Arguments reach the lookup through the rasteriser, not bit for bit. */
  readonly interpolated: boolean;
  /** How many pixels from the centre the rasteriser may take its sample. */
  readonly pixelSlack: number;
  /** The relative error of coordinates. */
  readonly coordinateError: number;
}

export const EXACT_READOUT: Readout = {
  encoding: "bits",
  colorBits: [8, 8, 8, 8],
  texelBits: [8, 8, 8, 8],
  interpolated: false,
  pixelSlack: 0,
  // GL 4.5 §2.3.4.1.
  coordinateError: 1e-5,
};

/** One setting of how much to allow. */
export interface Allowance extends Precision {
  readonly readout: Readout;
  /** Also allow what the specification only advises against. */
  readonly lenient: boolean;
}
