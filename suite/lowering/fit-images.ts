// Rewrites of a case's images for a GL that takes only some. The oracle judges the steps as rewritten.
import { usesMipmaps } from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { mipCount, SHAPES } from "../../oracle/gl/targets.js";
import { range, type Size } from "../../oracle/math.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import type { View } from "../../oracle/state/view.js";
import type { Point, ProbeStep, Step, UploadStep } from "../../oracle/steps.js";
import { WINDOW_SIZE } from "../adapters/adapter.js";
import type { SizeRule } from "./capabilities.js";

/** No image is enlarged beyond this. */
const MOST_TEXELS = 2 ** 16;

export function viewsOf(profile: Profile, steps: readonly Step[]): View[] {
  if (!steps.some((step) => step.op === "probe")) return [];
  return expectationsOf(profile, steps).flatMap((each) => (each.kind === "probe" ? [each.view] : []));
}

/** The steps with no level above 0. Undefined if a draw needs one. */
export function withoutMipmaps(profile: Profile, steps: readonly Step[]): Step[] | undefined {
  if (steps.some((step) => step.op === "generateMipmap")) return undefined;
  const flat = steps.flatMap((step): Step[] => {
    if (step.op !== "upload") return [step];
    return step.level ? [] : [(step.levels ?? 1) > 1 ? { ...step, levels: 1 } : step];
  });
  const hasUpload = steps.some((step) => step.op === "upload");
  const needsLevels = ({ parameters }: View): boolean =>
    hasUpload && (usesMipmaps(parameters.TEXTURE_MIN_FILTER) || parameters.TEXTURE_BASE_LEVEL > 0);
  return viewsOf(profile, flat).some(needsLevels) ? undefined : flat;
}

/** Only the first level has a least size, since a mipmap ends at one texel. */
function fittedSize({ least, square }: SizeRule, { target, size, level }: UploadStep): Size {
  const floor = level ? 1 : least;
  if (SHAPES[target].axes === 1) return [Math.max(size[0], floor), size[1], size[2]];
  const side = (axis: number): number => Math.max(size[axis], square ? size[1 - axis] : 1, floor);
  return [side(0), side(1), size[2]];
}

/** Given texels are repeated, so that each edge of the image keeps its neighbours under every wrap mode. */
function enlarged(step: UploadStep, size: Size): UploadStep {
  const shape = SHAPES[step.target];
  const [[width, height], { texels, levels = 1 }] = [step.size, step];
  const tiled =
    texels &&
    range(0, size[0] * size[1] * size[2] - 1).flatMap((index) => {
      const row = Math.floor(index / size[0]);
      const from =
        ((Math.floor(row / size[1]) * height + ((row % size[1]) % height)) * width + ((index % size[0]) % width)) * 4;
      return texels.slice(from, from + 4);
    });
  const isWhole = levels > 1 && levels === mipCount(shape, step.size);
  return { ...step, size, ...(tiled && { texels: tiled }), ...(isWhole && { levels: mipCount(shape, size) }) };
}

/** Keeps each point's distance from the nearest edge, and its derivatives, in texels. */
function reaimed(probe: ProbeStep, before: View, after: View): ProbeStep {
  const [from, to] = [before, after].map(({ images, base }) => images[base]?.[0]?.size);
  const { axes, cube, rectangle } = before.shape;
  if (!from || !to || `${from}` === `${to}` || cube || ["fetch", "size"].includes(probe.lookup.fn)) return probe;
  const scaled = (change: readonly number[]): number[] =>
    change.map((part, axis) => (axis < axes && !rectangle ? Math.fround((part * from[axis]) / to[axis]) : part));
  const moved = ({ coord, q = 1 }: Point): number[] =>
    coord.map((part, axis) => {
      if (axis >= axes) return part;
      const texel = (part / q) * (rectangle ? 1 : from[axis]);
      const shifted = texel + Math.round(texel / from[axis]) * (to[axis] - from[axis]);
      return Math.fround((q * shifted) / (rectangle ? 1 : to[axis]));
    });
  const points = probe.points.map((point) => ({
    ...point,
    coord: moved(point),
    ...(point.dx && { dx: scaled(point.dx) }),
    ...(point.dy && { dy: scaled(point.dy) }),
  }));
  return { ...probe, points };
}

/** The steps with images of sizes that the GL takes. Undefined if there are none that would do. */
export function withSizes(profile: Profile, rule: SizeRule, steps: readonly Step[]): Step[] | undefined {
  const uploads = steps.filter((step) => step.op === "upload");
  const hasLooseLevels = uploads.some((step) => step.level);
  const isHopeless = (step: UploadStep): boolean => {
    const size = fittedSize(rule, step);
    if (`${size}` === `${step.size}`) return false;
    const most = step.via?.startsWith("copy") ? WINDOW_SIZE ** 2 : MOST_TEXELS;
    const isRaised = `${size}` !== `${fittedSize({ ...rule, least: 1 }, step)}`;
    return size[0] * size[1] * size[2] > most || (isRaised && hasLooseLevels) || Boolean(step.border && step.texels);
  };
  if (uploads.some(isHopeless)) return undefined;
  const fitted = steps.map((step) => {
    const size = step.op === "upload" && fittedSize(rule, step);
    return size && `${size}` !== `${step.size}` ? enlarged(step, size) : step;
  });
  if (fitted.every((step, index) => step === steps[index])) return fitted;
  const [before, after] = [viewsOf(profile, steps), viewsOf(profile, fitted)];
  return fitted.map((step) =>
    step.op === "probe" ? reaimed(step, before.shift() as View, after.shift() as View) : step,
  );
}
