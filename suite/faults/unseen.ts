import type { StateName } from "../../oracle/gl/parameters.js";
import type { Profile } from "../../oracle/gl/profile.js";
import type { Circumstance } from "./conditions.js";

/** What a fault gets wrong. `from` and `to` are for one value taken for another. */
export interface Mistake {
  readonly kind: string;
  readonly name?: StateName;
  readonly from?: string;
  readonly to?: string;
}

export function whyUnseen(_profile: Profile, _mistake: Mistake, _circumstance: Circumstance): string | undefined {
  return undefined;
}
