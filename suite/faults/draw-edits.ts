import { PARAMETERS, type Parameters, type StateName, type StateValue } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { positionCount } from "../../oracle/gl/targets.js";
import { range, type Vec4 } from "../../oracle/math.js";
import { locate, texelsPerUnit } from "../../oracle/sampler/coordinates.js";
import { directionOf, towards } from "../../oracle/sampler/cube.js";
import { explicitLod, lodOf, selectLevels } from "../../oracle/sampler/lod.js";
import type { View } from "../../oracle/state/view.js";
import { MAX_OBJECTS, type Point, type Step } from "../../oracle/steps.js";
import { activate, bind, bindSampler, quietSet } from "../cases/calls.js";
import type { Edit } from "./fault.js";
import type { Draw } from "./trace.js";

function onProbeUnit({ probe, activeUnit }: Draw, steps: Step[]): Step[] {
  return probe.unit === activeUnit ? steps : [activate(probe.unit), ...steps, activate(activeUnit)];
}

export function isSame(first: StateValue, second: StateValue): boolean {
  if (typeof first !== "object" || typeof second !== "object") return first === second;
  return first.type === second.type && first.values.every((value, channel) => value === second.values[channel]);
}

/** Draws with other parameter values, and puts the true ones back, so that queries still answer what was set. */
export function override(draw: Draw, changes: Partial<Parameters>): Edit | undefined {
  const { view, probe, sampler } = draw;
  const names = (Object.keys(changes) as StateName[]).filter(
    (name) => !isSame(changes[name] as StateValue, view.parameters[name]),
  );
  if (names.length === 0) return undefined;
  const setTo = (values: Partial<Parameters>): Step[] =>
    onProbeUnit(
      draw,
      names.map((name) =>
        quietSet(
          sampler && PARAMETERS[name].sampler ? { sampler: sampler.name } : { target: probe.target },
          name,
          values[name] as StateValue,
        ),
      ),
    );
  // A driver that leaves out the comparison returns the depth.
  const step =
    names.includes("TEXTURE_COMPARE_MODE") && probe.sampler === "shadow"
      ? { ...probe, sampler: "float" as const }
      : undefined;
  return { index: draw.index, before: setTo(changes), step, after: setTo(view.parameters) };
}

export function isDrawable({ incomplete, undefinedBecause }: View): boolean {
  return !incomplete && !undefinedBecause;
}

/** Draws at other points. `move` gives undefined for a point that it leaves alone. */
export function movePoints(draw: Draw, move: (point: Point, view: View) => Point | undefined): Edit | undefined {
  const { view, probe } = draw;
  if (!isDrawable(view) || probe.lookup.fn === "fetch" || probe.lookup.fn === "size") return undefined;
  const points = probe.points.map((point) => move(point, view) ?? point);
  return points.some((point, index) => point !== probe.points[index])
    ? { index: draw.index, step: { ...probe, points } }
    : undefined;
}

/** The point with `delta` added to λ base. */
export function shiftLod(view: View, point: Point, delta: number): Point | undefined {
  const { fn } = view.probe.lookup;
  if (fn === "lod") return { ...point, lod: Math.fround((point.lod ?? 0) + delta) };
  if (fn === "gather" || explicitLod(view, point) !== undefined) return undefined;
  const scaled = (change?: readonly number[]): number[] | undefined =>
    change?.map((part) => Math.fround(part * 2 ** delta));
  return { ...point, dx: scaled(point.dx), dy: scaled(point.dy) };
}

/** The level whose texels weigh most at a point. */
export function mainLevel(view: View, point: Point): number {
  if (view.probe.lookup.fn === "gather") return view.base;
  const { level, fraction } = selectLevels(view, lodOf(view, point, locate(view, point)));
  return level + Math.round(fraction);
}

/** The point with each coordinate, in texels of one level, put through `move`. */
export function moveTexels(
  view: View,
  point: Point,
  level: number,
  move: (texels: number, axis: number) => number,
): Point {
  const { face, position } = locate(view, point);
  const moved = position.map(
    (value, axis) => move(value * texelsPerUnit(view, level, axis), axis) / texelsPerUnit(view, level, axis),
  );
  const ma = view.shape.cube ? towards(face, point.coord) : 0;
  const placed = view.shape.cube
    ? directionOf(face, ma * (2 * moved[0] - 1), ma * (2 * moved[1] - 1), ma)
    : moved.map((value) => value * (point.q ?? 1));
  return { ...point, coord: [...placed.map(Math.fround), ...point.coord.slice(positionCount(view.shape))] };
}

const CANVAS = MAX_OBJECTS - 1;
const CANVAS_SIZE = 16;

/**
 * Makes a probe show these colours, read from a texture made for the purpose. It is for the few bugs that no change of
 * state or coordinates imitates.
 */
export function paint(draw: Draw, colorOf: (point: Point) => Vec4): Edit | undefined {
  const { probe, view, sampler, texture } = draw;
  const stage = probe.lookup.stage === "fixed" ? "fixed" : undefined;
  if (probe.sampler === "int" || probe.sampler === "uint" || probe.lookup.fn === "size") return undefined;
  const colors = probe.points.map(colorOf);
  const texels = range(0, CANVAS_SIZE ** 2 - 1).flatMap((index) =>
    (colors[index] ?? [0, 0, 0, 0]).map((value) => value || 0),
  );
  const target = "TEXTURE_2D";
  const points = colors.map((_, index) => ({
    coord: [((index % CANVAS_SIZE) + 0.5) / CANVAS_SIZE, (Math.floor(index / CANVAS_SIZE) + 0.5) / CANVAS_SIZE],
  }));
  const format =
    has(view.profile, "modern") && texels.some((value) => value < 0 || value > 1 || view.format.numeric === "float")
      ? "RGBA32F"
      : "RGBA";
  const samplerTo = (name: number): Step[] => (sampler ? [bindSampler(probe.unit, name)] : []);
  const filters = (["TEXTURE_MIN_FILTER", "TEXTURE_MAG_FILTER"] as const).map((name) =>
    quietSet({ target }, name, "NEAREST"),
  );
  return {
    index: draw.index,
    before: [
      ...samplerTo(0),
      ...onProbeUnit(draw, [
        bind(target, CANVAS),
        { op: "upload", target, format, size: [CANVAS_SIZE, CANVAS_SIZE, 1], texels },
        ...filters,
      ]),
    ],
    step: { op: "probe", target, unit: probe.unit, sampler: "float", lookup: { fn: "implicit", stage }, points },
    after: [
      ...onProbeUnit(draw, [bind(target, probe.target === target ? texture.name : 0)]),
      ...samplerTo(sampler?.name ?? 0),
    ],
  };
}
