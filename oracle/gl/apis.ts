export type Family = "gl" | "es" | "webgl";

/** One version of one API. `version` is major × 10 + minor; WebGL has the version of the ES it rests on. */
export interface Api {
  readonly name: string;
  readonly family: Family;
  readonly version: number;
  /** Has the fixed-function pipeline: desktop GL outside core profiles, and ES 1. */
  readonly legacy: boolean;
}

export function dotted(version: number): string {
  return (version / 10).toFixed(1);
}

function desktop(version: number, profile?: "core" | "compat"): Api {
  const name = `gl-${dotted(version)}${profile ? `-${profile}` : ""}`;
  return { name, family: "gl", version, legacy: profile !== "core" };
}

/** Within a family, oldest first. */
export const APIS: readonly Api[] = [
  ...[11, 12, 13, 14, 15, 20, 21, 30, 31].map((version) => desktop(version)),
  ...[32, 33, 40, 41, 42, 43, 44, 45, 46].flatMap((version) => [desktop(version, "core"), desktop(version, "compat")]),
  ...[11, 20, 30, 31, 32].map(
    (version): Api => ({ name: `es-${dotted(version)}`, family: "es", version, legacy: version < 20 }),
  ),
  { name: "webgl-1", family: "webgl", version: 20, legacy: false },
  { name: "webgl-2", family: "webgl", version: 30, legacy: false },
];

export function apiNamed(name: string): Api {
  const api = APIS.find((candidate) => candidate.name === name);
  if (!api) throw new RangeError(`Unknown API "${name}". Known: ${APIS.map((known) => known.name).join(", ")}`);
  return api;
}
