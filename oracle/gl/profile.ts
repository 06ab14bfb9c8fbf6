import { APIS, type Api, dotted } from "./apis.js";
import { FEATURES, type Feature } from "./features.js";
import { type Limits, usualLimits } from "./limits.js";

/** What a context says that it is. Every expectation follows from this. */
export interface Profile {
  readonly api: Api;
  /** Without the `GL_` prefix. */
  readonly extensions: ReadonlySet<string>;
  readonly limits: Limits;
  readonly features: ReadonlySet<Feature>;
  /** Features that are absent, but whose enums a reported extension may allow. */
  readonly unsure: ReadonlySet<Feature>;
}

export function makeProfile(api: Api, extensionNames: Iterable<string> = [], limits: Partial<Limits> = {}): Profile {
  const extensions = new Set([...extensionNames].map((name) => name.replace(/^GL_/, "")));
  const features = new Set<Feature>(api.legacy ? ["fixedFunction"] : []);
  const unsure = new Set<Feature>();
  for (const [name, row] of Object.entries(FEATURES)) {
    const [since, ...sources] = row[api.family] ?? [Number.POSITIVE_INFINITY];
    const offered = api.version >= since || sources.some((source) => extensions.has(source));
    if (offered && (row.needs ?? []).every((need) => features.has(need as Feature))) features.add(name as Feature);
    else if (row.unsure?.some((source) => extensions.has(source))) unsure.add(name as Feature);
  }
  return { api, extensions, limits: usualLimits(limits), features, unsure };
}

/** Extensions written against shader-based ES, which no ES 1 context has. */
const NOT_IN_ES1 = /border_clamp|texture_3D|shadow_samplers|mirror_clamp|sRGB|float/;

/** The API with every extension that the oracle knows for it. */
export function widestProfile(api: Api): Profile {
  const sources = Object.values(FEATURES).flatMap((row) => (row[api.family]?.slice(1) ?? []) as string[]);
  const isEs1 = api.family === "es" && api.legacy;
  // WebGL 2 withdraws an extension that it made core.
  const withdrawn = api.name === "webgl-2" ? ["OES_texture_float"] : [];
  return makeProfile(
    api,
    sources.filter((name) => !(isEs1 && NOT_IN_ES1.test(name)) && !withdrawn.includes(name)),
  );
}

export function has(profile: Profile, feature: Feature | undefined): boolean {
  return feature === undefined || profile.features.has(feature);
}

/** Whether the version is at least `gl` on the desktop, or at least `es` in ES and WebGL. */
export function since({ api }: Profile, gl: number, es: number = Number.POSITIVE_INFINITY): boolean {
  return api.version >= (api.family === "gl" ? gl : es);
}

/** The extension through which a profile has, or could have, a feature that is not core in it. */
export function extensionFor({ api, extensions }: Profile, feature: Feature): string | undefined {
  const [core, ...sources] = FEATURES[feature]?.[api.family] ?? [0];
  return api.version >= core ? undefined : (sources.find((source) => extensions.has(source)) ?? sources[0]);
}

/** Why a profile lacks a feature, as "needs ...". */
export function needOf(profile: Profile, feature: Feature): string {
  const { family, version } = profile.api;
  const core = FEATURES[feature]?.[family]?.[0] ?? Number.POSITIVE_INFINITY;
  const later = Number.isFinite(core) && core > version ? [`version ${dotted(core)}`] : [];
  const extension = extensionFor(profile, feature);
  const ways = [...later, ...(extension ? [extension] : [])];
  return ways.length > 0 ? `needs ${ways.join(" or ")}` : `needs ${feature}, which ${profile.api.name} lacks`;
}

/** The latest known API that is no later than what a context reports. */
export function nearestApi(family: Api["family"], version: number, legacy: boolean): Api {
  const ofFamily = APIS.filter((api) => api.family === family);
  const reached = ofFamily.filter((api) => api.version <= version);
  const latest = reached.at(-1) ?? ofFamily[0];
  // GL 3.1 has one name, and drops fixed function unless it reports ARB_compatibility.
  if (family === "gl" && latest.version === 31) return { ...latest, legacy };
  return reached.find((api) => api.version === latest.version && api.legacy === legacy) ?? latest;
}
