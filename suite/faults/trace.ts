import type { Value } from "../../oracle/gl/enums.js";
import {
  initialParameters,
  PARAMETERS,
  type Parameters,
  type StateName,
  type StateValue,
} from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import { type Expectation, runStep } from "../../oracle/state/machine.js";
import {
  boundTexture,
  type Context,
  newContext,
  obtain,
  type ParameterHolder,
  type Texture,
} from "../../oracle/state/objects.js";
import type { View } from "../../oracle/state/view.js";
import { functionName, type GetStep, type ProbeStep, type SetStep, type Step } from "../../oracle/steps.js";

/** A setter or getter, and what it meant. */
export interface CallRecord {
  readonly index: number;
  readonly step: SetStep | GetStep;
  readonly entryPoint: string;
  readonly expectation: Extract<Expectation, { kind: "set" | "get" }>;
  /** The object's state after the call. */
  readonly parameters?: Parameters;
}

/** One piece of state that a setter wrote. */
export interface Write {
  readonly index: number;
  readonly holder: ParameterHolder;
  readonly name: StateName;
  readonly value: StateValue;
  readonly previous: StateValue;
  readonly call: CallRecord;
  readonly activeUnit: number;
  /** The texture as it stood after the call. */
  readonly texture?: Texture;
}

/** Any other step, with the object that it made, bound or filled. */
export interface Happening {
  readonly index: number;
  readonly step: Step;
  readonly holder?: ParameterHolder;
  readonly isNew: boolean;
  readonly activeUnit: number;
  /** For a deleted texture: the units that it was bound on. */
  readonly units: readonly number[];
}

export interface Draw {
  readonly index: number;
  readonly probe: ProbeStep;
  readonly view: View;
  /** The objects themselves, to find their history. Their state may have changed since. */
  readonly texture: Texture;
  readonly sampler?: ParameterHolder;
  /** The texture as it stood. */
  readonly textureThen: Texture;
  readonly activeUnit: number;
  /** The textures of the probe's target on the active unit and on unit 0, as they stood. */
  readonly onActiveUnit: { readonly texture: Texture; readonly parameters: Parameters };
  readonly onFirstUnit: Parameters;
  readonly trace: Trace;
}

/** A case's history on a faultless GL, from which faults work out what to change. */
export interface Trace {
  readonly profile: Profile;
  readonly steps: readonly Step[];
  readonly calls: readonly CallRecord[];
  readonly callsByParameter: ReadonlyMap<Value, readonly CallRecord[]>;
  readonly writes: readonly Write[];
  readonly happenings: readonly Happening[];
  readonly draws: readonly Draw[];
}

function holderOfCommand(context: Context, step: Step): ParameterHolder | undefined {
  if ("sampler" in step && typeof step.sampler === "number") return context.samplers.get(step.sampler);
  if ("texture" in step) return context.textures.get(step.texture);
  return step.op === "upload" || step.op === "generateMipmap" ? boundTexture(context, step.target) : undefined;
}

export function traceOf(profile: Profile, steps: readonly Step[]): Trace {
  const context = newContext(profile);
  const trace = {
    profile,
    steps,
    calls: [] as CallRecord[],
    callsByParameter: new Map<Value, CallRecord[]>(),
    writes: [] as Write[],
    happenings: [] as Happening[],
    draws: [] as Draw[],
  };
  const known = new Map<ParameterHolder, Parameters>();
  for (const [index, step] of steps.entries()) {
    const before = holderOfCommand(context, step);
    const units =
      step.op === "deleteTexture"
        ? [...context.units]
            .filter(([, unit]) => [...unit.textures.values()].includes(before as Texture))
            .map(([unit]) => unit)
        : [];
    const expectation = runStep(context, step);
    const { activeUnit } = context;
    if ((step.op === "set" || step.op === "get") && (expectation.kind === "set" || expectation.kind === "get")) {
      const { holder } = expectation;
      const call: CallRecord = {
        index,
        step,
        entryPoint: functionName(step),
        expectation,
        parameters: holder?.parameters,
      };
      trace.calls.push(call);
      obtain(trace.callsByParameter, step.pname, () => []).push(call);
      if (!holder || expectation.kind !== "set") continue;
      const texture = holder.target && { ...(holder as Texture) };
      for (const name of expectation.written) {
        const previous = (known.get(holder) ?? initialParameters(holder.target))[name];
        trace.writes.push({ index, holder, name, value: holder.parameters[name], previous, call, activeUnit, texture });
      }
      known.set(holder, holder.parameters);
    } else if (step.op === "probe" && expectation.kind === "probe") {
      const [texture, active, first] = [step.unit, activeUnit, 0].map((unit) =>
        boundTexture(context, step.target, unit),
      );
      const objects = { texture, sampler: context.units.get(step.unit)?.sampler, textureThen: { ...texture } };
      const neighbours = {
        onActiveUnit: { texture: active, parameters: active.parameters },
        onFirstUnit: first.parameters,
      };
      trace.draws.push({ index, probe: step, view: expectation.view, ...objects, activeUnit, ...neighbours, trace });
    } else if (step.op !== "snapshot") {
      const holder = holderOfCommand(context, step) ?? before;
      trace.happenings.push({
        index,
        step,
        holder,
        isNew: holder !== undefined && before === undefined,
        activeUnit,
        units,
      });
    }
  }
  return trace;
}

/** The object that supplies a parameter to a draw. */
export function supplierOf(draw: Draw, name: StateName): ParameterHolder {
  return draw.sampler && PARAMETERS[name].sampler ? draw.sampler : draw.texture;
}

/** The writes of a parameter that a draw's value comes from, oldest first. */
export function writesBefore(draw: Draw, name: StateName): Write[] {
  const holder = supplierOf(draw, name);
  return draw.trace.writes.filter(
    (write) => write.name === name && write.holder === holder && write.index < draw.index,
  );
}
