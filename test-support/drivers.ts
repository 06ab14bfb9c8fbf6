import { spawnSync } from "node:child_process";
import { afterAll, beforeAll } from "vitest";
import { apiNamed } from "../oracle/gl/apis.js";
import type { AdapterOptions } from "../suite/adapters/adapter.js";
import { DriverProcess, type ProcessSettings } from "../suite/adapters/driver-process.js";
import { packageFile } from "../suite/package-files.js";
import {
  type Absence,
  condaFile,
  describeIfPresent,
  needsAll,
  needsConda,
  needsLibrary,
  needsProgram,
} from "./presence.js";
import { startXvfb } from "./xvfb.js";

/** What `prepare` adds to a row, and how to undo it. */
export interface Prepared {
  readonly options?: Partial<AdapterOptions>;
  readonly env?: Record<string, string>;
  stop?(): void | Promise<void>;
}

/** A real GL implementation for tests. */
export interface TestDriver {
  readonly name: string;
  readonly options: Omit<AdapterOptions, "api">;
  readonly env?: Record<string, string>;
  /** The APIs to test it with, best first. */
  readonly apis: readonly string[];
  readonly absent: Absence;
  /** Builds or starts what the driver needs, once for a group of tests. */
  prepare?(): Promise<Prepared>;
}

/** A driver whose `prepare` has run. Use it inside tests and hooks only. */
export interface ReadyDriver {
  readonly options: Omit<AdapterOptions, "api">;
  readonly env: Record<string, string>;
  start(api: string, settings?: Partial<ProcessSettings>): Promise<DriverProcess>;
}

export async function underXvfb(): Promise<Prepared> {
  const { display, stop } = await startXvfb();
  return { env: { DISPLAY: display }, stop };
}

/** A library that is installed may have no driver behind it, or another one, or no ES. Only a context tells. */
function needsContexts(
  renderer: string,
  target: string,
  apis: readonly string[],
  env: Record<string, string>,
): Absence {
  let offered: boolean | undefined;
  const offers = (api: string): boolean =>
    spawnSync(process.execPath, [packageFile("test-support", "renderer.mjs"), target, api], {
      env: { ...process.env, ...env },
      encoding: "utf8",
      timeout: 60_000,
    }).stdout.includes(renderer);
  return () => {
    offered ??= apis.every(offers);
    return offered ? undefined : `${renderer} with ${apis.join(" and ")} through ${target}`;
  };
}

/** Mesa's driver of this name. The first API of each family is probed. */
function mesa(name: string, target: "egl" | "osmesa", apis: readonly string[]): TestDriver {
  const env = { GALLIUM_DRIVER: name, LIBGL_ALWAYS_SOFTWARE: "1", EGL_PLATFORM: "", TEXPROOF_EGL_DEVICE: "" };
  const probed = ["gl", "es"].flatMap((family) => apis.find((api) => api.startsWith(family)) ?? []);
  return { name, options: { target }, env, apis, absent: needsContexts(name, target, probed, env) };
}

const llvmpipe = mesa("llvmpipe", "egl", ["gl-4.5-core", "gl-4.5-compat", "gl-2.1", "es-3.2", "es-2.0", "es-1.1"]);

export const DRIVERS = {
  llvmpipe,
  softpipe: mesa("softpipe", "egl", ["gl-3.3-core", "es-3.1"]),
  zink: mesa("zink", "egl", ["gl-4.5-core"]),
  glx: {
    name: "glx",
    options: { target: "glx" },
    env: llvmpipe.env,
    apis: ["gl-4.5-core", "gl-2.1", "es-3.2"],
    absent: needsAll(
      needsProgram("Xvfb"),
      needsLibrary("libGL.so.1"),
      needsLibrary("libGLX_mesa.so.0"),
      llvmpipe.absent,
    ),
    prepare: underXvfb,
  },
  osmesa: { ...mesa("llvmpipe", "osmesa", ["gl-4.5-core", "gl-2.1"]), name: "osmesa" },
} satisfies Record<string, TestDriver>;

/** What every Mesa has, also one that is built without softpipe and ES. */
export const DESKTOP_LLVMPIPE: TestDriver = mesa("llvmpipe", "egl", ["gl-3.3-core"]);

export const MESA_18: TestDriver = {
  name: "Mesa 18.3.1",
  options: { target: "osmesa", library: condaFile("mesa18", "lib", "libOSMesa32.so") },
  env: { GALLIUM_DRIVER: "llvmpipe", LD_LIBRARY_PATH: condaFile("mesa18", "lib") },
  apis: ["gl-3.3-core"],
  absent: needsConda("mesa18"),
};

export const NATIVE_DRIVERS: readonly TestDriver[] = Object.values(DRIVERS);

/** A group of tests on one driver. Processes from `start` are closed when the group ends. */
export function describeDriver(driver: TestDriver, body: (ready: ReadyDriver) => void, title = driver.name): void {
  describeIfPresent(title, driver.absent, () => {
    let prepared: Prepared | undefined;
    const started: DriverProcess[] = [];
    const ready: ReadyDriver = {
      get options() {
        return { ...driver.options, ...prepared?.options };
      },
      get env() {
        return { ...driver.env, ...prepared?.env };
      },
      async start(api, settings) {
        const running = await DriverProcess.start(
          { ...ready.options, api: apiNamed(api) },
          { timeoutSeconds: 60, ...settings, env: { ...ready.env, ...settings?.env } },
        );
        started.push(running);
        return running;
      },
    };
    beforeAll(async () => {
      prepared = await driver.prepare?.();
    });
    afterAll(async () => {
      await Promise.all(started.map((running) => running.close()));
      await prepared?.stop?.();
    });
    body(ready);
  });
}
