import { hasDepth, isInteger, valueRange } from "../gl/formats.js";
import { clamp, type Interval, type Vec4, vec4 } from "../math.js";
import { isFiltered } from "../state/completeness.js";
import type { View } from "../state/view.js";
import type { Readout } from "./precision.js";

/** How far a stored component may stray on its way through the sampler. */
export function componentErrors(view: View, readout: Readout): Vec4 {
  const { format, parameters, shape, probe } = view;
  if (view.stencil || isInteger(format)) return [0, 0, 0, 0];
  const [least, most] = view.compares ? [0, 1] : valueRange(format);
  // Filters work in the format's own bits, though in no fewer than 8, and no more than a half float's 10.
  const quantum = (most - least) / (2 ** (view.compares ? 8 : clamp(format.bits[0], 8, 10)) - 1);
  const blends = isFiltered(parameters) && probe.lookup.fn !== "gather" && probe.lookup.fn !== "fetch";
  const stages = blends ? shape.axes + Number(parameters.TEXTURE_MIN_FILTER.endsWith("MIPMAP_LINEAR")) : 0;
  return vec4((channel) => {
    const bits = format.unsized && !hasDepth(format) ? readout.texelBits[channel] : 8;
    return quantum * (1 + stages) + (bits < 8 ? 1 / (2 ** bits - 1) : 0);
  });
}

/** The lookup results that may lie behind one channel as read back. */
export function beforeReadout(view: View, readout: Readout, actual: number, channel: number): Interval {
  if (readout.encoding === "bits") return [actual, actual];
  if (readout.encoding === "float") return [actual - Math.abs(actual) * 2 ** -23, actual + Math.abs(actual) * 2 ** -23];
  const bits = readout.colorBits[channel];
  if (bits === 0) return [-Infinity, Infinity];
  // The buffer may round either way (GL 4.5 §2.3.5.2). Reading it as bytes rounds again, and so does MODULATE.
  const error = 1 / (2 ** bits - 1) + (bits < 8 ? 1 / 255 : 0) + (view.probe.lookup.stage === "fixed" ? 1 / 255 : 0);
  return [actual <= error ? -Infinity : actual - error, actual >= 1 - error ? Infinity : actual + error];
}
