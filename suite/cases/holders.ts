import { has, type Profile } from "../../oracle/gl/profile.js";
import { SHAPES, TARGETS, type Target } from "../../oracle/gl/targets.js";
import type { Holder, Step } from "../../oracle/steps.js";
import { bind } from "./calls.js";

/** A new object, and the family of functions that reaches it. */
export interface Subject {
  readonly id: string;
  readonly on: Holder;
  /** Absent for a sampler. */
  readonly target?: Target;
  readonly make: readonly Step[];
}

export function textureSubject(target: Target): Subject {
  return { id: SHAPES[target].id, on: { target }, target, make: [bind(target, 1)] };
}

export function targetsOf(profile: Profile): Target[] {
  return TARGETS.filter((target) => has(profile, SHAPES[target].feature));
}

/** A texture of each target, through glTexParameter and glTextureParameter, and a sampler. */
export function subjects(profile: Profile): Subject[] {
  const direct = (target: Target): Subject => ({
    id: `direct_${SHAPES[target].id}`,
    on: { texture: 1 },
    target,
    make: [{ op: "createTexture", target, texture: 1 }],
  });
  const sampler: Subject = { id: "sampler", on: { sampler: 1 }, make: [{ op: "createSampler", sampler: 1 }] };
  return [
    ...targetsOf(profile).map(textureSubject),
    ...(has(profile, "directAccess") ? targetsOf(profile).map(direct) : []),
    ...(has(profile, "samplers") ? [sampler] : []),
  ];
}

/** The subjects that get the most thorough checks: one for each family of functions. */
export function isPrimary({ target }: Subject): boolean {
  return target === undefined || target === "TEXTURE_2D";
}
