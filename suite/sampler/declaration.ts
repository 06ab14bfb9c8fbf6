import { EXACT_READOUT, type Readout } from "../../oracle/bounds/precision.js";
import { FORMAT_NAMES, type FormatName } from "../../oracle/gl/formats.js";
import { MAG_FILTERS, MIN_FILTERS, usesMipmaps, WRAP_MODES } from "../../oracle/gl/parameters.js";
import { SHAPES, TARGETS, type Target } from "../../oracle/gl/targets.js";
import { vec4 } from "../../oracle/math.js";
import { SAMPLER_GUIDE } from "../adapters/sampler/request.js";
import { quoted } from "../files/file-error.js";
import { didYouMean } from "../suggest.js";
import { UserError } from "../user-error.js";

const VERSION = 1;

/** A sampler knows an unsized format by the sized one that holds the same texels. */
const SIZED: Partial<Record<FormatName, string>> = {
  RGBA: "RGBA8",
  RGB: "RGB8",
  RGB_565: "RGB565",
  RGBA_4444: "RGBA4",
  RGBA_FLOAT: "RGBA32F",
  DEPTH_COMPONENT: "DEPTH_COMPONENT16",
};

export function formatWord(format: FormatName): string {
  return SIZED[format] ?? format;
}

const SAMPLED_TARGETS = TARGETS.filter((target) => !SHAPES[target].multisample);
const FORMAT_WORDS = [...new Set(FORMAT_NAMES.map(formatWord))];
const LOD_PARAMETERS = ["MIN_LOD", "MAX_LOD", "LOD_BIAS"] as const;
const FEATURES = [
  ...(["npot", "lod", "derivatives", "bias", "offset", "gather", "fetch"] as const),
  ...LOD_PARAMETERS,
  ...(["BASE_LEVEL", "MAX_LEVEL", "COMPARE", "SWIZZLE", "SEAMLESS", "ANISOTROPY", "REDUCTION"] as const),
];
const WORDS = [...SAMPLED_TARGETS, ...FORMAT_WORDS, ...WRAP_MODES, ...MIN_FILTERS, ...FEATURES, "bytes"];
const SETTINGS = ["version", "min-size", "max-size", "color-bits", "coordinate-bits"];

/** What a sampler says that it has. */
export interface Declaration {
  /** Each spelled as in the documentation. */
  readonly words: ReadonlySet<string>;
  readonly targets: readonly Target[];
  readonly formats: readonly FormatName[];
  /** Of the first level, on each filtered axis. */
  readonly minSize: number;
  readonly maxSize: number;
  readonly readout: Readout;
}

/** Whether a sampler is told anything of the level of detail. */
export function takesLod({ words }: Pick<Declaration, "words">): boolean {
  return words.has("lod") || words.has("derivatives");
}

function refuse(problem: string): never {
  throw new UserError(`The sampler's declaration ${problem} ${SAMPLER_GUIDE}`);
}

const fold = (word: string): string =>
  word
    .toUpperCase()
    .replaceAll("-", "_")
    .replace(/^(GL_)?(TEXTURE_)?|_(EXT|ARB)$/g, "");

function spelling(given: string, known: readonly string[]): string {
  const word = known.find((each) => fold(each) === fold(given));
  return word ?? refuse(`has the unknown word ${quoted(given)}.${didYouMean(given, known)}`);
}

function readSettings(given: ReadonlyMap<string, string>): Pick<Declaration, "minSize" | "maxSize"> & Partial<Readout> {
  const numbers = (name: string, least: number, most: number, counts = [1]): number[] | undefined => {
    const text = given.get(name);
    const values = text?.split(",").map((part) => (/^\d+$/.test(part) ? Number(part) : Number.NaN));
    if (!values || (counts.includes(values.length) && values.every((value) => value >= least && value <= most)))
      return values;
    const wanted = counts.length > 1 ? "one or four whole numbers" : "a whole number";
    return refuse(`must give ${name} ${wanted} from ${least} to ${most}, not ${quoted(text)}.`);
  };
  const [minSize] = numbers("min-size", 1, 16) ?? [1];
  const [maxSize] = numbers("max-size", minSize, 2 ** 20) ?? [Infinity];
  const [coordinateBits] = numbers("coordinate-bits", 8, 64) ?? [Infinity];
  const bits = numbers("color-bits", 0, 16, [1, 4]);
  if (bits?.every((each) => each === 0)) refuse("must leave one channel some color-bits.");
  return {
    minSize,
    maxSize,
    coordinateError: Math.max(EXACT_READOUT.coordinateError, 2 ** -coordinateBits),
    ...(bits && {
      encoding: "unorm",
      colorBits: vec4((channel) => bits[channel] ?? bits[0]),
      texelBits: vec4((channel) => (bits[channel] ?? bits[0]) || 8),
    }),
  };
}

function checkWords(words: ReadonlySet<string>): void {
  const declared = (some: readonly string[]): string | undefined => some.find((word) => words.has(word));
  if (!declared(WRAP_MODES)) refuse("names no wrap mode, such as REPEAT.");
  if (!declared(MAG_FILTERS)) refuse("names neither NEAREST nor LINEAR.");
  const needsLod = declared([...MIN_FILTERS.filter(usesMipmaps), ...LOD_PARAMETERS]);
  if (needsLod && !takesLod({ words })) refuse(`has ${needsLod}, which needs the word lod or derivatives.`);
  const needsDerivatives = declared(["bias", "ANISOTROPY"]);
  if (needsDerivatives && !words.has("derivatives")) refuse(`has ${needsDerivatives}, which needs derivatives.`);
}

/** Words in any letter case, with or without `GL_` and `TEXTURE_`, between spaces or commas. */
export function parseDeclaration(text: string): Declaration {
  const tokens = text.replace(/\s*=\s*/g, "=").match(/[^\s,=]+=\d+(?:\s*,\s*\d+(?![^\s,]))*(?![^\s,])|[^\s,]+/g) ?? [];
  const version = tokens.find((token) => /^version=/i.test(token))?.slice("version=".length);
  if (version === undefined) refuse(`must say version=${VERSION}. It is ${quoted(text)}.`);
  if (version !== `${VERSION}`) refuse(`asks for version ${quoted(version)}, and this texproof has ${VERSION}.`);
  const words = new Set<string>();
  const settings = new Map<string, string>();
  for (const token of tokens) {
    const [, name, value] = /^([^=]*)=(.*)$/s.exec(token) ?? [];
    if (name === undefined) words.add(spelling(token, WORDS));
    else if (settings.has(spelling(name, SETTINGS))) refuse(`gives ${name} twice.`);
    else settings.set(spelling(name, SETTINGS), value.replace(/\s/g, ""));
  }
  if (!SAMPLED_TARGETS.some((target) => words.has(target))) words.add("TEXTURE_2D");
  if (!FORMAT_WORDS.some((format) => words.has(format))) words.add("RGBA8");
  checkWords(words);
  const { minSize, maxSize, ...readout } = readSettings(settings);
  return {
    words,
    targets: SAMPLED_TARGETS.filter((target) => words.has(target)),
    formats: FORMAT_NAMES.filter((format) => words.has(formatWord(format))),
    minSize,
    maxSize,
    readout: { ...EXACT_READOUT, ...(words.has("bytes") && { encoding: "unorm" }), ...readout },
  };
}
