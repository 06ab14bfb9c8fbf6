import { FORMATS, formatClass } from "../../oracle/gl/formats.js";
import { mipSize, SHAPES } from "../../oracle/gl/targets.js";
import { range, type Vec4 } from "../../oracle/math.js";
import type { Point, Step, UploadStep } from "../../oracle/steps.js";
import { pointText, tupleText } from "../judge/wording.js";
import type { Curve, TruthTable } from "../results/finding.js";
import { AXIS_NAMES } from "./model/deviation.js";
import type { Draw } from "./model/draw.js";
import { evenSample } from "./model/driver-model.js";
import type { Region } from "./model/regions.js";
import { callsOf, parametersOf, probeOf, type Setup, uploadOf } from "./sampling/setup.js";
import type { SetupRunner } from "./sampling/setup-runner.js";

const SAMPLES = 192;

/** A draw whose greys are the values of one stage. */
interface Sweep extends Omit<Curve, "kind" | "points"> {
  readonly uploads: readonly Step[];
  readonly xs: readonly number[];
  pointAt(x: number): Point;
  /** The values that the darkest and the lightest grey stand for. */
  readonly span: readonly [number, number];
}

const [DARK, LIGHT] = [0.1, 0.9];
const greyOf = (share: number): Vec4 => [...Array<number>(3).fill(DARK + (LIGHT - DARK) * share), 1] as unknown as Vec4;
const spaced = (from: number, to: number): number[] =>
  range(0, SAMPLES - 1).map((at) => from + ((to - from) * (at + 0.37)) / SAMPLES);

function middleOf({ target, size }: Setup): number[] {
  const { axes, rectangle, layered } = SHAPES[target];
  return [
    ...range(0, axes - 1).map((axis) => ((size[axis] >> 1) + 0.5) / (rectangle ? 1 : size[axis])),
    ...(layered ? [0] : []),
  ];
}

function rampSweep(setup: Setup, axis: number, region: Region): Sweep {
  const { target, format, size, lookup } = setup;
  const [width, height, depth] = size;
  const texels = range(0, width * height * depth - 1).flatMap((at) => {
    const index = [at % width, Math.floor(at / width) % height, Math.floor(at / (width * height))];
    return greyOf(index[axis] / Math.max(1, size[axis] - 1));
  });
  const base: UploadStep = {
    op: "upload",
    target,
    format,
    size,
    level: parametersOf(setup).TEXTURE_BASE_LEVEL,
    texels,
  };
  const unit = SHAPES[target].rectangle ? size[axis] : 1;
  const [from, to] = region === "edge" ? [-1.5, 2.5] : [0.25, 0.25 + 4 / size[axis]];
  return {
    caption: `The texel that is read along ${AXIS_NAMES[axis]}, measured on a ramp of ${size[axis]} texels. Between two whole numbers they are blended; a gap is a colour that is not on the ramp, such as the border.`,
    xLabel: AXIS_NAMES[axis],
    yLabel: "texel",
    stepped: parametersOf(setup).TEXTURE_MAG_FILTER === "NEAREST",
    uploads: [uploadOf(setup), base],
    xs: spaced(from * unit, to * unit),
    pointAt: (x) => ({ coord: middleOf(setup).with(axis, Math.fround(x)), ...(lookup.fn === "lod" && { lod: -2 }) }),
    span: [0, size[axis] - 1],
  };
}

function levelSweep(setup: Setup, axis: number, along: "dx" | "dy"): Sweep {
  const { level: first = 0, levels = 1, seed: _, ...upload } = uploadOf(setup);
  const { axes } = SHAPES[setup.target];
  const change = (lod: number): number[] =>
    range(0, axes - 1).map((each) => (each === axis ? Math.fround(2 ** lod / setup.size[axis]) : 0));
  const isExplicit = setup.lookup.fn === "lod";
  return {
    caption: `The mipmap level that is read against λ before any bias or clamp, measured with one grey for each level${isExplicit ? "" : ` and ${AXIS_NAMES[axis]} changing along window ${along[1]}`}. Between two whole numbers the levels are blended.`,
    xLabel: "λ",
    yLabel: "level",
    stepped: !parametersOf(setup).TEXTURE_MIN_FILTER.endsWith("MIPMAP_LINEAR"),
    uploads: range(0, levels - 1).map((at) => ({
      ...upload,
      level: first + at,
      size: mipSize(SHAPES[setup.target], upload.size, at),
      color: greyOf(at / Math.max(1, levels - 1)),
    })),
    xs: spaced(-1.5, 4.5),
    pointAt: (x) => ({ coord: middleOf(setup), ...(isExplicit ? { lod: Math.fround(x) } : { [along]: change(x) }) }),
    span: [first, first + levels - 1],
  };
}

function sweepsFor(setup: Setup, region: Region): Sweep[] {
  const { axes, cube } = SHAPES[setup.target];
  const { fn, proj } = setup.lookup;
  const isGrey =
    ["unorm", "float"].includes(formatClass(FORMATS[setup.format])) && FORMATS[setup.format].base.startsWith("RGB");
  if (
    !isGrey ||
    cube ||
    proj ||
    setup.immutableLevels > 0 ||
    setup.hasBorder ||
    !["implicit", "lod", "grad"].includes(fn)
  )
    return [];
  if (setup.size.some((side) => side > 64)) return [];
  const all = range(0, axes - 1);
  if (!region.startsWith("minified")) return all.map((axis) => rampSweep(setup, axis, region));
  return all.slice(0, 2).flatMap((axis) => (["dx", "dy"] as const).map((along) => levelSweep(setup, axis, along)));
}

/** The stage that is wrong in a region, measured directly. Undefined if no sweep shows a difference. */
export async function curveOf(runner: SetupRunner, setup: Setup, region: Region): Promise<Curve | undefined> {
  for (const { uploads, xs, pointAt, span, ...labels } of sweepsFor(setup, region)) {
    const steps = [...callsOf(setup, runner.route, uploads), probeOf(setup, xs.map(pointAt))];
    const draw = runner.measure(await runner.lab.one(steps))?.draw;
    if (!draw || draw.wrong.length === 0) continue;
    const decoded = ([red, green, blue]: readonly number[]): number | null => {
      const share = (green - DARK) / (LIGHT - DARK);
      const isGrey = Math.abs(red - green) < 0.04 && Math.abs(blue - green) < 0.04 && share > -0.04 && share < 1.04;
      return isGrey ? Number((span[0] + share * (span[1] - span[0])).toFixed(2)) : null;
    };
    const rounded = (value: number | null): number | null =>
      value !== null && labels.stepped && Math.abs(value - Math.round(value)) < 0.1 ? Math.round(value) + 0 : value;
    const points = xs.map((x, at) => ({
      x: Number(x.toFixed(4)),
      expected: rounded(decoded(draw.ideal(at))),
      actual: rounded(decoded(draw.actual(at))),
    }));
    if (points.some(({ actual }) => actual !== null)) return { kind: "curve", ...labels, points };
  }
  return undefined;
}

/** Some wrong points of a draw, and some right ones. */
export function tableOf(draw: Draw, wrong: readonly number[]): TruthTable {
  const right = range(0, draw.points.length - 1).filter((index) => draw.isJudged(index) && !draw.wrong.includes(index));
  const color = (values: readonly number[]): string => tupleText(values.map((value) => Number(value.toFixed(3))));
  const rows = [...evenSample(wrong, 6), ...evenSample(right, 3)].map((index) => ({
    given: pointText(draw.view.probe.lookup, draw.points[index]),
    expected: color(draw.ideal(index)),
    actual: color(draw.actual(index)),
    wrong: wrong.includes(index),
  }));
  return {
    kind: "table",
    caption: "Lookups with the fewest calls, as red, green, blue and alpha.",
    heading: "At",
    rows,
  };
}
