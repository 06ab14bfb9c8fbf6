import type { RunRecord } from "../results/run-record.js";
import { currentInvocation } from "./invocation.js";
import { targetOptionsOf } from "./open-session.js";
import { contextOf } from "./reported-context.js";
import type { RunOptions } from "./run-options.js";
import type { Session } from "./session.js";

/** The command line also says where its options and cases came from. */
export interface RecordedOptions extends RunOptions {
  readonly config?: string;
  readonly caseFiles?: RunRecord["caseFiles"];
}

/** Options as the flags of the same names. */
export function flagsOf(options: object): string[] {
  return Object.entries(options).flatMap(([name, given]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (typeof given === "boolean") return given ? [flag] : [];
    const values = [given ?? []].flat().map(String);
    return values.flatMap((value) => (value.startsWith("-") ? [`${flag}=${value}`] : [flag, value]));
  });
}

/** The flags that bear on a verdict, whatever is judged. The config file brings the gaps. */
export function judgingFlags({ precision, config }: RecordedOptions): string[] {
  const bits = typeof precision === "object" ? `${precision.subtexelBits},${precision.lodBits}` : precision;
  return flagsOf({ precision: bits, config });
}

/** The flags that give the same verdicts again. */
export function targetFlags(options: RecordedOptions, { target, api }: Pick<Session, "target" | "api">): string[] {
  const { timeout, inject } = options;
  return [
    ...flagsOf({ target, api: api.name, ...targetOptionsOf(options), timeout }),
    ...judgingFlags(options),
    ...flagsOf({ inject }),
  ];
}

export function recordOf(options: RecordedOptions, { capabilities }: Session): RunRecord {
  const { env, level, filter, skips, flakes, caseFiles = [] } = options;
  return {
    ...currentInvocation(env),
    selectionFlags: flagsOf({ level, filter, skips, flakes }),
    caseFiles,
    context: contextOf(capabilities),
  };
}
