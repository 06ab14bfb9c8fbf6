import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type BrowserName, findBrowser } from "../suite/adapters/webgl/find-browser.js";
import { packageFile } from "../suite/package-files.js";
import { DRIVERS, type TestDriver, underXvfb } from "./drivers.js";
import { type Absence, needsAll, needsFile, needsProgram } from "./presence.js";
import { miniBrowser } from "./webkit.js";

export function needsBrowser(name: BrowserName): Absence {
  return () => (findBrowser(name) ? undefined : name);
}

/** A shell script that stands in for a browser. Gives its path. */
export function script(folder: string, name: string, body: string = ""): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return path;
}

export const CHROMIUM: TestDriver = {
  name: "chromium",
  options: { target: "chromium" },
  apis: ["webgl-2", "webgl-1"],
  absent: needsBrowser("chromium"),
};

export const FIREFOX: TestDriver = {
  name: "firefox",
  options: { target: "firefox" },
  env: DRIVERS.llvmpipe.env,
  apis: ["webgl-2", "webgl-1"],
  absent: needsAll(needsBrowser("firefox"), needsProgram("Xvfb")),
  prepare: underXvfb,
};

/** For `--target browser`, whose page `openInWebKit` opens. */
export const WEBKIT: TestDriver = {
  name: "webkit",
  options: { target: "browser" },
  env: DRIVERS.llvmpipe.env,
  apis: ["webgl-2", "webgl-1"],
  absent: needsAll(() => (miniBrowser() ? undefined : "WebKitGTK 4.1"), needsProgram("Xvfb"), DRIVERS.llvmpipe.absent),
  prepare: underXvfb,
};

const FORWARDING_MODULE: TestDriver = {
  name: "module that forwards to chromium",
  options: { target: "module", module: packageFile("test-support", "forwarding-module.mjs") },
  apis: ["webgl-2"],
  absent: needsBrowser("chromium"),
};

/** A partial implementation: it has no version string, parameter queries or GL errors, and so is not listed below. */
export const WEBGL2_PACKAGE: TestDriver = {
  name: "webgl2",
  options: { target: "module", module: packageFile("examples", "webgl2.mjs") },
  apis: ["webgl-2"],
  absent: needsFile(packageFile("node_modules", "webgl2")),
};

export const WEB_DRIVERS: readonly TestDriver[] = [CHROMIUM, FIREFOX, FORWARDING_MODULE];
