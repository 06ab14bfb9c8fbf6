import { has, type Profile } from "../../oracle/gl/profile.js";
import { positionCount } from "../../oracle/gl/targets.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import { ALWAYS, type DrawEffect, drawConditions, drawFault } from "./conditions.js";
import { mainLevel, movePoints, moveTexels, shiftLod } from "./draw-edits.js";
import type { Fault } from "./fault.js";
import { whyUnseen } from "./unseen.js";

interface Drift {
  /** `s`, `t`, `r`, `lod`, `layer`, `reference`, `offset` or `q`. */
  readonly kind: string;
  readonly id: string;
  readonly text: string;
  readonly rule: RuleId;
  move(point: Point, view: View): Point | undefined;
}

/** Just beyond what coarse precision allows, and the half texel that a wrong idea of texel centres gives. */
const TEXEL_SHIFTS = { eighth_up: 0.125, eighth_down: -0.125, half_up: 0.5, half_down: -0.5 };
/** Upwards, the bounds on ρ allow up to half a level. */
const LOD_SHIFTS = { quarter_down: -0.25, one_down: -1, three_quarters_up: 0.75, one_up: 1 };

const signed = (amount: number): string => `${Math.abs(amount)} too ${amount > 0 ? "high" : "low"}`;

function withLayer(view: View, point: Point, change: (layer: number) => number): Point | undefined {
  const at = positionCount(view.shape);
  return view.shape.layered ? { ...point, coord: point.coord.with(at, change(point.coord[at])) } : undefined;
}

function drifts(profile: Profile): Drift[] {
  const positions = ["s", "t", ...(has(profile, "texture3D") ? ["r"] : [])].flatMap((kind, axis) =>
    Object.entries(TEXEL_SHIFTS).map(
      ([id, shift]): Drift => ({
        kind,
        id,
        text: `${kind} were ${signed(shift)}, in texels`,
        rule: "filter.nearest",
        move: (point, view) =>
          axis < view.shape.axes
            ? moveTexels(view, point, mainLevel(view, point), (texels, along) => texels + (along === axis ? shift : 0))
            : undefined,
      }),
    ),
  );
  const lods = Object.entries(LOD_SHIFTS).map(
    ([id, shift]): Drift => ({
      kind: "lod",
      id,
      text: `λ were ${signed(shift)}`,
      rule: "lod.scale",
      move: (point, view) => shiftLod(view, point, shift),
    }),
  );
  const layers = Object.entries({ rounded_down: Math.floor, rounded_up: Math.ceil, first: () => 0 }).map(
    ([id, change]): Drift => ({
      kind: "layer",
      id,
      text: `the layer were ${id === "first" ? "always the first" : id.replace("_", " ")}`,
      rule: "filter.layer",
      move: (point, view) => withLayer(view, point, change),
    }),
  );
  const references = Object.entries({ up: 1 / 64, down: -1 / 64 }).map(
    ([id, shift]): Drift => ({
      kind: "reference",
      id,
      text: `the reference were ${signed(shift)}`,
      rule: "compare.function",
      move: (point) => (point.ref === undefined ? undefined : { ...point, ref: point.ref + shift * (point.q ?? 1) }),
    }),
  );
  return [
    ...positions,
    ...lods,
    ...(has(profile, "array2D") ? layers : []),
    ...(has(profile, "compare") ? references : []),
  ];
}

/** Small errors in coordinates, λ, layer and reference, under each condition. */
export function numericFaults(profile: Profile): Fault[] {
  const conditions = [ALWAYS, ...drawConditions(profile)];
  return drifts(profile).flatMap((drift) => {
    const effect: DrawEffect = {
      ...drift,
      id: `${drift.kind}.${drift.id}`,
      edit: (draw) => movePoints(draw, drift.move),
    };
    return conditions.map((condition) => drawFault(effect, condition, whyUnseen(profile, drift, condition)));
  });
}
