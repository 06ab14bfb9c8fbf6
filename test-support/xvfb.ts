import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { ProcessTree } from "../suite/adapters/process-tree.js";

export interface Xvfb {
  /** The value for DISPLAY. */
  readonly display: string;
  stop(): Promise<void>;
}

/** Starts an X server on a free display number. */
export async function startXvfb({ resets = false } = {}): Promise<Xvfb> {
  const flags = ["-displayfd", "3", "-screen", "0", "640x480x24", "-nolisten", "tcp", ...(resets ? [] : ["-noreset"])];
  const server = spawn("Xvfb", flags, { detached: true, stdio: ["ignore", "ignore", "ignore", "pipe"] });
  await once(server, "spawn");
  const tree = new ProcessTree(server.pid as number);
  const exited = once(server, "exit");
  const stop = async () => {
    server.kill();
    await exited;
    await tree.dispose();
  };
  // The server writes the number and the line break separately, and dies if the pipe closes between them.
  const number = await new Promise<string>((resolve) => {
    let text = "";
    (server.stdio[3] as Readable).on("data", (chunk) => {
      text += chunk;
      if (text.endsWith("\n")) resolve(text.trim());
    });
    exited.then(() => resolve(""));
  });
  if (number) return { display: `:${number}`, stop };
  await stop();
  throw new Error("Xvfb ended before it had a display");
}
