// The stand-ins' tables of bugs, and the runs that are made of them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { randomSource } from "../suite/random.js";
import type { SmallGlVersion } from "../test-support/small-gl.js";

export interface Bug {
  readonly name: string;
  /** Of the small GL: the versions in which the bug shows, lowest first. */
  readonly versions?: readonly SmallGlVersion[];
  readonly truth: string;
  /** The least that a title must convey, in any words, to name the bug. */
  readonly mustSay: string;
  /** Bugs that could not be told apart from this one, or seen at all, in the same GL. */
  readonly clashes?: readonly string[];
}

export interface Trial {
  readonly name: string;
  readonly version?: SmallGlVersion;
  readonly bugs: readonly Bug[];
}

export function readBugs(folder: string, sets: readonly string[], only?: readonly string[]): Bug[] {
  const all = sets.flatMap((set): Bug[] => JSON.parse(readFileSync(join(folder, `bugs-${set}.json`), "utf8")));
  return (only ?? all.map(({ name }) => name)).map((name) => {
    const bug = all.find((each) => each.name === name);
    if (!bug) throw new Error(`Set ${sets.join(", ")} of ${folder} has no bug named ${name}.`);
    return bug;
  });
}

/** In the lowest version that shows it. */
export const alone = (bug: Bug): Trial => ({ name: bug.name, version: bug.versions?.[0], bugs: [bug] });

const clash = (a: Bug, b: Bug): boolean => Boolean(a.clashes?.includes(b.name) || b.clashes?.includes(a.name));

/** Of four to six bugs, the least used first, so that few mixtures hold them all. Every third is for GL 1.1. */
export function mixtures(bugs: readonly Bug[], count: number, seed: number): Trial[] {
  const random = randomSource(seed);
  const uses = new Map(bugs.map((bug) => [bug, 0]));
  return Array.from({ length: count }, (_, index) => {
    const version = bugs[0].versions && (index % 3 === 0 ? "1.1" : "1.5");
    const size = 4 + Math.floor(3 * random());
    const ranked = [...uses].map(([bug, used]) => ({ bug, used, rank: used + random() }));
    const chosen: Bug[] = [];
    for (const { bug, used } of ranked.sort((a, b) => a.rank - b.rank)) {
      if (chosen.length === size) break;
      if ((version && !bug.versions?.includes(version)) || chosen.some((other) => clash(bug, other))) continue;
      chosen.push(bug);
      uses.set(bug, used + 1);
    }
    return { name: `mixture-${index + 1}`, version, bugs: chosen };
  });
}
