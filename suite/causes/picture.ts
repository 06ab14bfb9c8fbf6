import { deflateSync } from "node:zlib";
import { PRECISIONS } from "../../oracle/bounds/precision.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { clamp, range } from "../../oracle/math.js";
import { goldenImage } from "../../oracle/sampler/sample.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import type { View } from "../../oracle/state/view.js";
import { MAX_POINTS, type Point, type Step } from "../../oracle/steps.js";
import { encodePng } from "../goldens/encode-png.js";
import { colorAt, judgePoints, type Standard } from "../judge/judge.js";
import { idealCapabilities } from "../lowering/capabilities.js";
import type { Observation } from "../observation.js";
import type { Picture } from "../results/finding.js";
import { enlarged, painted, whiteOf } from "./picture-content.js";
import { baseSize, type Layout, pointOf, type Scene, type Spot, scenesFor, spotOf } from "./picture-scenes.js";

/** Runs steps, and gives an observation for each. Undefined if they cannot be run, or the driver died. */
export type Draw = (steps: readonly Step[]) => Promise<readonly Observation[] | undefined>;

const MOST_SCENES = 4;
const LARGEST_SIDE = 64;
/** The least difference in a channel that a reader notices, as a share of white. */
const VISIBLE = 0.08;
/** With this share of its pixels wrong a picture is good enough, and below the second it is none. */
const [PLAIN_SHARE, LEAST_SHARE] = [0.03, 0.004];
/** Judging a wrong pixel is slow, so the share is estimated from this many. */
const JUDGED_PIXELS = 24;

type Color = readonly number[];

/** A scene as it should be and as it came back, for the pixels that are not empty. */
interface Drawing {
  readonly view: View;
  readonly layout: Layout;
  readonly pixels: readonly number[];
  readonly right: readonly Color[];
  readonly wrong: readonly Color[];
}

function lastView(profile: Profile, steps: readonly Step[]): View | undefined {
  const last = expectationsOf(profile, steps).at(-1);
  return last?.kind === "probe" && !last.view.undefinedBecause ? last.view : undefined;
}

function withPoints(view: View, points: readonly Point[]): View {
  return { ...view, probe: { ...view.probe, points } };
}

/** The steps at a size at which the scene can be read, where that leaves the texture as complete as it was; then as they are. */
function sizesFor(scene: Scene, steps: readonly Step[], view: View): (readonly Step[])[] {
  const { profile, shape } = view;
  const shortest = Math.min(...baseSize(view).slice(0, Math.min(shape.axes, 2)));
  const longest = Math.max(
    ...steps.map((step) => (step.op === "upload" ? Math.max(step.size[0], step.size[1]) << (step.level ?? 0) : 1)),
  );
  const room = Math.min(
    shape.axes === 3 || shape.cube ? LARGEST_SIDE / 2 : LARGEST_SIDE,
    profile.limits.maxTextureSize,
  );
  const doublings = Math.min(Math.ceil(Math.log2(scene.texels / shortest)), Math.floor(Math.log2(room / longest)));
  if (doublings < 1) return [steps];
  const larger = enlarged(steps, 2 ** doublings);
  const after = lastView(profile, larger);
  return after && !after.incomplete === !view.incomplete ? [larger, steps] : [steps];
}

async function drawScene(
  profile: Profile,
  sized: readonly Step[],
  { scene, spot }: { scene: Scene; spot: Spot },
  draw: Draw,
): Promise<Drawing | undefined> {
  const steps = painted(sized, scene.content);
  const view = lastView(profile, steps);
  if (!view) return undefined;
  // Ink is darker than this reference and every tint brighter.
  const layout = scene.layout(view, { ...spot, ref: 0.5 });
  const [pixels, points]: [number[], Point[]] = [[], []];
  for (let pixel = 0; pixel < layout.width * layout.height; pixel++) {
    const here = layout.at(pixel % layout.width, Math.floor(pixel / layout.width));
    if (!here) continue;
    pixels.push(pixel);
    points.push(pointOf(view, here));
  }
  const probes = range(0, Math.ceil(points.length / MAX_POINTS) - 1).map((index) => ({
    ...view.probe,
    points: points.slice(index * MAX_POINTS, (index + 1) * MAX_POINTS),
  }));
  const observations = (await draw([...steps.slice(0, -1), ...probes]))?.slice(-probes.length);
  if (!observations?.every(({ colors }) => colors)) return undefined;
  const wrong = points.map((_, index) =>
    colorAt(observations[Math.floor(index / MAX_POINTS)].colors as ArrayLike<number>, index % MAX_POINTS),
  );
  const whole = withPoints(view, points);
  return { view: whole, layout, pixels, right: goldenImage(whole), wrong };
}

/** The channels of a result that are shown as red, green and blue. */
const SHOWINGS = [
  { channels: [0, 1, 2], remark: "" },
  { channels: [3, 3, 3], remark: " Only alpha is shown, as grey." },
];

function shown({ view }: Drawing, color: Color, channel: number): number {
  // A shadow lookup has its result in red alone.
  const value = color[view.probe.sampler === "shadow" && view.probe.lookup.fn !== "gather" ? 0 : channel];
  return clamp(value / whiteOf(view.format, view.stencil), 0, 1);
}

/** The share of pixels that differ visibly and are outside what the specification allows. */
function wrongShare(standard: Standard, drawing: Drawing, channels: readonly number[]): number {
  const { view, right, wrong } = drawing;
  const differing = range(0, right.length - 1).filter((index) =>
    channels.some((at) => Math.abs(shown(drawing, right[index], at) - shown(drawing, wrong[index], at)) > VISIBLE),
  );
  const count = Math.min(JUDGED_PIXELS, differing.length);
  if (count === 0) return 0;
  const sample = range(0, count - 1).map((index) => differing[Math.floor(((index + 0.5) * differing.length) / count)]);
  const points = sample.map((index) => view.probe.points[index]);
  const colors = sample.flatMap((index) => wrong[index]);
  const failures = judgePoints(standard, withPoints(view, points), colors).filter((verdict) => verdict === "fail");
  return (failures.length / count) * (differing.length / right.length);
}

/** Pixels that the specification leaves undefined stay empty, like those outside the scene. */
function pngOf(drawing: Drawing, colors: readonly Color[], channels: readonly number[]): string {
  const { layout, pixels, right } = drawing;
  const rgba = new Uint8Array(4 * layout.width * layout.height);
  for (const [index, pixel] of pixels.entries()) {
    if (channels.some((at) => Number.isNaN(right[index][at]))) continue;
    rgba.set([...channels.map((at) => Math.round(255 * shown(drawing, colors[index], at))), 255], 4 * pixel);
  }
  return encodePng(layout.width, layout.height, rgba, deflateSync).toString("base64");
}

/**
 * A scene that a person can read, drawn right and wrong, for steps that end in a failing probe. Undefined if no scene
 * shows the bug. Calls `draw` at most `MOST_SCENES` + 1 times, with no state that the steps do not have.
 */
export async function pictureOf(
  profile: Profile,
  steps: readonly Step[],
  draw: Draw,
  source: Picture["source"],
  standard: Standard = { capabilities: idealCapabilities(profile), precision: PRECISIONS.default },
): Promise<Picture | undefined> {
  const view = lastView(profile, steps);
  const colors = view && (await draw(steps))?.at(-1)?.colors;
  if (!view || !colors) return undefined;
  const verdicts = judgePoints(standard, view, colors);
  const failing = view.probe.points.filter((_, at) => verdicts[at] === "fail").map((point) => spotOf(view, point));
  if (failing.length === 0) return undefined;

  const tries = scenesFor(view, failing)
    .flatMap((scene) => sizesFor(scene, steps, view).map((sized, order) => ({ scene, sized, order })))
    .sort((one, other) => one.order - other.order)
    .slice(0, MOST_SCENES);
  let best: { share: number; drawing: Drawing; showing: (typeof SHOWINGS)[number] } | undefined;
  for (const { scene, sized } of tries) {
    const drawing = await drawScene(profile, sized, { scene, spot: failing[0] }, draw);
    if (!drawing) continue;
    for (const showing of SHOWINGS) {
      if (best && best.share >= PLAIN_SHARE) break;
      const share = wrongShare(standard, drawing, showing.channels);
      if (share > (best?.share ?? LEAST_SHARE)) best = { share, drawing, showing };
    }
    if (best && best.share >= PLAIN_SHARE) break;
  }
  if (!best) return undefined;
  const { drawing, showing } = best;
  return {
    caption:
      drawing.layout.caption +
      (view.incomplete ? " The texture is incomplete, so none of it should show." : "") +
      showing.remark,
    source,
    right: pngOf(drawing, drawing.right, showing.channels),
    wrong: pngOf(drawing, drawing.wrong, showing.channels),
  };
}
