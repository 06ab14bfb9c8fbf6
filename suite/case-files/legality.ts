import { hasDepth, isInteger } from "../../oracle/gl/formats.js";
import { has, type Profile } from "../../oracle/gl/profile.js";
import { positionCount, SHAPES } from "../../oracle/gl/targets.js";
import { findHolder } from "../../oracle/state/addressing.js";
import { runStep } from "../../oracle/state/machine.js";
import { type Context, newContext } from "../../oracle/state/objects.js";
import { type View, viewOf } from "../../oracle/state/view.js";
import { MAX_POINTS, type Point, type ProbeStep, type SamplerType, type Step } from "../../oracle/steps.js";
import { attachProblem, mipmapProblem, uploadProblem } from "./image-legality.js";

/** The least MAX_ATTRIB_STACK_DEPTH. */
const ATTRIB_STACK_DEPTH = 16;

function samplerOfFormat({ format, stencil, compares }: View): SamplerType {
  if (stencil) return "uint";
  if (hasDepth(format)) return compares ? "shadow" : "float";
  return isInteger(format) ? (format.numeric as SamplerType) : "float";
}

/** The type of sampler with which a lookup has a defined result. */
export function neededSampler(view: View): SamplerType {
  return view.incomplete ? "float" : samplerOfFormat(view);
}

function pointProblem({ target, lookup }: ProbeStep, point: Point): string | undefined {
  const shape = SHAPES[target];
  const position = positionCount(shape);
  const all = position + Number(shape.layered ?? false);
  const isIndexed = lookup.fn === "fetch" || lookup.fn === "size";
  if (isIndexed && ![...point.coord, point.lod ?? 0].every(Number.isInteger)) return `${lookup.fn} takes whole numbers`;
  if (lookup.fn === "size") return undefined;
  if (point.coord.length !== all) return `${target} takes ${all} coordinates, not ${point.coord.length}`;
  const wrong = [point.dx, point.dy].find((change) => change && change.length !== position && change.length !== all);
  if (wrong) return `a derivative for ${target} has ${position} components, not ${wrong.length}`;
  if (shape.cube && point.coord.slice(0, 3).every((part) => part === 0)) return "a direction cannot be zero";
  return lookup.proj && point.q === 0 ? "q cannot be zero" : undefined;
}

function probeProblem(context: Context, probe: ProbeStep): string | undefined {
  const { target, lookup, points } = probe;
  const { axes } = SHAPES[target];
  if (points.length === 0 || points.length > MAX_POINTS) return `a probe has from 1 to ${MAX_POINTS} points`;
  if (lookup.offset && lookup.offset.length < axes) return `an offset for ${target} has ${axes} components`;
  for (const [index, point] of points.entries()) {
    const problem = pointProblem(probe, point);
    if (problem) return `in point ${index + 1}, ${problem}`;
  }
  if (has(context.profile, "native")) return undefined;
  // What is undefined elsewhere is an error in WebGL: "A sampler type must match the internal texture format".
  for (const unit of [probe.unit, probe.companion ?? probe.unit]) {
    const needed = samplerOfFormat(viewOf(context, { ...probe, unit }));
    if (probe.sampler !== needed)
      return `WebGL refuses the draw: the texture on unit ${unit} needs a ${needed} sampler`;
  }
  return undefined;
}

/**
 * Follows steps on the oracle's model, and tells which could come next. Setters and getters may raise errors, which
 * are what is tested. Any other command must raise none, for the oracle and the lowering take that for granted.
 * What a profile lacks altogether is left to `lackFor`, since that skips a case instead of making it wrong.
 */
export class Rehearsal {
  readonly context: Context;
  /** Names from glGenTextures, which the oracle knows only once they are bound. */
  readonly #reserved = new Set<number>();

  constructor(profile: Profile) {
    this.context = newContext(profile);
  }

  /** Why the step cannot come next, if it cannot. */
  problem(step: Step): string | undefined {
    const { context } = this;
    const { textures, samplers, attribStack } = context;
    switch (step.op) {
      case "upload":
        return uploadProblem(context, step);
      case "generateMipmap":
        return mipmapProblem(context, step.target);
      case "attach":
        return attachProblem(textures.get(step.texture), step.blit ?? false);
      case "probe":
        return probeProblem(context, step);
      case "set":
      case "get":
        return "sampler" in step.on && step.on.sampler === 0 && !has(context.profile, "native")
          ? "WebGL throws on a null sampler, instead of raising an error"
          : undefined;
      case "snapshot":
        return findHolder(context, step.on).refusals.length > 0 ? "there is no such object to read" : undefined;
      case "bindTexture": {
        const target = textures.get(step.texture)?.target ?? step.target;
        return target === step.target ? undefined : `texture ${step.texture} already belongs to ${target}`;
      }
      case "createTexture":
        return step.texture === 0 || this.#hasTexture(step.texture) ? `texture ${step.texture} exists` : undefined;
      case "deleteTexture":
        if (!this.#hasTexture(step.texture)) return `there is no texture ${step.texture}`;
        return attribStack.length > 0 ? "what popAttrib makes of a deleted texture is not specified" : undefined;
      case "createSampler":
        return step.sampler === 0 || samplers.has(step.sampler) ? `sampler ${step.sampler} exists` : undefined;
      case "bindSampler":
      case "deleteSampler":
        return samplers.has(step.sampler) || (step.sampler === 0 && step.op === "bindSampler")
          ? undefined
          : `there is no sampler ${step.sampler}: createSampler must come first`;
      case "pushAttrib":
        return attribStack.length < ATTRIB_STACK_DEPTH ? undefined : "the attribute stack may be full";
      case "popAttrib":
        return attribStack.length > 0 ? undefined : "the attribute stack is empty";
      default:
        return undefined;
    }
  }

  /** Carries the step out if it is legal, and otherwise says why it is not. */
  attempt(step: Step): string | undefined {
    const problem = this.problem(step);
    if (problem) return problem;
    if (step.op === "createTexture") this.#reserved.add(step.texture);
    if (step.op === "deleteTexture") this.#reserved.delete(step.texture);
    runStep(this.context, step);
    return undefined;
  }

  #hasTexture(name: number): boolean {
    return this.#reserved.has(name) || this.context.textures.has(name);
  }
}

export function illegalStep(profile: Profile, steps: readonly Step[]): { index: number; reason: string } | undefined {
  const rehearsal = new Rehearsal(profile);
  for (const [index, step] of steps.entries()) {
    const reason = rehearsal.attempt(step);
    if (reason) return { index, reason };
  }
  return undefined;
}

/** The steps without those that are illegal where they stand, such as the users of an object that was left out. */
export function legalSteps(profile: Profile, steps: readonly Step[]): Step[] {
  const rehearsal = new Rehearsal(profile);
  return steps.filter((step) => rehearsal.attempt(step) === undefined);
}
