import { usesMipmaps } from "../../oracle/gl/parameters.js";
import { mipSize } from "../../oracle/gl/targets.js";
import { clamp, frac, type Size } from "../../oracle/math.js";
import { type Location, locate } from "../../oracle/sampler/coordinates.js";
import { directionOf } from "../../oracle/sampler/cube.js";
import { biasTerms, explicitLod, selectLevels } from "../../oracle/sampler/lod.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import type { Content } from "./picture-content.js";

/**
 * A lookup in terms that outlast a change of size: the position is normalised even on a rectangle, and derivatives
 * count texels of the base level. A scene changes one thing in a failing one, so that it meets no other bug.
 */
export interface Spot extends Location {
  /** As in `Point`. */
  readonly lod?: number;
  readonly q?: number;
}

export interface Layout {
  readonly caption: string;
  readonly width: number;
  readonly height: number;
  /** Undefined for a pixel that stays empty. The top row is 0. */
  at(x: number, y: number): Spot | undefined;
}

export interface Scene {
  readonly content: Content;
  /** The width and height of the base level from which its content can be read. */
  readonly texels: number;
  layout(view: View, spot: Spot): Layout;
}

/** An incomplete texture may lack its base level. */
export function baseSize({ images, base }: View): Size {
  return (images[base]?.find(Boolean) ?? images.flat().find(Boolean))?.size ?? [1, 1, 1];
}

/** For each axis, the length of the image in the units of its coordinate. */
function spanOf(view: View): Size {
  if (view.probe.lookup.fn === "fetch") return baseSize(view);
  return view.shape.rectangle ? baseSize(view) : [1, 1, 1];
}

export function spotOf(view: View, point: Point): Spot {
  const location = locate(view, point);
  const [size, span] = [baseSize(view), spanOf(view)];
  const inTexels = (change: readonly number[]): number[] => change.map((by, axis) => (by * size[axis]) / span[axis]);
  const position = location.position.map((along, axis) => along / span[axis]);
  return { ...location, position, dx: inTexels(location.dx), dy: inTexels(location.dy), lod: point.lod, q: point.q };
}

export function pointOf(view: View, spot: Spot): Point {
  const { shape, probe } = view;
  const { fn, proj, offset } = probe.lookup;
  const [size, span] = [baseSize(view), spanOf(view)];
  const layer = shape.layered ? [spot.layer] : [];
  if (fn === "fetch") {
    const extent = mipSize(shape, size, spot.lod ?? 0);
    const index = spot.position.map((along, axis) => Math.floor(along * extent[axis]) - (offset?.[axis] ?? 0));
    return { coord: [...index, ...layer], lod: spot.lod };
  }
  const q = proj ? (spot.q ?? 1) : 1;
  const times = (values: readonly number[], factor: number): number[] =>
    values.map((each) => Math.fround(each * factor));
  const derivative = (texels: readonly number[]): number[] => {
    const change = texels.map((by, axis) => (by * span[axis]) / size[axis]);
    return times(shape.cube ? directionOf(spot.face, 2 * change[0], 2 * change[1], 0) : change, fn === "grad" ? 1 : q);
  };
  const [s, t] = spot.position;
  const position = shape.cube
    ? directionOf(spot.face, 2 * s - 1, 2 * t - 1)
    : spot.position.map((along, axis) => along * span[axis]);
  return {
    coord: times([...position, ...layer], q),
    dx: derivative(spot.dx),
    dy: derivative(spot.dy),
    lod: spot.lod,
    ...(probe.sampler === "shadow" || view.compares ? { ref: Math.fround(spot.ref * q) } : {}),
    ...(proj && { q }),
  };
}

const figure = (value: number): string => `${Number(value.toFixed(2))}`.replace("-", "−");

function moved(spot: Spot, s: number, t: number): Spot {
  return { ...spot, position: [s, t, spot.position[2]].slice(0, spot.position.length) };
}

function baseLod(view: View, spot: Spot): number {
  return (
    explicitLod(view, { coord: [], lod: spot.lod }) ??
    Math.log2(Math.max(Math.hypot(...spot.dx), Math.hypot(...spot.dy)))
  );
}

function biasOf(view: View, spot: Spot): number {
  return biasTerms(view, { coord: [], lod: spot.lod }).reduce((sum, term) => sum + term);
}

/** The size of the level that the spot should read. */
function sizeAt(view: View, spot: Spot): Size {
  const { TEXTURE_MIN_LOD: least, TEXTURE_MAX_LOD: most } = view.parameters;
  const { level } = selectLevels(view, clamp(baseLod(view, spot) + biasOf(view, spot), least, most));
  return mipSize(view.shape, baseSize(view), view.probe.lookup.fn === "gather" ? 0 : Math.max(0, level - view.base));
}

/** Half a texel inside the edges, where no wrap mode has a say. */
function inside(spot: Spot, [width, height]: Size, s: number, t: number): Spot {
  return moved(spot, clamp(s, 0.5 / width, 1 - 0.5 / width), clamp(t, 0.5 / height, 1 - 0.5 / height));
}

/** About `wanted` pixels, and a whole number for each texel if they fit, so that no pixel lies on a tie. */
function pixelsFor(texels: number, wanted: number): number {
  return texels > 1.5 * wanted ? wanted + 1 : texels * Math.max(1, Math.round(wanted / texels));
}

function cellOf(view: View, wanted: number): [width: number, height: number] {
  const [width, height] = baseSize(view);
  return [pixelsFor(width, wanted), view.shape.axes > 1 ? pixelsFor(height, wanted) : wanted / 2];
}

const whole: Scene = {
  content: "letters",
  texels: 8,
  layout(view, spot) {
    const [[width, height], size] = [cellOf(view, 32), sizeAt(view, spot)];
    const at = (x: number, y: number): Spot => inside(spot, size, (x + 0.5) / width, (y + 0.5) / height);
    return { caption: "The whole texture, drawn once.", width, height, at };
  },
};

const REPETITIONS = 4;

const tiled: Scene = {
  content: "letters",
  texels: 8,
  layout(view, spot) {
    const cell = cellOf(view, 16);
    const [left, top] = [0, 1].map((axis) => {
      const along = spot.position[axis] ?? 0;
      const middle = Math.abs(along - 0.5) < REPETITIONS / 2 ? 0 : Math.floor(along);
      return middle - Math.floor(((REPETITIONS - 1) * cell[axis]) / 2) / cell[axis];
    });
    const from = (start: number): string => `from ${figure(start)} to ${figure(start + REPETITIONS)}`;
    const down = view.shape.axes > 1 ? `, and t ${from(top)} downwards` : "";
    return {
      caption: `A tile and what lies past its edges: s runs ${from(left)}${down}${view.shape.rectangle ? ", in sizes of the image" : ""}.`,
      width: REPETITIONS * cell[0],
      height: REPETITIONS * cell[1],
      at: (x, y) => moved(spot, left + (x + 0.5) / cell[0], top + (y + 0.5) / cell[1]),
    };
  },
};

const CLOSE_TEXELS = 4;
const CLOSE_PIXELS = 12;

const closeUp: Scene = {
  content: "checks",
  texels: 1,
  layout(view, spot) {
    const size = sizeAt(view, spot);
    const staysInside = !isNearEdge(view, spot, [0, 1]);
    const [left, top] = [0, 1].map((axis) => {
      const first = Math.round((spot.position[axis] ?? 0) * size[axis]) - CLOSE_TEXELS / 2;
      return staysInside ? clamp(first, 0, size[axis] - CLOSE_TEXELS) : first;
    });
    const side = CLOSE_TEXELS * CLOSE_PIXELS;
    const from = (start: number): string => `from ${figure(start)} to ${figure(start + CLOSE_TEXELS)}`;
    const down = view.shape.axes > 1 ? `, and v ${from(top)} downwards` : "";
    return {
      caption: `A close-up of a chequered image ${size[0]} texels wide: u runs ${from(left)}${down}.`,
      width: side,
      height: view.shape.axes > 1 ? side : side / 2,
      at(x, y) {
        const [s, t] = [(left + (x + 0.5) / CLOSE_PIXELS) / size[0], (top + (y + 0.5) / CLOSE_PIXELS) / size[1]];
        return staysInside ? inside(spot, size, s, t) : moved(spot, s, t);
      },
    };
  },
};

/** The same direction of change as the failing lookup's, at another λ base. */
function atLod(view: View, spot: Spot, lod: number): Spot {
  if (view.probe.lookup.fn === "lod") return { ...spot, lod };
  const factor = 2 ** (lod - baseLod(view, spot));
  if (!Number.isFinite(factor)) return { ...spot, dx: spot.dx.map((_, axis) => (axis === 0 ? 2 ** lod : 0)) };
  return { ...spot, dx: spot.dx.map((by) => by * factor), dy: spot.dy.map((by) => by * factor) };
}

const floor: Scene = {
  content: "letters",
  texels: 32,
  layout(view, spot) {
    const [width, height] = [72, 62];
    const failing = baseLod(view, spot);
    const start = -1 - Math.max(0, biasOf(view, spot));
    const near = Number.isFinite(failing) ? clamp(Math.floor(failing), start - 2, start) : start;
    const far = Math.max(near + 5, Math.ceil(failing + 0.5), Math.ceil(3 - biasOf(view, spot)));
    const hasLevels = view.images.length > 1;
    const rows = Array.from({ length: height }, (_, y) => {
      const away = 1 - (y + 0.5) / height;
      const here = atLod(view, spot, near + (far - near) * away);
      return { here, size: sizeAt(view, here), depth: 1 / (1 - 0.62 * away) };
    });
    return {
      caption: `A floor that recedes: λ before bias and clamps rises from ${figure(near)} at the front to ${figure(far)} at the back.${hasLevels ? " Each level has its own tint and number." : ""}`,
      width,
      height,
      at(x, y) {
        const { here, size, depth } = rows[y];
        return inside(here, size, frac(0.5 + (2.6 * depth * (x + 0.5 - width / 2)) / width), frac(3.6 * (1 - depth)));
      },
    };
  },
};

/** The face in each cell of a cross, in which neighbouring faces meet along their common edge. */
const CROSS = [
  [undefined, 2],
  [1, 4, 0, 5],
  [undefined, 3],
];

const unfolded: Scene = {
  content: "letters",
  texels: 8,
  layout(view, spot) {
    const [side] = cellOf(view, 24);
    const size = sizeAt(view, spot);
    const showsEdges = isNearEdge(view, spot, [0, 1]);
    return {
      caption: "The cube unfolded. Its faces +X, −X, +Y, −Y, +Z and −Z are lettered in that order.",
      width: 4 * side,
      height: 3 * side,
      at(x, y) {
        const face = CROSS[Math.floor(y / side)][Math.floor(x / side)];
        if (face === undefined) return undefined;
        const [s, t] = [frac((x + 0.5) / side), frac((y + 0.5) / side)];
        return { ...(showsEdges ? moved(spot, s, t) : inside(spot, size, s, t)), face };
      },
    };
  },
};

const [SHEET_COLUMNS, SHEET_ROWS] = [4, 3];

const slices: Scene = {
  content: "letters",
  texels: 8,
  layout(view, spot) {
    const { layered } = view.shape;
    const [[across, down], size] = [cellOf(view, 16), sizeAt(view, spot)];
    const count = SHEET_COLUMNS * SHEET_ROWS;
    const failing = layered ? spot.layer : spot.position[2] * size[2];
    const first = failing > -4 && failing < count - 4 ? frac(failing) - 4 : failing - count / 2;
    const run = `from ${figure(first)} to ${figure(first + count - 1)} in reading order`;
    return {
      caption: layered
        ? `A tile for each layer coordinate ${run}. The layers are lettered from A.`
        : `A tile for each w, which is r in texels, ${run}. The ${size[2]} slices are lettered from A.`,
      width: SHEET_COLUMNS * (across + 1) - 1,
      height: SHEET_ROWS * (down + 1) - 1,
      at(x, y) {
        const [inX, inY] = [x % (across + 1), y % (down + 1)];
        if (inX === across || inY === down) return undefined;
        const along = first + Math.floor(x / (across + 1)) + SHEET_COLUMNS * Math.floor(y / (down + 1));
        const here = inside(spot, size, (inX + 0.5) / across, (inY + 0.5) / down);
        return layered
          ? { ...here, layer: along }
          : { ...here, position: [...here.position.slice(0, 2), along / size[2]] };
      },
    };
  },
};

/** Bands of exactly 0 and 1 show what equality gives, and those beyond them the clamp. */
function referenceAt(share: number): number {
  return share < 0.1 ? -0.5 : share > 0.9 ? 1.5 : clamp((share - 0.2) / 0.6, 0, 1);
}

const compared: Scene = {
  content: "ramp",
  texels: 16,
  layout(view, spot) {
    const [[width], size, height] = [cellOf(view, 48), sizeAt(view, spot), 50];
    return {
      caption:
        "The result of the comparison, bright where it passes. Depth rises from 0 on the left to 1 on the right. From the bottom up, the reference is −0.5, is 0, rises, is 1 and is 1.5.",
      width,
      height,
      at: (x, y) => ({
        ...inside(spot, size, (x + 0.5) / width, spot.position[1] ?? 0),
        ref: referenceAt(1 - (y + 0.5) / height),
      }),
    };
  },
};

function isNearEdge(view: View, spot: Spot, axes: readonly number[]): boolean {
  const size = sizeAt(view, spot);
  const { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag } = view.parameters;
  const reach = mag === "LINEAR" || min.startsWith("LINEAR") || view.probe.lookup.fn === "gather" ? 0.5 : 0;
  return axes.some((axis) => {
    const along = spot.position[axis] * size[axis] + (view.probe.lookup.offset?.[axis] ?? 0);
    return along < reach || along > size[axis] - reach;
  });
}

/** The scenes that could show what went wrong at these lookups, the likeliest first. */
export function scenesFor(view: View, failing: readonly Spot[]): Scene[] {
  const { shape, parameters, probe } = view;
  const { fn, stage } = probe.lookup;
  if (fn === "size") return [];
  if (fn === "fetch") return [whole];
  if (view.incomplete) return [shape.cube ? unfolded : whole];
  const allNearEdge = (axes: readonly number[]): boolean => failing.every((spot) => isNearEdge(view, spot, axes));
  const isAtEdge = !shape.cube && allNearEdge([0, 1]);
  // Large derivatives on a cube reach into other faces.
  const canRecede = fn === "lod" || fn === "grad" || (fn !== "gather" && stage !== "vertex" && !shape.cube);
  const lodMatters =
    usesMipmaps(parameters.TEXTURE_MIN_FILTER) ||
    parameters.TEXTURE_MIN_FILTER !== parameters.TEXTURE_MAG_FILTER ||
    view.images.length > 1;
  const hasSlices = shape.layered === true || shape.axes === 3;
  const likely: [boolean, Scene][] = [
    [view.compares && !isAtEdge, compared],
    [shape.axes === 3 && allNearEdge([2]), slices],
    [isAtEdge, tiled],
    [lodMatters && canRecede && !shape.cube, floor],
    [shape.cube === true, unfolded],
    [hasSlices, slices],
    [lodMatters && canRecede, floor],
    [!isAtEdge && !shape.cube && parameters.TEXTURE_MAG_FILTER === "NEAREST", whole],
    [!shape.cube, closeUp],
  ];
  return [...new Set(likely.flatMap(([applies, scene]) => (applies ? [scene] : [])))];
}
