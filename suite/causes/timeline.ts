import { numberOf } from "../../oracle/gl/enums.js";
import {
  isParameter,
  PARAMETERS,
  type Parameters,
  type StateName,
  type StateValue,
  SWIZZLE_NAMES,
} from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { vec4 } from "../../oracle/math.js";
import { findHolder, named } from "../../oracle/state/addressing.js";
import { type Expectation, runStep } from "../../oracle/state/machine.js";
import { boundTexture, type Context, newContext, type ParameterHolder } from "../../oracle/state/objects.js";
import { isRefused } from "../../oracle/state/outcome.js";
import type { GetStep, SetStep, Step } from "../../oracle/steps.js";

/** One step, with the objects that it uses as they stood after it. */
export interface Moment {
  readonly index: number;
  readonly step: Step;
  readonly expectation: Expectation;
  /** For a draw, the texture and then the sampler. */
  readonly holders: readonly ParameterHolder[];
  readonly states: readonly Parameters[];
  /** The unit that it acts on. */
  readonly unit: number;
}

/** A value that a setter passed for one piece of state. */
export interface Write {
  readonly index: number;
  readonly step: SetStep;
  readonly holder: ParameterHolder;
  readonly name: StateName;
  readonly value: StateValue;
  readonly isRefused: boolean;
  /** The index of the glPopAttrib that undid it. */
  poppedAt?: number;
}

/** What the specification makes of a list of steps, kept so that a wrong value can be traced to where it came from. */
export interface Timeline {
  readonly profile: Profile;
  readonly moments: readonly Moment[];
  readonly writes: readonly Write[];
}

export function piecesOf({ pname }: SetStep | GetStep): readonly StateName[] {
  const name = named(pname);
  return name === "TEXTURE_SWIZZLE_RGBA" ? SWIZZLE_NAMES : isParameter(name) ? [name] : [];
}

function holdersOf(context: Context, step: Step): ParameterHolder[] {
  const holders = (): (ParameterHolder | undefined)[] => {
    if ("on" in step) return [findHolder(context, step.on).holder];
    if (step.op === "probe")
      return [boundTexture(context, step.target, step.unit), context.units.get(step.unit)?.sampler];
    if (step.op === "bindTexture") return [boundTexture(context, step.target)];
    if ("texture" in step) return [context.textures.get(step.texture)];
    if ("sampler" in step) return [context.samplers.get(step.sampler)];
    return "target" in step ? [boundTexture(context, step.target)] : [];
  };
  return holders().filter((holder) => holder !== undefined);
}

/** What a driver that checks nothing would store. */
function literalOf(step: SetStep, name: StateName, piece: number): StateValue {
  const numbers = step.values.map(numberOf);
  if (name === "TEXTURE_BORDER_COLOR") return { type: "float", values: vec4((channel) => numbers[channel] ?? 0) };
  const number = numbers[piece] ?? 0;
  return (
    (PARAMETERS[name].values?.find((value) => numberOf(value) === Math.round(number)) as StateValue | undefined) ??
    number
  );
}

export function timelineOf(profile: Profile, steps: readonly Step[]): Timeline {
  const context = newContext(profile);
  const writes: Write[] = [];
  const pushes: number[] = [];
  const moments = steps.map((step, index): Moment => {
    const deleted = step.op.startsWith("delete") ? holdersOf(context, step) : undefined;
    const expectation = runStep(context, step);
    const holders = deleted ?? holdersOf(context, step);
    if (step.op === "set" && expectation.kind === "set" && expectation.holder) {
      const { holder, written, errors } = expectation;
      for (const [piece, name] of piecesOf(step).entries()) {
        const value = written.includes(name) ? holder.parameters[name] : literalOf(step, name, piece);
        writes.push({ index, step, holder, name, value, isRefused: isRefused(errors) });
      }
    } else if (step.op === "pushAttrib") pushes.push(index);
    else if (step.op === "popAttrib") {
      const pushed = pushes.pop() ?? index;
      for (const write of writes)
        if (write.index > pushed && write.holder.parameters[write.name] !== write.value) write.poppedAt ??= index;
    }
    const unit = "unit" in step ? step.unit : context.activeUnit;
    return { index, step, expectation, holders, states: holders.map(({ parameters }) => parameters), unit };
  });
  return { profile, moments, writes };
}

/** The write that decides a piece of an object's state at a step. */
export function decidingWrite(
  { writes }: Timeline,
  index: number,
  holder: ParameterHolder,
  name: StateName,
): Write | undefined {
  return writes.findLast(
    (write) =>
      write.index < index &&
      write.holder === holder &&
      write.name === name &&
      !write.isRefused &&
      !((write.poppedAt ?? index) < index),
  );
}
