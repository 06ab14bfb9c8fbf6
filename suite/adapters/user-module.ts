import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf, UserError } from "../user-error.js";

/** The exports of the file that `--module` names. */
export async function importUserModule(file: string): Promise<Record<string, unknown>> {
  const path = resolve(file);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) throw new UserError(`--module: ${path} is not a file.`);
  return import(pathToFileURL(path).href).catch((error) => {
    throw new UserError(`Could not load ${file}: ${messageOf(error)}`);
  });
}
