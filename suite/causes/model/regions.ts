import { locate, texelsPerUnit } from "../../../oracle/sampler/coordinates.js";
import { lodOf } from "../../../oracle/sampler/lod.js";
import type { View } from "../../../oracle/state/view.js";
import type { Point } from "../../../oracle/steps.js";

/** Kinds of lookup, each leaning on more stages of sampling than the last. */
export const REGIONS = ["inside", "edge", "minified", "minified edge"] as const;
export type Region = (typeof REGIONS)[number];

export function regionOf(view: View, point: Point): Region {
  const { fn, offset } = view.probe.lookup;
  if (view.incomplete || fn === "fetch" || fn === "size") return "inside";
  const location = locate(view, point);
  const lod = fn === "gather" ? 0 : lodOf(view, point, location);
  const level = Math.min(view.last, view.base + Math.ceil(Math.max(0, lod)));
  const { size } = view.images[level]?.[0] ?? { size: [1, 1, 1] };
  // At the very centre of an edge texel, rounding may make LINEAR reach across the edge.
  const margin = view.parameters.TEXTURE_MAG_FILTER === "LINEAR" && lod <= -1 ? 0.501 : 0.49;
  const meetsEdge = location.position.slice(0, view.shape.axes).some((along, axis) => {
    const u = along * texelsPerUnit(view, level, axis) + (offset?.[axis] ?? 0);
    return u < margin || u > size[axis] - margin;
  });
  // A driver that shifts λ a little is wrong on both sides of the switch-over.
  return lod > -1 && fn !== "gather" ? (meetsEdge ? "minified edge" : "minified") : meetsEdge ? "edge" : "inside";
}

/** The regions that a mistake must reach which shows in this one. */
export function regionsFrom(first: Region): Region[] {
  return REGIONS.filter((region) => first === "inside" || region.includes(first));
}
