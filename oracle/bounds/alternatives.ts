import { type Filter, MAG_FILTERS } from "../gl/parameters.js";
import { has } from "../gl/profile.js";
import { range, vec4 } from "../math.js";
import type { Location } from "../sampler/coordinates.js";
import { fetchedAddress, GATHER_ORDER } from "../sampler/sample.js";
import { isFiltered } from "../state/completeness.js";
import type { View } from "../state/view.js";
import type { Point } from "../steps.js";
import { type Blend, constantBlend, type Patch } from "./blend.js";
import {
  combinations,
  positionError,
  possibleLayers,
  possibleLocations,
  possibleSpans,
  type Span,
  WIDEST_DOUBT,
} from "./footprints.js";
import { type LevelOption, levelOptions, lodRange } from "./lod-range.js";
import type { Allowance } from "./precision.js";
import { type Box, levelsBox, type Reading, reachesBorder, texelBox } from "./texel-range.js";

interface Place {
  readonly reading: Reading;
  readonly location: Location;
  readonly layer: number;
}

/** dEQP does not expect ES hardware to filter cubes in both ways, so before ES 3.0 it may be seamless already. */
function withSeams(view: View): View[] {
  return view.shape.cube && !view.seamless && !has(view.profile, "desktop")
    ? [view, { ...view, seamless: true }]
    : [view];
}

function readings(view: View, allowance: Allowance, ref: number): Reading[] {
  const preferred: Reading = { view, allowance, ref, decoding: "texel", decodesBorder: true };
  if (!view.decodesSrgb) return [preferred];
  const late = isFiltered(view.parameters)
    ? (["level", "result"] as const).map((decoding) => ({ ...preferred, decoding }))
    : [];
  return [preferred, ...(reachesBorder(view) ? [{ ...preferred, decodesBorder: false }] : []), ...late];
}

function* places(view: View, point: Point, allowance: Allowance): Generator<Place> {
  for (const location of possibleLocations(view, point, allowance)) {
    for (const layer of possibleLayers(view, location, allowance)) {
      for (const reading of withSeams(view).flatMap((each) => readings(each, allowance, location.ref)))
        yield { reading, location, layer };
    }
  }
}

/** Under MIN and MAX only texels of non-zero weight count, so a weight that may be 0 or 1 gives further choices. */
function countedSpans({ indices, weight }: Span): Span[] {
  const alone = (index: number): Span => ({ indices: [index], weight: [0, 0] });
  if (indices.length === 1) return [alone(indices[0])];
  return [
    { indices, weight },
    ...(weight[0] <= 0 ? [alone(indices[0])] : []),
    ...(weight[1] >= 1 ? [alone(indices[1])] : []),
  ];
}

function patches({ reading, location, layer }: Place, level: number, filter: Filter, reduces = false): Patch[] {
  const { view, allowance } = reading;
  const axes = range(0, view.shape.axes - 1);
  if (axes.some((axis) => !(positionError(view, location, level, axis, allowance) < WIDEST_DOUBT))) {
    return [
      { texels: Array(2 ** axes.length).fill(levelsBox(reading, level, level)), weights: axes.map(() => [0, 0]) },
    ];
  }
  const spans = axes.map((axis) => possibleSpans(view, location, { level, axis, filter }, allowance));
  return combinations(reduces ? spans.map((list) => list.flatMap(countedSpans)) : spans).map((chosen) => ({
    texels: combinations(chosen.map((span) => span.indices)).map((index) =>
      texelBox(reading, { level, face: location.face, layer, index }),
    ),
    weights: filter === "LINEAR" ? chosen.map((span) => span.weight) : [],
  }));
}

function* blends(place: Place, { filter, level, fraction }: LevelOption, reduces = false): Generator<Blend> {
  const seconds = fraction[1] > 0 ? patches(place, level + 1, filter, reduces) : [undefined];
  for (const first of patches(place, level, filter, reduces)) {
    for (const second of seconds) yield { first, second, fraction, decoding: place.reading.decoding };
  }
}

/** ARB_texture_filter_minmax. */
function* reductions(place: Place, option: LevelOption): Generator<Blend> {
  const pick = place.reading.view.parameters.TEXTURE_REDUCTION_MODE_ARB === "MIN" ? Math.min : Math.max;
  for (const { first, second, fraction, decoding } of blends(place, option, true)) {
    const groups = [[...first.texels, ...(second?.texels ?? [])]];
    if (second && fraction[0] <= 0) groups.push([...first.texels]);
    if (second && fraction[1] >= 1) groups.push([...second.texels]);
    for (const texels of groups) {
      const end = (side: keyof Box): readonly number[] =>
        vec4((channel) => pick(...texels.map((texel) => texel[side][channel])));
      yield { ...constantBlend({ low: end("low"), high: end("high") }), decoding };
    }
  }
}

/**
 * A filtered comparison is free, and should be in proportion to the passes. One texel, the weighted mean and the plain
 * mean all are. GL 4.5 §8.23.1.
 */
function* comparisons(place: Place, option: LevelOption): Generator<Blend> {
  const blendsLevels = option.fraction[1] > 0;
  if (place.reading.allowance.lenient) {
    yield constantBlend(levelsBox(place.reading, option.level, option.level + Number(blendsLevels)));
    return;
  }
  const evenly = (patch: Patch): Patch => ({ ...patch, weights: patch.weights.map(() => [0.5, 0.5]) });
  for (const filter of MAG_FILTERS) {
    for (const blend of blends(place, { ...option, filter, fraction: blendsLevels ? [0, 1] : [0, 0] })) {
      yield blend;
      if (filter === "LINEAR")
        yield { ...blend, first: evenly(blend.first), second: blend.second && evenly(blend.second) };
    }
  }
}

/** Anisotropic filtering is free but for the levels that it reads, and should heed the LOD clamps. GL 4.6 §8.14. */
function anisotropic({ reading }: Place): Blend {
  const { view, allowance } = reading;
  const { TEXTURE_MIN_LOD: min, TEXTURE_MAX_LOD: max } = view.parameters;
  const box = allowance.lenient
    ? levelsBox(reading, view.base, view.last)
    : levelsBox(reading, view.base + Math.floor(min), view.base + Math.ceil(max));
  return { ...constantBlend(box), decoding: reading.decoding };
}

/** Every legal way to arrive at the stored components of a filtered or fetched point. */
export function* alternatives(view: View, point: Point, allowance: Allowance): Generator<Blend> {
  if (view.probe.lookup.fn === "fetch") {
    const address = fetchedAddress(view, point);
    if (address) yield constantBlend(texelBox(readings(view, allowance, 0)[0], address));
    return;
  }
  const { parameters } = view;
  for (const place of places(view, point, allowance)) {
    if (parameters.TEXTURE_MAX_ANISOTROPY > 1) {
      yield anisotropic(place);
      continue;
    }
    for (const option of levelOptions(view, lodRange(view, point, place.location, allowance))) {
      if (view.compares && isFiltered(parameters)) yield* comparisons(place, option);
      else if (parameters.TEXTURE_REDUCTION_MODE_ARB !== "WEIGHTED_AVERAGE_ARB") yield* reductions(place, option);
      else yield* blends(place, option);
    }
  }
}

/** Every set of four values that a gather of one stored component may give. */
export function* gatherAlternatives(
  view: View,
  point: Point,
  component: number,
  allowance: Allowance,
): Generator<Blend> {
  for (const place of places(view, point, allowance)) {
    if (place.reading.decoding !== "texel") continue;
    for (const { texels } of patches(place, view.base, "LINEAR")) {
      const end = (side: keyof Box): readonly number[] => GATHER_ORDER.map((tap) => texels[tap][side][component]);
      yield constantBlend({ low: end("low"), high: end("high") });
    }
  }
}
