import type { Filter, WrapMode } from "../gl/parameters.js";
import { clamp, mod } from "../math.js";

function mirror(index: number): number {
  return index >= 0 ? index : -(1 + index);
}

/** The modes that act on the coordinate before a texel is chosen. GL 4.6 compatibility §8.14.2, EXT_texture_mirror_clamp. */
export function clampCoordinate(mode: WrapMode, u: number, size: number): number {
  switch (mode) {
    case "CLAMP":
      return clamp(u, 0, size);
    case "MIRROR_CLAMP_EXT":
      return clamp(Math.abs(u), 0.5, size);
    case "MIRROR_CLAMP_TO_BORDER_EXT":
      return clamp(Math.abs(u), 0.5, size + 0.5);
    default:
      return u;
  }
}

/** Texel index after wrapping; -1 and `size` select the border. GL 4.5 §8.14.2, table 8.20. */
export function wrapTexel(mode: WrapMode, index: number, size: number, filter: Filter): number {
  switch (mode) {
    case "REPEAT":
      return mod(index, size);
    case "CLAMP_TO_EDGE":
      return clamp(index, 0, size - 1);
    case "CLAMP_TO_BORDER":
    case "MIRROR_CLAMP_TO_BORDER_EXT":
      return clamp(index, -1, size);
    case "MIRRORED_REPEAT":
      return size - 1 - mirror(mod(index, 2 * size) - size);
    case "MIRROR_CLAMP_TO_EDGE":
      return clamp(mirror(index), 0, size - 1);
    case "CLAMP":
    case "MIRROR_CLAMP_EXT":
      return filter === "NEAREST" ? clamp(index, 0, size - 1) : clamp(index, -1, size);
  }
}
