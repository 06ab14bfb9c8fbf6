import { type BaseFormat, hasDepth } from "../gl/formats.js";
import { SWIZZLE_NAMES, SWIZZLES } from "../gl/parameters.js";
import { has } from "../gl/profile.js";
import { type Vec4, vec4 } from "../math.js";
import type { View } from "../state/view.js";

/** For each channel of a result, the stored component that it shows, or a constant. In the order of `SWIZZLES`. */
export type ChannelMap = Vec4;
export const ZERO = 4;
export const ONE = 5;

/** GL 4.6 compatibility §16.1, table 16.1. */
const EXPANSIONS: Partial<Record<BaseFormat, ChannelMap>> = {
  RED: [0, ZERO, ZERO, ONE],
  RG: [0, 1, ZERO, ONE],
  RGB: [0, 1, 2, ONE],
  RGBA: [0, 1, 2, 3],
  ALPHA: [ZERO, ZERO, ZERO, 3],
  LUMINANCE: [0, 0, 0, ONE],
  LUMINANCE_ALPHA: [0, 0, 0, 3],
  INTENSITY: [0, 0, 0, 0],
};

/** The base formats that the texture may act as; the ideal first. Only depth and stencil leave a choice. */
function actingFormats({ format, profile, probe, parameters, stencil }: View): BaseFormat[] {
  if (!hasDepth(format) && !stencil) return [format.base];
  // OES_depth_texture says luminance; ES 3.0 and WebGL's version of it say red.
  if (format.unsized) return has(profile, "native") && !has(profile, "modern") ? ["LUMINANCE"] : ["LUMINANCE", "RED"];
  if (!has(profile, "depthMode")) return ["RED"];
  // For shaders GL 4.6 compatibility has it both ways: §8.23.1 applies the mode and §11.1.3.5 does not.
  const isOpen = has(profile, "modern") && probe.lookup.stage !== "fixed";
  return isOpen ? [parameters.DEPTH_TEXTURE_MODE, "RED"] : [parameters.DEPTH_TEXTURE_MODE];
}

/** Each channel reads the unswizzled colour. GL 4.5 §15.2.1. */
export function swizzled({ parameters }: View, expansion: ChannelMap): ChannelMap {
  return vec4((channel) => {
    const source = SWIZZLES.indexOf(parameters[SWIZZLE_NAMES[channel]]);
    return source < ZERO ? expansion[source] : source;
  });
}

function channelMap(view: View, base: BaseFormat): ChannelMap {
  const expansion = EXPANSIONS[base] as ChannelMap;
  const single = view.stencil ? 1 : hasDepth(view.format) ? 0 : undefined;
  const map = swizzled(
    view,
    vec4((channel) => (expansion[channel] < ZERO ? (single ?? expansion[channel]) : expansion[channel])),
  );
  const { lookup, sampler } = view.probe;
  if (lookup.stage === "fixed") {
    // MODULATE keeps the fragment's white in the channels that the base format lacks. GL 4.6 compatibility table 16.2.
    if (base === "ALPHA") return [ONE, ONE, ONE, map[3]];
    return expansion[3] === ONE ? [map[0], map[1], map[2], ONE] : map;
  }
  return sampler === "shadow" ? [map[0], ZERO, ZERO, ONE] : map;
}

/** The ways from stored components to the probe's result; the ideal first. */
export function channelMaps(view: View): ChannelMap[] {
  return actingFormats(view).map((base) => channelMap(view, base));
}

export function applyMap(map: ChannelMap, components: readonly number[]): Vec4 {
  return vec4((channel) => (map[channel] < ZERO ? components[map[channel]] : map[channel] - ZERO));
}
