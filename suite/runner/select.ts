import type { Api } from "../../oracle/gl/apis.js";
import type { Case, Level } from "../cases/family.js";
import { allCases, casesAt } from "../cases/index.js";
import { inShard, type Shard } from "../gate/shard.js";
import { matchesFilter } from "../glob.js";
import { didYouMean } from "../suggest.js";
import { UserError } from "../user-error.js";

export interface Selection {
  /** Globs over case ids. One without a wildcard names a case of any level, or a group such as `wrap.2d`. */
  readonly filter?: readonly string[];
  readonly level?: Level;
  readonly shard?: Shard;
}

export function caseNamed(api: Api, id: string): Case {
  const wanted = id.trim().toLowerCase();
  const found = allCases(api).find((each) => each.id === wanted);
  if (!found)
    throw new UserError(
      `${api.name} has no case "${id}".${didYouMean(
        wanted,
        allCases(api).map((each) => each.id),
      )}`,
    );
  return found;
}

function matching(api: Api, level: Level, filter: string): Case[] {
  const pattern = filter.trim().toLowerCase();
  const exact = allCases(api).find((each) => each.id === pattern);
  if (exact) return [exact];
  const fits = (each: Case): boolean => matchesFilter(pattern, each.id);
  const cases = casesAt(api, level).filter(fits);
  if (cases.length > 0) return cases;
  if (allCases(api).some(fits))
    throw new UserError(`No case of the level "${level}" matches "${filter}". Some do with --level full.`);
  const ids = allCases(api).map((each) => each.id);
  const topics = new Set(ids.map((id) => `${id.split(".", 1)[0]}.*`));
  throw new UserError(`No case of ${api.name} matches "${filter}".${didYouMean(pattern, [...topics, ...ids])}`);
}

/** In the suite's own order. */
export function selectCases(api: Api, { filter = [], level = "default", shard }: Selection): Case[] {
  const chosen = new Set(filter.flatMap((each) => matching(api, level, each)));
  const cases = filter.length > 0 ? allCases(api).filter((each) => chosen.has(each)) : casesAt(api, level);
  return shard ? cases.filter(({ id }) => inShard(id, shard)) : cases;
}
