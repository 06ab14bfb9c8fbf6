import { writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileError } from "../files/file-error.js";
import { ensureWritableFolder } from "../files/write-file.js";
import type { Plan, PlannedFile } from "./plan.js";

/** False if something is there already, even a broken link. */
function writeIfAbsent({ path, text }: PlannedFile): boolean {
  try {
    writeFileSync(path, text, { flag: "wx", mode: path.endsWith(".sh") ? 0o777 : 0o666 });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw fileError(`write ${path}`, error);
  }
}

/** Writes the files that are not there yet. Gives what to tell the user. */
export function writePlan({ files, tasks, commands }: Plan): string {
  for (const folder of new Set(files.map(({ path }) => dirname(path)))) ensureWritableFolder(folder);
  const written = files.map((file) =>
    writeIfAbsent(file) ? `Wrote ${file.path}` : `Kept  ${file.path}, which was there already`,
  );
  return [
    written,
    tasks,
    [
      "To see the findings, and then accept them so that later runs fail only on a change:",
      ...commands.map((line) => `  ${line}`),
    ],
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}
