import { hasDepth } from "../../oracle/gl/formats.js";
import { type Filter, shortName, WRAP_NAMES } from "../../oracle/gl/parameters.js";
import { range, type Vec4 } from "../../oracle/math.js";
import { effectiveRef } from "../../oracle/sampler/compare.js";
import { type Location, texelCoordinate } from "../../oracle/sampler/coordinates.js";
import { type Tap, tapsOf } from "../../oracle/sampler/filter.js";
import { channelMaps, ZERO } from "../../oracle/sampler/swizzle.js";
import { filterInput, resolveSeams, storedTexel, type TexelAddress, wrapModeOf } from "../../oracle/sampler/texels.js";
import { clampCoordinate } from "../../oracle/sampler/wrap.js";
import { imageOf, type View } from "../../oracle/state/view.js";
import { isBorder } from "../../suite/judge/provenance.js";
import { placeText, stateValueText, tupleText } from "../../suite/judge/wording.js";
import { decimal, type Stage, stage } from "./stage.js";

function axisLine(view: View, location: Location, at: { level: number; axis: number; filter: Filter }): string {
  const { level, axis, filter } = at;
  const size = imageOf(view, level).size[axis];
  const mode = wrapModeOf(view, axis, filter);
  const u = texelCoordinate(view, level, location, axis);
  const held = clampCoordinate(mode, u, size);
  const taps = tapsOf(view, location, level, filter);
  // The first axis runs fastest, so one bit of a tap's place says on which side of this axis it lies.
  const far = taps.filter((_, place) => (place >> axis) & 1);
  const unwrapped = filter === "NEAREST" ? [Math.floor(held)] : [0, 1].map((side) => Math.floor(held - 0.5) + side);
  const wrapped = [taps[0], ...far.slice(0, 1)].map((tap) => tap.index[axis]);
  const farWeight = far.reduce((sum, tap) => sum + tap.weight, 0);
  return [
    `${"uvw"[axis]} = ${decimal(u)} of ${size}${held === u ? "" : `, held to ${decimal(held)}`}:`,
    `${"ijk"[axis]} = ${unwrapped.join(", ")}`,
    `→ ${wrapped.join(", ")}`,
    view.seamless ? "(seamless)" : `(${shortName(WRAP_NAMES[axis])} ${mode})`,
    ...(far.length > 0 ? [`with weights ${decimal(1 - farWeight)}, ${decimal(farWeight)}`] : []),
  ].join(" ");
}

/** The indices on each axis of one level, before and after wrapping. */
export function indexStage(view: View, location: Location, level: number, filter: Filter): Stage {
  const { offset } = view.probe.lookup;
  return stage(
    `${filter} on level ${level}`,
    view.seamless ? "seamless" : "wrap",
    ...(offset ? [`the coordinates include the offset ${tupleText(offset.slice(0, view.shape.axes))}`] : []),
    ...range(0, view.shape.axes - 1).map((axis) => axisLine(view, location, { level, axis, filter })),
  );
}

/** The stored components that a format has. Others hold values that no lookup can see. */
export function componentsText(view: View, texel: Vec4): string {
  if (view.stencil) return `stencil ${decimal(texel[1])}`;
  if (hasDepth(view.format)) return `depth ${decimal(texel[0])}`;
  const unswizzled = { ...view.parameters, TEXTURE_SWIZZLE_R: "RED", TEXTURE_SWIZZLE_G: "GREEN" } as const;
  const [map] = channelMaps({
    ...view,
    parameters: { ...unswizzled, TEXTURE_SWIZZLE_B: "BLUE", TEXTURE_SWIZZLE_A: "ALPHA" },
  });
  return tupleText([...new Set(map)].filter((source) => source < ZERO).map((source) => texel[source]));
}

function addressText(view: View, address: TexelAddress): string {
  return `${tupleText(address.index)} of ${placeText(view, address)}`;
}

function valueText(view: View, address: TexelAddress, ref: number): string {
  const stored = storedTexel(view, address);
  const input = filterInput(view, stored, ref);
  const text = `${isBorder(view, address) ? "the border, " : ""}${componentsText(view, stored)}`;
  if (view.compares) return `${text} → ${decimal(input[0])}`;
  return view.decodesSrgb ? `${text} → ${componentsText(view, input)}` : text;
}

function tapLines(view: View, tap: Tap, ref: number, lead: string): string[] {
  const sources = resolveSeams(view, tap);
  const head = `${lead}${addressText(view, tap)}`;
  if (sources[0] === tap) return [`${head}: ${valueText(view, tap, ref)}`];
  return [
    `${head}: ${sources.length === 1 ? "over the edge" : "over the corner, so the mean of three"}`,
    ...sources.map((source) => `    ${addressText(view, source)}: ${valueText(view, source, ref)}`),
  ];
}

/** The texels that are read, and what is done to each before filtering. `lead` starts a texel's line. */
export function texelStages(view: View, taps: readonly Tap[], ref: number, lead: (index: number) => string): Stage[] {
  const { parameters } = view;
  const stages: Stage[] = [];
  if (taps.some((tap) => isBorder(view, tap))) {
    const isOpen = componentsText(view, view.border).includes("undefined");
    stages.push(
      stage(
        "Border",
        "texels",
        `an index off the image reads BORDER_COLOR ${stateValueText(parameters.TEXTURE_BORDER_COLOR)}`,
        `as a texel of this format: ${componentsText(view, view.border)}`,
        ...(isOpen ? ["a border of another type than the format's, or beyond its range, is undefined"] : []),
      ),
    );
  }
  if (view.compares) {
    const used = effectiveRef(view, ref);
    stages.push(
      stage(
        "Comparison",
        "compare",
        `reference ${decimal(ref)}${used === ref ? "" : `, clamped to ${decimal(used)} for fixed-point depth`}`,
        `each texel becomes 1 if "reference ${parameters.TEXTURE_COMPARE_FUNC} depth" holds, and otherwise 0`,
      ),
    );
  }
  if (view.decodesSrgb)
    stages.push(stage("sRGB", "srgb", "each texel is decoded; decoding after the filter is allowed too"));
  return [...stages, stage("Texels", "texels", ...taps.flatMap((tap, index) => tapLines(view, tap, ref, lead(index))))];
}
