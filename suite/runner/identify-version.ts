import { type Api, apiNamed } from "../../oracle/gl/apis.js";
import { parseVersion, type RequestedApi, type Version } from "../adapters/version-string.js";
import type { Finding } from "../results/results.js";
import { habit } from "./self-check/habits.js";

/** What the user says of a GL. */
export interface Stated {
  /** The API whose cases to run. The best that the target offers, when absent. */
  readonly api?: string;
  /** The API and the extensions to judge by, in place of those that the context reports. */
  readonly version?: string;
  readonly extensions?: readonly string[];
}

/** The API to ask the target for, if the user names one. */
export function requestedApis({ api, version }: Stated): RequestedApi[] | undefined {
  const name = api ?? version;
  return name === undefined ? undefined : [{ ...apiNamed(name), ...(version && { anyVersion: true }) }];
}

/** For versions of desktop GL, a function that each brought. */
const HALLMARKS: readonly (readonly [version: number, name: string])[] = [
  [12, "glTexImage3D"],
  [13, "glActiveTexture"],
  [15, "glGenBuffers"],
  [20, "glCreateShader"],
  [30, "glGenVertexArrays"],
];

/** Whether a GL has nothing of the versions after `floor`, up to the one that it reports. */
function isHollow({ family, version }: Version, floor: number, missing: readonly string[]): boolean {
  const brought = HALLMARKS.filter(([since]) => since > floor && since <= version);
  return family === "gl" && brought.length > 0 && brought.every(([, name]) => missing.includes(name));
}

/** For a GL that gives no version. One whose hook agrees to shaders that it lacks has agreed to anything. */
function likeliest(opened: Api, missing: readonly string[]): Api {
  if (opened.family !== "gl" || opened.version < 20) return opened;
  if (missing.includes("glCreateShader")) return apiNamed("gl-1.1");
  return opened.version >= 30 && missing.includes("glGenVertexArrays") ? apiNamed("gl-2.0") : opened;
}

/** The version that expectations follow, and a finding if GL_VERSION gives none that can be believed. */
export function versionToJudge(
  text: string | undefined,
  opened: Api,
  stated: Stated,
  missing: readonly string[],
): { taken: Version; findings: Finding[] } {
  if (stated.version) return { taken: apiNamed(stated.version), findings: [] };
  const parsed = parseVersion(text ?? "", opened);
  // Many a GL 1.x claims a little more than it has, and that is for its cases to show.
  const isRelease =
    parsed &&
    (stated.api ? isHollow(parsed, opened.version, missing) : parsed.version >= 20 && isHollow(parsed, 11, missing));
  if (parsed && !isRelease) return { taken: parsed, findings: [] };
  const taken = stated.api ? opened : isRelease ? apiNamed("gl-1.1") : likeliest(opened, missing);
  const title =
    text === undefined
      ? "The context gives no GL_VERSION"
      : `GL_VERSION is "${text}", which does not start with the version of GL that is implemented`;
  const advice = `It was judged as ${taken.name}. To judge it as another, state "version" in the config file.`;
  return { taken, findings: [habit("version", title, advice)] };
}
