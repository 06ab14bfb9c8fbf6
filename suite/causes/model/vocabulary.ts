import type { View } from "../../../oracle/state/view.js";
import { COLOR_DEVIATIONS } from "./color-deviations.js";
import type { Deviation } from "./deviation.js";
import { filterDeviations } from "./filter-deviations.js";
import { AS_INCOMPLETE, imageDeviations } from "./image-deviations.js";
import { LOD_DEVIATIONS } from "./lod-deviations.js";
import { ALL_IGNORED, stateDeviations } from "./state-deviations.js";
import { wrapDeviations } from "./wrap-deviations.js";

/** Every deviation that could show in a view. Of those that no experiment tells apart, the first is named. */
export function deviationsFor(view: View): Deviation[] {
  const state = stateDeviations(view);
  const isOfFilter = ({ about }: Deviation): boolean => about?.[0].endsWith("FILTER") ?? false;
  const isOfColor = ({ topic }: Deviation): boolean => topic === "color";
  return [
    AS_INCOMPLETE,
    ...state.filter((each) => !isOfFilter(each) && !isOfColor(each)),
    ...LOD_DEVIATIONS,
    ...state.filter(isOfFilter),
    ...imageDeviations(view),
    ...state.filter(isOfColor),
    ...COLOR_DEVIATIONS,
    ...filterDeviations(view),
    ...wrapDeviations(view),
    ALL_IGNORED,
  ];
}
