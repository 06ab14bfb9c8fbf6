import { type Filter, WRAP_NAMES, type WrapMode } from "../gl/parameters.js";
import { clamp, type Vec4 } from "../math.js";
import { imageOf, type View } from "../state/view.js";
import { effectiveRef, passes } from "./compare.js";
import { acrossEdge } from "./cube.js";
import { decodeSrgb } from "./srgb.js";

/** A texel by wrapped indices, one for each filtered axis. Indices off the image mean the border. */
export interface TexelAddress {
  readonly level: number;
  readonly face: number;
  readonly layer: number;
  readonly index: readonly number[];
}

/** Seamless cubes ignore the wrap modes. GL 4.5 §8.13.1. */
export function wrapModeOf(view: View, axis: number, filter: Filter): WrapMode {
  if (view.seamless) return filter === "NEAREST" ? "CLAMP_TO_EDGE" : "CLAMP_TO_BORDER";
  return view.parameters[WRAP_NAMES[axis]];
}

/** The texels that an address stands for: itself, one over a seamless edge, or the three round a seamless corner. */
export function resolveSeams(view: View, address: TexelAddress): TexelAddress[] {
  if (!view.seamless) return [address];
  const size = imageOf(view, address.level).size[0];
  const [i, j] = address.index;
  const [inI, inJ] = [clamp(i, 0, size - 1), clamp(j, 0, size - 1)];
  const over = (atI: number, atJ: number): TexelAddress => {
    const next = acrossEdge(address.face, atI, atJ, size);
    return { ...address, face: next.face, index: [next.i, next.j] };
  };
  if (i === inI && j === inJ) return [address];
  if (i === inI || j === inJ) return [over(i, j)];
  return [{ ...address, index: [inI, inJ] }, over(i, inJ), over(inI, j)];
}

/** What is stored at an address: `view.border` itself where that is off the image and its border. GL 4.5 §8.14.2. */
export function storedTexel(view: View, { level, face, layer, index }: TexelAddress): Vec4 {
  const { cube, layered, axes } = view.shape;
  const { extent, border, texels } = imageOf(view, level, layered ? 0 : face);
  let at = cube && layered ? 6 * layer + face : layer;
  for (let axis = axes - 1; axis >= 0; axis--) {
    const along = index[axis] + border;
    if (along < 0 || along >= extent[axis]) return view.border;
    at = at * extent[axis] + along;
  }
  const values = texels as Float64Array;
  return [values[4 * at], values[4 * at + 1], values[4 * at + 2], values[4 * at + 3]];
}

/** A texel as the filter sees it: compared with the reference, or decoded from sRGB. */
export function filterInput(view: View, texel: Vec4, ref: number): Vec4 {
  if (view.compares && !Number.isNaN(texel[0])) {
    return [passes(view.parameters.TEXTURE_COMPARE_FUNC, effectiveRef(view, ref), texel[0]) ? 1 : 0, 0, 0, 0];
  }
  return view.decodesSrgb ? [decodeSrgb(texel[0]), decodeSrgb(texel[1]), decodeSrgb(texel[2]), texel[3]] : texel;
}
