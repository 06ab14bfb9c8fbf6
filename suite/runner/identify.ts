import { type Api, apiNamed, type Family } from "../../oracle/gl/apis.js";
import { GL } from "../../oracle/gl/enums.js";
import { makeProfile, nearestApi, type Profile } from "../../oracle/gl/profile.js";
import { range } from "../../oracle/math.js";
import type { Call, Output } from "../adapters/adapter.js";
import { printableLine } from "../adapters/printable.js";
import { wordsOf } from "../lowering/read-reply.js";
import type { DriverInfo, Finding } from "../results/results.js";
import type { Connection } from "./connection.js";
import { type Stated, versionToJudge } from "./identify-version.js";
import { queryLimits } from "./query-limits.js";

export interface Identity {
  readonly driver: DriverInfo;
  readonly profile: Profile;
  /** Of the window; undefined where the query gave nothing. */
  readonly colorBits: readonly (number | undefined)[];
  /** The API whose cases are run. */
  readonly api: Api;
  readonly notes: readonly string[];
  readonly findings: readonly Finding[];
}

const CORE_PROFILE_BIT = 1;
const MOST_EXTENSIONS = 2000;
const LONGEST_STRING = 300;

/** Each call on its own, since a small GL may assert on an enum that it does not know. Null for one that fails. */
async function query(connection: Connection, calls: readonly Call[]): Promise<Output[]> {
  const answers = await connection.ask(calls.map((call) => [call]));
  return answers.map((answer) => ("outputs" in answer ? answer.outputs[0] : null));
}

async function queryNumbers(
  connection: Connection,
  names: readonly (keyof typeof GL | false)[],
): Promise<(number | undefined)[]> {
  const callFor = (name: keyof typeof GL): Call => [
    /BIAS|ANISOTROPY/.test(name) ? "glGetFloatv" : "glGetIntegerv",
    GL[name],
  ];
  const outputs = await query(
    connection,
    names.flatMap((name) => (name ? [callFor(name)] : [])),
  );
  return names.map((name) => (name ? (wordsOf(callFor(name)[0], outputs.shift() ?? null)[0] ?? undefined) : undefined));
}

async function queryExtensions(connection: Connection, family: Family, version: number): Promise<string[]> {
  const [count] = await queryNumbers(connection, [family === "gl" && version >= 30 && "NUM_EXTENSIONS"]);
  const calls = count
    ? range(0, Math.min(count, MOST_EXTENSIONS) - 1).map((index): Call => ["glGetStringi", GL.EXTENSIONS, index])
    : [];
  const [answer] = await connection.ask([calls.length > 0 ? calls : [["glGetString", GL.EXTENSIONS]]]);
  return "outputs" in answer
    ? answer.outputs.flatMap((text) => (typeof text === "string" ? text.split(/\s+/) : []))
    : [];
}

/** What the context says that it is, or the user says of it. */
export async function identify(connection: Connection, opened: Api, stated: Stated = {}): Promise<Identity> {
  const strings = await query(
    connection,
    [GL.VENDOR, GL.RENDERER, GL.VERSION].map((name): Call => ["glGetString", name]),
  );
  const [vendor, renderer, versionText] = strings.map((text) =>
    typeof text === "string" ? printableLine(text).slice(0, LONGEST_STRING) : "unknown",
  );
  const given = typeof strings[2] === "string" ? versionText : undefined;
  const { taken, findings } = versionToJudge(given, opened, stated, connection.missing);
  const { family, version } = taken;
  const extensions = stated.extensions ?? (await queryExtensions(connection, family, version));
  const hasMask = family === "gl" && version >= 32 && !stated.version;
  const [mask] = await queryNumbers(connection, [hasMask && "CONTEXT_PROFILE_MASK"]);
  const asked = stated.version ? apiNamed(stated.version) : opened;
  const isCore =
    version >= 32
      ? mask
        ? (mask & CORE_PROFILE_BIT) !== 0
        : !asked.legacy
      : version === 31 && !extensions.some((name) => name.endsWith("ARB_compatibility"));
  const api = nearestApi(family, version, family === "gl" ? !isCore : version < 20);
  const limits = await queryLimits((names) => queryNumbers(connection, names), makeProfile(api, extensions));
  const profile = makeProfile(api, extensions, limits);
  const hasBits = family !== "gl" || api.legacy;
  const colorBits = await queryNumbers(
    connection,
    (["RED_BITS", "GREEN_BITS", "BLUE_BITS", "ALPHA_BITS"] as const).map((name) => hasBits && name),
  );
  // A target that takes any request is judged as what it is.
  const isOther = !stated.api && (api.version < opened.version || api.family !== opened.family);
  const source = stated.version ? "The config file states" : "The context reports";
  const notes =
    isOther || api.name === opened.name
      ? []
      : [`${source} ${api.name}. The cases are those of ${opened.name}; the expectations are those of ${api.name}.`];
  const driver = { vendor, renderer, version: versionText };
  return { driver, profile, colorBits, api: isOther ? apiNamed(api.name) : opened, notes, findings };
}
