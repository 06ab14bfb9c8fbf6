// A second sampler, written from the GL 4.6 compatibility text alone, to check the oracle's. It shares no code with it.
import type { Format } from "../oracle/gl/formats.js";
import type { Parameters } from "../oracle/gl/parameters.js";
import type { Shape } from "../oracle/gl/targets.js";
import type { Image } from "../oracle/state/images.js";
import type { Lookup, Point } from "../oracle/steps.js";

export interface NaiveScene {
  readonly shape: Shape;
  readonly format: Format;
  /** By level, then by face. */
  readonly images: readonly (readonly Image[] | undefined)[];
  readonly immutableLevels?: number;
  readonly state: Parameters;
  readonly seamless: boolean;
  readonly unitBias: number;
  readonly maxBias: number;
  readonly lookup: Lookup;
}

/** Told each branch that a lookup takes, so that a test can see what its input reached. */
type Note = (feature: string) => void;

const limit = (x: number, low: number, high: number) => Math.min(Math.max(x, low), high);
const dot = (a: readonly number[], b: readonly number[]) => a.reduce((sum, x, i) => sum + x * b[i], 0);
const mix = (colors: number[][], weights: number[]) =>
  [0, 1, 2, 3].map((c) => colors.reduce((sum, color, i) => sum + weights[i] * color[c], 0));

/** Table 8.27, as the vectors that give sc, tc and |ma|. */
// biome-ignore format: a table
const FACES = [
  [[0, 0, -1], [0, -1, 0], [1, 0, 0]], [[0, 0, 1], [0, -1, 0], [-1, 0, 0]],
  [[1, 0, 0], [0, 0, 1], [0, 1, 0]], [[1, 0, 0], [0, 0, -1], [0, -1, 0]],
  [[1, 0, 0], [0, -1, 0], [0, 0, 1]], [[-1, 0, 0], [0, -1, 0], [0, 0, -1]],
];

function faceOf(direction: readonly number[]): number {
  const heights = FACES.map((face) => dot(face[2], direction));
  return heights.indexOf(Math.max(...heights));
}

function onFace(face: number, direction: readonly number[]): number[] {
  const [sc, tc, ma] = FACES[face].map((axis) => dot(axis, direction));
  return [(sc / ma + 1) / 2, (tc / ma + 1) / 2];
}

/** The texel of another face that is nearest in space to one that lies just off this face. */
function acrossEdge(face: number, index: number[], size: number): [number, number[]] {
  const [s, t] = index.map((i) => (2 * i + 1) / size - 1);
  const direction = [0, 1, 2].map((c) => s * FACES[face][0][c] + t * FACES[face][1][c] + FACES[face][2][c]);
  const next = faceOf(direction);
  return [next, onFace(next, direction).map((x) => Math.floor(x * size))];
}

/** Table 8.28. */
function wrap(mode: string, i: number, size: number, linear: boolean): number {
  const mirror = (a: number) => (a >= 0 ? a : -(1 + a));
  const modulo = (n: number) => ((i % n) + n) % n;
  if (mode === "REPEAT") return modulo(size);
  if (mode === "MIRRORED_REPEAT") return size - 1 - mirror(modulo(2 * size) - size);
  if (mode === "MIRROR_CLAMP_TO_EDGE") return limit(mirror(i), 0, size - 1);
  const reachesBorder = mode.includes("BORDER") || (linear && mode !== "CLAMP_TO_EDGE");
  return reachesBorder ? limit(i, -1, size) : limit(i, 0, size - 1);
}

/** §8.14.2 and EXT_texture_mirror_clamp: the modes that act on the coordinate. */
function holdCoordinate(mode: string, u: number, size: number): number {
  if (mode === "CLAMP") return limit(u, 0, size);
  if (mode === "MIRROR_CLAMP_EXT") return limit(Math.abs(u), 0.5, size);
  return mode === "MIRROR_CLAMP_TO_BORDER_EXT" ? limit(Math.abs(u), 0.5, size + 0.5) : u;
}

const readsStencil = ({ format, state }: NaiveScene) =>
  format.base === "STENCIL_INDEX" ||
  (format.base === "DEPTH_STENCIL" && state.DEPTH_STENCIL_TEXTURE_MODE === "STENCIL_INDEX");

/** §8.14.3 and §8.17: the base level and q, or nothing for an incomplete texture. */
function usableLevels(scene: NaiveScene): [number, number] | undefined {
  const { shape, images, state, immutableLevels: count } = scene;
  const base = count ? limit(state.TEXTURE_BASE_LEVEL, 0, count - 1) : state.TEXTURE_BASE_LEVEL;
  const max = count ? limit(state.TEXTURE_MAX_LEVEL, base, count - 1) : state.TEXTURE_MAX_LEVEL;
  const first = images[base]?.[0];
  if (!first) return undefined;
  const q = Math.min(max, base + Math.floor(Math.log2(Math.max(...first.size.slice(0, shape.axes)))));
  const min = state.TEXTURE_MIN_FILTER;
  const mipmapped = min.includes("MIPMAP");
  if (mipmapped && base > max) return undefined;
  for (let level = base; level <= (mipmapped ? q : base); level++) {
    const size = first.size.map((n, axis) =>
      axis < shape.axes ? Math.max(1, Math.floor(n / 2 ** (level - base))) : n,
    );
    for (let face = 0; face < (shape.cube && !shape.layered ? 6 : 1); face++) {
      const image = images[level]?.[face];
      if (image?.format !== first.format || image.border !== first.border || `${image.size}` !== `${size}`) return;
    }
  }
  const blends = state.TEXTURE_MAG_FILTER === "LINEAR" || min.includes("LINEAR");
  return blends && (scene.format.numeric.endsWith("int") || readsStencil(scene)) ? undefined : [base, q];
}

/** Table 8.31. */
function passes(func: string, ref: number, depth: number): boolean {
  if (ref < depth) return ["LESS", "LEQUAL", "NOTEQUAL", "ALWAYS"].includes(func);
  if (ref > depth) return ["GREATER", "GEQUAL", "NOTEQUAL", "ALWAYS"].includes(func);
  return ["EQUAL", "LEQUAL", "GEQUAL", "ALWAYS"].includes(func);
}

/** Table 16.1, then the swizzle. */
function sourceColor(scene: NaiveScene, [r, g, b, a]: number[]): number[] {
  const { format, state } = scene;
  const base = readsStencil(scene) ? "RED" : format.base.startsWith("DEPTH") ? state.DEPTH_TEXTURE_MODE : format.base;
  const [RED, GREEN, BLUE, ALPHA] = {
    ALPHA: [0, 0, 0, format.base === "ALPHA" ? a : r],
    LUMINANCE: [r, r, r, 1],
    LUMINANCE_ALPHA: [r, r, r, a],
    INTENSITY: [r, r, r, r],
    RED: [r, 0, 0, 1],
    RG: [r, g, 0, 1],
    RGB: [r, g, b, 1],
    RGBA: [r, g, b, a],
  }[base as "RED"];
  const swizzles = [state.TEXTURE_SWIZZLE_R, state.TEXTURE_SWIZZLE_G, state.TEXTURE_SWIZZLE_B, state.TEXTURE_SWIZZLE_A];
  return swizzles.map((name) => ({ RED, GREEN, BLUE, ALPHA, ZERO: 0, ONE: 1 })[name]);
}

/** §8.14.1. On a cube the derivatives of s and t come from a central difference. */
function levelOfDetail(scene: NaiveScene, point: Point, size: readonly number[], note: Note): number {
  const { shape, state, lookup } = scene;
  const direction = point.coord.slice(0, 3);
  const length = (change: readonly number[] = [0, 0, 0]) => {
    const moved = (by: number) =>
      onFace(
        faceOf(direction),
        direction.map((x, c) => x + by * change[c]),
      );
    const rates = shape.cube ? [0, 1].map((c) => (moved(1e-5)[c] - moved(-1e-5)[c]) / 2e-5) : change;
    return Math.hypot(...rates.slice(0, shape.axes).map((rate, axis) => rate * (shape.rectangle ? 1 : size[axis])));
  };
  let lod = Math.log2(Math.max(length(point.dx), length(point.dy)));
  if (lookup.fn === "lod") lod = point.lod ?? 0;
  else if (lookup.stage === "vertex" && lookup.fn !== "grad") lod = 0;
  const bias = state.TEXTURE_LOD_BIAS + scene.unitBias + (lookup.fn === "bias" ? (point.lod ?? 0) : 0);
  if (Math.abs(bias) > scene.maxBias) note("bias limit");
  lod += limit(bias, -scene.maxBias, scene.maxBias);
  if (lod < state.TEXTURE_MIN_LOD) note("MIN_LOD");
  if (lod > state.TEXTURE_MAX_LOD) note("MAX_LOD");
  return limit(lod, state.TEXTURE_MIN_LOD, state.TEXTURE_MAX_LOD);
}

/** The texels of one level that a filter reads, i running fastest, and their weights. */
function footprint(scene: NaiveScene, point: Point, level: number, linear: boolean, note: Note) {
  const { shape, format, state, lookup } = scene;
  const faces = scene.images[level] as Image[];
  const { size, border, extent } = faces[0];
  const direction = point.coord.slice(0, 3);
  const home = shape.cube ? faceOf(direction) : 0;
  const position = shape.cube ? onFace(home, direction) : point.coord.slice(0, shape.axes);
  const layers = size[shape.axes] / (shape.cube ? 6 : 1);
  const layer = shape.layered ? limit(Math.floor(point.coord[shape.cube ? 3 : shape.axes] + 0.5), 0, layers - 1) : 0;
  const seamless = shape.cube && scene.seamless;

  const stored = (face: number, index: number[]): number[] => {
    if (index.some((i, axis) => i < -border || i >= size[axis] + border)) {
      note("border colour");
      return [...state.TEXTURE_BORDER_COLOR.values];
    }
    if (index.some((i, axis) => i < 0 || i >= size[axis])) note("image border");
    const [x, y = 0, z = 0] = [...index.map((i) => i + border), shape.cube && shape.layered ? 6 * layer + face : layer];
    const at = 4 * (x + extent[0] * (y + extent[1] * z));
    const texel = [...(faces[shape.layered ? 0 : face].texels as Float64Array).slice(at, at + 4)];
    return readsStencil(scene) ? [texel[1], 0, 0, 1] : texel;
  };
  const value = (face: number, index: number[]): number[] => {
    const texel = stored(face, index);
    if (format.srgb) {
      note("sRGB");
      // §8.24 converts each sample, and makes no exception of the border colour.
      return texel.map((c, i) => (i === 3 ? c : c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
    }
    if (!format.base.startsWith("DEPTH") || readsStencil(scene) || state.TEXTURE_COMPARE_MODE === "NONE") return texel;
    note(state.TEXTURE_COMPARE_FUNC);
    const held = (x: number) => (format.numeric === "float" ? x : limit(x, 0, 1));
    return [Number(passes(state.TEXTURE_COMPARE_FUNC, held(point.ref as number), held(texel[0]))), 0, 0, 1];
  };
  const texel = (index: number[]): number[] => {
    const off = index.filter((i) => i < 0 || i >= size[0]).length;
    if (!seamless || off === 0) return value(home, index);
    note(off === 1 ? "cube edge" : "cube corner");
    if (off === 1) return value(...acrossEdge(home, index, size[0]));
    const [i, j] = index.map((n) => limit(n, 0, size[0] - 1));
    return mix([texel([i, j]), texel([index[0], j]), texel([i, index[1]])], [1 / 3, 1 / 3, 1 / 3]);
  };

  let taps = [{ index: [] as number[], weight: 1 }];
  position.forEach((s, axis) => {
    const asked = [state.TEXTURE_WRAP_S, state.TEXTURE_WRAP_T, state.TEXTURE_WRAP_R][axis];
    const mode = !seamless ? asked : linear ? "CLAMP_TO_BORDER" : "CLAMP_TO_EDGE";
    const free = (shape.rectangle ? s : s * size[axis]) + (lookup.offset?.[axis] ?? 0);
    if (free < 0 || free > size[axis]) note(`${mode} ${linear ? "LINEAR" : "NEAREST"}`);
    const u = holdCoordinate(mode, free, size[axis]) - (linear ? 0.5 : 0);
    const low = Math.floor(u);
    const shares = linear ? [1 - (u - low), u - low] : [1];
    taps = shares.flatMap((share, step) =>
      taps.map((tap) => ({
        index: [...tap.index, wrap(mode, low + step, size[axis], linear)],
        weight: tap.weight * share,
      })),
    );
  });
  return { colors: taps.map((tap) => texel(tap.index)), weights: taps.map((tap) => tap.weight) };
}

/** What a lookup returns. The point is taken after any division by q. */
export function naiveSample(scene: NaiveScene, point: Point, shadow: boolean, note: Note): number[] {
  const { state, lookup } = scene;
  const levels = usableLevels(scene);
  if (!levels) {
    note("incomplete");
    if (lookup.fn === "gather") return Array(4).fill(!shadow && lookup.component === 3 ? 1 : 0);
    return lookup.stage === "fixed" ? [1, 1, 1, 1] : [0, 0, 0, 1];
  }
  const [base, q] = levels;
  if (base > 0) note("base level");
  if (lookup.fn === "gather") {
    const { colors } = footprint(scene, point, base, true, note);
    return [2, 3, 1, 0].map((tap) => sourceColor(scene, colors[tap])[shadow ? 0 : (lookup.component ?? 0)]);
  }
  const lod = levelOfDetail(scene, point, (scene.images[base] as Image[])[0].size, note);
  const filter = lod <= 0 ? state.TEXTURE_MAG_FILTER : state.TEXTURE_MIN_FILTER;
  note(`${lod <= 0 ? "mag" : "min"} ${filter}`);
  const on = (level: number) => {
    const { colors, weights } = footprint(scene, point, level, filter.startsWith("LINEAR"), note);
    return mix(colors, weights);
  };
  const d = Math.floor(base + lod);
  let color: number[];
  if (!filter.includes("MIPMAP")) color = on(base);
  else if (filter.endsWith("NEAREST")) color = on(base + lod > q + 0.5 ? q : Math.ceil(base + lod + 0.5) - 1);
  else color = d >= q ? on(q) : mix([on(d), on(d + 1)], [1 - (lod % 1), lod % 1]);
  if (filter.includes("MIPMAP") && d > q && q === state.TEXTURE_MAX_LEVEL) note("max level");
  const source = sourceColor(scene, color);
  return shadow ? [source[0], 0, 0, 1] : source;
}
