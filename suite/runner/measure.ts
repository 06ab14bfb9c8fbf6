import { lodRange } from "../../oracle/bounds/lod-range.js";
import { clamp, range } from "../../oracle/math.js";
import { locate } from "../../oracle/sampler/coordinates.js";
import { lodOf } from "../../oracle/sampler/lod.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import type { View } from "../../oracle/state/view.js";
import type { Lookup, Point, Step } from "../../oracle/steps.js";
import { bind, setAll } from "../cases/calls.js";
import { BLENDED_LEVELS, LINEAR } from "../cases/scene.js";
import type { Standard } from "../judge/judge.js";
import { readoutFor } from "../lowering/capabilities.js";
import { route } from "../lowering/route.js";
import type { LodSample, MeasuredPrecision } from "../results/results.js";
import { observe, type Session } from "./session.js";

const SIZE = 16;
const LEVELS = 5;
const STEPS = range(0, 127);

async function drawn(
  session: Session,
  setUp: readonly Step[],
  lookup: Lookup,
  points: readonly Point[],
): Promise<{ view: View; colors: ArrayLike<number> } | undefined> {
  const probe: Step = { op: "probe", target: "TEXTURE_2D", unit: 0, sampler: "float", lookup, points };
  const steps = route(session.capabilities, [bind("TEXTURE_2D", 1), ...setUp, probe]);
  if (!Array.isArray(steps)) return undefined;
  const outcome = await observe(session, steps);
  const last = outcome && "observations" in outcome ? outcome.observations.at(-1) : undefined;
  const expectation = expectationsOf(session.capabilities.profile, steps).at(-1);
  return last?.colors && !last.obstacle && expectation?.kind === "probe"
    ? { view: expectation.view, colors: last.colors }
    : undefined;
}

/** The bits that the largest error amounts to, to one decimal. */
function bitsFor(errors: readonly number[]): number | undefined {
  const bits = clamp(-Math.log2(Math.max(...errors)), 0, 16);
  return Number.isNaN(bits) ? undefined : Math.floor(bits * 10) / 10;
}

/** Level n is lit in its first n channels, so that the sum of the channels is λ. */
const LIT_LEVELS: readonly Step[] = [
  ...range(0, LEVELS - 1).map(
    (level): Step => ({
      op: "upload",
      target: "TEXTURE_2D",
      format: "RGBA",
      size: [SIZE >> level, SIZE >> level, 1],
      level,
      color: [+(level > 0), +(level > 1), +(level > 2), 1],
    }),
  ),
  ...setAll({ target: "TEXTURE_2D" }, BLENDED_LEVELS),
];

const shownLod = (colors: ArrayLike<number>, index: number): number =>
  colors[4 * index] + colors[4 * index + 1] + colors[4 * index + 2];

/** For the report. No verdict rests on these figures, and an 8-bit buffer or texture caps them. */
export async function measurePrecision(session: Session, { precision }: Standard): Promise<MeasuredPrecision> {
  const edge: Step[] = [
    { op: "upload", target: "TEXTURE_2D", format: "RGBA", size: [2, 1, 1], texels: [0, 0, 0, 1, 1, 1, 1, 1] },
    ...setAll({ target: "TEXTURE_2D" }, LINEAR),
  ];
  const weights = STEPS.map((step) => (step + 0.37) / STEPS.length);
  const lods = weights.map((weight) => Math.fround(3 * weight));
  const across = await drawn(
    session,
    edge,
    { fn: "implicit" },
    weights.map((weight) => ({ coord: [Math.fround(0.25 + weight / 2), 0.5] })),
  );
  const explicit = await drawn(
    session,
    LIT_LEVELS,
    { fn: "lod" },
    lods.map((lod) => ({ coord: [0.5, 0.5], lod })),
  );
  const implicit = await drawn(
    session,
    LIT_LEVELS,
    { fn: "implicit" },
    lods.map((lod) => ({ coord: [0.25, 0.5], dx: [Math.fround(2 ** lod / SIZE), 0] })),
  );
  const curve = ({ view, colors }: NonNullable<typeof implicit>): LodSample[] =>
    view.probe.points.map((point, index) => {
      const location = locate(view, point);
      const [low, high] = lodRange(view, point, location, {
        ...precision.pass,
        readout: readoutFor(session.capabilities, view.probe.lookup),
        lenient: false,
      });
      const short = (value: number): number => Number(value.toFixed(3));
      return {
        ideal: short(lodOf(view, point, location)),
        low: short(low),
        high: short(high),
        actual: short(shownLod(colors, index)),
      };
    });
  return {
    subtexelBits: across && bitsFor(weights.map((weight, index) => Math.abs(across.colors[4 * index + 1] - weight))),
    lodBits: explicit && bitsFor(lods.map((lod, index) => Math.abs(shownLod(explicit.colors, index) - lod))),
    lodCurve: implicit ? curve(implicit).filter(({ actual }) => Number.isFinite(actual)) : [],
  };
}
