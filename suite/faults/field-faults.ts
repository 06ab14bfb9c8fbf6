import {
  initialParameters,
  type Parameters,
  type StateName,
  type StateValue,
  SWIZZLE_NAMES,
  WRAP_NAMES,
} from "../../oracle/gl/parameters.js";
import { has, type Profile, since } from "../../oracle/gl/profile.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { incompleteColor } from "../../oracle/sampler/sample.js";
import { incompleteness } from "../../oracle/state/completeness.js";
import type { Texture } from "../../oracle/state/objects.js";
import type { SetStep } from "../../oracle/steps.js";
import { bind, quietSet } from "../cases/calls.js";
import { callFault, INVALID_VALUE, initialFault, isAcceptedSet, isRefusedSet, truncatedQuery } from "./call-faults.js";
import { isDrawable, paint } from "./draw-edits.js";
import type { Edit, Fault } from "./fault.js";
import { ARITHMETIC_FAULTS } from "./field-arithmetic.js";
import { type Entry, each, inDraws } from "./field-entry.js";
import { SAMPLING } from "./field-sampling.js";
import { forgottenValue, staleValue, unitValue } from "./parameter-faults.js";
import { type Draw, type Trace, writesBefore } from "./trace.js";

const FILTERS = ["TEXTURE_MIN_FILTER", "TEXTURE_MAG_FILTER"] as const;

function renamed(fault: Fault, name: string, text: string = fault.text): Fault {
  return { ...fault, id: `field.${name}`, effect: `field.${name}`, text };
}

function inSteps(name: string, rule: RuleId, text: string, edits: (trace: Trace) => Edit[]): Fault {
  return { id: `field.${name}`, effect: `field.${name}`, rule, text, edits };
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

/** Bugs that GL implementations have shipped. */
export function fieldFaults(profile: Profile): Fault[] {
  const entries = [...CALLS, ...ORDER_AND_OWNERSHIP, ...SAMPLING, ...ARITHMETIC_FAULTS];
  return entries
    .filter(([, where]) => (typeof where === "function" ? where(profile) : has(profile, where)))
    .map(([fault]) => fault);
}
