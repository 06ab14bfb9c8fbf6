import { isClampContested } from "../../oracle/bounds/texel-range.js";
import { PARAMETERS, type Parameters, STATE_NAMES, WRAP_NAMES } from "../../oracle/gl/parameters.js";
import { has, type Profile, since } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import { vec4 } from "../../oracle/math.js";
import { locate } from "../../oracle/sampler/coordinates.js";
import { lodOf, switchOvers } from "../../oracle/sampler/lod.js";
import { golden } from "../../oracle/sampler/sample.js";
import { isUnnamedForm } from "../../oracle/state/addressing.js";
import { isFiltered } from "../../oracle/state/completeness.js";
import type { Texture } from "../../oracle/state/objects.js";
import type { View } from "../../oracle/state/view.js";
import { quietSet } from "../cases/calls.js";
import { answerWith, asInvalidEnum, callFault } from "./call-faults.js";
import { drawFault } from "./conditions.js";
import { isDrawable, override, paint } from "./draw-edits.js";
import type { Fault } from "./fault.js";

const SWITCH_OVER_ZERO = drawFault({
  id: "legal.switch_over_zero",
  rule: "filter.switch-over",
  text: "the switch-over were 0, as in later versions",
  edit: (draw) => {
    const { view } = draw;
    if (!isDrawable(view) || switchOvers(view)[0] === 0) return undefined;
    // The switch-over is 0 under this filter, which plays no other part above 0.
    const sharp: View = { ...view, parameters: { ...view.parameters, TEXTURE_MAG_FILTER: "NEAREST" } };
    return paint(draw, (point) => golden(lodOf(view, point, locate(view, point)) > 0 ? sharp : view, point));
  },
});

const SEAMLESS = drawFault({
  id: "legal.seamless_early",
  rule: "cube.separate",
  text: "cubes were seamless, as in ES 3.0",
  edit: (draw) =>
    draw.view.shape.cube && isDrawable(draw.view) && isFiltered(draw.view.parameters)
      ? paint(draw, (point) => golden({ ...draw.view, seamless: true }, point))
      : undefined,
});

const BORDER_UNCLAMPED = drawFault({
  id: "legal.border_unclamped",
  rule: "border.range",
  text: "a border beyond the format's range were not clamped, where Khronos dropped that",
  edit: (draw) => {
    const { type, values } = draw.view.parameters.TEXTURE_BORDER_COLOR;
    const other = vec4((channel) =>
      isClampContested(draw.view, channel) ? Number(values[channel] < 0) : values[channel],
    );
    return override(draw, { TEXTURE_BORDER_COLOR: { type, values: other } });
  },
});

const MIRROR_ONCE = drawFault({
  id: "legal.mirror_once_border",
  rule: "wrap.mirror-clamp",
  text: "MIRROR_CLAMP blended the border in near 0, as ATI_texture_mirror_once may",
  edit: (draw) => {
    const { view } = draw;
    const mirrored = WRAP_NAMES.map((name) => view.parameters[name] === "MIRROR_CLAMP_EXT");
    if (!isDrawable(view) || view.shape.cube || !mirrored.includes(true)) return undefined;
    const clamps = WRAP_NAMES.filter((_, axis) => mirrored[axis]).map((name) => [name, "CLAMP"]);
    const clamped: View = { ...view, parameters: { ...view.parameters, ...Object.fromEntries(clamps) } as Parameters };
    return paint(draw, (point) =>
      golden(clamped, { ...point, coord: point.coord.map((at, axis) => (mirrored[axis] ? Math.abs(at) : at)) }),
    );
  },
});

const NO_SAMPLER_STATE = callFault({
  id: "legal.multisample_no_sampler_state",
  rule: "initial.texture",
  text: "a multisample texture had no sampler state to read",
  edit: ({ step, expectation }) => {
    const target = expectation.holder?.target;
    const isContested = expectation.kind === "get" && expectation.contested && target && SHAPES[target].multisample;
    return isContested ? { step: asInvalidEnum(step) } : undefined;
  },
});

const LEVELS_CLAMPED = callFault({
  id: "legal.immutable_levels_clamped",
  rule: "level.immutable",
  text: "an immutable texture's levels read back clamped",
  edit: (call) => {
    const { pname } = call.step;
    const levels = (call.expectation.holder as Texture | undefined)?.immutableLevels;
    if (!levels || !call.parameters || (pname !== "TEXTURE_BASE_LEVEL" && pname !== "TEXTURE_MAX_LEVEL"))
      return undefined;
    return answerWith(call, pname, Math.min(call.parameters[pname], levels - 1));
  },
});

function fixedPointRefused(profile: Profile): Fault {
  return callFault({
    id: "legal.anisotropy_no_fixed_point",
    rule: "set.fixed-point",
    text: "the fixed-point functions refused MAX_ANISOTROPY",
    pname: "TEXTURE_MAX_ANISOTROPY",
    edit: ({ step }) =>
      isUnnamedForm(profile, step.form, "TEXTURE_MAX_ANISOTROPY") ? { step: asInvalidEnum(step) } : undefined,
  });
}

const NOT_POPPED: Fault = {
  id: "legal.ungrouped_not_popped",
  effect: "legal.ungrouped_not_popped",
  rule: "order.attributes",
  text: "glPopAttrib left the parameters that are in no attribute group",
  edits: ({ happenings, writes }) =>
    happenings
      .filter(({ step }) => step.op === "popAttrib")
      .flatMap(({ index }) => {
        const after = STATE_NAMES.filter((name) => PARAMETERS[name].ungrouped).flatMap((name) => {
          const last = writes.findLast((write) => write.name === name && write.index < index);
          return last ? [quietSet(last.call.step.on, name, last.value)] : [];
        });
        return after.length > 0 ? [{ index, after }] : [];
      }),
};

/** What the text of a version forbids, but a ruling or a test of Khronos's allows. */
export function contestedVariants(profile: Profile): Fault[] {
  const isDesktop = has(profile, "desktop");
  const variants: [Fault, boolean][] = [
    [SWITCH_OVER_ZERO, !since(profile, 30, 30)],
    [SEAMLESS, !isDesktop && has(profile, "cube") && !has(profile, "seamlessAlways")],
    [BORDER_UNCLAMPED, has(profile, "borderColor") && has(profile, "modern") && !since(profile, 40)],
    [MIRROR_ONCE, has(profile, "mirrorClamp") && !has(profile, "mirrorClampToBorder")],
    [NO_SAMPLER_STATE, has(profile, "multisample")],
    [LEVELS_CLAMPED, !isDesktop && has(profile, "storage")],
    [fixedPointRefused(profile), has(profile, "fixedPoint") && has(profile, "anisotropy")],
    [NOT_POPPED, has(profile, "compat") && has(profile, "stencilMode")],
  ];
  return variants.flatMap(([fault, exists]) => (exists ? [fault] : []));
}
