import type { Argv, Options } from "yargs";
import { APIS } from "../oracle/gl/apis.js";
import { DRIVER_TARGETS } from "../suite/adapters/adapter.js";
import { LEVELS } from "../suite/cases/family.js";
import { type Config, readConfig } from "../suite/config.js";
import { DEFAULT_API, DEFAULT_TIMEOUT, type SessionOptions } from "../suite/runner/open-session.js";
import { didYouMean } from "../suite/suggest.js";
import { UserError } from "../suite/user-error.js";
import { DEFAULT_WAIT, type PageOptions } from "./served-page.js";

/** Of a flag that is given twice, the last counts. */
function last<Value>(given: Value | Value[]): Value {
  return [given].flat().at(-1) as Value;
}

export function textFlag(describe: string, more: Options = {}): Options {
  return { describe, type: "string", requiresArg: true, coerce: last, ...more };
}

/** A flag that may be repeated, with one value each time. */
export function listFlag(describe: string): Options {
  return {
    describe,
    type: "string",
    requiresArg: true,
    coerce: (given: string | string[]): string[] => [given].flat(),
  };
}

export function choiceFlag(name: string, describe: string, choices: readonly string[], more: Options = {}): Options {
  const coerce = (given: string | string[]): string => {
    const word = last(given).trim().toLowerCase();
    if (choices.includes(word)) return word;
    throw new UserError(
      `--${name} does not know "${last(given)}".${didYouMean(word, choices)} The choices are ${choices.join(", ")}.`,
    );
  };
  return textFlag(describe, { coerce, ...more });
}

export function numberFlag(
  name: string,
  describe: string,
  range: { least: number; most: number; whole?: boolean },
  more: Options = {},
): Options {
  const coerce = (given: string | string[]): number => {
    const text = `${last(given)}`.trim();
    const value = text === "" ? Number.NaN : Number(text);
    if (value >= range.least && value <= range.most && (!range.whole || Number.isInteger(value))) return value;
    throw new UserError(
      `--${name} takes a ${range.whole ? "whole " : ""}number from ${range.least} to ${range.most}, not "${text}".`,
    );
  };
  return textFlag(describe, { coerce, ...more });
}

export function apiFlag(defaultDescription: string = DEFAULT_API): Options {
  const describe = "gl-1.1 ... gl-2.1, gl-3.3-core, gl-4.5-compat, es-1.1 ... es-3.2, webgl-1, webgl-2, ...";
  return choiceFlag(
    "api",
    describe,
    APIS.map(({ name }) => name),
    { defaultDescription },
  );
}

export const LEVEL_FLAG: Options = choiceFlag("level", "How much to run: quick, default or full", LEVELS);
export const FILTER_FLAG: Options = listFlag("Only cases whose id matches this glob; may be repeated");
export const CONFIG_FLAG: Options = textFlag("Config file", {
  defaultDescription: "texproof.config.json, if there is one",
});
export const PRECISION_FLAG: Options = textFlag("default, coarse, strict, or bits as in subtexel=8,lod=5");
export const SEED_FLAG: Options = numberFlag(
  "seed",
  "Seed of the random choices",
  { least: 0, most: 2 ** 32 - 1, whole: true },
  { default: "1" },
);

const TARGET_FLAGS: Record<string, Options> = {
  target: choiceFlag(
    "target",
    `auto, ${DRIVER_TARGETS.join(", ")} or reference`,
    ["auto", ...DRIVER_TARGETS, "reference"],
    { defaultDescription: "auto" },
  ),
  api: apiFlag("the best that the target offers"),
  library: textFlag("Shared library, for egl, glx, wgl, osmesa, library and sampler"),
  module: textFlag("JavaScript file, for module and sampler"),
  browser: textFlag("Browser executable, for chromium and firefox"),
  "browser-arg": listFlag("Extra browser flag, as in --browser-arg=--use-angle=vulkan; may be repeated"),
  exec: textFlag("Host program, for exec and sampler"),
  "exec-arg": listFlag("Argument of the host program; may be repeated"),
  connect: textFlag("HOST:PORT of a host that listens, for tcp"),
  listen: textFlag(
    "[HOST:]PORT to wait on for a host that dials in, for tcp; HOST, PORT or both to serve on, for browser",
  ),
  wait: numberFlag(
    "wait",
    "Seconds to wait for the page to be opened or to come back, for browser",
    { least: 0.1, most: 86_400 },
    { defaultDescription: `${DEFAULT_WAIT}` },
  ),
  timeout: numberFlag(
    "timeout",
    "Seconds that one case may take",
    { least: 0.1, most: 86_400 },
    { defaultDescription: `${DEFAULT_TIMEOUT}` },
  ),
  precision: PRECISION_FLAG,
  inject: textFlag("Put a fault of `texproof selftest --list` in front of the target"),
  config: CONFIG_FLAG,
};

export interface TargetArguments extends SessionOptions, PageOptions {
  readonly precision?: Config["precision"];
  readonly inject?: string;
  readonly config?: string;
}

/** Declares a command's flags. yargs cannot infer their types from a table, so the caller names them. */
export function withFlags<Arguments>(yargs: Argv, flags: Record<string, Options>): Argv<Arguments> {
  return yargs.options(flags) as Argv<Arguments>;
}

/** The flags of every command that reaches a GL implementation. */
export function withTargetFlags<Arguments>(yargs: Argv, flags: Record<string, Options>): Argv<Arguments> {
  return withFlags<Arguments>(yargs, { ...flags, ...TARGET_FLAGS }).group(Object.keys(TARGET_FLAGS), "Target:");
}

/** The config file's settings, with the flags that were given on top. */
export function overConfig<Arguments extends { readonly config?: string }>(
  flags: Arguments,
): Omit<Config, keyof Arguments> & Arguments {
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  return { ...readConfig(flags.config), ...Object.fromEntries(given) } as Omit<Config, keyof Arguments> & Arguments;
}
