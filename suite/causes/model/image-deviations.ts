import { usesMipmaps } from "../../../oracle/gl/parameters.js";
import { range } from "../../../oracle/math.js";
import type { RuleId } from "../../../oracle/rules/catalogue.js";
import { locate } from "../../../oracle/sampler/coordinates.js";
import { FACE_NAMES, towards } from "../../../oracle/sampler/cube.js";
import type { TexelAddress } from "../../../oracle/sampler/texels.js";
import type { Image } from "../../../oracle/state/images.js";
import type { View } from "../../../oracle/state/view.js";
import type { Lookup, Point } from "../../../oracle/steps.js";
import type { Deviation } from "./deviation.js";
import { withParameters } from "./sample.js";

function deviation(text: string, rule: RuleId, replace: Deviation["replace"], ...implies: string[]): Deviation {
  return { text, topic: "color", rule, implies, replace };
}

function seenAs(text: string, rule: RuleId, change: (view: View) => View, ...implies: string[]): Deviation {
  return deviation(text, rule, (next) => ({ state: (view) => change(next.state(view)) }), ...implies);
}

export const AS_INCOMPLETE: Deviation = seenAs(
  "a complete texture is taken for incomplete",
  "complete.mipmap",
  (view) => ({
    ...view,
    incomplete: { rule: "complete.base", reason: "" },
  }),
);

/** Each texel is the mean of those that it covers one level down. */
function halved({ size: from, texels: source }: Image, image: Image, axes: number): Image {
  const [width, height] = image.size;
  const texels = image.texels?.map((_, at) => {
    const texel = at >> 2;
    const index = [texel % width, Math.floor(texel / width) % height, Math.floor(texel / (width * height))];
    let sum = 0;
    for (let corner = 0; corner < 2 ** axes; corner++) {
      const [x, y, z] = index.map((along, axis) =>
        axis < axes ? Math.min(2 * along + ((corner >> axis) & 1), from[axis] - 1) : along,
      );
      sum += source?.[4 * ((z * from[1] + y) * from[0] + x) + (at % 4)] ?? Number.NaN;
    }
    return sum / 2 ** axes;
  });
  return { ...image, texels };
}

/** Every model that is tried on top of this one asks for the same levels. */
const halves = new WeakMap<Image, Image>();

function regenerated(view: View): View {
  const images = [...view.images];
  for (const level of range(view.base + 1, view.last))
    images[level] = images[level]?.map((image, face) => {
      const source = images[level - 1]?.[face];
      if (!image || !source) return undefined;
      const half = halves.get(source) ?? halved(source, image, view.shape.axes);
      halves.set(source, half);
      return half;
    });
  return { ...view, images };
}

const topLevel = ({ images }: View): number => images.findLastIndex((faces) => faces?.[0]);

function onlyLevel(view: View, level: number): View {
  return { ...view, images: [view.images[level]], base: 0, last: 0 };
}

function misplaced(
  text: string,
  place: (address: TexelAddress, size: readonly number[]) => Partial<TexelAddress>,
  ...implies: string[]
): Deviation {
  return deviation(
    text,
    "filter.nearest",
    (next) => ({
      texel: (view, address) => {
        const size = view.images[address.level]?.[0]?.size ?? [];
        const isInside = address.index.every((index, axis) => index >= 0 && index < size[axis]);
        return next.texel(view, isInside ? { ...address, ...place(address, size) } : address);
      },
    }),
    ...implies,
  );
}

const AS_FLAT: Deviation = deviation(
  "the r coordinate is ignored: the texture is sampled as a 2D one, from its first slice",
  "filter.nearest",
  (next) => ({
    coordinate: (at, location) => (at.axis === 2 ? 0.5 : next.coordinate(at, location)),
    scale: (view, { dx, dy, ...location }) =>
      next.scale(view, { ...location, dx: dx.map(inPlane), dy: dy.map(inPlane) }),
  }),
  "filters",
);

const inPlane = (change: number, axis: number): number => (axis < 2 ? change : 0);

const at = (offset: number, width: number): number[] => [offset % width, Math.floor(offset / width)];

// biome-ignore format: a table
const OF_IMAGES: readonly Deviation[] = [
  seenAs("the level of an upload is ignored: each level replaces the image of level 0", "level.base", (view) => onlyLevel(view, topLevel(view)), "filters", "levels"),
  { ...seenAs("the mipmaps that were uploaded are replaced by ones generated from the base level", "filter.mipmap-nearest", regenerated, "filters", "levels"), imageSlack: 2 / 255 },
  ...(["NEAREST", "LINEAR"] as const).map((ending) =>
    seenAs(`MIN_FILTER NEAREST or LINEAR uses the mipmaps, as *_MIPMAP_${ending} does, where it must read only the base level`, "filter.min-mag", (view) => {
      const min = view.parameters.TEXTURE_MIN_FILTER;
      const other = usesMipmaps(min) ? view : withParameters(view, { TEXTURE_MIN_FILTER: `${min as "NEAREST"}_MIPMAP_${ending}` });
      return other.incomplete ? view : other;
    }, "filters", "levels")),
  seenAs("MAX_LEVEL counts from BASE_LEVEL, not from level 0", "level.max", (view) => withParameters(view, { TEXTURE_MAX_LEVEL: view.parameters.TEXTURE_MAX_LEVEL + view.base }), "filters", "MAX_LEVEL", "BASE_LEVEL"),
  misplaced("rows are addressed with the height as their length, not the width", ({ index: [x, y = 0, ...rest] }, [width, height]) => ({ index: [...at((y * height + x) % (width * height), width), ...rest] }), "oblong"),
  misplaced("the image is transposed in memory", ({ index: [x, y = 0, ...rest] }, [width, height]) => ({ index: [...at(x * height + y, width), ...rest] })),
];

const SQUARE: readonly (readonly [string, (s: number, t: number) => number[]])[] = [
  ["mirrored in s", (s, t) => [1 - s, t]],
  ["mirrored in t", (s, t) => [s, 1 - t]],
  ["turned by 180°", (s, t) => [1 - s, 1 - t]],
  ["read with s and t exchanged", (s, t) => [t, s]],
  ["turned by 90°", (s, t) => [t, 1 - s]],
  ["turned by 270°", (s, t) => [1 - t, s]],
  ["mirrored about the other diagonal", (s, t) => [1 - t, 1 - s]],
];

const FACE_SETS = [
  range(0, 5),
  ...range(0, 5).map((face) => [face]),
  [0, 1],
  [2, 3],
  [4, 5],
  [1, 3, 5],
  [0, 2, 4],
  [0, 1, 4, 5],
];
const facesText = (faces: readonly number[]): string =>
  faces.length === 6
    ? "every cube face is"
    : faces.length === 1
      ? `the cube face ${FACE_NAMES[faces[0]]} is`
      : `the cube faces ${faces.map((face) => FACE_NAMES[face]).join(", ")} are`;

function refaced(text: string, faceOf: (face: number) => number): Deviation {
  return deviation(
    text,
    "cube.face",
    (next) => ({
      texel: (view, address) =>
        next.texel(view, view.shape.cube ? { ...address, face: faceOf(address.face) } : address),
    }),
    "target",
  );
}

function faceChosen(text: string, score: (face: number, direction: readonly number[]) => number): Deviation {
  return deviation(
    text,
    "cube.face",
    (next) => ({
      locate: (view, point) =>
        view.shape.cube
          ? locate(
              view,
              point,
              range(0, 5).reduce((best, face) => (score(face, point.coord) > score(best, point.coord) ? face : best)),
            )
          : next.locate(view, point),
    }),
    "target",
  );
}

function directed(text: string, rule: RuleId, change: (point: Point, length: number) => Point): Deviation {
  return deviation(
    text,
    rule,
    (next) => ({
      point: (view, point) =>
        next.point(view, view.shape.cube ? change(point, Math.max(...point.coord.slice(0, 3).map(Math.abs))) : point),
    }),
    "target",
    "filters",
  );
}

// biome-ignore format: a table
const OF_CUBES: readonly Deviation[] = [
  ...SQUARE.flatMap(([text, move]) => FACE_SETS.map((faces) =>
    deviation(`${facesText(faces)} ${text}`, "cube.face", (next) => ({
      locate: (view, point) => {
        const location = next.locate(view, point);
        const [s, t] = location.position;
        return view.shape.cube && faces.includes(location.face) ? { ...location, position: move(s, t) } : location;
      },
    }), "target"))),
  refaced("the positive and negative face of each axis of a cube are exchanged", (face) => face ^ 1),
  ...range(0, 5).flatMap((one) => [
    refaced(`every direction reads the image of the cube face ${FACE_NAMES[one]}`, () => one),
    ...range(0, 5).filter((other) => other !== one).flatMap((other) => [
      refaced(`the cube face ${FACE_NAMES[one]} shows the image of ${FACE_NAMES[other]}`, (face) => (face === one ? other : face)),
      ...(one < other ? [refaced(`the cube faces ${FACE_NAMES[one]} and ${FACE_NAMES[other]} are exchanged`, (face) => (face === one ? other : face === other ? one : face))] : []),
    ]),
  ]),
  faceChosen("the cube face is chosen by the largest signed component, not by the largest magnitude", (face, direction) => (towards(face, direction) > 0 ? direction[face >> 1] : Number.NEGATIVE_INFINITY)),
  directed("the position on a cube face is not divided by the major axis", "cube.face", (point, length) => ({ ...point, coord: point.coord.map((part, axis) => (axis < 3 && Math.abs(part) === length ? Math.sign(part) : part)) })),
  directed("λ of a cube map is worked out as if every direction had the length 1", "lod.scale", (point, length) => ({ ...point, dx: point.dx?.map((part) => part * length), dy: point.dy?.map((part) => part * length) })),
  deviation("the position on a cube face is divided by the length of the direction, not by its major axis", "cube.face", (next) => ({
    locate: (view, point) => {
      const location = next.locate(view, point);
      const shrink = towards(location.face, point.coord) / Math.hypot(...point.coord.slice(0, 3));
      return view.shape.cube ? { ...location, position: location.position.map((along) => 0.5 + (along - 0.5) * shrink) } : location;
    },
  }), "target"),
  seenAs("seamless filtering of cube maps is not done: each face is filtered alone", "cube.seamless", (view) => ({ ...view, seamless: false }), "target", "seamless", "filters", "WRAP"),
  seenAs("seamless filtering of cube maps is not done: each face is clamped to its edge", "cube.seamless", (view) =>
    view.seamless ? { ...withParameters(view, { TEXTURE_WRAP_S: "CLAMP_TO_EDGE", TEXTURE_WRAP_T: "CLAMP_TO_EDGE" }), seamless: false } : view, "target", "seamless", "filters", "WRAP"),
  seenAs("cube maps are filtered across faces although seamless filtering is off", "cube.separate", (view) => ({ ...view, seamless: view.shape.cube === true }), "target", "filters", "WRAP"),
];

function lookedUp(
  text: string,
  rule: RuleId,
  change: (lookup: Lookup) => Partial<Lookup>,
  ...implies: string[]
): Deviation {
  return seenAs(
    text,
    rule,
    (view) => ({ ...view, probe: { ...view.probe, lookup: { ...view.probe.lookup, ...change(view.probe.lookup) } } }),
    ...implies,
  );
}

function pointed(
  text: string,
  rule: RuleId,
  fns: readonly Lookup["fn"][],
  change: (point: Point, view: View) => Partial<Point>,
  ...implies: string[]
): Deviation {
  return deviation(
    text,
    rule,
    (next) => ({
      point: (view, point) =>
        next.point(view, fns.includes(view.probe.lookup.fn) ? { ...point, ...change(point, view) } : point),
    }),
    "lookup",
    "filters",
    ...implies,
  );
}

// biome-ignore format: a table
const OF_LOOKUPS: readonly Deviation[] = [
  lookedUp("a projective lookup does not divide by q", "lookup.projective", () => ({ proj: false }), "projective"),
  lookedUp("the offset of a lookup is ignored", "lookup.offset", () => ({ offset: undefined }), "offset"),
  lookedUp("the offset of a lookup has the wrong sign", "lookup.offset", ({ offset }) => ({ offset: offset?.map((by) => -by) }), "offset"),
  lookedUp("the x and y of a lookup's offset are exchanged", "lookup.offset", ({ offset }) => ({ offset: offset && [offset[1] ?? 0, offset[0], offset[2] ?? 0] }), "offset"),
  deviation("the offset of a lookup counts texels of the base level on every level", "lookup.offset", (next) => ({
    coordinate: (axis, location) => next.coordinate(axis, location) + (axis.view.probe.lookup.offset?.[axis.axis] ?? 0) * (2 ** (axis.view.base - axis.level) - 1),
  }), "offset", "filters"),
  lookedUp("textureGather ignores its component, and gathers red", "lookup.gather", () => ({ component: 0 }), "lookup", "component"),
  lookedUp("textureGather returns a filtered colour, not one component of four texels", "lookup.gather", ({ fn }) => (fn === "gather" ? { fn: "lod" } : {}), "lookup", "filters"),
  seenAs("textureGather heeds MIN_LOD, and reads another level than the base", "lookup.gather", (view) =>
    view.probe.lookup.fn === "gather" ? { ...view, base: Math.min(view.last, view.base + Math.max(0, Math.round(view.parameters.TEXTURE_MIN_LOD))) } : view, "lookup", "filters", "MIN_LOD"),
  pointed("textureGrad ignores its gradients", "lod.explicit", ["grad"], () => ({ dx: undefined, dy: undefined })),
  ...(["fetch", "size"] as const).flatMap((fn) => {
    const [name, rule] = fn === "fetch" ? ["texelFetch", "lookup.fetch" as const] : ["textureSize", "lookup.fetch" as const];
    return [
      pointed(`${name} ignores its level`, rule, [fn], () => ({ lod: 0 })),
      pointed(`${name} counts levels from level 0, not from BASE_LEVEL`, rule, [fn], ({ lod = 0 }, view) => ({ lod: lod - view.base }), "BASE_LEVEL"),
      pointed(`${name} adds BASE_LEVEL twice`, rule, [fn], ({ lod = 0 }, view) => ({ lod: lod + view.base }), "BASE_LEVEL"),
    ];
  }),
];

/** Deviations in which image is read, and in what a lookup function makes of its arguments. */
export function imageDeviations({ shape }: View): Deviation[] {
  return [...(shape.axes === 3 ? [AS_FLAT] : []), ...OF_IMAGES, ...(shape.cube ? OF_CUBES : []), ...OF_LOOKUPS];
}
