import { locate, texelsPerUnit } from "../../oracle/sampler/coordinates.js";
import { lodOf } from "../../oracle/sampler/lod.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import type { Experiment, Experiments } from "./experiments.js";
import { regionOf } from "./model/regions.js";

/** Where a point lies, from the plainest place on. */
const PLACES = ["inside", "low", "high", "minified", "last level", "minified edge"] as const;
type Place = (typeof PLACES)[number];

const TEXTS: Record<Place, string | undefined> = {
  inside: undefined,
  low: "at a coordinate near or below 0",
  high: "at a coordinate near or beyond the far edge",
  minified: "under minification",
  "last level": "when λ reaches the last level",
  "minified edge": "at the edge of the image under minification",
};

/** Undefined for a point that lies in two places, and so tells nothing. */
function placeOf(view: View, point: Point): Place | undefined {
  const region = regionOf(view, point);
  const location = locate(view, point);
  if (region === "minified")
    return view.last > view.base && lodOf(view, point, location) > view.last - view.base - 1 ? "last level" : region;
  if (region !== "edge") return region;
  const size = view.images[view.base]?.[0]?.size ?? [1, 1, 1];
  const texels = location.position
    .slice(0, view.shape.axes)
    .map((along, axis) => along * texelsPerUnit(view, view.base, axis));
  const [isLow, isHigh] = [texels.some((u) => u < 0.5), texels.some((u, axis) => u > size[axis] - 0.5)];
  return isLow === isHigh ? undefined : isLow ? "low" : "high";
}

/** Narrows a fatal draw to the plainest of its points that are still fatal, and says where they lie. */
export async function fatalPoints(
  lab: Experiments,
  fatal: Experiment,
  view: View,
): Promise<{ example: Experiment; where?: string }> {
  const at = async (place: Place): Promise<Experiment | undefined> => {
    const points = view.probe.points.filter((point) => placeOf(view, point) === place);
    const canAsk = points.length > 0 && lab.affords(fatal);
    const experiment = canAsk ? await lab.one(fatal.steps.with(-1, { ...view.probe, points })) : undefined;
    return experiment?.result.status === fatal.result.status ? experiment : undefined;
  };
  for (const place of PLACES) {
    const example = await at(place);
    if (!example) continue;
    const isOfBothEdges = place === "low" && (!lab.affords(fatal) || (await at("high")) !== undefined);
    return { example, where: isOfBothEdges ? "at or beyond the edge of the image" : TEXTS[place] };
  }
  return { example: fatal };
}
