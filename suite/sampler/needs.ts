// Which words of a declaration a draw needs.
import { FORMATS, type FormatName, hasDepth, isInteger } from "../../oracle/gl/formats.js";
import { initialParameters, type StateName, SWIZZLE_NAMES, WRAP_NAMES } from "../../oracle/gl/parameters.js";
import { mipCount } from "../../oracle/gl/targets.js";
import { isPowerOfTwo } from "../../oracle/math.js";
import { imageOf, type View } from "../../oracle/state/view.js";
import { type Declaration, formatWord, takesLod } from "./declaration.js";

/** The word under which a sampler heeds a parameter. Without it, the parameter keeps its initial value. */
export const PARAMETER_WORDS: Partial<Record<StateName, string>> = {
  TEXTURE_MIN_LOD: "MIN_LOD",
  TEXTURE_MAX_LOD: "MAX_LOD",
  TEXTURE_LOD_BIAS: "LOD_BIAS",
  TEXTURE_BASE_LEVEL: "BASE_LEVEL",
  TEXTURE_MAX_LEVEL: "MAX_LEVEL",
  ...Object.fromEntries(SWIZZLE_NAMES.map((name) => [name, "SWIZZLE"])),
  TEXTURE_MAX_ANISOTROPY: "ANISOTROPY",
  TEXTURE_REDUCTION_MODE_ARB: "REDUCTION",
};

const UNDECODED: Partial<Record<FormatName, FormatName>> = { SRGB8_ALPHA8: "RGBA8", SRGB8: "RGB8" };

/** The format that a sampler is given. Picking the stencil, or skipping the sRGB decoding, is GL's work. */
export function sampledFormat(view: View): FormatName {
  if (view.stencil) return "STENCIL_INDEX8";
  const { format } = imageOf(view, view.base);
  return (!view.decodesSrgb && UNDECODED[format]) || format;
}

function wordsNeeded(view: View): (string | false | undefined)[] {
  const { parameters, shape, probe, base, last } = view;
  const { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag } = parameters;
  const { size } = imageOf(view, base);
  const initial = initialParameters();
  const { fn, offset } = probe.lookup;
  return [
    probe.target,
    formatWord(sampledFormat(view)),
    !shape.rectangle && !size.slice(0, shape.axes).every(isPowerOfTwo) && "npot",
    ...WRAP_NAMES.slice(0, shape.axes).map((name) => parameters[name]),
    min,
    mag,
    ...Object.entries(PARAMETER_WORDS).map(
      ([name, word]) => parameters[name as StateName] !== initial[name as StateName] && word,
    ),
    min.includes("MIPMAP") && last < base + mipCount(shape, size) - 1 && "MAX_LEVEL",
    parameters.TEXTURE_COMPARE_MODE !== "NONE" && "COMPARE",
    view.seamless && "SEAMLESS",
    (fn === "bias" || fn === "gather" || fn === "fetch") && fn,
    offset && "offset",
  ];
}

export const ABOUT_GL = "is about GL's calls, which a sampler lacks";

export function lacking(word: string): string {
  return `needs ${word}, which the sampler does not declare`;
}

/** Why a sampler cannot be asked for a draw. */
export function refusalOf(declaration: Declaration, view: View): string | undefined {
  if (view.incomplete) return "needs GL, which deals with incomplete textures before it samples";
  if (view.undefinedBecause) return `has no defined result: ${view.undefinedBecause}`;
  const { parameters, shape, format } = view;
  const { size, border } = imageOf(view, view.base);
  const hasDepthMode = hasDepth(format) && !["LUMINANCE", "RED"].includes(parameters.DEPTH_TEXTURE_MODE);
  if (border > 0 || hasDepthMode || view.unitBias !== 0) return "needs state that a sampler is not given";
  const word = wordsNeeded(view).find((each) => each && !declaration.words.has(each));
  if (word) return lacking(word);
  if (!takesLod(declaration) && parameters.TEXTURE_MIN_FILTER !== parameters.TEXTURE_MAG_FILTER)
    return lacking("lod or derivatives");
  if (declaration.readout.encoding === "unorm" && isInteger(FORMATS[sampledFormat(view)]))
    return "needs integer results, which bytes and color-bits rule out";
  const lengths = size.slice(0, shape.axes);
  const isOutside =
    Math.min(...lengths) < declaration.minSize || Math.max(...lengths) * 2 ** view.base > declaration.maxSize;
  return isOutside ? "needs a size beyond the sampler's min-size or max-size" : undefined;
}
