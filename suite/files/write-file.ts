import { randomBytes } from "node:crypto";
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { UserError } from "../user-error.js";
import { codeOf, fileError } from "./file-error.js";
import { renameOver } from "./rename-over.js";

/** Afterwards the file has either all of `data` or its old content. Its mode, and a link that leads to it, stay. */
export function writeAtomically(path: string, data: string | Uint8Array): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      // A rename would replace the device or pipe itself.
      writeFileSync(path, data);
      return;
    }
    // A rename needs only the folder's permission, and would override a file's protection.
    if (existing) accessSync(path, constants.W_OK);
    const target = followLinks(path);
    withTemporaryFile(dirname(target), data, existing?.mode, (temporary) => renameOver(temporary, target));
  } catch (error) {
    throw fileError(`write ${path}`, error);
  }
}

/** Creates the folder and tries a write in it, so that a run learns of a problem before it starts. */
export function ensureWritableFolder(path: string): void {
  try {
    makeFolder(resolve(path));
    if (!statSync(path).isDirectory()) throw new UserError(`Cannot write to the folder ${path}: it is a file.`);
    withTemporaryFile(path, "\n");
  } catch (error) {
    throw fileError(`write to the folder ${path}`, error);
  }
}

/** Node's own recursive mode never returns where a file system answers ENOENT inside a folder that exists. */
function makeFolder(path: string): void {
  if (existsSync(path)) return;
  if (dirname(path) !== path) makeFolder(dirname(path));
  // Windows would say that there is no such folder.
  if (!statSync(dirname(path)).isDirectory()) throw Object.assign(new Error(), { code: "ENOTDIR" });
  try {
    mkdirSync(path);
  } catch (error) {
    // Parallel shards create their common parent at the same moment.
    if (codeOf(error) !== "EEXIST") throw error;
  }
}

/** Unlike `realpath`, this also follows a link to a file that does not exist yet. */
function followLinks(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return followLinks(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

function withTemporaryFile(
  folder: string,
  data: string | Uint8Array,
  mode?: number,
  use?: (temporary: string) => void,
): void {
  const temporary = join(folder, `.texproof-${randomBytes(6).toString("hex")}.tmp`);
  const file = openSync(temporary, "wx");
  try {
    try {
      if (mode !== undefined) fchmodSync(file, mode & 0o7777);
      writeFileSync(file, data);
      // Some file systems report a full disk only here.
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    use?.(temporary);
  } finally {
    rmSync(temporary, { force: true });
  }
}
