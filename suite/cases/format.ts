import { FORMAT_NAMES, FORMATS, type FormatName, hasDepth, isInteger } from "../../oracle/gl/formats.js";
import { type Filter, MAG_FILTERS, type Parameters } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { type Family, type FamilyDeclaration, family, product, type Scope } from "./family.js";
import { borderFor, borderMode, canDraw, draw, FIXED, LINEAR, NEAREST, type Scene, wrapsOf } from "./scene.js";
import { STAGES } from "./stages.js";

export function drawableFormats(profile: Profile): FormatName[] {
  return FORMAT_NAMES.filter((format) => canDraw(profile, { format, parameters: {} }));
}

/** Whether a format stays complete under LINEAR, without a comparison. */
export function isFilterable(profile: Profile, name: FormatName): boolean {
  const format = FORMATS[name];
  if (isInteger(format)) return false;
  return has(profile, "desktop") || (!hasDepth(format) && (format.bits[0] !== 23 || has(profile, "floatLinear")));
}

/** A format under the border's wrap mode where there is one, so that the cases of both topics share a driver's routines. */
export function formatScene({ core }: Scope, format: FormatName, filter: Partial<Parameters>): Scene {
  const border = has(core, "borderColor")
    ? { ...wrapsOf("TEXTURE_2D", () => borderMode(core)), TEXTURE_BORDER_COLOR: borderFor(format) }
    : {};
  return { format, parameters: { ...filter, ...border }, about: [], lods: [-2] };
}

/** The filter under which a format shows the most. */
export function bestFilter(profile: Profile, format: FormatName): "LINEAR" | "NEAREST" {
  return isFilterable(profile, format) ? "LINEAR" : "NEAREST";
}

type Row = { format: FormatName; filter: Filter; stage: undefined | "fixed" };

const EACH_FORMAT: Omit<FamilyDeclaration<Row>, "steps"> = {
  params: ({ core, wide }) =>
    product({ format: drawableFormats(wide), filter: MAG_FILTERS, stage: [undefined, "fixed"] }).filter(
      ({ format, filter, stage }) =>
        (filter === "NEAREST" || isFilterable(core, format)) &&
        (!stage || (has(core, "shaders") && canDraw(core, { format, lookup: FIXED, parameters: {} }))),
    ),
  rules: ({ format }) => (FORMATS[format].srgb ? ["format.srgb", "format.expansion"] : ["format.expansion"]),
  level: ({ format, filter, stage }, { core }) =>
    filter === bestFilter(core, format) && (!stage || FORMATS[format].unsized) ? "default" : "full",
};

function sceneOf(scope: Scope, { format, filter, stage }: Row): Scene {
  return { ...formatScene(scope, format, filter === "LINEAR" ? LINEAR : NEAREST), lookup: stage && FIXED };
}

const formats = family<Row>("format", {
  ...EACH_FORMAT,
  steps: (row, scope) => draw(scope, { ...sceneOf(scope, row), edges: [], count: 16 }),
});

/** A format may have its own code for every stage: positions, weights and the blend with the border. */
const throughStages = family<Row>("combo.format", {
  ...EACH_FORMAT,
  rules: ({ filter }) => [filter === "LINEAR" ? "filter.linear" : "filter.nearest", "format.expansion"],
  steps: (row, scope) => draw(scope, { ...sceneOf(scope, row), about: STAGES, count: 36 }),
});

const skipDecode = family("format.skip_decode", {
  params: ({ wide }) =>
    product({ format: has(wide, "srgbDecode") && has(wide, "srgb") ? (["SRGB8_ALPHA8", "RGBA"] as const) : [] }),
  rules: ["format.srgb-decode"],
  steps: ({ format }, scope) =>
    draw(scope, {
      format,
      parameters: { ...LINEAR, TEXTURE_SRGB_DECODE_EXT: "SKIP_DECODE_EXT" },
      about: ["filter"],
      edges: [],
    }),
});

export const format: Family[] = [formats, throughStages, skipDecode];
