import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, it, vi } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { describeDriver } from "../../test-support/drivers.js";
import { MISBEHAVE, SHIMS } from "../../test-support/shims.js";
import { packageFile } from "../package-files.js";
import { UserError } from "../user-error.js";
import type { CallList } from "./adapter.js";

const API = "gl-3.3-core";
const FINE: CallList = [["glGetError"]];
const PATIENCE = { timeout: 30_000 };

const folder = mkdtempSync(join(tmpdir(), "texproof-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** A zombie has ended; collecting it is up to init. */
function running(pid: number) {
  const state = spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout.trim();
  return state !== "" && !state.startsWith("Z");
}

/** Follows the worker and the grandchild that `MISBEHAVE.breed` makes. */
function family() {
  const file = join(mkdtempSync(join(folder, "family-")), "pids");
  const pids = () => readFileSync(file, "utf8").trim().split(" ").map(Number);
  return {
    env: { SHIM_PIDS: file },
    born: () => vi.waitFor(() => expect(pids()).toHaveLength(2), PATIENCE),
    alive: () => pids().filter(running),
    gone: () => vi.waitFor(() => expect(pids().filter(running)).toEqual([]), PATIENCE),
  };
}

describeDriver(SHIMS.egl, (ready) => {
  it("blames a crash on its list, with the signal and the last output", async () => {
    const driver = await ready.start(API);
    const [first, queued, renewed] = await Promise.all([
      driver.replay([FINE, [MISBEHAVE.chatter], [MISBEHAVE.segfault], FINE]),
      driver.replay([FINE]),
      driver.renew(),
    ]);
    expect(first.replies).toHaveLength(2);
    expect(first.loss).toMatchObject({ kind: "crash", detail: "killed by SIGSEGV", exact: true });
    expect(first.loss?.output).toContain("last words");
    expect(first.loss?.output).not.toMatch(/[^\n -~]/);
    expect(first.loss?.output.length).toBeLessThanOrEqual(2048);
    expect([queued, renewed, driver.alive]).toEqual([{ replies: [] }, false, false]);
    expect(await driver.replay([FINE])).toEqual({ replies: [] });
  });

  it("delivers a reply larger than a pipe before the next list runs", async () => {
    const driver = await ready.start(API);
    const large: CallList = Array(300).fill(["glReadPixels", 0, 0, 64, 64, 0x1908, 0x1401, 16384]);
    const { replies, loss } = await driver.replay([large, [MISBEHAVE.exit]]);
    expect(replies.map((reply) => reply.outputs.length)).toEqual([300]);
    expect(loss?.detail).toBe("exited with code 7");
  });

  it("ends a hang, and all that the driver started", async () => {
    const { env, gone } = family();
    const driver = await ready.start(API, { timeoutSeconds: 1.5, env });
    const { replies, loss } = await driver.replay([[MISBEHAVE.breed], [MISBEHAVE.hang], FINE]);
    expect(replies).toHaveLength(1);
    expect(loss).toMatchObject({ kind: "timeout", detail: "no answer within 1.5 s", exact: true });
    await gone();
  });

  it("does not hold the parent's own pause against the driver", async () => {
    const driver = await ready.start(API, { timeoutSeconds: 1 });
    const result = driver.replay([[MISBEHAVE.chatter]]);
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1100);
    expect((await result).loss).toBeUndefined();
  });

  it("survives a death in renew", async () => {
    const driver = await ready.start(API);
    const results = await Promise.all([driver.replay([[MISBEHAVE.dieInRenew]]), driver.renew(), driver.replay([FINE])]);
    expect(results[0].replies).toHaveLength(1);
    expect([results[1], results[2], driver.alive]).toEqual([false, { replies: [] }, false]);
  });

  it("explains a death at start-up", async () => {
    const error = await ready.start(API, { env: { SHIM_DIE_AT_START: "1" } }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UserError);
    expect(error.message).toMatch(/gl-3.3-core.*SIGSEGV.*no device node/s);
  });

  it("takes the first four words from a driver that writes more", async () => {
    const driver = await ready.start(API);
    const { replies } = await driver.replay([[["glGetFloatv", 0], ...FINE]]);
    expect(replies[0].outputs).toEqual([[0, 1, 2, 3], 0]);
  });

  it("leaves no process after close", async () => {
    const { env, alive, gone } = family();
    const driver = await ready.start(API, { env });
    await driver.replay([[MISBEHAVE.breed]]);
    expect(alive()).toHaveLength(2);
    await driver.close();
    await gone();
  });

  it.each(["abort", "close"])("kills a busy driver on %s, which is no loss", async (how) => {
    const { env, born, gone } = family();
    const controller = new AbortController();
    const driver = await ready.start(API, { env, signal: controller.signal });
    const result = driver.replay([[MISBEHAVE.breed, MISBEHAVE.hang]]);
    await born();
    if (how === "abort") controller.abort();
    else await driver.close();
    expect(await result).toEqual({ replies: [] });
    await gone();
  });

  it("rejects with the reason when aborted at start-up", async () => {
    const controller = new AbortController();
    const starting = ready.start(API, { signal: controller.signal });
    controller.abort(new Error("enough"));
    await expect(starting).rejects.toThrow("enough");
  });

  /** A process that leads a group, as a shell's foreground job does, and runs `body` with a `driver`. */
  function parentProcess(env: Record<string, string>, body: string) {
    const module = pathToFileURL(packageFile("dist", "suite", "adapters", "driver-process.js"));
    const script = `import { DriverProcess } from "${module}";
      const driver = await DriverProcess.start(${JSON.stringify({ ...ready.options, api: apiNamed(API) })}, { timeoutSeconds: 600 });
      ${body}`;
    return spawn(process.execPath, ["--input-type=module", "-e", script], {
      detached: true,
      env: { ...process.env, ...ready.env, ...env },
      stdio: "ignore",
    });
  }

  it.each(["SIGINT", "SIGTERM", "SIGKILL"] as const)(
    "leaves no stuck worker when the parent gets %s",
    async (signal) => {
      const { env, born, gone } = family();
      const parent = parentProcess(env, `await driver.replay(${JSON.stringify([[MISBEHAVE.breed, MISBEHAVE.hang]])});`);
      await born();
      parent.kill(signal);
      await gone();
    },
  );

  it("keeps Ctrl-C from the driver", async () => {
    const parent = parentProcess(
      {},
      `await new Promise((resolve) => { process.on("SIGINT", resolve); process.kill(-process.pid, "SIGINT"); });
       const { replies } = await driver.replay(${JSON.stringify([FINE])});
       await driver.close();
       process.exitCode = 40 + replies.length;`,
    );
    expect((await once(parent, "exit"))[0]).toBe(41);
  });
});
