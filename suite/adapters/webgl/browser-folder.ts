import { type ChildProcess, spawn } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { mkdirSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { packageFile } from "../../package-files.js";

/** A temporary folder that, with the browser started on it, cannot outlive this process. */
export interface BrowserFolder {
  readonly path: string;
  /** The browser's process, once it has been started. Rejects if the system cannot run it. */
  readonly started: Promise<ChildProcess>;
  /** Kills the browser and removes the folder. */
  dispose(): Promise<void>;
}

/** Chromium on Linux makes a socket two levels below the folder, and a socket's path holds 107 bytes. */
const LONGEST_PARENT = 40;

function temporaryFolder(): string {
  return process.platform === "linux" && Buffer.byteLength(tmpdir()) > LONGEST_PARENT ? "/tmp" : tmpdir();
}

/**
 * Puppeteer starts a browser in a process group of its own, and cleans up in handlers that SIGKILL skips, which is
 * how a worker that hangs is ended. So the cleaning is left to a janitor process outside both groups.
 */
export function createBrowserFolder(parent: string = temporaryFolder()): BrowserFolder {
  mkdirSync(parent, { recursive: true });
  const path = mkdtempSync(join(parent, "texproof-"));
  const janitor = spawn(process.execPath, [packageFile("dist", "suite", "adapters", "webgl", "janitor.js"), path], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
    windowsHide: true,
  });
  const cleaned = new Promise<void>((resolve) => janitor.once("exit", () => resolve()).once("error", () => resolve()));
  // A janitor that someone killed must not take the run with it.
  janitor.stdin.on("error", () => {});

  let announce: (child: ChildProcess) => void;
  let fail: (error: Error) => void;
  const started = new Promise<ChildProcess>((resolve, reject) => {
    announce = resolve;
    fail = reject;
  });

  // Puppeteer shows the process only once the browser is up, and we may be killed during those seconds.
  function onChild(message: unknown): void {
    const child = (message as { process: ChildProcess }).process;
    // The arguments are not known yet, and a failure to start is emitted just after this tick.
    process.nextTick(() => {
      if (!child.spawnargs?.some((argument) => argument.includes(path))) return;
      unsubscribe("child_process", onChild);
      // Puppeteer has no listener for it.
      child.on("error", fail);
      if (child.pid === undefined) return;
      janitor.stdin.write(String(child.pid));
      // At once, since the id of a process that has exited may be given to another.
      child.once("exit", dispose);
      announce(child);
    });
  }

  function dispose(): Promise<void> {
    unsubscribe("child_process", onChild);
    janitor.stdin.end();
    return cleaned;
  }

  subscribe("child_process", onChild);
  return { path, started, dispose };
}
