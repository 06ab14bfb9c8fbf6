import { APIS, type Api, apiNamed } from "../../oracle/gl/apis.js";
import { isLowerLimit, LIMIT_ENUMS, type Limits } from "../../oracle/gl/limits.js";
import { makeProfile, widestProfile } from "../../oracle/gl/profile.js";
import { listOf, objectOf, oneOf, optional, type Shape, satisfying, text } from "../files/json-shape.js";
import { JsonValueError, readJsonAs } from "../files/read-json.js";
import { MEBIBYTE } from "../files/read-text.js";
import { type Capabilities, idealCapabilities, shadingsToTry } from "../lowering/capabilities.js";
import { DEFAULT_API } from "../runner/open-session.js";
import { didYouMean } from "../suggest.js";
import { UserError } from "../user-error.js";

export const PROFILE_FILE = "profile.json";

/** The implementation that goldens are for, and that images are held to. */
export interface Subject {
  /** Picks the cases. The profile in `capabilities` has the version that is reported, which may be later. */
  readonly api: Api;
  readonly capabilities: Capabilities;
}

interface ProfileFile {
  readonly api: string;
  readonly reports?: string;
  readonly extensions: readonly string[];
  readonly limits?: Partial<Limits>;
}

/** A misspelt key would silently leave a default in force. */
function onlyKeys(fields: Record<string, Shape>): Shape {
  return (value, path) => {
    objectOf<Record<string, unknown>>(fields)(value, path);
    const unknown = Object.keys(value as object).find((key) => !Object.hasOwn(fields, key));
    if (unknown !== undefined)
      throw new JsonValueError(
        [...path, unknown],
        `unknown key "${unknown}".${didYouMean(unknown, Object.keys(fields))}`,
      );
  };
}

const apiName = oneOf(APIS.map(({ name }) => name));
const limit = optional(satisfying("a number, 0 or more", (value) => typeof value === "number" && value >= 0));
const lowerLimit = optional(satisfying("a number, 0 or less", (value) => typeof value === "number" && value <= 0));
const profileShape = onlyKeys({
  api: apiName,
  reports: optional(apiName),
  extensions: listOf(text),
  limits: optional(
    onlyKeys(Object.fromEntries(Object.keys(LIMIT_ENUMS).map((key) => [key, isLowerLimit(key) ? lowerLimit : limit]))),
  ),
});

function subjectFrom(value: unknown): Subject {
  profileShape(value, []);
  const file = value as ProfileFile;
  const [api, reported] = [apiNamed(file.api), apiNamed(file.reports ?? file.api)];
  if (reported.family !== api.family)
    throw new JsonValueError(["reports"], `a context for ${api.name} cannot report ${reported.name}.`);
  const profile = makeProfile(reported, file.extensions, file.limits);
  return { api, capabilities: { ...idealCapabilities(profile), shading: shadingsToTry(api, profile)[0] } };
}

/** As the built-in reference: with every known extension, so that nearly every case has a golden. */
export function usualSubject(api: Api): Subject {
  return { api, capabilities: idealCapabilities(widestProfile(api)) };
}

/** From `--api` and the path of a profile file, either of which may be absent. */
export function resolveSubject(api: string | undefined, path: string | undefined): Subject {
  if (path === undefined) return usualSubject(apiNamed(api ?? DEFAULT_API));
  const subject = readJsonAs(path, "profile", subjectFrom, MEBIBYTE);
  if (api !== undefined && api !== subject.api.name)
    throw new UserError(`The API is ${api}, but ${path} is for ${subject.api.name}.`);
  return subject;
}

export function profileText({ api, capabilities: { profile } }: Subject): string {
  const file: ProfileFile = {
    api: api.name,
    reports: profile.api.name,
    extensions: [...profile.extensions].sort(),
    // JSON has no infinity, which stands for a limit that the API cannot query.
    limits: Object.fromEntries(Object.entries(profile.limits).map(([key, value]) => [key, Math.min(value, 2 ** 31)])),
  };
  return `${JSON.stringify(file, null, 2)}\n`;
}
