import { messageOf, UserError } from "../user-error.js";

const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EEXIST: "a file of that name is in the way",
  EFBIG: "the file would pass the system's size limit",
  EISDIR: "it is a folder",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of the path is a file, not a folder",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? "";
}

/** Turns a system error into "Cannot `action`: cause." */
export function fileError(action: string, error: unknown): UserError {
  if (error instanceof UserError) return error;
  return new UserError(`Cannot ${action}: ${CAUSES[codeOf(error)] ?? messageOf(error)}.`, { cause: error });
}

/** `path:line:` is the form that editors and CI logs turn into a link. */
export function lineError(path: string, line: number, cause: string): UserError {
  return new UserError(`${path}:${line}: ${cause}`);
}

/** The line, from 1, that holds `offset`. */
export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** A value from a user's file, short enough for a message and with control characters escaped. */
export function quoted(value: unknown, limit: number = 100): string {
  const text = JSON.stringify(value) ?? "nothing";
  return text.length > limit ? `${text.slice(0, limit)}...` : text;
}
