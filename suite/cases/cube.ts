import { MAG_FILTERS } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import { directionOf } from "../../oracle/sampler/cube.js";
import type { Point, Step } from "../../oracle/steps.js";
import { BORDER } from "./calls.js";
import { cycle, type Family, family, product, type Scope } from "./family.js";
import { HALF_LODS } from "./points.js";
import {
  draw,
  drawableTargets,
  LINEAR,
  NEAREST,
  NEAREST_LEVEL,
  pointsOf,
  probeOf,
  type Scene,
  setUp,
  throughs,
  wrapModes,
  wrapsOf,
} from "./scene.js";

function cubeTargets({ wide }: Scope): Target[] {
  return drawableTargets(wide).filter((target) => SHAPES[target].cube);
}

/** The step that makes filtering seamless, where that takes one. */
export function seamlessOn({ wide }: Scope): Step[] {
  return has(wide, "seamlessAlways") ? [] : [{ op: "seamless", enabled: true }];
}

function seamlessTargets(scope: Scope): Target[] {
  return has(scope.wide, "seamlessAlways") || has(scope.wide, "seamlessSwitch") ? cubeTargets(scope) : [];
}

/** Points on every face, at these sc and tc. */
function onEachFace(target: Target, places: readonly (readonly [number, number])[]): Point[] {
  return range(0, 5).flatMap((face) =>
    places.map(([sc, tc], index) => ({
      coord: [...directionOf(face, sc, tc), ...(SHAPES[target].layered ? [(face + index) % 3] : [])].map(Math.fround),
    })),
  );
}

/** A quarter of a texel from each of the four edges, at two texel centres, so that a reversed edge shows. */
const NEAR = 1 - 1 / 32;
const EDGES = [9 / 16, -5 / 16].flatMap(
  (along) =>
    [
      [NEAR, along],
      [-NEAR, along],
      [along, NEAR],
      [along, -NEAR],
    ] as const,
);
const CORNERS = [
  [NEAR, NEAR],
  [-NEAR, NEAR],
  [NEAR, -NEAR],
  [-NEAR, -NEAR],
] as const;

const PLACES = {
  faces: [
    [0.3, 0.55],
    [-0.8, 0.2],
    [0.55, -0.93],
    [-0.2, -0.45],
  ],
  // Any of the faces that tie will do.
  ties: [
    [1, 0.3],
    [-0.55, -1],
    [-1, 1],
  ],
} as const;

const faces = family("cube", {
  params: (scope) => product({ places: ["faces", "ties"], target: cubeTargets(scope) }),
  rules: ["cube.face"],
  level: "quick",
  steps: ({ places, target }, scope) => {
    const scene: Scene = { target, parameters: NEAREST };
    return [...setUp(scope, scene), probeOf(scene, onEachFace(target, PLACES[places]))];
  },
});

function edgeScene(
  scope: Scope,
  {
    target,
    mode,
    filter,
    through,
  }: { target: Target; mode: ReturnType<typeof wrapModes>[number]; filter: string; through: Scene["through"] },
): Step[] {
  const border = has(scope.core, "borderColor") ? { TEXTURE_BORDER_COLOR: BORDER } : {};
  const scene: Scene = {
    target,
    through,
    parameters: { ...(filter === "LINEAR" ? LINEAR : NEAREST), ...wrapsOf(target, () => mode), ...border },
  };
  return [...setUp(scope, scene), probeOf(scene, onEachFace(target, EDGES))];
}

const separate = family("cube.separate", {
  params: (scope) =>
    product({
      target: has(scope.wide, "seamlessAlways") ? [] : cubeTargets(scope),
      mode: wrapModes(scope.core, "TEXTURE_2D"),
      filter: MAG_FILTERS,
      through: throughs(scope.core),
    }),
  rules: ["cube.separate"],
  level: ({ filter }) => (filter === "LINEAR" ? "default" : "full"),
  steps: (row, scope) => edgeScene(scope, row),
});

const separateAxes = family("cube.separate_axes", {
  params: (scope) => product({ target: has(scope.wide, "seamlessAlways") ? [] : cubeTargets(scope) }),
  rules: ["cube.separate", "wrap.axes"],
  steps: ({ target }, scope) => {
    const scene: Scene = { target, parameters: { ...LINEAR, TEXTURE_WRAP_T: "CLAMP_TO_EDGE" } };
    return [...setUp(scope, scene), probeOf(scene, onEachFace(target, EDGES))];
  },
});

const seamless = family("cube.seamless", {
  params: (scope) =>
    product({
      target: seamlessTargets(scope),
      mode: wrapModes(scope.core, "TEXTURE_2D"),
      filter: MAG_FILTERS,
      through: throughs(scope.core),
    }),
  rules: ["cube.seamless"],
  level: ({ target, mode, filter, through }) => {
    if (mode === "REPEAT" && filter === "LINEAR") return through ? "default" : "quick";
    return target === "TEXTURE_CUBE_MAP" && (filter === "LINEAR" || mode === "CLAMP_TO_BORDER") ? "default" : "full";
  },
  steps: (row, scope) => [...seamlessOn(scope), ...edgeScene(scope, row)],
});

const mipmapped = family("cube.seamless_mipmaps", {
  params: (scope) => product({ target: seamlessTargets(scope) }),
  rules: ["cube.seamless"],
  steps: ({ target }, scope) => [
    ...seamlessOn(scope),
    ...draw(scope, {
      target,
      parameters: { TEXTURE_MIN_FILTER: "LINEAR_MIPMAP_LINEAR" },
      about: [],
      lods: HALF_LODS,
      count: 96,
    }),
  ],
});

/** Only the direction counts, so λ is the same for a longer or shorter one. */
const lengths = family("cube.direction_length", {
  params: (scope) => product({ target: cubeTargets(scope) }),
  rules: ["lod.scale", "cube.face"],
  steps: ({ target }, scope) => {
    const scene: Scene = { target, parameters: NEAREST_LEVEL, about: [], edges: [] };
    const points = pointsOf(scene).map(({ coord, dx, dy }, index) => {
      const scaled = (vector: readonly number[]): number[] =>
        vector.map((part, axis) => (axis < 3 ? part * cycle([4, 0.25], index) : part));
      return { coord: scaled(coord), ...(dx && { dx: scaled(dx) }), ...(dy && { dy: scaled(dy) }) };
    });
    return [...setUp(scope, scene), probeOf(scene, points)];
  },
});

const corners = family("cube.corner", {
  params: (scope) => product({ target: seamlessTargets(scope) }),
  rules: ["cube.corner"],
  steps: ({ target }, scope) => {
    const scene: Scene = { target, parameters: LINEAR };
    return [...seamlessOn(scope), ...setUp(scope, scene), probeOf(scene, onEachFace(target, CORNERS))];
  },
});

/** The switch is context state, and acts on the next draw. */
const switched = family("cube.switch", {
  params: ({ core, wide }) =>
    product({ through: has(wide, "seamlessSwitch") && has(wide, "cube") ? throughs(core) : [] }),
  rules: ["cube.seamless", "cube.separate", "order.next-draw"],
  steps: ({ through }, scope) => {
    const scene: Scene = {
      target: "TEXTURE_CUBE_MAP",
      parameters: { ...LINEAR, ...wrapsOf("TEXTURE_2D", () => "CLAMP_TO_EDGE") },
      through,
    };
    const probe = probeOf(scene, onEachFace("TEXTURE_CUBE_MAP", EDGES.slice(0, 2)));
    return [
      ...setUp(scope, scene),
      probe,
      ...range(0, 2).flatMap((turn): Step[] => [{ op: "seamless", enabled: cycle([true, false], turn) }, probe]),
    ];
  },
});

export const cube: Family[] = [faces, lengths, separate, separateAxes, seamless, mipmapped, corners, switched];
