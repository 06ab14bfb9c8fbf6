import type { FormatName } from "../../../oracle/gl/formats.js";
import {
  initialParameters,
  type Parameters,
  type StateName,
  stateNames,
  usesMipmaps,
  WRAP_NAMES,
} from "../../../oracle/gl/parameters.js";
import { has, type Profile } from "../../../oracle/gl/profile.js";
import { mipCount, SHAPES, type Target } from "../../../oracle/gl/targets.js";
import { range, type Size, type Vec4 } from "../../../oracle/math.js";
import type { View } from "../../../oracle/state/view.js";
import type { Lookup, Point, ProbeStep, SamplerType, SetStep, Step, UploadStep } from "../../../oracle/steps.js";
import { bind, setAll } from "../../cases/calls.js";
import { LODS, survey } from "../../cases/points.js";
import { withCloseReferences } from "../../cases/references.js";
import { samplerTypeOf } from "../../cases/scene.js";

/** A texture and a lookup, without the calls that led to them. */
export interface Setup {
  readonly target: Target;
  readonly format: FormatName;
  /** Of the base level. */
  readonly size: Size;
  /** Whether the levels that the filter does not need are there too. */
  readonly hasMipmaps: boolean;
  readonly immutableLevels: number;
  readonly hasBorder: boolean;
  /** The filters, the wrap modes, and whatever else is not as it started. */
  readonly parameters: Partial<Parameters>;
  readonly lookup: Lookup;
  readonly seamless: boolean;
  readonly unitBias: number;
  /** One colour in place of the pattern, which hides every mistake of position. */
  readonly color?: Vec4;
  /** The points that were wrong in the case, in case the sweep misses what they hit. */
  readonly points: readonly Point[];
}

/** A way round a bug in how parameters reach the sampler. */
export type Route = "usual" | "earlier" | "rebind" | "float" | "vector";
export const DETOURS: readonly Route[] = ["earlier", "rebind", "float", "vector"];

/** Levels below the base level are uploaded up to this many. */
const MOST_BELOW_BASE = 3;

export function setupOf(view: View, points: readonly Point[]): Setup {
  const { profile, probe, parameters, shape } = view;
  const initial = initialParameters(probe.target);
  const isKept = (name: StateName): boolean =>
    name.includes("WRAP")
      ? WRAP_NAMES.slice(0, shape.axes).some((each) => each === name)
      : name.endsWith("FILTER") || JSON.stringify(parameters[name]) !== JSON.stringify(initial[name]);
  const image = view.images[view.base]?.[0];
  return {
    target: probe.target,
    format: image?.format ?? "RGBA",
    size: image?.size ?? [1, 1, 1],
    hasMipmaps: view.images[view.base + 1] !== undefined,
    immutableLevels: view.immutableLevels,
    hasBorder: image?.border === 1,
    parameters: Object.fromEntries(
      stateNames(profile, false)
        .filter(isKept)
        .map((name) => [name, parameters[name]]),
    ),
    lookup: probe.lookup,
    seamless: view.seamless && has(profile, "seamlessSwitch") && parameters.TEXTURE_CUBE_MAP_SEAMLESS !== 1,
    unitBias: view.unitBias,
    points,
  };
}

export function parametersOf({ target, parameters }: Setup): Parameters {
  return { ...initialParameters(target), ...parameters };
}

export function uploadOf(setup: Setup): UploadStep {
  const { target, format, immutableLevels, color } = setup;
  const { TEXTURE_BASE_LEVEL: wanted, TEXTURE_MIN_FILTER: min } = parametersOf(setup);
  const base = immutableLevels > 0 ? Math.min(wanted, immutableLevels - 1) : wanted;
  const below = immutableLevels > 0 || base <= MOST_BELOW_BASE ? base : 0;
  const along = (axis: number): number => (axis < SHAPES[target].axes ? setup.size[axis] << below : setup.size[axis]);
  const size: Size = [along(0), along(1), along(2)];
  const levels = setup.hasMipmaps || usesMipmaps(min) ? mipCount(SHAPES[target], size) : below + 1;
  return {
    op: "upload",
    target,
    format,
    size,
    ...(base > below && { level: base }),
    levels: Math.min(levels, immutableLevels || levels),
    ...(setup.hasBorder && { border: 1 }),
    ...(immutableLevels > 0 && { via: "storage" }),
    ...(color ? { color } : { seed: 1 }),
  };
}

/** Lookups that change along both window axes, which the usual points never do. */
function skewedPoints({ target, size, lookup }: Setup, inside: readonly Point[]): Point[] {
  const { axes, cube, rectangle } = SHAPES[target];
  if (cube || lookup.proj || !["implicit", "bias", "grad"].includes(lookup.fn) || lookup.stage === "vertex") return [];
  const change = (axis: number, texels: number): number[] =>
    range(0, axes - 1).map((each) => (each === axis % axes ? Math.fround(texels / (rectangle ? 1 : size[each])) : 0));
  return [2.4, 4.9, 1.7].flatMap((texels, turn) =>
    [1, 0.3, -0.3, -1].map((share, at) => {
      const [long, short] = [change(turn, texels), change(turn + 1, share * texels)];
      return { ...inside[4 * turn + at], dx: at % 2 === 0 ? long : short, dy: at % 2 === 0 ? short : long };
    }),
  );
}

/** Points in every region, so that whatever the state can get wrong shows. */
function sweepOf(setup: Setup, compares: boolean): Point[] {
  const { target, size, lookup } = setup;
  const all = range(0, SHAPES[target].axes - 1);
  const group = (count: number, edges: readonly number[], lods: readonly number[]): Point[] =>
    survey({ target, size, parameters: parametersOf(setup), lookup, compares, count, edges, lods, start: 0 });
  const inside = group(compares ? 36 : 18, [], [-2]);
  if (lookup.fn === "fetch" || lookup.fn === "size") return inside;
  return [
    ...inside,
    ...all.flatMap((axis) => group(16, [axis], [-2])),
    ...group(2 * LODS.length, [], LODS),
    ...skewedPoints(setup, inside),
    ...group(24, all, LODS),
  ];
}

function settingsOf(setup: Setup, route: Route): SetStep[] {
  return setAll({ target: setup.target }, setup.parameters).map((step): SetStep => {
    if (route === "float" && step.form === "i") return { ...step, form: "f" };
    return route === "vector" && (step.form === "i" || step.form === "f") ? { ...step, form: `${step.form}v` } : step;
  });
}

/** The calls that make a set-up, without its draw. */
export function callsOf(setup: Setup, route: Route, uploads: readonly Step[] = [uploadOf(setup)]): Step[] {
  const { target, unitBias } = setup;
  const settings = settingsOf(setup, route);
  return [
    bind(target, 1),
    ...(setup.seamless ? [{ op: "seamless", enabled: true } as const] : []),
    ...(unitBias === 0 ? [] : [{ op: "unitBias", bias: unitBias } as const]),
    ...(route === "earlier" ? [...settings, ...uploads] : [...uploads, ...settings]),
    ...(route === "rebind" ? [bind(target, 0), bind(target, 1)] : []),
  ];
}

const samplerOf = ({ target, format, parameters }: Setup): SamplerType => samplerTypeOf({ target, format, parameters });

export function probeOf(setup: Setup, points: readonly Point[]): ProbeStep {
  return { op: "probe", target: setup.target, unit: 0, sampler: samplerOf(setup), lookup: setup.lookup, points };
}

export function stepsOf(profile: Profile, setup: Setup, route: Route): Step[] {
  const calls = callsOf(setup, route);
  const compares = samplerOf(setup) === "shadow";
  const swept = withCloseReferences(profile, calls, probeOf(setup, sweepOf(setup, compares)));
  const own = setup.points.map(({ ref, ...point }) => (compares ? { ...point, ref: ref ?? 0.5 } : point));
  return [...calls, { ...swept, points: [...swept.points, ...own] }];
}
