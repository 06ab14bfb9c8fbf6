// Entry point of the child process in which a driver lives. `DriverProcess` is the other end.
import { setImmediate as nextTurn } from "node:timers/promises";
import { messageOf } from "../user-error.js";
import type { Adapter, CallList, DriverTarget, OpenAdapter } from "./adapter.js";
import { ApiRefused } from "./api-refused.js";
import type { Answer, Request } from "./worker-messages.js";

/** Imported on demand, so that a native driver does not pay for loading a browser's client. */
const OPENERS: Record<Exclude<DriverTarget, "browser">, () => Promise<OpenAdapter>> = {
  egl: async () => (await import("./native/egl.js")).openEgl,
  glx: async () => (await import("./native/glx.js")).openGlx,
  wgl: async () => (await import("./native/wgl.js")).openWgl,
  osmesa: async () => (await import("./native/osmesa.js")).openOsmesa,
  library: async () => (await import("./native/library.js")).openLibrary,
  exec: async () => (await import("./wire/remote.js")).openExec,
  tcp: async () => (await import("./wire/remote.js")).openTcp,
  chromium: async () => (await import("./webgl/browser.js")).openBrowser,
  firefox: async () => (await import("./webgl/browser.js")).openBrowser,
  module: async () => (await import("./webgl/module.js")).openModule,
  sampler: async () => (await import("./sampler/adapter.js")).openSampler,
};

let adapter: Adapter | undefined;
let failed = false;

/** Resolves once the operating system has the whole message, which then survives a crash of this process. */
function send(answer: Answer): Promise<void> {
  return new Promise((resolve) => process.send?.(answer, () => resolve()));
}

async function replay(open: Adapter, batch: readonly CallList[]): Promise<void> {
  let unanswered = batch.length;
  for await (const reply of open.replay(batch)) {
    unanswered--;
    await send({ type: "reply", reply, residentBytes: unanswered === 0 ? process.memoryUsage.rss() : undefined });
    // Lets the next batch flow in while this one runs.
    await nextTurn();
  }
  if (unanswered !== 0) throw new Error(`the adapter answered ${batch.length - unanswered} of ${batch.length} lists`);
}

async function serve(request: Request): Promise<void> {
  if (request.type === "open") {
    if (process.platform === "win32")
      (await import("./windows-worker.js")).prepareWindowsWorker(request.options.target);
    const open = await OPENERS[request.options.target as keyof typeof OPENERS]();
    adapter = await open(request.options);
    await send({ type: "opened", missing: adapter.missing, streams: adapter.streams });
  } else if (request.type === "close") {
    await adapter?.close();
    process.exit(0);
  } else if (!adapter) {
    throw new Error("no context is open");
  } else if (request.type === "renew") {
    await send({ type: "renewed", renewed: await adapter.renew() });
  } else {
    await replay(adapter, request.batch);
  }
}

async function serveOrFail(request: Request): Promise<void> {
  if (failed) return;
  try {
    await serve(request);
  } catch (error) {
    failed = true;
    await send({ type: "failed", message: messageOf(error), apiRefused: error instanceof ApiRefused });
  }
}

let queue = Promise.resolve();
process.on("message", (request: Request) => {
  queue = queue.then(() => serveOrFail(request));
});
process.on("disconnect", () => process.exit(0));
