import { apiNamed } from "./gl/apis.js";
import { makeProfile } from "./gl/profile.js";
import { errorsOf } from "./library/errors.js";
import { sampleOf } from "./library/sample.js";
import type { Oracle, OracleOptions } from "./library/types.js";

export type { Call, Color, ErrorCode, Lookup, Oracle, OracleOptions, Texture } from "./library/types.js";

/** What the specification says of one API, named as for `--api`. Its methods keep no state. */
export function oracleFor(api: string, { extensions = [], maxLodBias }: OracleOptions = {}): Oracle {
  if (maxLodBias !== undefined && !(maxLodBias >= 0)) throw new RangeError("maxLodBias must be a number from 0 up.");
  const profile = makeProfile(apiNamed(api), extensions, maxLodBias === undefined ? {} : { maxLodBias });
  return {
    sample: (texture, lookup) => sampleOf(profile, texture, lookup),
    errors: (call) => errorsOf(profile, call),
  };
}
