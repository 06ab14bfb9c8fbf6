import type { Api, Family } from "../../oracle/gl/apis.js";
import { GL } from "../../oracle/gl/enums.js";
import { makeProfile, nearestApi, type Profile } from "../../oracle/gl/profile.js";
import { range } from "../../oracle/math.js";
import type { Call, Output } from "../adapters/adapter.js";
import { printableLine } from "../adapters/printable.js";
import { parseVersion } from "../adapters/version-string.js";
import { wordsOf } from "../lowering/read-reply.js";
import type { DriverInfo } from "../results/results.js";
import type { Connection } from "./connection.js";
import { queryLimits } from "./query-limits.js";

export interface Identity {
  readonly driver: DriverInfo;
  readonly profile: Profile;
  /** Of the window; undefined where the query gave nothing. */
  readonly colorBits: readonly (number | undefined)[];
  readonly notes: readonly string[];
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

/** What the context says that it is. */
export async function identify(connection: Connection, asked: Api): Promise<Identity> {
  const strings = await query(
    connection,
    [GL.VENDOR, GL.RENDERER, GL.VERSION].map((name): Call => ["glGetString", name]),
  );
  const [vendor, renderer, versionText] = strings.map((text) =>
    typeof text === "string" ? printableLine(text).slice(0, LONGEST_STRING) : "unknown",
  );
  const parsed = parseVersion(versionText, asked);
  const { family, version } = parsed ?? asked;
  const extensions = await queryExtensions(connection, family, version);
  const [mask] = await queryNumbers(connection, [family === "gl" && version >= 32 && "CONTEXT_PROFILE_MASK"]);
  const isCore =
    version >= 32
      ? mask
        ? (mask & CORE_PROFILE_BIT) !== 0
        : !asked.legacy
      : version === 31 && !extensions.includes("GL_ARB_compatibility");
  const api = nearestApi(family, version, family === "gl" ? !isCore : version < 20);
  const limits = await queryLimits((names) => queryNumbers(connection, names), makeProfile(api, extensions));
  const profile = makeProfile(api, extensions, limits);
  const hasBits = family !== "gl" || api.legacy;
  const colorBits = await queryNumbers(
    connection,
    (["RED_BITS", "GREEN_BITS", "BLUE_BITS", "ALPHA_BITS"] as const).map((name) => hasBits && name),
  );
  const notes = [
    ...(parsed ? [] : [`The context gives no version that can be read, so it is taken for ${asked.name}.`]),
    ...(api.name === asked.name
      ? []
      : [
          `The context reports ${api.name}. The cases are those of ${asked.name}; the expectations are those of ${api.name}.`,
        ]),
  ];
  return { driver: { vendor, renderer, version: versionText }, profile, colorBits, notes };
}
