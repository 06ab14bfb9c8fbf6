// A context's capabilities as results.json keeps them, so that `explain` can expect what the run expected.
import { apiNamed } from "../../oracle/gl/apis.js";
import { makeProfile } from "../../oracle/gl/profile.js";
import { clamp } from "../../oracle/math.js";
import { isObject } from "../files/read-json.js";
import { type Capabilities, idealCapabilities } from "../lowering/capabilities.js";
import { packageVersion } from "../package-files.js";
import type { ReportedContext } from "../results/run-record.js";
import { messageOf, UserError } from "../user-error.js";

/** JSON has no infinity, which stands for a limit that the API cannot query. */
const UNLIMITED = 2 ** 31;

function tagged(_key: string, value: unknown): unknown {
  if (value instanceof Map) return { $map: [...value] };
  if (value instanceof Set) return { $set: [...value] };
  return typeof value === "number" && !Number.isFinite(value) ? { $number: `${value}` } : value;
}

function untagged(_key: string, value: unknown): unknown {
  if (!isObject(value)) return value;
  if (Array.isArray(value.$map)) return new Map(value.$map);
  if (Array.isArray(value.$set)) return new Set(value.$set);
  return value.$number === undefined ? value : Number(value.$number);
}

export function contextOf({ profile, ...drawing }: Capabilities): ReportedContext {
  const finite = (value: number): number => clamp(value, -UNLIMITED, UNLIMITED) || 0;
  return {
    api: profile.api.name,
    legacy: profile.api.legacy,
    extensions: [...profile.extensions].sort(),
    limits: Object.fromEntries(Object.entries(profile.limits).map(([name, value]) => [name, finite(value)])),
    drawing: JSON.stringify(drawing, tagged),
  };
}

/** Of results that another version wrote, only the profile is known. */
export function capabilitiesOf(context: ReportedContext, writtenBy: string): Capabilities {
  const { api, legacy, extensions, limits, drawing } = context;
  const profile = makeProfile({ ...apiNamed(api), legacy }, extensions, limits);
  if (writtenBy !== packageVersion()) return idealCapabilities(profile);
  try {
    return { unusable: new Map(), ...JSON.parse(drawing, untagged), profile };
  } catch (error) {
    throw new UserError(`record.context.drawing of the results is damaged: ${messageOf(error)}`);
  }
}
