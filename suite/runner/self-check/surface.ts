import { type Vec4, vec4 } from "../../../oracle/math.js";
import type { Step } from "../../../oracle/steps.js";
import { tupleText } from "../../judge/wording.js";
import type { Capabilities, Surface } from "../../lowering/capabilities.js";
import { channelsOf, isOpaque, knownSteps, rampBits, wrongBandsText } from "./known-texture.js";
import { aimedSurface } from "./sample-position.js";
import type { Result, Tester } from "./tester.js";

/** A way to draw that does not work. */
export interface Failure {
  readonly capabilities: Capabilities;
  readonly steps: readonly Step[];
  /** It is `done` when wrong colours came back. */
  readonly result: Result;
}

export interface Window {
  /** As the context reports them. */
  readonly bits: readonly (number | undefined)[];
  /** Clears the window to a colour, and gives a pixel as it is read. */
  clearedTo(color: Vec4): Promise<readonly number[] | undefined>;
}

const PLAIN_COLOR: Vec4 = [0.2, 0.6, 1, 0.8];

function withSurface(capabilities: Capabilities, surface: Surface): Capabilities {
  const { shading } = capabilities;
  return shading ? { ...capabilities, shading: { ...shading, readout: surface } } : { ...capabilities, fixed: surface };
}

function withDepth(surface: Surface, colors: ArrayLike<number>, places: Vec4, reported: Window["bits"]): Surface {
  const bits = vec4((channel) => rampBits(colors, places[channel]));
  const isWindow = surface.encoding === "unorm";
  const hasAlpha = isOpaque(colors, places[3]);
  const colorBits = vec4((channel) =>
    !isWindow ? 8 : channel === 3 && !hasAlpha ? 0 : Math.min(8, reported[channel] || bits[channel]),
  );
  return {
    ...surface,
    colorBits,
    texelBits: vec4((channel) => (bits[channel] < colorBits[channel] ? bits[channel] || (channel === 3 ? 1 : 8) : 8)),
    ...(`${places}` !== "0,1,2,3" && { channels: places }),
  };
}

/** Exchanged channels are a habit of the window only if a plain colour has them too. Otherwise sampling is at fault. */
async function isOfWindow(window: Window, places: Vec4): Promise<boolean> {
  const pixel = await window.clearedTo(PLAIN_COLOR);
  return !pixel || [0, 1, 2].every((channel) => Math.abs(pixel[places[channel]] - PLAIN_COLOR[channel]) < 0.15);
}

/** Draws the known texture in the one way that the capabilities have. Gives the surface as measured. */
export async function measureSurface(
  tester: Tester,
  capabilities: Capabilities,
  window: Window,
): Promise<Surface | Failure> {
  const steps = knownSteps(capabilities);
  const given = capabilities.shading?.readout ?? (capabilities.fixed as Surface);
  const result = await tester.tryOne(capabilities, steps);
  if (result.end !== "done") return { capabilities, steps, result };
  let [surface, colors = []] = [given, result.colors[0]];
  const failure = (problem: string): Failure => ({ capabilities, steps, result: { ...result, problem } });
  if (!channelsOf(colors)) {
    surface = { ...given, topRowFirst: true };
    colors = (await tester.tryOne(withSurface(capabilities, surface), steps)).colors[0] ?? [];
  }
  const places = channelsOf(colors);
  if (!places) return failure(wrongBandsText(result.colors[0] ?? []));
  const measured = withDepth(surface, colors, places, window.bits);
  if (measured.channels && !(await isOfWindow(window, places))) {
    const order = tupleText(places);
    return failure(
      `a texture's red, green, blue and alpha come back as channels ${order}, and a clear colour's do not. Check the order in which glTexImage2D stores them`,
    );
  }
  // Where drawing is the same, so is the context.
  const drawsAlike = (other: Surface): boolean => !other.topRowFirst && !other.channels && !other.shifts;
  return aimedSurface(tester, measured, (other) =>
    drawsAlike(other) ? capabilities : withSurface(capabilities, other),
  );
}
