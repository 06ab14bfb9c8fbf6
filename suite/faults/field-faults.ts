import type { Feature } from "../../oracle/gl/features.js";
import { FORMATS, isInteger } from "../../oracle/gl/formats.js";
import {
  initialParameters,
  type Parameters,
  type StateName,
  type StateValue,
  SWIZZLE_NAMES,
  stateNames,
  WRAP_NAMES,
} from "../../oracle/gl/parameters.js";
import { has, type Profile, since } from "../../oracle/gl/profile.js";
import { vec4 } from "../../oracle/math.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { effectiveRef, passes } from "../../oracle/sampler/compare.js";
import { locate, texelsPerUnit } from "../../oracle/sampler/coordinates.js";
import { lodOf } from "../../oracle/sampler/lod.js";
import { golden, incompleteColor } from "../../oracle/sampler/sample.js";
import { applyMap, channelMaps } from "../../oracle/sampler/swizzle.js";
import { incompleteness, isFiltered } from "../../oracle/state/completeness.js";
import type { Texture } from "../../oracle/state/objects.js";
import type { SetStep } from "../../oracle/steps.js";
import { bind } from "../cases/calls.js";
import { goldenTaps, isBorder } from "../judge/provenance.js";
import { callFault, INVALID_VALUE, initialFault, isAcceptedSet, isRefusedSet, truncatedQuery } from "./call-faults.js";
import { type DrawEffect, drawFault } from "./conditions.js";
import { isDrawable, mainLevel, movePoints, moveTexels, override, paint, quietSet, shiftLod } from "./draw-edits.js";
import type { Edit, Fault } from "./fault.js";
import { forgottenValue, staleValue, unitValue } from "./parameter-faults.js";
import { type Draw, type Trace, writesBefore } from "./trace.js";

/** A fault, and where it can exist. */
type Entry = readonly [fault: Fault, where?: Feature | ((profile: Profile) => boolean)];

const FILTERS = ["TEXTURE_MIN_FILTER", "TEXTURE_MAG_FILTER"] as const;

function renamed(fault: Fault, name: string, text: string = fault.text): Fault {
  return { ...fault, id: `field.${name}`, effect: `field.${name}`, text };
}

function inDraws(name: string, rule: RuleId, text: string, edit: DrawEffect["edit"]): Fault {
  return drawFault({ id: `field.${name}`, rule, text, edit });
}

function inSteps(name: string, rule: RuleId, text: string, edits: (trace: Trace) => Edit[]): Fault {
  return { id: `field.${name}`, effect: `field.${name}`, rule, text, edits };
}

/** Overrides those of these parameters that the profile has. */
function each(
  names: readonly StateName[] | "all",
  valueAt: (draw: Draw, name: StateName) => StateValue | undefined,
): DrawEffect["edit"] {
  return (draw) => {
    const present = stateNames(draw.view.profile, false).filter((name) => names === "all" || names.includes(name));
    return override(
      draw,
      Object.fromEntries(present.map((name) => [name, valueAt(draw, name) ?? draw.view.parameters[name]])),
    );
  };
}

function exchanged(names: readonly StateName[], table: Record<string, string>): DrawEffect["edit"] {
  return each(names, ({ view }, name) => table[view.parameters[name] as string] as StateValue | undefined);
}

/** Every glTexParameter waits for the next draw, and then goes to the texture on the unit that is active. */
function deferredValue(draw: Draw, name: StateName): StateValue | undefined {
  if (draw.sampler) return undefined;
  const landed = draw.trace.writes.findLast((write) => {
    if (write.name !== name || write.index > draw.index || write.holder.target !== draw.probe.target) return false;
    const flush = draw.trace.draws.find(({ index }) => index > write.index) as Draw;
    return (
      (flush.activeUnit === write.activeUnit || !("target" in write.call.step.on)
        ? write.holder
        : flush.onActiveUnit.texture) === draw.texture
    );
  });
  return landed?.value ?? initialParameters(draw.probe.target)[name];
}

function showIncomplete(
  draw: Draw,
  texture: Texture | undefined,
  parameters: Parameters | undefined,
): Edit | undefined {
  const seemsIncomplete =
    isDrawable(draw.view) && texture && parameters && incompleteness(draw.view.profile, texture, parameters);
  return seemsIncomplete ? paint(draw, () => incompleteColor(draw.view)) : undefined;
}

const CALLS: readonly Entry[] = [
  [
    renamed(
      initialFault("TEXTURE_MIN_FILTER", (target) => target && "LINEAR"),
      "initial_min_filter",
      "new textures started with MIN_FILTER LINEAR",
    ),
  ],
  [
    callFault({
      id: "field.negative_fraction_refused",
      text: "a float level were validated before it is rounded",
      rule: "set.conversion",
      edit: (call) =>
        (isAcceptedSet(call, "TEXTURE_BASE_LEVEL") || isAcceptedSet(call, "TEXTURE_MAX_LEVEL")) &&
        ((call.step as SetStep).values[0] as number) < 0
          ? { step: INVALID_VALUE }
          : undefined,
    }),
    (profile) => since(profile, 44, 30),
  ],
  [
    renamed(callFault(truncatedQuery("TEXTURE_MIN_LOD")), "query_truncates"),
    (profile) => has(profile, "lodClamp") && has(profile, "native"),
  ],
  [
    callFault({
      id: "field.mag_sets_min",
      text: "setting MAG_FILTER also set MIN_FILTER",
      rule: "set.isolated",
      edit: (call) =>
        isAcceptedSet(call, "TEXTURE_MAG_FILTER")
          ? {
              after: [quietSet(call.step.on, "TEXTURE_MIN_FILTER", (call.parameters as Parameters).TEXTURE_MAG_FILTER)],
            }
          : undefined,
    }),
  ],
  [
    callFault({
      id: "field.bad_filter_invalid_value",
      text: "a bad filter raised INVALID_VALUE",
      rule: "error.value",
      edit: (call) =>
        FILTERS.some((name) => isRefusedSet(call, name, "error.value")) ? { step: INVALID_VALUE } : undefined,
    }),
  ],
  [
    callFault({
      id: "field.bad_wrap_no_error",
      text: "a bad wrap mode raised no error",
      rule: "error.value",
      edit: (call) => (WRAP_NAMES.some((name) => isRefusedSet(call, name, "error.value")) ? { step: null } : undefined),
    }),
  ],
];

const ORDER_AND_OWNERSHIP: readonly Entry[] = [
  [
    inDraws(
      "swizzle_only_as_rgba",
      "set.forms",
      "swizzles worked only through SWIZZLE_RGBA",
      each(
        SWIZZLE_NAMES,
        (draw, name) =>
          writesBefore(draw, name).findLast(({ call }) => call.step.pname === "TEXTURE_SWIZZLE_RGBA")?.value ??
          initialParameters()[name],
      ),
    ),
    "swizzleAll",
  ],
  [
    inDraws(
      "upload_resets_wraps",
      "order.kept",
      "an upload reset the wrap modes",
      each(WRAP_NAMES, (draw, name) => forgottenValue(draw, name, (step) => step.op === "upload" && !step.via)),
    ),
  ],
  [
    inDraws(
      "mirror_sticks",
      "order.next-draw",
      "REPEAT went on mirroring after MIRRORED_REPEAT",
      each(WRAP_NAMES, (draw, name) =>
        draw.view.parameters[name] === "REPEAT" &&
        writesBefore(draw, name).findLast(({ value }) => value !== "REPEAT")?.value === "MIRRORED_REPEAT"
          ? "MIRRORED_REPEAT"
          : undefined,
      ),
    ),
    "mirroredRepeat",
  ],
  [
    inDraws(
      "change_after_draw_unseen",
      "order.next-draw",
      "a change after a draw took effect only with the next bind",
      each("all", staleValue),
    ),
  ],
  [
    inDraws(
      "parameters_on_unit",
      "object.texture",
      "parameters belonged to the unit, not to the texture",
      each("all", unitValue),
    ),
  ],
  [
    inDraws(
      "deferred_to_active_unit",
      "object.unit",
      "changes went to the unit that is active at the next draw",
      each("all", deferredValue),
    ),
    "multitexture",
  ],
  [
    inDraws(
      "one_default_texture",
      "object.default",
      "all targets shared one default texture",
      each("all", ({ trace, index, texture }, name) =>
        texture.name === 0
          ? trace.writes.findLast((write) => write.index < index && write.name === name && write.holder.name === 0)
              ?.value
          : undefined,
      ),
    ),
    (profile) => has(profile, "native") && (has(profile, "desktop") || has(profile, "cube")),
  ],
  [
    inSteps(
      "delete_unbinds_active_only",
      "object.delete",
      "deleting a texture unbound it from the active unit alone",
      ({ happenings }) =>
        happenings.flatMap(({ index, holder, units, activeUnit }) =>
          holder?.target && units.some((unit) => unit !== activeUnit)
            ? [{ index, step: units.includes(activeUnit) ? bind(holder.target, 0) : null }]
            : [],
        ),
    ),
    "multitexture",
  ],
  [
    inSteps("sampler_zero_ignored", "sampler.unbind", "binding sampler 0 did nothing", ({ happenings }) =>
      happenings.flatMap(({ index, step }) =>
        step.op === "bindSampler" && step.sampler === 0 ? [{ index, step: null }] : [],
      ),
    ),
    "samplers",
  ],
  [
    inDraws(
      "lod_clamps_from_texture",
      "sampler.override",
      "MIN_LOD and MAX_LOD came from the texture although a sampler is bound",
      each(["TEXTURE_MIN_LOD", "TEXTURE_MAX_LOD"], ({ textureThen }, name) => textureThen.parameters[name]),
    ),
    "samplers",
  ],
  [
    inDraws(
      "completeness_by_texture",
      "sampler.override",
      "completeness went by the texture's filter although a sampler is bound",
      (draw) => (draw.sampler ? showIncomplete(draw, draw.textureThen, draw.textureThen.parameters) : undefined),
    ),
    "samplers",
  ],
  [
    inDraws("completeness_cached", "complete.mipmap", "completeness were worked out in the setter and kept", (draw) => {
      const then = draw.trace.writes.findLast(
        ({ index, holder }) => index < draw.index && holder === draw.texture,
      )?.texture;
      return draw.sampler ? undefined : showIncomplete(draw, then, then?.parameters);
    }),
  ],
];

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

/** Bugs that GL implementations have shipped. */
export function fieldFaults(profile: Profile): Fault[] {
  const entries = [...CALLS, ...ORDER_AND_OWNERSHIP, ...WRAPS_AND_FILTERS, ...LEVELS_OF_DETAIL, ...DEPTHS_AND_BORDERS];
  return entries
    .filter(([, where]) => (typeof where === "function" ? where(profile) : has(profile, where)))
    .map(([fault]) => fault);
}
