// What a baseline was made on, kept in comment lines such as `# texproof.api: es-3.1`.
import { APIS } from "../../oracle/gl/apis.js";
import { type Case, LEVELS, type Level } from "../cases/family.js";
import { quoted } from "../files/file-error.js";
import { matchesFilter } from "../glob.js";
import type { RunResults } from "../results/results.js";
import { UserError } from "../user-error.js";

const KEYS = ["version", "api", "target", "renderer", "gl-version", "reports"] as const;

/** Empty for a baseline that was written by hand, by deqp-runner or by texproof 0.1.0. */
export type Origin = Readonly<Partial<Record<(typeof KEYS)[number], string>>> & {
  /** A level and then any filters, for each kind of run that went into it. */
  readonly selections: readonly string[];
};

export type Subject = Pick<RunResults, "api" | "reportedApi" | "target" | "driver">;

/** A spreadsheet may quote the line and pad it with separators. */
const ORIGIN_LINE = new RegExp(String.raw`^[ \t",;]*# *texproof\.(${KEYS.join("|")}|selection):(.*)$`, "gim");

/** Without what a spreadsheet would take for the end of a cell. */
function cellText(text: string): string {
  return text.replace(/[\s\p{C}",;#]+/gu, " ").trim();
}

/** The origin after an update with these results. One of only some cases leaves the rest to the older version. */
export function updatedOrigin(results: RunResults, version: string, old?: Origin & { version: string }): Origin {
  const { api, reportedApi, target, driver, level, inputs, shard } = results;
  const filters = inputs?.filters ?? [];
  const selection = cellText([level, ...filters].join(" "));
  const isWithin = (each: string): boolean =>
    each === selection || (filters.length === 0 && rankOf(each) <= rankOf(selection));
  const others = old?.selections.filter((each) => !isWithin(each)) ?? [];
  const isWhole = !shard && others.length === 0 && (filters.length === 0 || old?.selections.length !== 0);
  return {
    version: !old || isWhole ? version : old.version,
    api,
    target,
    renderer: driver.renderer,
    "gl-version": driver.version,
    reports: reportedApi,
    selections: [...others, selection].sort(),
  };
}

function rankOf(selection: string): number {
  return LEVELS.indexOf(selection.split(" ")[0] as Level);
}

/** Whether the runs that made the baseline would have had this case, had it existed. */
export function wasSelected({ selections }: Origin, { id, level }: Case): boolean {
  return selections.some((selection) => {
    const filters = selection.split(" ").slice(1);
    const fits = filters.length === 0 || filters.some((filter) => matchesFilter(filter, id));
    return fits && LEVELS.indexOf(level) <= rankOf(selection);
  });
}

export function originLines(origin: Origin): string[] {
  const pairs = [...KEYS.map((key) => [key, origin[key]]), ...origin.selections.map((each) => ["selection", each])];
  return pairs.flatMap(([key, value]) => (value === undefined ? [] : `# texproof.${key}: ${cellText(value)}`.trim()));
}

/** The origin, and the text with its lines left blank. */
export function splitOrigin(text: string, path: string): { origin: Origin; rest: string } {
  const values: Record<string, string> = {};
  const selections = new Set<string>();
  const rest = text.replace(ORIGIN_LINE, (_, name: string, given: string) => {
    const key = name.toLowerCase();
    const value = key === "renderer" || key === "gl-version" ? cellText(given) : cellText(given).toLowerCase();
    if (key === "api" && values.api && values.api !== value)
      throw new UserError(
        `${path} joins baselines of ${quoted(values.api)} and ${quoted(value)}. Keep one for each API.`,
      );
    if (key === "selection") selections.add(value);
    else values[key] = value;
    return "";
  });
  return { origin: { ...values, selections: [...selections] }, rest };
}

const KINDS: ReadonlyMap<string, string> = new Map([
  ["reference", "the built-in reference"],
  ["images", "a folder of images"],
  ["sampler", "a bare sampler"],
]);

/** Refuses a baseline whose lines mean something else in this run. */
export function checkOrigin(origin: Origin, { api, target }: Pick<Subject, "api" | "target">, path: string): void {
  const [then, now] = [origin.target ?? target, target].map((each) => KINDS.get(each) ?? "a driver");
  const advice = "name another file, or delete this one to start afresh.";
  if (then !== now) throw new UserError(`${path} was made on ${then}, but this run is on ${now}: ${advice}`);
  if (origin.api !== undefined && origin.api !== api)
    throw new UserError(
      `${path} was made for ${origin.api}, but this run is of ${api}. Give --api ${origin.api}, ${advice}`,
    );
}

/** A renderer's name without the versions, commits and hardware that it often carries. */
function nameOf(renderer: string): string {
  const [name] = cellText(renderer).toLowerCase().split(/[([]/);
  const [first = ""] = name.replace(/\d.*?(\s|$)/g, " ").match(/[a-z]+/) ?? [];
  return first;
}

/** How the driver differs from that of the baseline in ways that no single case need show. */
export function lostSince(origin: Origin, { reportedApi, target, driver }: Subject): string[] {
  const [then, now] = [origin.reports, reportedApi].map((name) => APIS.find((api) => api.name === name));
  const isLower = then && now && (now.version < then.version || now.family !== then.family);
  // Images and samplers are named after their files.
  const isOther =
    origin.renderer !== undefined && !KINDS.has(target) && nameOf(origin.renderer) !== nameOf(driver.renderer);
  return [
    ...(isLower ? [`The context reports ${now.name}, and reported ${then.name} when the baseline was made.`] : []),
    ...(isOther
      ? [`The baseline was made on ${quoted(origin.renderer)}, and this is ${quoted(driver.renderer)}.`]
      : []),
  ];
}
