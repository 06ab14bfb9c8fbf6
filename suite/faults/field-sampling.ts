import { FORMATS, isInteger } from "../../oracle/gl/formats.js";
import { initialParameters, type StateName, type StateValue, WRAP_NAMES } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { vec4 } from "../../oracle/math.js";
import { effectiveRef, passes } from "../../oracle/sampler/compare.js";
import { locate, texelsPerUnit } from "../../oracle/sampler/coordinates.js";
import { lodOf } from "../../oracle/sampler/lod.js";
import { golden } from "../../oracle/sampler/sample.js";
import { applyMap, channelMaps } from "../../oracle/sampler/swizzle.js";
import { isFiltered } from "../../oracle/state/completeness.js";
import { goldenTaps, isBorder } from "../judge/provenance.js";
import type { DrawEffect } from "./conditions.js";
import { isDrawable, mainLevel, movePoints, moveTexels, override, paint, shiftLod } from "./draw-edits.js";
import { type Entry, each, inDraws } from "./field-entry.js";

function exchanged(names: readonly StateName[], table: Record<string, string>): DrawEffect["edit"] {
  return each(names, ({ view }, name) => table[view.parameters[name] as string] as StateValue | undefined);
}

const WRAPS_AND_FILTERS: readonly Entry[] = [
  [
    inDraws("s_and_t_exchanged", "wrap.axes", "WRAP_S and WRAP_T were exchanged", (draw) =>
      override(draw, {
        TEXTURE_WRAP_S: draw.view.parameters.TEXTURE_WRAP_T,
        TEXTURE_WRAP_T: draw.view.parameters.TEXTURE_WRAP_S,
      }),
    ),
  ],
  [
    inDraws("mirror_off_by_one", "wrap.mirrored-repeat", "MIRRORED_REPEAT were one texel off below zero", (draw) =>
      movePoints(draw, (point, view) => {
        const isOff = (axis: number, at: number): boolean =>
          at < 0 && view.parameters[WRAP_NAMES[axis]] === "MIRRORED_REPEAT";
        return locate(view, point).position.some((at, axis) => isOff(axis, at))
          ? moveTexels(view, point, mainLevel(view, point), (texels, axis) => texels - Number(isOff(axis, texels)))
          : undefined;
      }),
    ),
    "mirroredRepeat",
  ],
  [
    inDraws(
      "integers_always_repeat",
      "wrap.axes",
      "integer formats always repeated",
      each(WRAP_NAMES, ({ view }) => (isInteger(view.format) ? "REPEAT" : undefined)),
    ),
    "modern",
  ],
  [
    inDraws(
      "border_as_edge",
      "border.color",
      "CLAMP and CLAMP_TO_BORDER were CLAMP_TO_EDGE",
      exchanged(WRAP_NAMES, { CLAMP: "CLAMP_TO_EDGE", CLAMP_TO_BORDER: "CLAMP_TO_EDGE" }),
    ),
    (profile) => has(profile, "borderColor") && has(profile, "clampToEdge"),
  ],
  [
    inDraws(
      "min_and_mag_exchanged",
      "filter.min-mag",
      "the minification and magnification filters were exchanged",
      (draw) => {
        const { TEXTURE_MIN_FILTER: min, TEXTURE_MAG_FILTER: mag } = draw.view.parameters;
        return override(draw, {
          TEXTURE_MIN_FILTER: min.replace(/^[A-Z]+/, mag) as typeof min,
          TEXTURE_MAG_FILTER: min.split("_")[0] as typeof mag,
        });
      },
    ),
  ],
  [
    inDraws(
      "mipmap_filters_exchanged",
      "filter.mipmap-linear",
      "LINEAR_MIPMAP_NEAREST and NEAREST_MIPMAP_LINEAR were exchanged",
      exchanged(["TEXTURE_MIN_FILTER"], {
        LINEAR_MIPMAP_NEAREST: "NEAREST_MIPMAP_LINEAR",
        NEAREST_MIPMAP_LINEAR: "LINEAR_MIPMAP_NEAREST",
      }),
    ),
  ],
  [
    inDraws("seamless_never_on", "cube.seamless", "seamless cube filtering were never on", (draw) =>
      draw.view.seamless && isDrawable(draw.view) && isFiltered(draw.view.parameters)
        ? paint(draw, (point) => golden({ ...draw.view, seamless: false }, point))
        : undefined,
    ),
    (profile) => has(profile, "seamlessAlways") || has(profile, "seamlessSwitch"),
  ],
];

const LEVELS_OF_DETAIL: readonly Entry[] = [
  [
    inDraws("level_rounded_down", "filter.mipmap-nearest", "the nearest level were found by rounding down", (draw) =>
      movePoints(draw, (point, view) =>
        view.parameters.TEXTURE_MIN_FILTER.endsWith("MIPMAP_NEAREST") && lodOf(view, point, locate(view, point)) > 0.5
          ? shiftLod(view, point, -0.499)
          : undefined,
      ),
    ),
  ],
  [
    inDraws("bias_after_choice", "lod.bias", "the bias were added after the choice between the two filters", (draw) =>
      movePoints(draw, (point, view) => {
        const lod = lodOf(view, point, locate(view, point));
        const unbiased =
          lod - view.parameters.TEXTURE_LOD_BIAS - (view.probe.lookup.fn === "bias" ? (point.lod ?? 0) : 0);
        return lod > 0 === unbiased > 0 || !Number.isFinite(lod)
          ? undefined
          : shiftLod(view, point, (unbiased > 0 ? 0.02 : -1) - lod);
      }),
    ),
    (profile) => has(profile, "lodBias") || has(profile, "shaders"),
  ],
  [
    inDraws(
      "lod_clamps_ignored",
      "lod.clamp",
      "MIN_LOD and MAX_LOD were stored and ignored",
      each(["TEXTURE_MIN_LOD", "TEXTURE_MAX_LOD"], (_, name) => initialParameters()[name]),
    ),
    "lodClamp",
  ],
  [
    inDraws("layer_feeds_lod", "filter.layer", "the layer coordinate counted towards λ", (draw) =>
      movePoints(draw, (point, view) => {
        const { layered, cube, axes } = view.shape;
        const grown = (change?: readonly number[]): readonly number[] | undefined =>
          change?.[axes]
            ? change.with(0, Math.hypot(change[0], change[axes] / texelsPerUnit(view, view.base, 0)))
            : change;
        return layered && !cube && (point.dx ?? point.dy)?.[axes]
          ? { ...point, dx: grown(point.dx), dy: grown(point.dy) }
          : undefined;
      }),
    ),
    "array2D",
  ],
  [
    inDraws(
      "shadow_ignores_lod",
      "lod.explicit",
      "shadow lookups ignored an explicit LOD or gradient",
      ({ index, probe }) =>
        probe.sampler === "shadow" && (probe.lookup.fn === "lod" || probe.lookup.fn === "grad")
          ? {
              index,
              step: {
                ...probe,
                points: probe.points.map((point) => ({ ...point, lod: 0, dx: undefined, dy: undefined })),
              },
            }
          : undefined,
    ),
    "modern",
  ],
];

const DEPTHS_AND_BORDERS: readonly Entry[] = [
  [
    inDraws("blend_then_compare", "compare.filter", "depths were blended, then compared once", (draw) => {
      const { view } = draw;
      if (!view.compares || !isDrawable(view) || !isFiltered(view.parameters) || view.probe.lookup.fn === "gather")
        return undefined;
      return paint(draw, (point) => {
        const [depth] = golden({ ...view, compares: false }, point, [0, 1, 2, 3]);
        const result = passes(
          view.parameters.TEXTURE_COMPARE_FUNC,
          effectiveRef(view, locate(view, point).ref),
          Number(depth.toFixed(9)),
        );
        return applyMap(channelMaps(view)[0], [Number(result)]);
      });
    }),
    "compare",
  ],
  [
    inDraws("border_alpha_shows", "border.color", "a format without alpha showed the border's alpha", (draw) => {
      const { view } = draw;
      const isPlain =
        view.parameters.TEXTURE_SWIZZLE_A === "ALPHA" &&
        view.probe.lookup.stage !== "fixed" &&
        view.probe.lookup.fn !== "gather";
      if (
        !/^(RED|RG|RGB|LUMINANCE)$/.test(view.format.base) ||
        !isPlain ||
        !view.probe.points.some((point) => goldenTaps(view, point).some((tap) => isBorder(view, tap)))
      )
        return undefined;
      return paint(draw, (point) => {
        const share = goldenTaps(view, point).reduce((sum, tap) => sum + (isBorder(view, tap) ? tap.weight : 0), 0);
        return vec4((channel) => golden(view, point)[channel] + (channel === 3 ? share * (view.border[3] - 1) : 0));
      });
    }),
    (profile) => has(profile, "borderColor") && has(profile, "shaders"),
  ],
  [
    inDraws(
      "border_keeps_old_layout",
      "border.color",
      "the border kept the channels of the format that the texture had first",
      (draw) => {
        const first = draw.trace.happenings.find(
          ({ step, holder }) => step.op === "upload" && holder === draw.texture,
        )?.step;
        const border = draw.view.parameters.TEXTURE_BORDER_COLOR;
        if (first?.op !== "upload" || FORMATS[first.format].base === draw.view.format.base) return undefined;
        const [layout] = channelMaps({ ...draw.view, format: FORMATS[first.format], parameters: initialParameters() });
        return override(draw, { TEXTURE_BORDER_COLOR: { ...border, values: applyMap(layout, border.values) } });
      },
    ),
    "borderColor",
  ],
];

/** Shipped bugs in how a texture is read. */
export const SAMPLING: readonly Entry[] = [...WRAPS_AND_FILTERS, ...LEVELS_OF_DETAIL, ...DEPTHS_AND_BORDERS];
