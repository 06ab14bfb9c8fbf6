import { expect, it } from "vitest";
import { naiveSample } from "../../test-support/naive-sampler.js";
import { viewOfScene } from "../../test-support/oracle-scenes.js";
import { forRandomScenes } from "../../test-support/random-scenes.js";
import { FORMATS } from "../gl/formats.js";
import { COMPARE_FUNCS, initialParameters, MAG_FILTERS, MIN_FILTERS, WRAP_MODES } from "../gl/parameters.js";
import { SHAPES, TARGETS } from "../gl/targets.js";
import { imagesOf } from "../state/images.js";
import { golden } from "./sample.js";

/** Built from the scene and not from the view, so that the oracle's state is checked too. */
function naiveScene({ target, format, uploads: [upload], state, seamless, unitBias, lookup }) {
  const images = [];
  for (const { level, face, image } of imagesOf({ op: "upload", target, format, ...upload })) {
    images[level] ??= [];
    images[level][face] = image;
  }
  return {
    shape: SHAPES[target],
    format: FORMATS[format],
    images,
    immutableLevels: upload.via === "storage" ? upload.levels : undefined,
    state: { ...initialParameters(target), ...state },
    seamless,
    unitBias,
    maxBias: 2,
    lookup,
  };
}

/** The gradients of textureProjGrad are projected already. GLSL 4.50 §8.9.2. */
function projected({ proj, fn }, point) {
  if (!proj) return point;
  const divided = (vector) => vector.map((part) => part / point.q);
  const derivatives = fn === "grad" ? {} : { dx: divided(point.dx), dy: divided(point.dy) };
  return { ...point, ...derivatives, coord: divided(point.coord), ref: point.ref / point.q };
}

const FEATURES = [
  ...TARGETS.filter((target) => !SHAPES[target].multisample),
  ...WRAP_MODES.flatMap((mode) => MAG_FILTERS.map((filter) => `${mode} ${filter}`)),
  ...MIN_FILTERS.map((filter) => `min ${filter}`),
  ...MAG_FILTERS.map((filter) => `mag ${filter}`),
  ...COMPARE_FUNCS,
  ...new Set(Object.values(FORMATS).map((format) => format.base)),
  ...["implicit", "bias", "lod", "grad", "gather", "vertex", "proj", "offset", "swizzle", "storage"],
  ...["bias limit", "MIN_LOD", "MAX_LOD", "base level", "max level", "incomplete", "sRGB"],
  ...["border colour", "image border", "cube edge", "cube corner", "separate faces"],
];

function featuresOf({ target, format, lookup, state, uploads, seamless }) {
  const flags = { ...lookup, swizzle: state.TEXTURE_SWIZZLE_R, "separate faces": SHAPES[target].cube && !seamless };
  const raised = Object.keys(flags).filter((name) => flags[name]);
  return [target, FORMATS[format].base, lookup.fn, lookup.stage, uploads[0].via, ...raised];
}

it("agrees with a naive sampler on random input that reaches every feature", () => {
  const counts = new Map();
  const note = (feature) => counts.set(feature, (counts.get(feature) ?? 0) + 1);
  forRandomScenes(3000, (scene) => {
    const view = viewOfScene(scene);
    const naive = naiveScene(scene);
    for (const point of scene.points) {
      const reached = new Set();
      const shadow = scene.sampler === "shadow";
      const expected = naiveSample(naive, projected(scene.lookup, point), shadow, (name) => reached.add(name));
      const isUndefined = reached.has("incomplete") && scene.sampler.endsWith("int");
      const actual = golden(view, point);
      const agrees = actual.every((value, at) =>
        isUndefined ? Number.isNaN(value) : Math.abs(value - expected[at]) < 1e-6,
      );
      if (!agrees) expect.fail(`${actual} is not ${expected} at ${JSON.stringify({ ...scene, points: [point] })}`);
      for (const feature of reached) note(feature);
      if (!reached.has("incomplete")) featuresOf(scene).forEach(note);
    }
  });
  expect(FEATURES.filter((feature) => (counts.get(feature) ?? 0) < 20)).toEqual([]);
});
