import { afterAll, beforeAll } from "vitest";
import { apiNamed } from "../oracle/gl/apis.js";
import type { AdapterOptions } from "../suite/adapters/adapter.js";
import { DriverProcess, type ProcessSettings } from "../suite/adapters/driver-process.js";
import { type Absence, describeIfPresent, needsAll, needsLibrary, needsProgram } from "./presence.js";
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

const mesa = (driver: string) => ({ GALLIUM_DRIVER: driver, LIBGL_ALWAYS_SOFTWARE: "1" });
const mesaEgl = needsAll(needsLibrary("libEGL.so.1"), needsLibrary("libEGL_mesa.so.0"));

export const DRIVERS = {
  llvmpipe: {
    name: "llvmpipe",
    options: { target: "egl" },
    env: mesa("llvmpipe"),
    apis: ["gl-4.5-core", "gl-4.5-compat", "gl-2.1", "es-3.2", "es-2.0", "es-1.1"],
    absent: mesaEgl,
  },
  softpipe: {
    name: "softpipe",
    options: { target: "egl" },
    env: mesa("softpipe"),
    apis: ["gl-3.3-core", "es-3.1"],
    absent: mesaEgl,
  },
  zink: {
    name: "zink",
    options: { target: "egl" },
    env: mesa("zink"),
    apis: ["gl-4.5-core"],
    absent: needsAll(mesaEgl, needsLibrary("libvulkan.so.1"), needsLibrary("libvulkan_lvp.so")),
  },
  glx: {
    name: "glx",
    options: { target: "glx" },
    env: mesa("llvmpipe"),
    apis: ["gl-4.5-core", "gl-2.1", "es-3.2"],
    absent: needsAll(needsProgram("Xvfb"), needsLibrary("libGL.so.1"), needsLibrary("libGLX_mesa.so.0")),
    prepare: underXvfb,
  },
  osmesa: {
    name: "osmesa",
    options: { target: "osmesa" },
    env: mesa("llvmpipe"),
    apis: ["gl-4.5-core", "gl-2.1"],
    absent: needsLibrary("libOSMesa.so.8"),
  },
} satisfies Record<string, TestDriver>;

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
