import type { Readout } from "../../oracle/bounds/precision.js";
import type { FormatName } from "../../oracle/gl/formats.js";
import { has } from "../../oracle/gl/profile.js";
import { clamp, range, type Vec4, vec4 } from "../../oracle/math.js";
import type { Lookup, Point, Step } from "../../oracle/steps.js";
import { bind, setAll } from "../cases/calls.js";
import { colorAt } from "../judge/judge.js";
import { errorText, stepText, tupleText } from "../judge/wording.js";
import { type Capabilities, describeLowering, type Shading, WINDOW_READOUT } from "../lowering/capabilities.js";
import { route } from "../lowering/route.js";
import type { Connection } from "./connection.js";
import type { Identity } from "./identify.js";

/**
 * The check must not trip over the bugs that the cases are there to find. So its texture has broad bands, which look
 * the same under any filter, wrap mode or small shift. Its upper rows are a ramp, which tells the colour depth.
 */
const SIZE = 64;
const BANDS: readonly Vec4[] = [
  [0.8, 0.2, 0.4, 1],
  [0.2, 0.8, 0.6, 1],
  [0.4, 0.6, 0.8, 1],
  [0.6, 0.4, 0.2, 1],
];
const BAND_TOLERANCE = 0.1;
const RAMP_START = 96;
/** Rows 0 to 15 hold the bands, 16 to 39 a ramp of one step a texel, and the rest one of four steps. */
const ROWS = { bands: 8, fine: 28, steep: 52 };
const RAMP_COLUMNS = range(8, 55);

function texelOf(column: number, row: number): Vec4 {
  return row < 16 ? BANDS[column >> 4] : vec4(() => (row < 40 ? RAMP_START + column : 4 * column) / 255);
}

function at(column: number, row: number, more: Partial<Point> = {}): Point {
  return { coord: [(column + 0.5) / SIZE, (row + 0.5) / SIZE], ...more };
}

const STEP = 16 / SIZE;
const POINTS: readonly Point[] = [
  ...BANDS.map((_, band) => at(16 * band + 8, ROWS.bands)),
  ...[{}, { dx: [STEP, 0] }, { dy: [STEP, 0] }].map((change) => at(32, ROWS.steep, change)),
  ...RAMP_COLUMNS.map((column) => at(column, ROWS.fine)),
];

function checkSteps(lookup: Lookup, format: FormatName): Step[] {
  const texels = range(0, SIZE * SIZE - 1).flatMap((index) => texelOf(index % SIZE, Math.floor(index / SIZE)));
  const filters = setAll({ target: "TEXTURE_2D" }, { TEXTURE_MIN_FILTER: "NEAREST", TEXTURE_MAG_FILTER: "NEAREST" });
  return [
    bind("TEXTURE_2D", 1),
    { op: "upload", target: "TEXTURE_2D", format, size: [SIZE, SIZE, 1], texels },
    ...filters,
    { op: "probe", target: "TEXTURE_2D", unit: 0, sampler: "float", lookup, points: POINTS },
  ];
}

/** A ramp of one step a texel comes back in jumps of 2^(8 - bits). No change at all means no such channel. */
function bitsOf(ramp: readonly number[]): number {
  const jump = Math.max(...ramp.slice(1).map((value, index) => 255 * Math.abs(value - ramp[index])));
  return jump === 0 ? 0 : jump < 3 ? 8 : clamp(8 - Math.round(Math.log2(jump)), 1, 8);
}

function measuredReadout(readout: Readout, colors: ArrayLike<number>, reported: Identity["colorBits"]): Readout {
  const bits = vec4((channel) =>
    bitsOf(RAMP_COLUMNS.map((_, index) => colors[4 * (BANDS.length + 3 + index) + channel])),
  );
  const isWindow = readout.encoding === "unorm";
  const colorBits = vec4((channel) => (isWindow ? Math.min(8, reported[channel] || bits[channel]) : 8));
  // A rasteriser that samples off the pixel's centre shows as a coordinate that moves with its derivative.
  const [still, ...moving] = [0, 1, 2].map((index) => (colors[4 * (BANDS.length + index) + 1] * 255) / 4);
  const offset = Math.max(...moving.map((column) => Math.abs(column - still))) / (STEP * SIZE);
  return {
    ...readout,
    colorBits,
    texelBits: vec4((channel) => (bits[channel] < colorBits[channel] ? bits[channel] || (channel === 3 ? 1 : 8) : 8)),
    pixelSlack: readout.interpolated && offset > 0.1 && offset < 1.1 ? offset + 0.15 : 0,
  };
}

/** Draws the known texture one way. Gives the readout as measured, or the step that failed. */
async function tryDrawing(
  connection: Connection,
  capabilities: Capabilities,
  identity: Identity,
): Promise<Readout | string> {
  const { shading, fixed } = capabilities;
  const steps = route(capabilities, checkSteps({ fn: "implicit", stage: shading ? undefined : "fixed" }, "RGBA"));
  if (!Array.isArray(steps)) return steps.reason;
  const early = await connection.prepare(capabilities);
  const {
    outcomes: [outcome],
    loss,
  } = early ? { outcomes: [], loss: early } : await connection.run([steps]);
  if (!outcome || "loss" in outcome)
    return `the driver ends in a ${loss?.kind ?? "crash"} (${loss?.detail ?? "it went away"})`;
  const { observations } = outcome;
  const colors = observations.at(-1)?.colors;
  const wrong = BANDS.findIndex(
    (band, index) =>
      !colors ||
      colorAt(colors, index)
        .slice(0, 3)
        .some((value, channel) => !(Math.abs(value - band[channel]) < BAND_TOLERANCE)),
  );
  if (colors && wrong < 0) return measuredReadout(shading?.readout ?? (fixed as Readout), colors, identity.colorBits);
  const failed = observations.findIndex(({ obstacle, errors }) => obstacle || errors?.length);
  if (failed >= 0)
    return `${stepText(steps[failed])}: ${observations[failed].obstacle ?? `raised ${errorText(observations[failed].errors ?? [])}`}`;
  return `a texture drawn with NEAREST filters reads back as ${tupleText(colorAt(colors ?? [], wrong))} where it is ${tupleText(BANDS[wrong])}`;
}

/** Finds the best ways to draw that work, by drawing a known texture and reading it back. */
export async function selfCheck(
  connection: Connection,
  identity: Identity,
  ways: { shadings: readonly Shading[]; unusable: Capabilities["unusable"] },
): Promise<{ capabilities: Capabilities; notes: string[] }> {
  const { profile } = identity;
  const { shadings, unusable } = ways;
  const notes: string[] = [];
  const attempt = async (way: Partial<Capabilities>): Promise<Readout | string> => {
    const capabilities = { profile, unusable, ...way };
    const result = await tryDrawing(connection, capabilities, identity);
    if (typeof result === "string")
      notes.push(
        `Self-check: ${describeLowering(capabilities)}${way.rgbOnly ? ", with an RGB texture," : ""} failed: ${result}.`,
      );
    return result;
  };

  let shading: Shading | undefined;
  let shadingProblem: string | undefined;
  for (const candidate of shadings) {
    const result = await attempt({ shading: candidate });
    if (typeof result === "string") shadingProblem ??= result;
    else shading = { ...candidate, readout: result };
    if (shading) break;
  }
  let fixed = has(profile, "fixedFunction") ? await attempt({ fixed: WINDOW_READOUT }) : undefined;
  // The smallest renderers take no alpha.
  const rgb =
    typeof fixed === "string" && !shading ? await attempt({ fixed: WINDOW_READOUT, rgbOnly: true }) : undefined;
  if (typeof rgb === "object") fixed = rgb;
  const readouts = [shading?.readout, typeof fixed === "object" ? fixed : undefined];
  if (readouts.some((readout) => readout?.pixelSlack))
    notes.push("The rasteriser samples off the pixel's centre, and the allowed sets make room for that.");
  const capabilities: Capabilities = {
    profile,
    unusable,
    shading,
    shadingProblem: shading?.dialect === shadings[0]?.dialect ? undefined : shadingProblem,
    ...(typeof fixed === "string" ? { fixedProblem: fixed } : { fixed }),
    rgbOnly: typeof rgb === "object",
  };
  return { capabilities, notes };
}
