import { FORMATS, type Format, hasStencil, isInteger, valueRange } from "../../oracle/gl/formats.js";
import { faceCount, mipCount, mipSize, SHAPES } from "../../oracle/gl/targets.js";
import { clamp, range, type Size } from "../../oracle/math.js";
import type { Step, UploadStep } from "../../oracle/steps.js";

/** What a scene wants in the texture: a letter on a tint, texels that contrast with their neighbours, or a ramp. */
export type Content = "letters" | "checks" | "ramp";

type Rgb = readonly [number, number, number];

/** Five columns by seven rows, a base-32 digit for each row. */
// biome-ignore format: a table
const FONT: Readonly<Record<string, string>> = {
  0: "ehhhhhe", 1: "4c4444e", 2: "eh1248v", 3: "u11e11u", 4: "26aiv22", 5: "vgu11he", 6: "68guhhe", 7: "v124888",
  8: "ehhehhe", 9: "ehhf12c", A: "ehhvhhh", B: "uhhuhhu", C: "ehggghe", D: "uhhhhhu", E: "vgguggv", F: "vgguggg",
  G: "ehgnhhf", H: "hhhvhhh", J: "72222ic", K: "hikokih", L: "ggggggv", P: "uhhuggg", R: "uhhukih",
};
const SLICE_LETTERS = "ABCDEFGHJKLP";
const PLAIN_LETTERS = "RFPJ";
const CELL = 8;

/** Red alternates, so that neighbours also differ in a format of one channel. */
// biome-ignore format: a table
const TINTS: readonly Rgb[] = [
  [1, 0.82, 0.35], [0.55, 0.8, 1], [0.95, 0.45, 0.5], [0.55, 0.92, 0.5], [0.85, 0.55, 1], [0.6, 0.95, 0.9], [1, 1, 1],
];
const INK: Rgb = [0.08, 0.1, 0.22];
const LEFT_EDGE: Rgb = [0.8, 0.12, 0.15];
const TOP_EDGE: Rgb = [0.15, 0.35, 0.85];

/** Where an image stands among the others of the same steps. */
interface Place {
  readonly extent: Size;
  /** Absent where no step defines a level but 0. */
  readonly level?: number;
  /** The face, layer or slice of a 3D image, where there are such. */
  readonly slice?: number;
  /** How many earlier steps defined this level and face, of any texture. */
  readonly turn: number;
}

function tintOf({ level, slice = 0, turn }: Place): Rgb {
  return TINTS[((level ?? slice) + 3 * turn) % TINTS.length];
}

function glyphOf({ level, slice, turn }: Place): string {
  if (slice !== undefined) return FONT[SLICE_LETTERS[slice % SLICE_LETTERS.length]];
  return FONT[level === undefined ? PLAIN_LETTERS[turn % PLAIN_LETTERS.length] : level % 10];
}

function mix(from: Rgb, to: Rgb, share: number): Rgb {
  const at = (channel: number): number => from[channel] + (to[channel] - from[channel]) * share;
  return [at(0), at(1), at(2)];
}

function check(place: Place, x: number, y: number): Rgb {
  const z = place.slice ?? 0;
  if ((x + y + z) % 2 === 0) return mix(tintOf(place), [1, 1, 1], y % 2 === 0 ? 0 : 0.6);
  return x % 4 < 2 ? INK : mix(INK, TOP_EDGE, 0.7);
}

/** Coloured left and top edges show which way a tile lies, and which texel a clamp repeats. */
function lettered(place: Place, x: number, y: number, rows: number): Rgb {
  const [width] = place.extent;
  const tint = tintOf(place);
  if (rows === 1) return x === 0 && width > 2 ? LEFT_EDGE : mix(INK, tint, (x + 1) / width);
  if (Math.min(width, rows) < CELL)
    return mix(tint, INK, x === 0 && y === 0 && width * rows > 1 ? 0.7 : 0.12 * ((x + y) % 2));
  if (x === 0) return LEFT_EDGE;
  const [column, row] = [Math.floor((x * CELL) / width) - 2, Math.floor(((y - 0.5) * CELL) / rows + 0.5) - 1];
  if (y === 0) return TOP_EDGE;
  const bits = Number.parseInt(glyphOf(place)[row] ?? "0", 32);
  return column >= 0 && column < 5 && (bits >> (4 - column)) & 1 ? INK : tint;
}

function colorOf(content: Content, place: Place, x: number, y: number, rows: number): Rgb {
  if (content === "letters") return lettered(place, x, y, rows);
  if (content === "checks") return check(place, x, y);
  // The ends are exactly 0 and 1, where equality with a reference is certain.
  const depth = clamp((1.5 * (x + 0.5)) / place.extent[0] - 0.25, 0, 1);
  return [depth, depth, depth];
}

/** The stored value that shows as white. */
export function whiteOf(format: Format, stencil: boolean): number {
  return stencil ? 255 : isInteger(format) ? Math.min(255, valueRange(format)[1]) : 1;
}

function texelsOf(step: UploadStep, content: Content, place: Place): number[] {
  const shape = SHAPES[step.target];
  const format = FORMATS[step.format];
  const [width, height, depth] = place.extent;
  const rows = shape.axes === 1 ? 1 : height;
  const [white, secondWhite] = [whiteOf(format, false), whiteOf(format, hasStencil(format))];
  const texels: number[] = [];
  for (let line = 0; line < height * depth; line++) {
    const here = shape.layered || shape.axes === 3 ? { ...place, slice: Math.floor(line / rows) } : place;
    for (let x = 0; x < width; x++) {
      const [red, green, blue] = colorOf(content, here, x, line % rows, rows);
      texels.push(red * white, green * secondWhite, blue * white, (0.2 + 0.7 * green) * white);
    }
  }
  return texels;
}

/** The steps with content that a person can read. Each image becomes an upload of its own, in the same order. */
export function painted(steps: readonly Step[], content: Content): Step[] {
  const uploads = steps.filter((step) => step.op === "upload");
  const hasLevels = uploads.some(({ level = 0, levels = 1 }) => level + levels > 1);
  const generates = steps.some(
    (step) => step.op === "generateMipmap" || (step.op === "set" && step.pname === "GENERATE_MIPMAP"),
  );
  const turns = new Map<string, number>();
  return steps.flatMap((step): Step[] => {
    // A copy has no texels to give, and only an image of one colour has known mipmaps.
    if (step.op !== "upload" || step.via?.startsWith("copy") || (generates && step.color)) return [step];
    const { op, target, format, border, via, level: first = 0, levels = 1 } = step;
    const shape = SHAPES[target];
    const faces = faceCount(shape) === 1 ? [undefined] : step.face === undefined ? range(0, 5) : [step.face];
    const images = range(first, first + levels - 1).flatMap((level) =>
      faces.map((face): UploadStep => {
        const size = mipSize(shape, step.size, level - first);
        const along = (axis: number): number => size[axis] + (axis < shape.axes ? 2 * (border ?? 0) : 0);
        const turn = turns.get(`${level} ${face}`) ?? 0;
        turns.set(`${level} ${face}`, turn + 1);
        const extent: Size = [along(0), along(1), along(2)];
        const texels = texelsOf(step, content, { extent, level: hasLevels ? level : undefined, slice: face, turn });
        return { op, target, format, size, level, face, border, via: via && "subImage", texels };
      }),
    );
    return via === "storage" ? [step, ...images] : images;
  });
}

/** Every image `factor` times as wide and high, which keeps its aspect and whether it is a power of two. */
export function enlarged(steps: readonly Step[], factor: number): Step[] {
  return steps.map((step) => {
    if (step.op !== "upload") return step;
    const shape = SHAPES[step.target];
    const [width, height, depth] = step.size;
    const size: Size = [width * factor, shape.axes > 1 ? height * factor : height, depth];
    const isWholeMipmap = step.levels !== undefined && step.levels === mipCount(shape, step.size);
    return { ...step, size, ...(isWholeMipmap && { levels: mipCount(shape, size) }) };
  });
}
