import { renameSync } from "node:fs";
import { codeOf } from "./file-error.js";

const TRIES = 30;
const PAUSE_MILLISECONDS = 100;

/** Windows cannot replace a file that is open. A virus scanner or an indexer soon lets go; a spreadsheet does not. */
export function renameOver(from: string, to: string): void {
  for (let tries = 1; ; tries++) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (process.platform !== "win32" || !["EPERM", "EACCES", "EBUSY"].includes(codeOf(error))) throw error;
      if (tries === TRIES) throw new Error("another program has it open, or it is protected", { cause: error });
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
  }
}
