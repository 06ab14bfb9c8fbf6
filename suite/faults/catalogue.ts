import type { Profile } from "../../oracle/gl/profile.js";
import { didYouMean } from "../suggest.js";
import { UserError } from "../user-error.js";
import { callFaults } from "./call-faults.js";
import type { Fault } from "./fault.js";
import { fieldFaults } from "./field-faults.js";
import { legalVariants } from "./legal-variants.js";
import { numericFaults } from "./numeric-faults.js";
import { parameterFaults } from "./parameter-faults.js";

const cache = new WeakMap<Profile, readonly Fault[]>();

/** Every fault that a profile can have. Among faults that behave alike, the one to name comes first. */
export function faultsOf(profile: Profile): readonly Fault[] {
  if (!cache.has(profile))
    cache.set(
      profile,
      [fieldFaults, parameterFaults, numericFaults, callFaults].flatMap((source) => source(profile)),
    );
  return cache.get(profile) as readonly Fault[];
}

/** A fault, or a legal variant. */
export function faultNamed(profile: Profile, id: string): Fault {
  const all = [...faultsOf(profile), ...legalVariants(profile)];
  const wanted = id.trim().toLowerCase();
  const fault = all.find((each) => each.id === wanted);
  if (fault) return fault;
  const hint = didYouMean(
    wanted,
    all.map((each) => each.id),
  );
  throw new UserError(`${profile.api.name} has no fault "${id}".${hint} \`texproof selftest --list\` names them all.`);
}
