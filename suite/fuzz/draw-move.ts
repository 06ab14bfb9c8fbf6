import { PARAMETERS, type Parameters, type StateName, type StateValue } from "../../oracle/gl/parameters.js";
import { has } from "../../oracle/gl/profile.js";
import { SHAPES } from "../../oracle/gl/targets.js";
import { range } from "../../oracle/math.js";
import { type View, viewOf } from "../../oracle/state/view.js";
import { LOOKUP_FUNCTIONS, type Lookup, type Point, type ProbeStep } from "../../oracle/steps.js";
import { neededSampler } from "../case-files/legality.js";
import { LODS, survey } from "../cases/points.js";
import { IMPLICIT, NEAREST, wrapsOf } from "../cases/scene.js";
import { canLookUp, onThisTarget } from "../lowering/lookups.js";
import type { Binding, Draft } from "./draft.js";
import { assign } from "./parameter-moves.js";

const POINTS = 16;
const LOOKUP_TRIES = 6;

function viewFor(draft: Draft, { unit, texture }: Binding, lookup: Lookup = IMPLICIT): View {
  const plain: ProbeStep = { op: "probe", target: texture.target, unit, sampler: "float", lookup, points: [] };
  const probe = onThisTarget(draft.capabilities, plain);
  return viewOf(draft.context, { ...probe, sampler: neededSampler(viewOf(draft.context, probe)) });
}

/** What would bring a texture nearer to being complete and having defined results. */
function remedy({ incomplete, parameters, probe, images }: View): Partial<Parameters> {
  const clamped = wrapsOf(probe.target, () => "CLAMP_TO_EDGE");
  switch (incomplete?.rule) {
    case undefined:
      return parameters.TEXTURE_MIN_LOD > parameters.TEXTURE_MAX_LOD
        ? { TEXTURE_MAX_LOD: parameters.TEXTURE_MIN_LOD + 1 }
        : {};
    case "complete.base":
    case "complete.cube":
      return { TEXTURE_BASE_LEVEL: Math.max(0, images.findIndex(Boolean)) };
    case "complete.mipmap":
      return { TEXTURE_MIN_FILTER: "LINEAR" };
    case "complete.npot":
    case "complete.sampler-state":
      return { TEXTURE_MIN_FILTER: "LINEAR", ...clamped };
    default:
      return { ...NEAREST, TEXTURE_MIN_FILTER: "NEAREST_MIPMAP_NEAREST" };
  }
}

function mend(draft: Draft, binding: Binding): void {
  const sampler = draft.context.units.get(binding.unit)?.sampler;
  // One remedy may uncover the need for another.
  for (let round = 0; round < 3; round++) {
    const view = viewFor(draft, binding);
    const wanted = remedy(view);
    if (view.incomplete?.rule === "complete.mipmap" && view.parameters.TEXTURE_MAG_FILTER === "NEAREST")
      Object.assign(wanted, NEAREST);
    for (const [name, value] of Object.entries(wanted) as [StateName, StateValue][]) {
      if (view.parameters[name] !== value && has(draft.profile, PARAMETERS[name].feature))
        assign(draft, sampler && PARAMETERS[name].sampler ? sampler : binding.texture, name, value);
    }
  }
}

function someLookup({ dice }: Draft, { texture }: Binding): Lookup {
  const fn = dice.chance(0.25) ? "implicit" : dice.pick(LOOKUP_FUNCTIONS);
  // Few offsets, since each needs a program of its own.
  const offset = dice
    .pick([
      [1, -2, 1],
      [-8, 7, -3],
      [3, 1, 2],
    ])
    .slice(0, SHAPES[texture.target].axes);
  return {
    fn,
    ...(dice.chance(0.25) && { stage: fn === "implicit" && dice.chance(0.8) ? "fixed" : "vertex" }),
    ...(dice.chance(0.15) && { proj: true }),
    ...(dice.chance(0.2) && { offset }),
    ...(fn === "gather" && { component: dice.whole(0, 3) }),
  };
}

function somePoints({ dice }: Draft, view: View): Point[] {
  const { shape, probe, parameters, base, last, incomplete } = view;
  const points = survey({
    target: probe.target,
    size: (!incomplete && view.images[base]?.[0]?.size) || [4, 4, 6],
    // The levels that exist, whatever the parameters ask for.
    parameters: { ...parameters, TEXTURE_BASE_LEVEL: 0, TEXTURE_MAX_LEVEL: Math.max(0, last - base) },
    lookup: probe.lookup,
    compares: probe.sampler === "shadow",
    start: dice.whole(0, 10_000),
    count: incomplete ? 2 : POINTS,
    edges: range(0, shape.axes - 1),
    lods: dice.chance(0.5) ? LODS : LODS.map(() => dice.between(-1.5, 4)),
  });
  // A survey keeps the neighbours of a cube's points on their face, which moving them would undo.
  if (shape.cube || probe.lookup.fn === "fetch" || probe.lookup.fn === "size") return points;
  const moved = (point: Point): Point => ({
    ...point,
    coord: point.coord.map((part) => Math.fround(part + dice.between(-0.5, 0.5))),
  });
  return points.map((point) => (dice.chance(0.3) ? moved(point) : point));
}

/** Draws from some bound texture, with a lookup whose result is defined. Most textures are made complete first. */
export function drawSome(draft: Draft): void {
  const { dice, capabilities } = draft;
  const bindings = draft.bindings().filter(({ texture }) => !SHAPES[texture.target].multisample);
  const binding = dice.pick(bindings);
  if (!binding) return;
  if (dice.chance(0.85)) mend(draft, binding);
  for (let tries = 0; tries < LOOKUP_TRIES; tries++) {
    const view = viewFor(draft, binding, someLookup(draft, binding));
    if (view.undefinedBecause || !canLookUp(capabilities, view.probe)) continue;
    const probe = { ...view.probe, points: somePoints(draft, view) };
    const others = bindings.filter(
      (other) =>
        other.unit !== binding.unit &&
        other.texture.target === probe.target &&
        viewFor(draft, other).probe.sampler === probe.sampler,
    );
    if (others.length > 0 && dice.chance(0.5) && draft.add({ ...probe, companion: dice.pick(others).unit })) return;
    if (draft.add(probe)) return;
  }
}
