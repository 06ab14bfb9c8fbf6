import { FORMATS, hasDepth } from "../../oracle/gl/formats.js";
import { isParameter, PARAMETERS } from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { isTarget, mipCount, positionCount, SHAPES, type Target } from "../../oracle/gl/targets.js";
import type { Size } from "../../oracle/math.js";
import { INT_MAX } from "../../oracle/state/conversions.js";
import type { GetStep, Holder, Point, ProbeStep, SetForm, SetStep, Step, UploadStep } from "../../oracle/steps.js";
import { get } from "../cases/calls.js";
import { usualDepthFormat, usualFormat } from "../cases/scene.js";

/** Steps by their place in the list that is being shrunk. Null for one that is dropped. */
export type Slots = readonly (Step | null)[];
/** Changes leave every step in its place, so that any of them can be applied together. */
export type Change = (slots: Slots) => Slots;

type Rewrite<Kind> = (step: Kind) => Kind;

/** The form that a programmer would pick for these values. */
export function usualForm({ pname, values }: SetStep): SetForm {
  const row = isParameter(pname) ? PARAMETERS[pname] : undefined;
  const isWhole = values.every(
    (value) => typeof value === "string" || (Number.isInteger(value) && Math.abs(value) <= INT_MAX),
  );
  return `${isWhole && row?.kind !== "float" && row?.kind !== "color" ? "i" : "f"}${row?.vector ? "v" : ""}`;
}

function without<Item extends object>(item: Item, ...keys: (keyof Item)[]): Item {
  return Object.fromEntries(Object.entries(item).filter(([key]) => !keys.includes(key as keyof Item))) as Item;
}

function resized(step: UploadStep, size: Size): UploadStep {
  if (step.texels) return step;
  return { ...step, size, ...(step.levels && { levels: Math.min(step.levels, mipCount(SHAPES[step.target], size)) }) };
}

const UPLOAD_REWRITES: readonly Rewrite<UploadStep>[] = [
  (step) => without(step, "levels"),
  (step) => without(step, "via"),
  // An immutable texture is complete with any number of levels.
  (step) =>
    step.via === "storage" ? { ...without(step, "via"), levels: mipCount(SHAPES[step.target], step.size) } : step,
  (step) => (step.texels ? step : without(step, "border")),
  (step) => {
    const along = (axis: number): number =>
      axis < SHAPES[step.target].axes && step.size[axis] > 4 ? 4 : step.size[axis];
    return resized(step, [along(0), along(1), along(2)]);
  },
];

function onPoints(probe: ProbeStep, rewrite: Rewrite<Point>): ProbeStep {
  return { ...probe, points: probe.points.map(rewrite) };
}

function projected(probe: ProbeStep): ProbeStep {
  if (!probe.lookup.proj) return probe;
  return onPoints({ ...probe, lookup: without(probe.lookup, "proj") }, ({ q = 1, ...point }) => {
    const divided = (values: readonly number[]): number[] => values.map((value) => Math.fround(value / q));
    const change = (values: readonly number[]): readonly number[] =>
      probe.lookup.fn === "grad" ? values : divided(values);
    return {
      ...point,
      coord: divided(point.coord),
      ...(point.dx && { dx: change(point.dx) }),
      ...(point.dy && { dy: change(point.dy) }),
      ...(point.ref !== undefined && { ref: Math.fround(point.ref / q) }),
    };
  });
}

function implicit(probe: ProbeStep): ProbeStep {
  if (probe.lookup.fn === "fetch" || probe.lookup.fn === "size") return probe;
  const lookup = { ...without(probe.lookup, "component"), fn: "implicit" } as const;
  const { axes, cube } = SHAPES[probe.target];
  // About the same λ on an image that is 4 texels wide.
  const change = (lod = 0): number[] => [Math.fround(2 ** lod / 4), 0, 0].slice(0, axes);
  return onPoints({ ...probe, lookup }, (point) => ({
    ...without(point, "lod"),
    ...(probe.lookup.fn === "lod" && !cube && { dx: change(point.lod) }),
  }));
}

/** The same texels of a 4×4 image, reached without an offset. */
function offsetInCoordinates(probe: ProbeStep): ProbeStep {
  const { offset, fn } = probe.lookup;
  if (!offset) return probe;
  const { axes, rectangle } = SHAPES[probe.target];
  const texel = rectangle || fn === "fetch" ? 1 : 1 / 4;
  return onPoints({ ...probe, lookup: without(probe.lookup, "offset") }, (point) => ({
    ...point,
    coord: point.coord.map((part, axis) =>
      Math.fround(part + (axis < axes ? offset[axis] * texel * (point.q ?? 1) : 0)),
    ),
  }));
}

/** The centre of an inner texel of a 4×4 image, where neither a filter nor a wrap mode plays a part. */
function plainPoint(probe: ProbeStep): ProbeStep {
  const { axes, cube, layered, rectangle } = SHAPES[probe.target];
  const position = cube ? [1, 0.25, 0.25] : Array<number>(axes).fill(rectangle ? 1.5 : 0.375);
  return { ...probe, points: [{ ...probe.points[0], coord: [...position, ...(layered ? [0] : [])] }] };
}

const PROBE_REWRITES: readonly Rewrite<ProbeStep>[] = [
  (probe) => without(probe, "companion"),
  (probe) => ({ ...probe, lookup: without(probe.lookup, "offset") }),
  (probe) => ({ ...probe, lookup: without(probe.lookup, "stage") }),
  offsetInCoordinates,
  projected,
  implicit,
];

const POINT_REWRITES: readonly Rewrite<ProbeStep>[] = [
  (probe) => (probe.lookup.fn === "fetch" || probe.lookup.fn === "size" ? probe : plainPoint(probe)),
  (probe) => plainPoint({ ...probe, lookup: { fn: "implicit" }, points: [{ coord: [], ref: probe.points[0].ref }] }),
  (probe) => onPoints(probe, (point) => without(point, "dx", "dy")),
  (probe) =>
    onPoints(probe, (point) => ({ ...point, coord: point.coord.map((part) => Math.fround(Number(part.toFixed(3)))) })),
];

const SET_REWRITES: readonly Rewrite<SetStep>[] = [
  (step) => without(step, "insideBegin"),
  (step) => ({ ...step, form: usualForm(step) }),
  (step) =>
    step.pname === "TEXTURE_BORDER_COLOR"
      ? step
      : { ...step, values: step.values.map((value) => (typeof value === "number" ? Math.round(value) : value)) },
];

function rewritesOf(profile: Profile, step: Step): readonly ((step: never) => Step)[] {
  if (step.op === "upload") return UPLOAD_REWRITES;
  if (step.op === "probe") return PROBE_REWRITES;
  if (step.op === "set") return SET_REWRITES;
  if (step.op !== "get") return [];
  return [
    ({ on, pname }: GetStep): Step => get(profile, on, pname),
    (getter: GetStep): Step => (getter.form.startsWith("I") ? { ...getter, form: "iv" } : getter),
  ];
}

function everywhere(rewrite: (step: Step, index: number) => Step | null): Change {
  return (slots) => slots.map((step, index) => step && rewrite(step, index));
}

function ofEachStep(steps: readonly Step[], rewrites: (step: Step) => readonly ((step: never) => Step)[]): Change[] {
  return steps.flatMap((step, index) =>
    rewrites(step).map((rewrite) =>
      everywhere((each, at) => (at === index && each.op === step.op ? rewrite(each as never) : each)),
    ),
  );
}

const onUnitZero: Change = everywhere((step) => {
  if (step.op === "activeTexture") return null;
  return "unit" in step ? { ...step, unit: 0 } : step;
});

function inUsualFormat(profile: Profile): Change {
  return everywhere((step) => {
    if (step.op === "upload") return { ...step, format: usualFormat(profile) };
    return step.op === "probe" ? onPoints({ ...step, sampler: "float" }, (point) => without(point, "ref")) : step;
  });
}

function inUsualDepthFormat(profile: Profile): Change {
  return everywhere((step) =>
    step.op === "upload" && hasDepth(FORMATS[step.format]) ? { ...step, format: usualDepthFormat(profile) } : step,
  );
}

/** Moves the state of samplers, or of textures addressed by name, to glTexParameter. */
function throughTarget(kind: "sampler" | "texture", target: Target, hasTexture: boolean): Change {
  return everywhere((step) => {
    if ("on" in step) return kind in step.on ? { ...step, on: { target } } : step;
    if (kind === "texture") return step.op === "createTexture" ? { ...step, op: "bindTexture", target } : step;
    if (step.op === "createSampler") return hasTexture ? null : { op: "bindTexture", target, texture: step.sampler };
    return step.op === "bindSampler" ? null : step;
  });
}

export function retargetedPoint(point: Point, from: Target, to: Target): Point {
  const kept = SHAPES[from].cube && !SHAPES[to].cube ? 2 : positionCount(SHAPES[from]);
  const fitted = (values: readonly number[], filler: number): number[] =>
    Array.from({ length: positionCount(SHAPES[to]) }, (_, axis) => (axis < kept ? values[axis] : filler));
  return {
    ...point,
    coord: point.coord.length === 0 ? [] : fitted(point.coord, 0),
    ...(point.dx && { dx: fitted(point.dx, 0) }),
    ...(point.dy && { dy: fitted(point.dy, 0) }),
  };
}

/** `to` is TEXTURE_2D or TEXTURE_CUBE_MAP. */
function retargeted(from: Target, to: Target): Change {
  const holder = (on: Holder): Holder => ("target" in on && on.target === from ? { target: to } : on);
  return everywhere((step) => {
    if ("on" in step) return { ...step, on: holder(step.on) };
    if (!("target" in step) || step.target !== from) return step;
    if (step.op === "upload") {
      const size: Size = [step.size[0], SHAPES[from].axes > 1 ? step.size[1] : 1, 1];
      return { ...without(step, "face", "texels"), target: to, size };
    }
    if (step.op !== "probe") return { ...step, target: to };
    const { offset } = step.lookup;
    const lookup = { ...step.lookup, ...(offset && { offset: [offset[0], SHAPES[from].axes > 1 ? offset[1] : 0] }) };
    return onPoints({ ...step, target: to, lookup }, (point) => retargetedPoint(point, from, to));
  });
}

function targetsIn(steps: readonly Step[]): Target[] {
  const named = steps.map((step) =>
    "on" in step ? "target" in step.on && step.on.target : "target" in step && step.target,
  );
  return [...new Set(named.filter(isTarget))];
}

/** Ways to make steps plainer without making them fewer. Some of them will change nothing, or be illegal. */
export function simplifications(profile: Profile, steps: readonly Step[]): Change[] {
  const targets = targetsIn(steps);
  const main = targets.at(-1) ?? "TEXTURE_2D";
  const hasTexture = steps.some(({ op }) => op === "bindTexture");
  return [
    onUnitZero,
    inUsualFormat(profile),
    inUsualDepthFormat(profile),
    throughTarget("sampler", main, hasTexture),
    throughTarget("texture", main, hasTexture),
    ...targets.filter((target) => target !== "TEXTURE_2D").map((target) => retargeted(target, "TEXTURE_2D")),
    retargeted("TEXTURE_CUBE_MAP_ARRAY", "TEXTURE_CUBE_MAP"),
    ...ofEachStep(steps, (step) => rewritesOf(profile, step)),
  ];
}

export function pointSimplifications(steps: readonly Step[]): Change[] {
  return ofEachStep(steps, ({ op }) => (op === "probe" ? POINT_REWRITES : []));
}
