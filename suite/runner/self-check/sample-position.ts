// Where in its pixel a rasteriser takes the sample. An offset shows as a coordinate that moves with its derivative.
import { range } from "../../../oracle/math.js";
import { MAX_POINTS, type Point } from "../../../oracle/steps.js";
import type { Capabilities, Surface } from "../../lowering/capabilities.js";
import { columnsOf } from "../../lowering/geometry.js";
import { at, knownSteps, ROWS, SIZE } from "./known-texture.js";
import type { Tester } from "./tester.js";

/** Texels a pixel. Each gain measures what the one before left over. Primes, so that no offset wraps round to none. */
const GAINS = [13, 197, 2999];
const MOST_SLACK = 1.25;

interface Measurement {
  /** In pixels, for each column and each row of points. */
  readonly offsets: NonNullable<Surface["shifts"]>;
  /** The furthest that any point strays, in texels. */
  readonly worst: number;
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Half of the points have the opposite derivative, so that a bug which shifts every minified lookup cancels out. */
async function measure(
  tester: Tester,
  capabilities: Capabilities,
  surface: Surface,
  gain: number,
): Promise<Measurement | undefined> {
  const columns = columnsOf(surface);
  const place = (index: number, axis: number): number => (axis === 0 ? index % columns : Math.floor(index / columns));
  const sign = (index: number, axis: number): number => (place(index, 1 - axis) % 2 === 0 ? 1 : -1);
  const indices = range(0, MAX_POINTS - 1);
  const draws = (["dx", "dy"] as const).map((key, axis) =>
    indices.map((index): Point => ({ ...at(SIZE / 2, ROWS.steep), [key]: [(sign(index, axis) * gain) / SIZE, 0] })),
  );
  const { end, colors } = await tester.tryOne(capabilities, knownSteps(capabilities, draws));
  if (end !== "done") return undefined;
  const texels = colors.map((each) => indices.map((index) => ((each?.[4 * index + 1] ?? Number.NaN) * 255) / 4));
  const [x, y] = texels.map((read, axis) =>
    range(0, place(MAX_POINTS - 1, 1) * axis + (columns - 1) * (1 - axis)).map((line) => {
      const side = (wanted: number): number =>
        median(
          indices.flatMap((index) => (place(index, axis) === line && sign(index, axis) === wanted ? read[index] : [])),
        );
      return (side(1) - side(-1)) / 2 / gain;
    }),
  );
  const worst = (Math.max(...texels.flat()) - Math.min(...texels.flat())) / 2;
  return Number.isFinite(worst) ? { offsets: [x, y], worst } : undefined;
}

/** The surface with the shifts that put each sample where it is meant, and room for what they leave over. */
export async function aimedSurface(
  tester: Tester,
  given: Surface,
  capabilitiesWith: (surface: Surface) => Capabilities,
): Promise<Surface> {
  if (!given.interpolated) return given;
  /** The fewest texels that the colours can tell apart. */
  const grain = Math.max(1, 255 / (2 ** Math.min(given.colorBits[1], given.texelBits[1]) - 1) / 4);
  let [surface, capabilities] = [given, capabilitiesWith(given)];
  for (const gain of GAINS) {
    const slack = ({ worst }: Measurement): number => (worst + grain) / gain;
    const before = await measure(tester, capabilities, surface, gain);
    if (!before) break;
    if (before.worst <= 0.55 * grain) {
      if (surface.pixelSlack > 0) surface = { ...surface, pixelSlack: slack(before) };
      continue;
    }
    const [x, y] = before.offsets.map((line, axis) =>
      line.map((offset, at) => offset + (surface.shifts?.[axis][at] ?? 0)),
    );
    const moved: Surface = { ...surface, shifts: [x, y] };
    capabilities = capabilitiesWith(moved);
    const after = await measure(tester, capabilities, moved, gain);
    if (after && after.worst <= 2 * grain && after.worst < before.worst) {
      surface = { ...moved, pixelSlack: slack(after) };
      continue;
    }
    // No shift explains it. A high gain may overflow a small GL's arithmetic, so only the lowest is believed.
    const best =
      after && after.worst < before.worst / 2
        ? { ...moved, pixelSlack: slack(after) }
        : { ...surface, pixelSlack: slack(before) };
    return gain === GAINS[0] && before.worst > 1.3 * grain && best.pixelSlack < MOST_SLACK ? best : surface;
  }
  return surface;
}
