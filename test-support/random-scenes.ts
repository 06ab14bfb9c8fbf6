import fc from "fast-check";
import { apiNamed } from "../oracle/gl/apis.js";
import { acceptsFormat, FORMAT_NAMES, FORMATS, hasDepth, isInteger } from "../oracle/gl/formats.js";
import {
  COMPARE_FUNCS,
  DEPTH_MODES,
  MAG_FILTERS,
  MIN_FILTERS,
  SWIZZLE_NAMES,
  SWIZZLES,
  WRAP_MODES,
  WRAP_NAMES,
} from "../oracle/gl/parameters.js";
import { makeProfile } from "../oracle/gl/profile.js";
import { mipCount, SHAPES, TARGETS } from "../oracle/gl/targets.js";
import { randomSource } from "../suite/random.js";

const PROFILE = makeProfile(apiNamed("gl-4.6-compat"));
const SAMPLED_TARGETS = TARGETS.filter((target) => !SHAPES[target].multisample);

/** One drawn seed gives a whole scene: drawing each value through fast-check costs more than sampling does. */
function diceOf(seed) {
  const random = randomSource(seed);
  const int = (min, max) => min + Math.floor(random() * (max - min + 1));
  return {
    int,
    pick: (list) => list[int(0, list.length - 1)],
    oneIn: (count) => int(1, count) === 1,
    // The odd step keeps values off the ties at which two right answers exist.
    real: (low, high) => Math.fround(low + ((high - low) * (int(0, 9972) + 0.371)) / 9973),
  };
}

function randomUpload({ int, oneIn }, shape) {
  const size = [0, 1, 2].map((axis) => (axis < shape.axes ? int(1, 9) : 1));
  if (shape.cube) size[1] = size[0];
  if (shape.layered) size[shape.axes] = int(1, 3) * (shape.cube ? 6 : 1);
  const whole = mipCount(shape, size);
  const upload = { size, levels: oneIn(8) ? int(1, whole) : whole, seed: int(0, 3) };
  if (oneIn(5)) return { ...upload, via: "storage" };
  return { ...upload, border: !shape.rectangle && !shape.cube && oneIn(4) ? 1 : 0 };
}

function randomState({ int, pick, oneIn, real }, shape, format, { offset, fn }) {
  const stencil = format.base === "STENCIL_INDEX" || (format.base === "DEPTH_STENCIL" && oneIn(3));
  const type = stencil ? "uint" : isInteger(format) ? format.numeric : "float";
  const nearestOnly = type !== "float" && !oneIn(8);
  const filters = (all) => all.filter((name) => !(nearestOnly && name.includes("LINEAR")));
  const modes = WRAP_MODES.filter((mode) =>
    shape.rectangle ? mode.startsWith("CLAMP") : !(mode.endsWith("_EXT") && (offset || fn === "gather")),
  );
  const compares = hasDepth(format) && !stencil && !oneIn(4);
  const index = int(0, 100);
  const values = [0, 1, 2, 3].map(() => (stencil ? index : type === "float" ? real(0, 1) : int(0, 100)));
  const swizzles = oneIn(2) && !(compares && fn === "gather");
  const state = {
    TEXTURE_MIN_FILTER: pick(filters(shape.rectangle ? MAG_FILTERS : MIN_FILTERS)),
    TEXTURE_MAG_FILTER: pick(filters(MAG_FILTERS)),
    ...Object.fromEntries(WRAP_NAMES.map((name) => [name, pick(modes)])),
    ...(swizzles && Object.fromEntries(SWIZZLE_NAMES.map((name) => [name, pick(SWIZZLES)]))),
    TEXTURE_BORDER_COLOR: { type, values },
    TEXTURE_BASE_LEVEL: !shape.rectangle && oneIn(4) ? int(1, 2) : 0,
    TEXTURE_MAX_LEVEL: oneIn(3) ? int(0, 2) : 1000,
    TEXTURE_MIN_LOD: oneIn(4) ? real(-1, 1) : -1000,
    TEXTURE_MAX_LOD: oneIn(4) ? real(1, 3) : 1000,
    TEXTURE_LOD_BIAS: oneIn(3) ? real(-3, 3) : 0,
    TEXTURE_COMPARE_MODE: compares || (!hasDepth(format) && oneIn(4)) ? "COMPARE_REF_TO_TEXTURE" : "NONE",
    TEXTURE_COMPARE_FUNC: pick(COMPARE_FUNCS),
    DEPTH_STENCIL_TEXTURE_MODE: stencil ? "STENCIL_INDEX" : "DEPTH_COMPONENT",
    DEPTH_TEXTURE_MODE: stencil ? "RED" : pick(DEPTH_MODES),
  };
  return { state, sampler: compares ? "shadow" : type };
}

function randomPoint({ pick, real }, shape) {
  const unit = shape.rectangle ? 8 : 1;
  const vector = (low, high) => Array.from({ length: shape.cube ? 3 : shape.axes }, () => real(low, high) * unit);
  const reach = 2 ** real(-5, 1);
  const position = shape.cube ? vector(-1, 1) : vector(-1.5, 2.5);
  return {
    coord: shape.layered ? [...position, real(-1, 4)] : position,
    dx: vector(-reach, reach),
    dy: vector(-reach, reach),
    lod: real(-2, 4),
    ref: pick([0, 1, real(-0.3, 1.3), real(0, 1)]),
    q: pick([0.5, 2, -4]),
  };
}

function randomScene(dice) {
  const { int, pick, oneIn, real } = dice;
  const target = pick(SAMPLED_TARGETS);
  const shape = SHAPES[target];
  const formats = FORMAT_NAMES.filter((name) => acceptsFormat(PROFILE, name, target));
  const format = pick(formats);
  const gathers = shape.axes === 2 ? ["gather"] : [];
  const fn = pick(["implicit", "grad", ...(shape.rectangle ? [] : ["bias", "lod"]), ...gathers]);
  const lookup = {
    fn,
    stage: fn !== "bias" && oneIn(6) ? "vertex" : undefined,
    proj: !shape.cube && !shape.layered && fn !== "gather" && oneIn(4),
    offset: !shape.cube && oneIn(4) ? Array.from({ length: shape.axes }, () => int(-8, 7)) : undefined,
    component: int(0, 3),
  };
  const seamless = oneIn(2);
  const unitBias = oneIn(4) ? real(-1, 1) : 0;
  return {
    api: "gl-4.6-compat EXT_texture_mirror_clamp",
    target,
    format,
    lookup,
    uploads: [randomUpload(dice, shape)],
    ...randomState(dice, shape, FORMATS[format], lookup),
    seamless,
    unitBias,
    more: [
      { op: "seamless", enabled: seamless },
      { op: "unitBias", bias: unitBias },
    ],
    points: [0, 1, 2].map(() => randomPoint(dice, shape)),
  };
}

/** Checks a property of seeded scenes for `viewOfScene`, each with a few points. */
export function forRandomScenes(numRuns, check) {
  const property = fc.property(fc.nat(), (seed) => void check(randomScene(diceOf(seed))));
  fc.assert(property, { seed: 46, numRuns, unbiased: true, endOnFailure: true });
}
