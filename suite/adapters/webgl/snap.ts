import { readFileSync, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";

const LONGEST_SCRIPT = 2 ** 16;
const SNAP_COMMAND = /(?:\/snap\/bin\/|\bsnap run )([a-z0-9][\w-]*)/;

/** The name of the snap that this executable starts, if it starts one. */
export function snapOf(executable: string): string | undefined {
  const file = realpathSync(executable);
  // A snap's command is a link to `snap`, which goes by the name that it was called by.
  if (basename(file) === "snap") return basename(executable).split(".")[0];
  // Ubuntu's /usr/bin/chromium-browser and /usr/bin/firefox are scripts that pass on to such a command.
  const script = statSync(file).size <= LONGEST_SCRIPT ? readFileSync(file, "latin1") : "";
  return (SNAP_COMMAND.exec(executable) ?? SNAP_COMMAND.exec(script.replace(/^\s*#.*/gm, "")))?.[1];
}

/** For a snap, a folder that both it and we can see. It has a /tmp of its own, and may not open hidden folders. */
export function snapFolder(executable: string): string | undefined {
  const name = snapOf(executable);
  return name && join(homedir(), "snap", name, "common");
}
