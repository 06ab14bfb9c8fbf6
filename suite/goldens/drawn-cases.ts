// A case keeps its id when its steps change, so images must be judged by the steps that they were drawn from.
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { PrecisionPolicy } from "../../oracle/bounds/precision.js";
import { readCaseFile } from "../case-files/read.js";
import type { Case } from "../cases/family.js";
import { allCases } from "../cases/index.js";
import { digestOf } from "../digest.js";
import { FIRST_RELEASE, firstReleaseCases } from "../gate/first-release.js";
import { compareIds } from "../results/order.js";
import { jobFor } from "../runner/attempt.js";
import { ImageSession } from "./image-session.js";
import type { Subject } from "./profile-file.js";

/** How many cases whose steps have changed are judged both ways. */
const SAMPLE = 40;

export interface ImageFolder {
  readonly subject: Subject;
  readonly precision: PrecisionPolicy;
  readonly path: string;
  /** The file for each image name. */
  readonly images: ReadonlyMap<string, string>;
  /** The ids of the cases that have an image. */
  readonly drawn: ReadonlySet<string>;
}

export interface DrawnCases {
  /** By id, for all levels. */
  readonly cases: ReadonlyMap<string, Case>;
  /** The ids that the renderer can have known of. */
  readonly offered: ReadonlySet<string>;
  readonly note?: string;
}

/** Cases that pass, less those whose image is not even of their size. */
async function fitOf({ subject, precision, path, images }: ImageFolder, cases: readonly Case[]): Promise<number> {
  const session = new ImageSession(subject, precision, path, images);
  const terms = { capabilities: subject.capabilities, precision };
  let passes = 0;
  await session.execute({
    count: cases.length,
    job: (index) =>
      jobFor(terms, session.adopt(cases[index]), ({ result: { status } }) => {
        passes += Number(status === "pass" || status === "warn");
      }),
  });
  return passes - session.problems.size;
}

async function fitsOlderBetter(
  folder: ImageFolder,
  ours: ReadonlyMap<string, Case>,
  older: readonly Case[],
): Promise<boolean> {
  const drawn = older.filter(({ id }) => folder.drawn.has(id) && ours.has(id));
  const spread = drawn.map((each) => ({ each, key: digestOf(each.id) })).sort((a, b) => compareIds(a.key, b.key));
  const changed: Case[] = [];
  for (const { each } of spread) {
    if (JSON.stringify(each.steps()) !== JSON.stringify(ours.get(each.id)?.steps())) changed.push(each);
    if (changed.length === SAMPLE) break;
  }
  const [then, now] = [changed, changed.map(({ id }) => ours.get(id) as Case)];
  return (await fitOf(folder, then)) > (await fitOf(folder, now));
}

const byId = (cases: readonly Case[]): Map<string, Case> => new Map(cases.map((each) => [each.id, each]));
const idsOf = (cases: readonly Case[]): Set<string> => new Set(cases.map(({ id }) => id));

/** The folder's own case files where it has them. Else this texproof's cases, or those of 0.1.0 if they fit better. */
export async function drawnCases(folder: ImageFolder): Promise<DrawnCases> {
  const { api } = folder.subject;
  const ours = byId(allCases(api));
  const fileOf = (id: string): string => join(folder.path, "cases", `${id}.json`);
  const stored = allCases(api).filter(({ id }) => existsSync(fileOf(id)));
  if (stored.length > 0) {
    const own = stored.map((each) =>
      folder.drawn.has(each.id) ? { ...readCaseFile(fileOf(each.id)), id: each.id, level: each.level } : each,
    );
    return { cases: byId([...ours.values(), ...own]), offered: idsOf(own) };
  }
  const older = await firstReleaseCases(api.name);
  if (!(await fitsOlderBetter(folder, ours, older))) return { cases: ours, offered: new Set(ours.keys()) };
  const note = `The images were drawn from the goldens of texproof ${FIRST_RELEASE}, and are judged by its steps. For today's cases, write the goldens again.`;
  return { cases: byId([...ours.values(), ...older]), offered: idsOf(older), note };
}
