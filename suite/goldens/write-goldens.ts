import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { imagesOf } from "../../oracle/state/images.js";
import type { Step } from "../../oracle/steps.js";
import { caseFileText } from "../case-files/write.js";
import type { Case } from "../cases/family.js";
import { ensureWritableFolder, writeAtomically } from "../files/write-file.js";
import { type Golden, goldensOf, texturePicture } from "./case-goldens.js";
import { type ErrorRow, errorRows, errorSummaryCsv, errorTableCsv } from "./error-table.js";
import { fitsEightBits, jsonLines, type Picture, pngOf, VALUES_SUFFIX, valuesText } from "./picture.js";
import { PROFILE_FILE, profileText, type Subject } from "./profile-file.js";

export const INDEX_FILE = "index.json";

export interface GoldenCounts {
  readonly cases: number;
  readonly skipped: number;
  readonly goldens: number;
  readonly textures: number;
  readonly calls: number;
}

export interface WriteOptions {
  readonly signal?: AbortSignal;
  onProgress?(done: number, total: number): void;
}

/** How the index describes a picture. Paths are relative to the folder. */
interface PictureEntry {
  readonly png: string;
  readonly values?: string;
  readonly width: number;
  readonly height: number;
  readonly range: readonly number[];
}

function writePicture(folder: string, name: string, picture: Picture): PictureEntry {
  const [png, values] = [`${name}.png`, name + VALUES_SUFFIX];
  const isNeeded = !fitsEightBits(picture);
  writeAtomically(join(folder, png), pngOf(picture));
  // Values left from another profile would contradict the new PNG.
  if (isNeeded || existsSync(join(folder, values))) writeAtomically(join(folder, values), valuesText(picture));
  return { png, ...(isNeeded && { values }), width: picture.width, height: picture.height, range: picture.ranges[0] };
}

/** Textures are named by their content, since most cases use the same few. `written` holds those on disk. */
function writeUploads(folder: string, steps: readonly Step[], written: Map<string, PictureEntry>): object[] {
  return steps.flatMap((step, index) =>
    (step.op === "upload" ? imagesOf(step) : []).map(({ level, face, image }) => {
      const picture = texturePicture(image);
      const hash = createHash("sha256").update(JSON.stringify(picture)).digest("hex").slice(0, 12);
      const name = `textures/${image.format.toLowerCase()}-${image.extent.join("x")}-${hash}`;
      if (!written.has(name)) written.set(name, writePicture(folder, name, picture));
      return { step: index, level, face, ...written.get(name) };
    }),
  );
}

function writeDraw(folder: string, golden: Golden): object {
  return { step: golden.step, points: golden.values.length / 4, ...writePicture(folder, golden.name, golden) };
}

/** Writes the folder that docs/goldens.md describes. It deletes nothing. Gives no counts when interrupted. */
export async function writeGoldens(
  { api, capabilities }: Subject,
  cases: readonly Case[],
  folder: string,
  { signal, onProgress }: WriteOptions = {},
): Promise<GoldenCounts | undefined> {
  for (const each of [folder, join(folder, "cases"), join(folder, "textures")]) ensureWritableFolder(each);
  writeAtomically(join(folder, PROFILE_FILE), profileText({ api, capabilities }));
  const textures = new Map<string, PictureEntry>();
  const index: object[] = [];
  const rows: ErrorRow[] = [];
  let [goldens, skipped] = [0, 0];
  for (const testCase of cases) {
    const { id, rules } = testCase;
    const made = goldensOf(capabilities, testCase);
    if ("skipped" in made) {
      index.push({ id, ...made });
      skipped++;
    } else {
      const steps = `cases/${id}.json`;
      writeAtomically(join(folder, steps), caseFileText({ id, rules, api: api.name, steps: made.steps }));
      const uploads = writeUploads(folder, made.steps, textures);
      index.push({ id, steps, uploads, draws: made.goldens.map((golden) => writeDraw(folder, golden)) });
      for (const row of errorRows(capabilities.profile, id, made.steps)) rows.push(row);
      goldens += made.goldens.length;
    }
    onProgress?.(index.length, cases.length);
    // Lets signals through.
    await nextTurn();
    if (signal?.aborted) return undefined;
  }
  writeAtomically(join(folder, "error-table.csv"), errorTableCsv(rows));
  writeAtomically(join(folder, "error-table.json"), jsonLines(rows));
  writeAtomically(join(folder, "error-summary.csv"), errorSummaryCsv(rows));
  writeAtomically(join(folder, INDEX_FILE), jsonLines(index));
  return { cases: cases.length - skipped, skipped, goldens, textures: textures.size, calls: rows.length };
}
