import { acceptsFormat, FORMAT_NAMES, FORMATS, type FormatName, formatClass } from "../../../oracle/gl/formats.js";
import {
  type Filter,
  initialParameters,
  legalValues,
  type MinFilter,
  type Parameters,
  type StateName,
  type StateValue,
  shortName,
  usesMipmaps,
  WRAP_NAMES,
} from "../../../oracle/gl/parameters.js";
import { has, type Profile } from "../../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../../oracle/gl/targets.js";
import { isPowerOfTwo, type Size } from "../../../oracle/math.js";
import { targetRefusals } from "../../../oracle/state/setters.js";
import { borderFor, usualFormat, wrapModes, wrapsOf } from "../../cases/scene.js";
import { siblingsOf } from "../model/state-deviations.js";
import { retargetedPoint } from "../simplify.js";
import { familyOf, type Trait } from "../traits.js";
import { parametersOf, type Setup } from "./setup.js";

/** A set-up with one factor changed. If a bug does not show there although it should, it has this `need`. */
export interface Variation {
  readonly setup: Setup;
  readonly need?: Trait;
  /** The need holds unless the bug does show there. */
  readonly isStrict?: boolean;
}

const SIZES = { square: [16, 16, 16], oblong: [16, 8, 4], npot: [13, 13, 13] } as const;

function sizeFor(target: Target, sides: Size): Size {
  const { axes, cube, layered } = SHAPES[target];
  if (cube) return [sides[0], sides[0], layered ? 18 : 1];
  const along = (axis: number): number => (axis < axes ? sides[axis] : axis === axes && layered ? 3 : 1);
  return [along(0), along(1), along(2)];
}

function resized(setup: Setup, sides: Size): Setup {
  const countsTexels = setup.lookup.fn === "fetch" || setup.lookup.fn === "size";
  return { ...setup, size: sizeFor(setup.target, sides), points: countsTexels ? [] : setup.points };
}

function changed(setup: Setup, parameters: Partial<Parameters>): Setup {
  return { ...setup, parameters: { ...setup.parameters, ...parameters } };
}

function without(setup: Setup, name: StateName): Setup {
  const { [name]: _, ...parameters } = setup.parameters;
  return { ...setup, parameters };
}

function retargeted(setup: Setup, target: Target): Setup {
  const [from, to] = [SHAPES[setup.target], SHAPES[target]];
  const own = parametersOf(setup);
  const others = Object.entries(setup.parameters).filter(([name]) => !name.includes("WRAP"));
  // The mode of an axis that is lost goes to the last that is kept, so that a bug of that mode still shows.
  const modes = WRAP_NAMES.slice(0, from.axes).map((name) => own[name]);
  const lost = modes.slice(to.axes).find((mode) => mode !== "REPEAT");
  const wraps = wrapsOf(
    target,
    (axis) => (axis === to.axes - 1 && modes[axis] === "REPEAT" ? lost : modes[axis]) ?? "REPEAT",
  );
  const { offset } = setup.lookup;
  const keepsPoints = !from.cube && !from.rectangle && !to.layered && setup.lookup.fn !== "fetch";
  return {
    ...setup,
    target,
    size: sizeFor(target, [setup.size[0], setup.size[from.axes > 1 ? 1 : 0], 1]),
    parameters: { ...Object.fromEntries(others), ...wraps },
    lookup: offset ? { ...setup.lookup, offset: [offset[0], offset[1] ?? 0] } : setup.lookup,
    seamless: setup.seamless && to.cube === true,
    points: keepsPoints ? setup.points.map((point) => retargetedPoint(point, setup.target, target)) : [],
  };
}

function reformatted(setup: Setup, format: FormatName): Setup {
  const keepsBorder =
    formatClass(FORMATS[format]) === formatClass(FORMATS[setup.format]) || !setup.parameters.TEXTURE_BORDER_COLOR;
  return { ...(keepsBorder ? setup : changed(setup, { TEXTURE_BORDER_COLOR: borderFor(format) })), format };
}

const FILTER_LADDER: readonly (readonly [MinFilter, Filter])[] = [
  ["NEAREST", "NEAREST"],
  ["LINEAR", "LINEAR"],
  ["NEAREST_MIPMAP_NEAREST", "NEAREST"],
  ["NEAREST_MIPMAP_LINEAR", "NEAREST"],
  ["LINEAR", "NEAREST"],
  ["NEAREST", "LINEAR"],
];

const filtered = (setup: Setup, [min, mag]: readonly [MinFilter, Filter]): Setup =>
  changed(setup, { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag });

function plainerFilters(setup: Setup): Variation[] {
  const { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag } = parametersOf(setup);
  const rung = FILTER_LADDER.findIndex((pair) => pair[0] === min && pair[1] === mag);
  const need = ["", "linear", "mipmaps", "blended"][rung] ?? `${min} ${mag}`;
  return FILTER_LADDER.slice(0, rung < 0 ? undefined : rung).map((pair) => ({
    setup: filtered(setup, pair),
    need: `filters=${need}`,
  }));
}

function plainerParameters(setup: Setup): Variation[][] {
  const initial = initialParameters(setup.target);
  return (Object.keys(setup.parameters) as StateName[]).flatMap((name): Variation[][] => {
    const value = setup.parameters[name];
    if (name.endsWith("FILTER") || value === initial[name]) return [];
    if (name.includes("WRAP")) return [[{ setup: changed(setup, { [name]: initial[name] }), need: `WRAP=${value}` }]];
    return [[{ setup: without(setup, name), need: `${familyOf(name)}=set` }]];
  });
}

function plainerLookups(setup: Setup): Variation[][] {
  const { fn, offset, proj, component, stage } = setup.lookup;
  const dropping = (key: keyof Setup["lookup"], need: Trait, points = setup.points): Variation[] => {
    const { [key]: _, ...rest } = setup.lookup;
    return [{ setup: { ...setup, lookup: { fn: "implicit", ...rest }, points }, need }];
  };
  const implicit = { ...setup, lookup: { ...setup.lookup, fn: "implicit", component: undefined }, points: [] } as const;
  return [
    offset ? dropping("offset", "offset=yes", []) : [],
    proj ? dropping("proj", "projective=yes", []) : [],
    component ? dropping("component", "component=yes") : [],
    stage ? dropping("stage", `stage=${stage}`) : [],
    fn === "implicit" ? [] : [{ setup: implicit, need: `lookup=${fn}` }],
  ];
}

function plainerSizes(setup: Setup): Variation[] {
  const sides = setup.size.slice(0, SHAPES[setup.target].axes);
  const isNpot = !sides.every(isPowerOfTwo);
  const isOblong = sides.some((side) => side !== sides[0]);
  const special = isNpot
    ? "npot=yes"
    : sides.some((side) => side > 64)
      ? "size=large"
      : sides.includes(1)
        ? "size=thin"
        : undefined;
  return [
    { setup: resized(setup, SIZES.square), need: special ?? (isOblong ? "oblong=yes" : undefined) },
    ...(special && isOblong ? [{ setup: resized(setup, SIZES.oblong), need: special }] : []),
  ];
}

function formatNeed(name: FormatName): Trait {
  const format = FORMATS[name];
  if (formatClass(format) !== "unorm") return `format class=${formatClass(format)}`;
  return format.base === "RGBA" ? `format=${name}` : `format base=${format.base}`;
}

const PLAINER_TARGETS: Partial<Record<Target, Target>> = {
  TEXTURE_CUBE_MAP_ARRAY: "TEXTURE_CUBE_MAP",
  TEXTURE_1D_ARRAY: "TEXTURE_1D",
};

/** For each factor that is not plain, the ways to make it plainer, the plainest first. */
export function plainer(profile: Profile, setup: Setup): Variation[][] {
  const { target, format } = setup;
  const unless = (isPlain: boolean, change: Partial<Setup>, need: Trait): Variation[] =>
    isPlain ? [] : [{ setup: { ...setup, ...change }, need }];
  const targets = (["TEXTURE_2D", PLAINER_TARGETS[target]] as const).filter((other) => other !== undefined);
  const ladders = [
    ...plainerParameters(setup),
    ...plainerLookups(setup),
    targets.map((other) => ({ setup: retargeted(setup, other), need: `target=${target}` })),
    [{ setup: reformatted(setup, usualFormat(profile)), need: formatNeed(format) }],
    plainerFilters(setup),
    plainerSizes(setup),
    unless(!setup.seamless, { seamless: false }, "seamless=yes"),
    unless(setup.unitBias === 0, { unitBias: 0 }, "unit bias=set"),
    unless(setup.immutableLevels === 0, { immutableLevels: 0 }, "immutable=yes"),
    unless(!setup.hasBorder, { hasBorder: false }, "image border=yes"),
    unless(!setup.hasMipmaps, { hasMipmaps: false }, "levels=many"),
  ];
  const keyOf = ({ points: _, parameters, ...rest }: Setup): string =>
    JSON.stringify([rest, Object.entries(parameters).sort()]);
  return ladders
    .map((ladder) => ladder.filter((each) => keyOf(each.setup) !== keyOf(setup)))
    .filter((ladder) => ladder.length > 0);
}

/** Whole and broken numbers of both signs, which tell rounding from ignoring. */
const OTHER_NUMBERS: Partial<Record<StateName, readonly number[]>> = {
  TEXTURE_LOD_BIAS: [1, -1, 1.75, -1.25, 0.25],
  TEXTURE_MIN_LOD: [1, 1.75, 2.25, -1],
  TEXTURE_MAX_LOD: [1, 1.75, 0.25, -1],
  TEXTURE_BASE_LEVEL: [1, 2],
  TEXTURE_MAX_LEVEL: [0, 1, 2, 3],
};

function otherValues(profile: Profile, setup: Setup): Variation[] {
  const initial = initialParameters(setup.target);
  const own = parametersOf(setup);
  const names = (Object.keys(setup.parameters) as StateName[]).filter(
    (name) => !name.endsWith("FILTER") && own[name] !== initial[name],
  );
  const withFunction = names.includes("TEXTURE_COMPARE_MODE")
    ? [...new Set([...names, "TEXTURE_COMPARE_FUNC" as const])]
    : names;
  return withFunction.flatMap((name) => {
    const value = own[name];
    const ofOthers = typeof value === "object" ? [borderFor(setup.format)] : (OTHER_NUMBERS[name] ?? []);
    const values: readonly StateValue[] = typeof value === "string" ? legalValues(profile, name) : ofOthers;
    const isOther = (other: StateValue): boolean =>
      other !== value && other !== initial[name] && targetRefusals(profile, setup.target, name, other).length === 0;
    const isShared = /WRAP|SWIZZLE/.test(name);
    const twins = siblingsOf(name).filter(
      (twin) => isShared && twin !== name && (twin in setup.parameters || name.includes("SWIZZLE")),
    );
    return [
      // A number's effect may be too small to see, which makes no condition of its value.
      ...values.filter(isOther).map((other) => ({
        setup: changed(setup, { [name]: other }),
        need: typeof value === "string" && value !== initial[name] ? `${familyOf(name)}=${value}` : undefined,
      })),
      ...twins.map((twin) => ({
        setup: changed(setup, { [name]: own[twin], [twin]: value }),
        need: name.includes("WRAP") ? `${shortName(name)}=${value}` : undefined,
      })),
    ];
  });
}

/** Ways away from the plain, which tell models apart and show whether a bug needs the plain. */
export function wider(profile: Profile, setup: Setup): Variation[] {
  const { target, format } = setup;
  const own = parametersOf(setup);
  const sides = setup.size.slice(0, SHAPES[target].axes);
  const isSquare = sides.every((side) => side === sides[0]);
  const { TEXTURE_MIN_FILTER: min } = own;
  const isPlainWrap = WRAP_NAMES.every((name) => own[name] === initialParameters(target)[name]);
  const kin = FORMAT_NAMES.filter(
    (other) => other !== format && formatNeed(other) === formatNeed(format) && acceptsFormat(profile, other, target),
  );
  const when = (applies: boolean, variation: () => Variation): Variation[] => (applies ? [variation()] : []);
  const otherFilter = own.TEXTURE_MAG_FILTER === "NEAREST" ? "LINEAR" : "NEAREST";
  return [
    ...otherValues(profile, setup),
    ...(isPlainWrap ? wrapModes(profile, target).slice(1, 3) : []).map((mode) => ({
      setup: changed(
        setup,
        wrapsOf(target, () => mode),
      ),
      need: `WRAP=${own.TEXTURE_WRAP_S}`,
    })),
    ...when(isSquare && sides.length > 1, () => ({ setup: resized(setup, SIZES.oblong), need: "oblong=no" })),
    ...when(sides.every(isPowerOfTwo), () => ({ setup: resized(setup, SIZES.npot), need: "npot=no" })),
    // A driver may filter comparisons in a way of its own, which no model predicts.
    ...when(min === "NEAREST" && otherFilter === "LINEAR" && own.TEXTURE_COMPARE_MODE === "NONE", () => ({
      setup: filtered(setup, ["LINEAR", "LINEAR"]),
      need: "filters=nearest",
    })),
    ...when(!usesMipmaps(min), () => ({
      setup: changed(setup, { TEXTURE_MIN_FILTER: `${min as Filter}_MIPMAP_NEAREST` }),
      need: "filters=no mipmaps",
    })),
    ...when(min === "NEAREST_MIPMAP_NEAREST", () => ({
      setup: filtered(setup, ["NEAREST_MIPMAP_LINEAR", "NEAREST"]),
      need: "filters=NEAREST_MIPMAP_NEAREST NEAREST",
    })),
    ...when(usesMipmaps(min), () => ({
      setup: filtered(setup, [min.endsWith("LINEAR") ? "LINEAR_MIPMAP_LINEAR" : "LINEAR_MIPMAP_NEAREST", "NEAREST"]),
    })),
    ...when(min !== "NEAREST" || otherFilter === "NEAREST", () => ({
      setup: changed(setup, { TEXTURE_MAG_FILTER: otherFilter }),
    })),
    ...when(min === "LINEAR", () => ({ setup: filtered(setup, ["NEAREST", "LINEAR"]) })),
    ...when(usesMipmaps(min) && own.TEXTURE_BASE_LEVEL === 0 && has(profile, "lodClamp"), () => ({
      setup: changed(setup, { TEXTURE_BASE_LEVEL: 1 }),
    })),
    ...when(kin.length > 0 && format !== usualFormat(profile), () => ({
      setup: reformatted(setup, kin[0]),
      need: `format=${format}`,
      isStrict: true,
    })),
  ];
}
