import type { Filter } from "../gl/parameters.js";
import { frac } from "../math.js";
import { imageOf, type View } from "../state/view.js";
import { type Location, selectLayer, texelCoordinate } from "./coordinates.js";
import { type TexelAddress, wrapModeOf } from "./texels.js";
import { clampCoordinate, wrapTexel } from "./wrap.js";

export interface Tap extends TexelAddress {
  readonly weight: number;
}

/** The texels of one level that a filter reads, with the first axis running fastest. GL 4.5 §8.14.2. */
export function tapsOf(view: View, location: Location, level: number, filter: Filter): Tap[] {
  const layer = selectLayer(view, location.layer);
  let taps: Tap[] = [{ level, face: location.face, layer, index: [], weight: 1 }];
  for (let axis = 0; axis < view.shape.axes; axis++) {
    const size = imageOf(view, level).size[axis];
    const mode = wrapModeOf(view, axis, filter);
    const u = clampCoordinate(mode, texelCoordinate(view, level, location, axis), size);
    const along = (index: number, weight: number): Tap[] =>
      taps.map((tap) => ({
        level,
        face: tap.face,
        layer,
        index: [...tap.index, wrapTexel(mode, index, size, filter)],
        weight: tap.weight * weight,
      }));
    const i0 = Math.floor(u - 0.5);
    const alpha = frac(u - 0.5);
    taps = filter === "NEAREST" ? along(Math.floor(u), 1) : along(i0, 1 - alpha).concat(along(i0 + 1, alpha));
  }
  return taps;
}
