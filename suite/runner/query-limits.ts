import type { EnumName } from "../../oracle/gl/enums.js";
import { hasLimitQuery, LIMIT_NAMES, leastLimits } from "../../oracle/gl/least-limits.js";
import { isLowerLimit, LIMIT_ENUMS, type LimitName, type Limits } from "../../oracle/gl/limits.js";
import { has, type Profile } from "../../oracle/gl/profile.js";

/** Gives the first value of each query, and undefined where it gave nothing. */
type Ask = (names: readonly EnumName[]) => Promise<(number | undefined)[]>;

/** A small GL often answers 0 to an enum that it does not know. Only of vertex units can it really have none. */
function isAnswer(name: LimitName, value: number | undefined): value is number {
  if (value === undefined) return false;
  return name === "vertexUnits" ? value >= 0 : isLowerLimit(name) ? value < 0 : value > 0;
}

/** The limits that a context reports, and the specification's minimum where it reports none. */
export async function queryLimits(ask: Ask, profile: Profile): Promise<Limits> {
  const names = LIMIT_NAMES.filter((name) => hasLimitQuery(profile, name));
  const values = await ask(names.map((name) => LIMIT_ENUMS[name]));
  // The bias is clamped to the true limit, so the minimum cannot stand in for it.
  const limits: Record<LimitName, number> = { ...leastLimits(profile), maxLodBias: Number.POSITIVE_INFINITY };
  for (const [index, name] of names.entries()) {
    const value = values[index];
    if (isAnswer(name, value)) limits[name] = value;
  }
  return has(profile, "shaders") ? limits : { ...limits, units: limits.fixedUnits };
}
