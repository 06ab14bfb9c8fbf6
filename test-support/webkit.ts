import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline";
import { ProcessTree } from "../suite/adapters/process-tree.js";
import { systemLibrary } from "./presence.js";

/** The small browser that comes with WebKitGTK. */
export function miniBrowser(): string | undefined {
  const library = systemLibrary("libwebkit2gtk-4.1.so.0");
  const path = library && join(dirname(library), "webkit2gtk-4.1", "MiniBrowser");
  return path && existsSync(path) ? path : undefined;
}

export interface WebKitWindow {
  /** Resolves if the tab crashes. */
  readonly crashed: Promise<void>;
  close(): Promise<void>;
}

/** Opens an address in WebKit, which writes only under `home`. `env` must name a display. */
export async function openInWebKit(address: string, home: string, env: Record<string, string>): Promise<WebKitWindow> {
  const offline = { GIO_USE_PROXY_RESOLVER: "dummy", NO_AT_BRIDGE: "1", DBUS_SESSION_BUS_ADDRESS: "disabled:" };
  const browser = spawn(miniBrowser() as string, ["--private", "--enable-dns-prefetching=false", address], {
    env: { PATH: process.env.PATH, HOME: home, ...offline, ...env },
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
  });
  await once(browser, "spawn");
  const tree = new ProcessTree(browser.pid as number);
  const exited = once(browser, "exit");
  return {
    crashed: new Promise((resolve) => {
      createInterface(browser.stderr).on("line", (line) => line.includes("WebProcess CRASHED") && resolve());
    }),
    async close(): Promise<void> {
      await tree.dispose();
      await exited;
    },
  };
}
