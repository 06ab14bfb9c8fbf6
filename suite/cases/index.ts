import type { Api } from "../../oracle/gl/apis.js";
import { api } from "./api.js";
import { border } from "./border.js";
import { combo } from "./combo.js";
import { compare } from "./compare.js";
import { complete, oddlyIncomplete } from "./complete.js";
import { cube } from "./cube.js";
import { depth } from "./depth.js";
import { errors } from "./errors.js";
import { type Case, type Family, LEVELS, type Level, scopeOf } from "./family.js";
import { anisotropy, filter } from "./filter.js";
import { format } from "./format.js";
import { initial } from "./initial.js";
import { level } from "./level.js";
import { lod } from "./lod.js";
import { lookup } from "./lookup.js";
import { objects } from "./objects.js";
import { order } from "./order.js";
import { query } from "./query.js";
import { accepted, directExtension, readBack } from "./setting.js";
import { stories } from "./stories.js";
import { swizzle } from "./swizzle.js";
import { wrap } from "./wrap.js";

/** In the order of a run: cases that use the same sampler state stand close, since drivers compile a routine for each. */
const FAMILIES: readonly Family[] = [
  api,
  initial,
  accepted,
  directExtension,
  readBack,
  query,
  errors,
  wrap,
  filter,
  lod,
  level,
  cube,
  complete,
  swizzle,
  order,
  stories,
  objects,
  compare,
  depth,
  format,
  border,
  lookup,
  combo,
  // Drivers tend to die in these, and a new process would have to compile its routines again.
  anisotropy,
  oddlyIncomplete,
].flat();

const cache = new Map<string, readonly Case[]>();

/** Every case of an API, of all levels. */
export function allCases(forApi: Api): readonly Case[] {
  if (!cache.has(forApi.name)) {
    const scope = scopeOf(forApi);
    cache.set(
      forApi.name,
      FAMILIES.flatMap((each) => each(scope)),
    );
  }
  return cache.get(forApi.name) as readonly Case[];
}

export function casesAt(forApi: Api, upTo: Level): Case[] {
  return allCases(forApi).filter((each) => LEVELS.indexOf(each.level) <= LEVELS.indexOf(upTo));
}
