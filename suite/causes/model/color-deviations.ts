import { hasDepth } from "../../../oracle/gl/formats.js";
import { clamp, range, type Vec4, vec4 } from "../../../oracle/math.js";
import type { RuleId } from "../../../oracle/rules/catalogue.js";
import { effectiveRef, passes } from "../../../oracle/sampler/compare.js";
import { decodeSrgb } from "../../../oracle/sampler/srgb.js";
import { applyMap, type ChannelMap, ONE, ZERO } from "../../../oracle/sampler/swizzle.js";
import type { View } from "../../../oracle/state/view.js";
import { CHANNEL_NAMES, type Deviation } from "./deviation.js";
import { withParameters } from "./sample.js";
import { swizzleSources } from "./stages.js";

function deviation(text: string, rule: RuleId, replace: Deviation["replace"], ...implies: string[]): Deviation {
  return { text, topic: "color", rule, implies, about: implies, replace };
}

type Change = readonly [text: string, change: (color: Vec4) => Vec4];

const AS_IS: ChannelMap = [0, 1, 2, 3];
const remapped = (text: string, map: readonly number[]): Change => [
  text,
  (color) => applyMap(map as ChannelMap, color),
];
const sourceText = (source: number): string =>
  source < ZERO ? `shows ${CHANNEL_NAMES[source]}` : `reads ${CHANNEL_NAMES[source]}`;
const onColor = (change: (value: number, alpha: number) => number) => (color: Vec4) =>
  vec4((channel) => (channel < 3 ? change(color[channel], color[3]) : color[3]));

/** What may become of a colour: channels lost, exchanged, or scaled. */
// biome-ignore format: a table
const CHANGES: readonly Change[] = [
  ...[3, 0, 1, 2].flatMap((channel) =>
    [ONE, ZERO, 0, 1, 2, 3].filter((source) => source !== channel).map((source) => remapped(`${CHANNEL_NAMES[channel]} ${sourceText(source)}`, AS_IS.with(channel, source)))),
  ...range(0, 3).flatMap((one) => range(one + 1, 3).map((other) => remapped(`${CHANNEL_NAMES[one]} and ${CHANNEL_NAMES[other]} are exchanged`, AS_IS.with(one, other).with(other, one)))),
  ...[ZERO, ONE, 0, 3].map((source) => remapped(`the colour channels each ${sourceText(source).replace(/s /, " ")}`, [source, source, source, 3])),
  remapped("green and blue read 0", [0, ZERO, ZERO, 3]),
  ...[ZERO, ONE, 0, 3].map((source) => remapped(`every channel ${sourceText(source)}`, [source, source, source, source])),
  remapped("the colour is (0, 0, 0, 1)", [ZERO, ZERO, ZERO, ONE]),
  remapped("the channels are in reverse order, ABGR", [3, 2, 1, 0]),
  remapped("the channels are in the order ARGB", [3, 0, 1, 2]),
  remapped("the channels are in the order GBAR", [1, 2, 3, 0]),
  remapped("alpha shows in the colour channels, as if it were luminance", [3, 3, 3, ONE]),
  remapped("alpha shows in red, and alpha reads 1", [3, ZERO, ZERO, ONE]),
  remapped("the first channel shows in alpha alone", [ZERO, ZERO, ZERO, 0]),
  remapped("the first channel shows in alpha alone, under white", [ONE, ONE, ONE, 0]),
  remapped("luminance and alpha are exchanged", [3, 3, 3, 0]),
  remapped("luminance and alpha show in red and green", [0, 3, ZERO, ONE]),
  ["the colour is multiplied by alpha", onColor((value, alpha) => value * alpha)],
  ["alpha is inverted", ([red, green, blue, alpha]) => [red, green, blue, 1 - alpha]],
  ["the colour is inverted", onColor((value) => 1 - value)],
  ["values are clamped to [0, 1]", (color) => vec4((channel) => clamp(color[channel], 0, 1))],
  ["values are halved", (color) => vec4((channel) => color[channel] / 2)],
  ["values are cut off to whole numbers", (color) => vec4((channel) => Math.trunc(color[channel]))],
  ["the colour is decoded as sRGB", onColor(decodeSrgb)],
  ...[4, 5].map((bits): Change => [`the colour is cut down to ${bits} bits`, onColor((value) => Math.floor(value * 255 / 2 ** (8 - bits)) * 2 ** (8 - bits) / 255)]),
];

function expanded(
  where: string,
  rule: RuleId,
  applies: (isBorder: boolean) => boolean,
  ...implies: string[]
): Deviation[] {
  return CHANGES.map(([text, change]) =>
    deviation(
      `${where}${text}`,
      rule,
      (next) => ({
        expand: (view, components, expansion, isBorder) => {
          const color = next.expand(view, components, expansion, isBorder);
          return applies(isBorder) ? change(color) : color;
        },
      }),
      ...implies,
    ),
  );
}

function bordered(
  text: string,
  color: (view: View, own: Vec4, texel: (color: Vec4) => Vec4) => Vec4,
  ...implies: string[]
): Deviation {
  return deviation(
    text,
    "border.color",
    (next) => ({
      expand: (view, components, expansion, isBorder) => {
        const asTexel = (values: Vec4): Vec4 => next.expand(view, values, expansion, isBorder);
        // What a comparison leaves is no colour.
        return isBorder && !view.compares ? color(view, asTexel(components), asTexel) : asTexel(components);
      },
    }),
    "WRAP",
    "BORDER_COLOR",
    ...implies,
  );
}

const given = ({ parameters }: View): Vec4 => parameters.TEXTURE_BORDER_COLOR.values;

function withBorder(view: View, values: Vec4): View {
  const TEXTURE_BORDER_COLOR = { ...view.parameters.TEXTURE_BORDER_COLOR, values };
  return { ...view, border: withParameters(view, { TEXTURE_BORDER_COLOR }).border };
}

// biome-ignore format: a table
const OF_BORDER: readonly Deviation[] = [
  bordered("the border shows all four channels of BORDER_COLOR, where it must have only those of the format", given),
  bordered("the border shows the alpha of BORDER_COLOR, where the format has none", (view, [red, green, blue]) => [red, green, blue, given(view)[3]]),
  bordered("the border shows the colour channels of BORDER_COLOR as they are, where the format must decide them", (view, own) => vec4((channel) => (channel < 3 ? given(view) : own)[channel])),
  bordered("BORDER_COLOR is not clamped to the range of the format", (view, _, asTexel) => asTexel(given(view))),
  ...[1, 2, 3].map((source) => bordered(`the border takes its first component from the ${CHANNEL_NAMES[source]} of BORDER_COLOR, not from red`, (view, _, asTexel) => asTexel([given(view)[source], given(view)[1], given(view)[2], given(view)[3]]))),
  ...CHANGES.map(([text, change]) => deviation(`in drawing with BORDER_COLOR, ${text}`, "border.color", (next) => ({
    state: (view) => withBorder(next.state(view), change(given(view))),
  }), "WRAP", "BORDER_COLOR")),
  ...expanded("in the border colour, ", "border.color", (isBorder) => isBorder, "WRAP", "BORDER_COLOR"),
  deviation("the border colour is not swizzled", "swizzle.channels", (next) => ({ swizzle: (view, color, isBorder) => (isBorder ? color : next.swizzle(view, color, isBorder)) }), "WRAP", "BORDER_COLOR", "SWIZZLE"),
  deviation("the border colour is swizzled twice", "swizzle.channels", (next) => ({ swizzle: (view, color, isBorder) => next.swizzle(view, isBorder ? next.swizzle(view, color, true) : color, isBorder) }), "WRAP", "BORDER_COLOR", "SWIZZLE"),
  deviation("the border of a depth texture is not compared with the reference", "compare.function", (next) => ({ input: (view, texel, ref, isBorder) => (isBorder && view.compares ? texel : next.input(view, texel, ref, isBorder)) }), "WRAP", "BORDER_COLOR", "COMPARE_MODE", "format"),
  deviation("the border texels of an image are ignored, and BORDER_COLOR shows in their place", "border.image", (next) => ({
    texel: (view, address) => (address.index.some((index, axis) => index < 0 || index >= (view.images[address.level]?.[0]?.size[axis] ?? 0)) ? view.border : next.texel(view, address)),
  }), "WRAP", "image border", "filters"),
];

function swizzled(text: string, swizzle: (sources: ChannelMap, color: Vec4) => Vec4): Deviation {
  return deviation(
    text,
    "swizzle.channels",
    () => ({ swizzle: (view, color) => swizzle(swizzleSources(view), color) }),
    "SWIZZLE",
  );
}

// biome-ignore format: a table
const OF_SWIZZLE: readonly Deviation[] = [
  swizzled("the swizzle is ignored", (_, color) => color),
  swizzled("the swizzle is applied in place, so that a later channel reads one that is already swizzled", (sources, [...color]) => {
    for (const [channel, source] of sources.entries()) color[channel] = source < ZERO ? color[source] : source - ZERO;
    return color;
  }),
  swizzled("the swizzle is applied twice", (sources, color) => applyMap(sources, applyMap(sources, color))),
  swizzled("the swizzle is applied backwards: each channel is written to the one that it should read", (sources, color) => {
    const result: [number, number, number, number] = [...color];
    for (const [channel, source] of sources.entries()) result[source < ZERO ? source : channel] = source < ZERO ? color[channel] : source - ZERO;
    return result;
  }),
  deviation("the swizzle is applied to the stored components, before the format has filled in the channels", "swizzle.channels", (next) => ({
    expand: (view, components, expansion, isBorder) => {
      const stored = vec4((channel) => (expansion.includes(channel) ? components[channel] : Number(channel === 3)));
      return next.expand(view, applyMap(swizzleSources(view), stored), expansion, isBorder);
    },
    swizzle: (_, color) => color,
  }), "SWIZZLE"),
  deviation("the swizzle ONE gives the bits of the float 1.0, not the integer 1", "swizzle.channels", (next) => ({
    swizzle: (view, color, isBorder) => vec4((channel) => (swizzleSources(view)[channel] === ONE ? 0x3f800000 : next.swizzle(view, color, isBorder)[channel])),
  }), "SWIZZLE"),
];

function compared(
  text: string,
  rule: RuleId,
  result: (view: View, ref: number, depth: number) => boolean | number,
): Deviation {
  return deviation(
    text,
    rule,
    (next) => ({
      input: (view, texel, ref, isBorder) =>
        view.compares ? [Number(result(view, ref, texel[0])), 0, 0, 0] : next.input(view, texel, ref, isBorder),
    }),
    "COMPARE_MODE",
    "COMPARE_FUNC",
    "format class",
  );
}

const holds = (view: View, ref: number, depth: number): boolean =>
  passes(view.parameters.TEXTURE_COMPARE_FUNC, ref, depth);

function referring(
  text: string,
  refOf: (view: View, point: { coord: readonly number[]; ref?: number; q?: number }) => number,
  ...implies: string[]
): Deviation {
  return deviation(
    text,
    "compare.function",
    (next) => ({
      locate: (view, point) => ({ ...next.locate(view, point), ref: refOf(view, point) }),
    }),
    "COMPARE_MODE",
    "COMPARE_FUNC",
    "format class",
    ...implies,
  );
}

/** `expand` gives the texel's colour with another first component. */
function comparingColors(
  text: string,
  colorOf: (view: View, result: number, expand: (first: number) => Vec4) => Vec4,
): Deviation {
  return deviation(
    `COMPARE_MODE acts on a colour texture, ${text}`,
    "compare.mode",
    (next) => ({
      expand: (view, [first, ...rest], expansion, isBorder) => {
        const expand = (value: number): Vec4 => next.expand(view, [value, ...rest], expansion, isBorder);
        const isCompared = !hasDepth(view.format) && view.parameters.TEXTURE_COMPARE_MODE !== "NONE";
        return isCompared ? colorOf(view, Number(holds(view, 0, first)), expand) : expand(first);
      },
    }),
    "COMPARE_MODE",
    "COMPARE_FUNC",
  );
}

// biome-ignore format: a table
const OF_COMPARE: readonly Deviation[] = [
  compared("COMPARE_MODE is ignored: the depth is returned, and not compared", "compare.mode", (_view, _ref, depth) => depth),
  compared("the comparison has its operands exchanged: it tests depth FUNC reference", "compare.function", (view, ref, depth) => holds(view, depth, effectiveRef(view, ref))),
  compared("the result of the comparison is inverted", "compare.function", (view, ref, depth) => !holds(view, effectiveRef(view, ref), depth)),
  compared("the compare reference is not clamped to [0, 1] for fixed-point depth", "compare.clamp", holds),
  compared("the compare reference is clamped to [0, 1] for float depth too", "compare.clamp", (view, ref, depth) => holds(view, clamp(ref, 0, 1), depth)),
  compared("the compare reference is not clamped above 1", "compare.clamp", (view, ref, depth) => holds(view, Math.max(ref, 0), depth)),
  compared("the compare reference is not clamped below 0", "compare.clamp", (view, ref, depth) => holds(view, Math.min(ref, 1), depth)),
  compared("the comparison is made at 8 bits", "compare.function", (view, ref, depth) => holds(view, Math.floor(255 * effectiveRef(view, ref)), Math.round(255 * depth))),
  compared("a comparison that passes gives the depth, not 1", "compare.function", (view, ref, depth) => (holds(view, effectiveRef(view, ref), depth) ? depth : 0)),
  referring("the compare reference is not divided by q", (_, { ref = 0 }) => ref, "projective"),
  referring("the comparison takes its reference from s, not from r", (_, { coord, q = 1 }) => coord[0] / q),
  referring("the comparison takes its reference from t, not from r", (_, { coord, q = 1 }) => (coord[1] ?? 0) / q),
  referring("the compare reference is ignored, and taken for 0", () => 0),
  referring("the comparison takes its reference from q, not from r", (_, { q = 1 }) => q),
  deviation("a depth texture is compared although COMPARE_MODE is NONE", "compare.mode", (next) => ({ state: (view) => ({ ...next.state(view), compares: hasDepth(view.format) }) }), "format class"),
  comparingColors("where it must have no effect", (view, result) => (view.probe.lookup.stage === "fixed" ? [result, result, result, 1] : [result, 0, 0, 1])),
  comparingColors("whose first channel is replaced by the result", (_, result, expand) => expand(result)),
];

function decoded(text: string, decode: (texel: Vec4) => Vec4): Deviation {
  return deviation(
    text,
    "format.srgb",
    (next) => ({
      input: (view, texel, ref, isBorder) =>
        view.decodesSrgb ? decode(texel) : next.input(view, texel, ref, isBorder),
    }),
    "format",
  );
}

const OF_SRGB: readonly Deviation[] = [
  decoded("sRGB textures are not decoded", (texel) => texel),
  decoded("the alpha of an sRGB texture is decoded too", (texel) => vec4((channel) => decodeSrgb(texel[channel]))),
  decoded(
    "sRGB textures are decoded twice",
    onColor((value) => decodeSrgb(decodeSrgb(value))),
  ),
  ...[2.2, 2, 2.4, 1 / 2.2].map((gamma) =>
    decoded(
      `sRGB is decoded as a plain power of ${Number(gamma.toFixed(2))}, not by the sRGB curve`,
      onColor((value) => value ** gamma),
    ),
  ),
];

const OF_RESULT: readonly Deviation[] = CHANGES.map(([text, change]) =>
  deviation(`in the result, ${text}`, "format.expansion", (next) => ({
    result: (view, color, unfiltered) => change(next.result(view, color, unfiltered)),
  })),
);

/** Deviations in what a texel is worth, once it has been found. */
export const COLOR_DEVIATIONS: readonly Deviation[] = [
  ...OF_COMPARE,
  ...OF_SRGB,
  ...OF_SWIZZLE,
  ...expanded("", "format.expansion", () => true),
  ...OF_BORDER,
  ...OF_RESULT,
];
