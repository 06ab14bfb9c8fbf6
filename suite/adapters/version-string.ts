import { APIS, type Api, dotted, type Family } from "../../oracle/gl/apis.js";

/** What a context is asked for. With `anyVersion` the user vouches for it, whatever GL_VERSION says. */
export type RequestedApi = Api & { readonly anyVersion?: boolean };

export interface Version {
  readonly family: Family;
  readonly version: number;
}

const PREFIXED = /^\s*(WebGL|OpenGL ES(?:-C[ML])?|OpenGL)?\s*(\d+)\.(\d+)/;

/**
 * The version in a GL_VERSION string: GL 4.5 §22.2, ES 3.2 §20.2, WebGL 1 §5.14.3. Undefined where there is none, or
 * one that texproof cannot judge and no later GL will have, as when a project gives its own release number.
 */
export function parseVersion(text: string, asked: Api): Version | undefined {
  const [, prefix = "", major, minor] = PREFIXED.exec(text) ?? [];
  if (major === undefined || minor.length > 1) return undefined;
  const version = 10 * Number(major) + Number(minor);
  if (asked.family === "webgl" && prefix !== "WebGL") return { family: "webgl", version: asked.version };
  const family = prefix === "WebGL" ? "webgl" : prefix.includes("ES") ? "es" : asked.family;
  const found: Version = { family, version: family === "webgl" ? version + 10 : version };
  const known = APIS.filter((api) => api.family === family).map((api) => api.version);
  const latest = Math.max(...known);
  const isFuture = found.version > latest && found.version <= latest + 4;
  return known.includes(found.version) || isFuture ? found : undefined;
}

/** Why a context does not do for `api`. The older ways of making one take no version, and simple hooks ignore it. */
export function versionShortfall(api: RequestedApi, reported: unknown): string | undefined {
  // A desktop GL that is asked for ES by mistake still gives a desktop version.
  const offered = parseVersion(String(reported), api) ?? parseVersion(String(reported), { ...api, family: "gl" });
  if (api.anyVersion || !offered || offered.version >= api.version) return undefined;
  return `the driver offers "${reported}", which is below ${dotted(api.version)}`;
}
