import { MAIN_APIS } from "../suite/cases/coverage.js";
import type { Level } from "../suite/cases/family.js";
import { DRIVERS, type TestDriver } from "./drivers.js";
import { CHROMIUM, FIREFOX } from "./web-drivers.js";

/** A run whose failures are listed in `fixtures/baselines/BASELINE-API.csv`. */
export interface BaselinedRun {
  readonly driver: TestDriver;
  readonly baseline: string;
  readonly api: string;
  readonly level: Level;
  readonly env?: Record<string, string>;
}

/** To keep CI short, runs that mostly repeat another take the quick level, unless TEXPROOF_TEST_LEVEL says otherwise. */
const BRIEF = (process.env.TEXPROOF_TEST_LEVEL ?? "quick") as Level;
/** The versions that llvmpipe reports of its own accord. */
const OWN_APIS = ["gl-4.5-core", "gl-4.5-compat", "es-3.2", "es-1.1"];

const native = MAIN_APIS.filter(({ family }) => family !== "webgl");

/** Mesa answers with its latest version, whatever is asked for. llvmpipe has no GL 4.6. */
const asAsked = native
  .filter(({ name }) => name !== "gl-4.6-core")
  .map(
    ({ name }): BaselinedRun => ({
      driver: DRIVERS.llvmpipe,
      baseline: "llvmpipe",
      api: name,
      level: ["gl-4.5-core", "es-3.2", "es-1.1"].includes(name) ? "default" : BRIEF,
    }),
  );

/** Mesa reports the very version. Its extensions stay. */
const overridden = native
  .filter(({ name }) => !OWN_APIS.includes(name))
  .map(
    ({ name, family }): BaselinedRun => ({
      driver: DRIVERS.llvmpipe,
      baseline: "llvmpipe-as",
      api: name,
      level: name === "gl-2.1" || name === "es-2.0" ? "default" : BRIEF,
      env: { [family === "es" ? "MESA_GLES_VERSION_OVERRIDE" : "MESA_GL_VERSION_OVERRIDE"]: name.split("-")[1] },
    }),
  );

export const LLVMPIPE_RUNS: readonly BaselinedRun[] = [...asAsked, ...overridden];

export const OTHER_RUNS: readonly BaselinedRun[] = [
  { driver: DRIVERS.softpipe, baseline: "softpipe", api: "gl-3.3-core", level: "default" },
  { driver: DRIVERS.softpipe, baseline: "softpipe", api: "es-3.1", level: "default" },
  { driver: DRIVERS.zink, baseline: "zink", api: "gl-4.5-core", level: BRIEF },
  { driver: DRIVERS.zink, baseline: "zink", api: "gl-4.6-core", level: BRIEF },
  { driver: DRIVERS.glx, baseline: "llvmpipe", api: "gl-2.1", level: "default" },
  { driver: DRIVERS.glx, baseline: "llvmpipe", api: "gl-4.5-core", level: BRIEF },
  { driver: DRIVERS.osmesa, baseline: "llvmpipe", api: "gl-2.1", level: "default" },
  { driver: DRIVERS.osmesa, baseline: "llvmpipe", api: "gl-4.5-core", level: BRIEF },
  { driver: CHROMIUM, baseline: "swiftshader", api: "webgl-1", level: "default" },
  { driver: CHROMIUM, baseline: "swiftshader", api: "webgl-2", level: "default" },
  { driver: FIREFOX, baseline: "firefox", api: "webgl-1", level: "default" },
  { driver: FIREFOX, baseline: "firefox", api: "webgl-2", level: BRIEF },
];
