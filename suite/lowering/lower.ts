import { GL, numberOf } from "../../oracle/gl/enums.js";
import { PARAMETERS, stateNames } from "../../oracle/gl/parameters.js";
import type { Target } from "../../oracle/gl/targets.js";
import { isFloatForm, passedValue } from "../../oracle/state/conversions.js";
import type { GetStep, Holder, SetStep, Step } from "../../oracle/steps.js";
import type { Call } from "../adapters/adapter.js";
import { CHECK_SET_UP } from "../adapters/set-up-guard.js";
import type { Canvas } from "./canvas.js";
import type { Capabilities } from "./capabilities.js";
import { entryPointName, getForms } from "./entry-points.js";
import { framebufferName } from "./function-names.js";
import { Names, SLOTS } from "./slots.js";
import { uploadCalls } from "./uploads.js";

export interface Lowered {
  readonly calls: Call[];
  /** For each step, the index after its last call. The calls after the last step undo the case. */
  readonly ends: number[];
}

/** What a case has made or changed, so that it can be undone. */
interface Scratch {
  readonly capabilities: Capabilities;
  readonly canvas: Canvas;
  readonly textures: Names;
  readonly samplers: Names;
  readonly bound: Map<number, Set<Target>>;
  readonly samplerUnits: Set<number>;
  readonly biasedUnits: Set<number>;
  readonly pushedUnits: number[];
  readonly snapshots: Map<string, Call[]>;
  unit: number;
  seamless: boolean;
}

const GET_ERROR: Call = ["glGetError"];

function holderValue({ textures, samplers }: Scratch, on: Holder): number {
  return "target" in on ? numberOf(on.target) : "texture" in on ? textures.slot(on.texture) : samplers.slot(on.sampler);
}

function parameterCalls(scratch: Scratch, step: SetStep | GetStep): Call[] {
  const head = [
    entryPointName(scratch.capabilities.profile, step),
    holderValue(scratch, step.on),
    numberOf(step.pname),
  ] as const;
  let call: Call = head;
  if (step.op === "set") {
    // Always four values, so that a driver which reads too many reads ours.
    const values = [0, 1, 2, 3].map((index) => passedValue(step.form, step.values[index] ?? 0));
    const array = isFloatForm(step.form) ? Float32Array : step.form === "Iuiv" ? Uint32Array : Int32Array;
    call = [...head, step.form.endsWith("v") ? new array(values) : values[0]];
  }
  return step.insideBegin ? [...scratch.canvas.fixedFunction(), ["glBegin", GL.TRIANGLES], call, ["glEnd"]] : [call];
}

function snapshotCalls(scratch: Scratch, on: Holder): Call[] {
  const { profile, unusable } = scratch.capabilities;
  const holder = holderValue(scratch, on);
  const key = `${Object.keys(on)[0]} ${holder}`;
  if (!scratch.snapshots.has(key)) {
    const getters = getForms(profile, on).map((form) => entryPointName(profile, { op: "get", on, form }));
    const usable = getters.filter((name) => !unusable.has(name));
    const calls = stateNames(profile, "sampler" in on).map((name): Call => {
      const ending = ["float", "color"].includes(PARAMETERS[name].kind) ? "fv" : "iv";
      return [usable.find((getter) => getter.endsWith(`Parameter${ending}`)) ?? usable[0], holder, GL[name]];
    });
    scratch.snapshots.set(key, calls);
  }
  return scratch.snapshots.get(key) as Call[];
}

function unitBiasCall(bias: number): Call {
  return ["glTexEnvf", GL.TEXTURE_FILTER_CONTROL, GL.TEXTURE_LOD_BIAS, bias];
}

function stepCalls(scratch: Scratch, step: Step): readonly Call[] {
  const { canvas, textures, samplers } = scratch;
  switch (step.op) {
    case "set":
    case "get":
      return parameterCalls(scratch, step);
    case "snapshot":
      return snapshotCalls(scratch, step.on);
    case "upload": {
      const clear = step.via?.startsWith("copy") ? canvas.clearWindow(step.color ?? [0, 0, 0, 1]) : [];
      return [...clear, ...uploadCalls(scratch.capabilities, step)];
    }
    case "probe":
      return canvas.draw(step, scratch.unit);
    case "activeTexture":
      scratch.unit = step.unit;
      return [canvas.activeTexture(step.unit)];
    case "bindTexture": {
      scratch.bound.set(scratch.unit, (scratch.bound.get(scratch.unit) ?? new Set<Target>()).add(step.target));
      const isNew = step.texture !== 0 && !textures.live.has(step.texture);
      const generate: Call[] = isNew ? [["glGenTextures", textures.create(step.texture)]] : [];
      return [...generate, ["glBindTexture", GL[step.target], textures.slot(step.texture)]];
    }
    case "createTexture":
      return [
        step.target
          ? ["glCreateTextures", GL[step.target], textures.create(step.texture)]
          : ["glGenTextures", textures.create(step.texture)],
      ];
    case "deleteTexture":
      return [["glDeleteTextures", textures.delete(step.texture)]];
    case "createSampler":
      return [["glGenSamplers", samplers.create(step.sampler)]];
    case "bindSampler":
      scratch.samplerUnits.add(step.unit);
      return [["glBindSampler", step.unit, samplers.slot(step.sampler)]];
    case "deleteSampler":
      return [["glDeleteSamplers", samplers.delete(step.sampler)]];
    case "generateMipmap":
      return [[framebufferName(scratch.capabilities.profile, "glGenerateMipmap"), GL[step.target]]];
    case "attach":
      return canvas.attach(textures.slot(step.texture), step.blit ?? false);
    case "seamless":
      scratch.seamless = true;
      return [[step.enabled ? "glEnable" : "glDisable", GL.TEXTURE_CUBE_MAP_SEAMLESS]];
    case "invalidValue":
      return [["glViewport", 0, 0, -1, -1]];
    case "unitBias":
      scratch.biasedUnits.add(scratch.unit);
      return [unitBiasCall(step.bias)];
    // The texture group holds the enables too, which the canvas keeps track of.
    case "pushAttrib":
      scratch.pushedUnits.push(scratch.unit);
      return [...canvas.disable(scratch.unit), ["glPushAttrib", GL.TEXTURE_BIT]];
    case "popAttrib": {
      const calls: Call[] = [...canvas.disable(scratch.unit), ["glPopAttrib"]];
      scratch.unit = scratch.pushedUnits.pop() ?? scratch.unit;
      return calls;
    }
  }
}

/** Unbinds before it deletes, so that a driver which forgets to unbind harms only the case that tests it. */
function undoCalls(scratch: Scratch): Call[] {
  const { canvas, textures, samplers } = scratch;
  const calls = [...scratch.pushedUnits].flatMap(() => stepCalls(scratch, { op: "popAttrib" }));
  calls.push(...canvas.disable(scratch.unit));
  const activate = (unit: number): readonly Call[] =>
    scratch.unit === unit ? [] : stepCalls(scratch, { op: "activeTexture", unit });
  for (const [unit, targets] of scratch.bound)
    calls.push(...activate(unit), ...[...targets].map((target): Call => ["glBindTexture", GL[target], 0]));
  for (const unit of scratch.biasedUnits) calls.push(...activate(unit), unitBiasCall(0));
  calls.push(...activate(0));
  for (const unit of scratch.samplerUnits) calls.push(["glBindSampler", unit, 0]);
  for (const name of samplers.live) calls.push(["glDeleteSamplers", samplers.slot(name)]);
  for (const name of textures.live) calls.push(["glDeleteTextures", textures.slot(name)]);
  if (scratch.seamless) calls.push(["glDisable", GL.TEXTURE_CUBE_MAP_SEAMLESS]);
  return canvas.ifUsable(calls);
}

/** GL may keep one flag for each kind of error, so a call that may raise several is asked again. */
function errorReads(step: Step): number {
  if (step.op === "set") return step.role ? 1 : 2;
  return step.op === "snapshot" || step.op === "probe" || step.op === "upload" ? 2 : 1;
}

/** Whether later draws rest on a step. A call that is under test may be meant to fail. */
function isSetUp(step: Step): boolean {
  return step.op === "set" ? step.role === "setup" : !["get", "snapshot", "probe", "invalidValue"].includes(step.op);
}

/** The GL calls of one case. `canvas` is that of the context which will replay them, next. */
export function lower(capabilities: Capabilities, canvas: Canvas, steps: readonly Step[]): Lowered {
  const scratch: Scratch = {
    capabilities,
    canvas,
    textures: new Names(SLOTS.textures),
    samplers: new Names(SLOTS.samplers),
    bound: new Map(),
    samplerUnits: new Set(),
    biasedUnits: new Set(),
    pushedUnits: [],
    snapshots: new Map(),
    unit: 0,
    seamless: false,
  };
  const calls: Call[] = [];
  const ends = steps.map((step) => {
    for (const call of stepCalls(scratch, step)) calls.push(call);
    const reads = errorCalls(capabilities, errorReads(step));
    calls.push(...(isSetUp(step) && reads.length > 0 ? reads.with(0, CHECK_SET_UP) : reads));
    return calls.length;
  });
  calls.push(...undoCalls(scratch), ...errorCalls(capabilities, 3));
  return { calls, ends };
}

export function errorCalls({ unusable }: Capabilities, count: number): Call[] {
  return unusable.has("glGetError") ? [] : Array(count).fill(GET_ERROR);
}
