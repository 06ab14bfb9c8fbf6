import type { Filter } from "../gl/parameters.js";
import { frac } from "../math.js";
import { imageOf, type View } from "../state/view.js";
import { type Location, selectLayer, texelCoordinate } from "./coordinates.js";
import { type TexelAddress, wrapModeOf } from "./texels.js";
import { clampCoordinate, wrapTexel } from "./wrap.js";

export interface Tap extends TexelAddress {
  readonly weight: number;
}

/** The texels of one level that a filter reads, with the first axis running fastest. Their weights add up to `share`. GL 4.5 §8.14.2. */
export function tapsOf(view: View, location: Location, level: number, filter: Filter, share = 1): Tap[] {
  const layer = selectLayer(view, location.layer);
  const { face } = location;
  const taps = [{ level, face, layer, index: new Array<number>(view.shape.axes), weight: share }];
  for (let axis = 0; axis < view.shape.axes; axis++) {
    const size = imageOf(view, level).size[axis];
    const mode = wrapModeOf(view, axis, filter);
    const u = clampCoordinate(mode, texelCoordinate(view, level, location, axis), size);
    if (filter === "NEAREST") {
      taps[0].index[axis] = wrapTexel(mode, Math.floor(u), size, filter);
      continue;
    }
    const i0 = Math.floor(u - 0.5);
    const alpha = frac(u - 0.5);
    // Each tap so far becomes two: one at i0, and one at i0 + 1.
    for (let at = 0, count = taps.length; at < count; at++) {
      const first = taps[at];
      const second = { level, face, layer, index: first.index.slice(), weight: first.weight * alpha };
      first.index[axis] = wrapTexel(mode, i0, size, filter);
      second.index[axis] = wrapTexel(mode, i0 + 1, size, filter);
      first.weight *= 1 - alpha;
      taps.push(second);
    }
  }
  return taps;
}
