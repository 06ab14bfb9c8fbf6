import {
  acceptsFormat,
  FORMAT_CLASSES,
  FORMAT_NAMES,
  FORMATS,
  type FormatClass,
  formatClass,
} from "../../oracle/gl/formats.js";
import { MIN_FILTERS, type MinFilter, PARAMETERS, type StateName } from "../../oracle/gl/parameters.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { SHAPES, type Target } from "../../oracle/gl/targets.js";
import { isPowerOfTwo, type Size } from "../../oracle/math.js";
import { functionName, type Holder, type ProbeStep, type SetForm } from "../../oracle/steps.js";
import { LOOKUP_KINDS } from "../cases/lookup.js";
import { COMPARING, canDraw, drawableTargets } from "../cases/scene.js";
import { setForms } from "../lowering/entry-points.js";
import { type Edit, type Fault, NO_EDITS } from "./fault.js";
import { type Draw, writesBefore } from "./trace.js";

/** What a condition is about, for the rules on what cannot be seen under it. */
export interface Circumstance {
  readonly target?: Target;
  readonly format?: FormatClass;
  readonly filter?: MinFilter;
  readonly lookup?: string;
  readonly form?: SetForm;
  readonly size?: string;
  /** The first of the units. */
  readonly unit?: number;
  readonly sampler?: boolean;
}

/** When a fault strikes. */
export interface Condition extends Circumstance {
  readonly id: string;
  readonly text: string;
  holds(draw: Draw): boolean;
}

export const ALWAYS: Condition = { id: "", text: "", holds: () => true };

function isLookup(id: string, { lookup, sampler }: ProbeStep): boolean {
  if (id === "shadow") return sampler === "shadow";
  if (id === "proj" || id === "offset") return lookup[id] !== undefined;
  return id === "vertex" || id === "fixed" ? lookup.stage === id : lookup.fn === id && lookup.stage !== "fixed";
}

const SIZE_TESTS: Record<string, (lengths: number[]) => boolean> = {
  npot: (lengths) => !lengths.every(isPowerOfTwo),
  square: (lengths) => lengths.length > 1 && lengths.every((length) => length === lengths[0]),
  thin: (lengths) => lengths.includes(1),
  large: (lengths) => lengths.some((length) => length > 256),
};

function hasFormat(profile: Profile, kind: FormatClass): boolean {
  if (kind === "stencil" && has(profile, "stencilMode")) return true;
  return FORMAT_NAMES.some((name) => formatClass(FORMATS[name]) === kind && acceptsFormat(profile, name, "TEXTURE_2D"));
}

/** Each target, format class, filter, lookup, size class and range of units, and a bound sampler. */
export function drawConditions(profile: Profile): Condition[] {
  const hasShaders = has(profile, "shaders");
  const lookups = LOOKUP_KINDS.filter(({ lookup }) => hasShaders && canDraw(profile, { lookup, parameters: {} })).map(
    ({ id }) => id,
  );
  if (has(profile, "compare") && canDraw(profile, { format: "DEPTH_COMPONENT16", parameters: COMPARING }))
    lookups.push("shadow");
  const baseLengths = ({ view }: Draw): number[] =>
    (view.images[view.base]?.[0]?.size ?? ([2, 4, 8] as Size)).slice(0, view.shape.axes);
  const firstUnits = has(profile, "modern") ? [1, 8] : has(profile, "multitexture") ? [1] : [];
  return [
    ...drawableTargets(profile).map(
      (target): Condition => ({
        target,
        id: `on_${SHAPES[target].id}`,
        text: `on ${target}`,
        holds: ({ probe }) => probe.target === target,
      }),
    ),
    ...FORMAT_CLASSES.filter((format) => hasFormat(profile, format)).map(
      (format): Condition => ({
        format,
        id: `on_${format}`,
        text: `on ${format.replace("_", " ")} formats`,
        holds: ({ view }) => (view.stencil ? "stencil" : formatClass(view.format)) === format,
      }),
    ),
    ...MIN_FILTERS.map(
      (filter): Condition => ({
        filter,
        id: `under_${filter.toLowerCase()}`,
        text: `under MIN_FILTER ${filter}`,
        holds: ({ view }) => view.parameters.TEXTURE_MIN_FILTER === filter,
      }),
    ),
    ...lookups.map(
      (lookup): Condition => ({
        lookup,
        id: `in_${lookup}`,
        text: `in ${lookup} lookups`,
        holds: ({ probe }) => isLookup(lookup, probe),
      }),
    ),
    ...Object.keys(SIZE_TESTS)
      .filter((size) => size !== "npot" || has(profile, "npotImages"))
      .map(
        (size): Condition => ({
          size,
          id: `when_${size}`,
          text: `on ${size === "npot" ? "non-power-of-two" : size} textures`,
          holds: (draw) => SIZE_TESTS[size](baseLengths(draw)),
        }),
      ),
    ...firstUnits.map(
      (first): Condition => ({
        unit: first,
        id: `from_unit_${first}`,
        text: `on units from ${first} up`,
        holds: ({ probe }) => probe.unit >= first,
      }),
    ),
    ...(has(profile, "samplers")
      ? [
          {
            sampler: true,
            id: "with_sampler",
            text: "with a sampler bound",
            holds: ({ sampler }: Draw) => sampler !== undefined,
          },
        ]
      : []),
  ];
}

export const HOLDER_KINDS: readonly Holder[] = [{ target: "TEXTURE_2D" }, { texture: 1 }, { sampler: 1 }];

/** The parameter was last set through one function. */
export function entryConditions(profile: Profile, name: StateName): Condition[] {
  return HOLDER_KINDS.filter((on) => !("sampler" in on) || PARAMETERS[name].sampler).flatMap((on) =>
    setForms(profile, on)
      .filter((form) => !PARAMETERS[name].vector || form.endsWith("v"))
      .map((form): Condition => {
        const entryPoint = functionName({ op: "set", on, form });
        return {
          form,
          id: `via_${entryPoint.toLowerCase()}`,
          text: `when set through ${entryPoint}`,
          holds: (draw) => writesBefore(draw, name).at(-1)?.call.entryPoint === entryPoint,
        };
      }),
  );
}

/** What a fault does to one draw. */
export interface DrawEffect extends Pick<Fault, "id" | "text" | "rule"> {
  edit(draw: Draw): Edit | undefined;
}

const editsMade = new WeakMap<Draw, { effect: DrawEffect; edit: Edit | undefined }>();

/** The conditions of one effect are tried one after another on a draw, so its last edit is worth keeping. */
function editOf(effect: DrawEffect, draw: Draw): Edit | undefined {
  const last = editsMade.get(draw);
  if (last?.effect === effect) return last.edit;
  const edit = effect.edit(draw);
  editsMade.set(draw, { effect, edit });
  return edit;
}

export function drawFault(effect: DrawEffect, condition: Condition = ALWAYS, unseen?: string): Fault {
  return {
    id: condition.id ? `${effect.id}.${condition.id}` : effect.id,
    effect: effect.id,
    text: condition.text ? `${effect.text}, ${condition.text}` : effect.text,
    rule: effect.rule,
    unseen,
    edits({ draws }): readonly Edit[] {
      if (draws.length === 0) return NO_EDITS;
      const edits: Edit[] = [];
      for (const draw of draws) {
        const edit = condition.holds(draw) ? editOf(effect, draw) : undefined;
        if (edit) edits.push(edit);
      }
      return edits;
    },
  };
}
