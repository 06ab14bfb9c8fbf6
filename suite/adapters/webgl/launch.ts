import type { ChildProcess } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { type Browser, type LaunchOptions, launch } from "puppeteer-core";
import { messageOf, UserError } from "../../user-error.js";
import { within } from "../wire/link.js";
import { createBrowserFolder } from "./browser-folder.js";
import { type BrowserName, requireBrowser } from "./find-browser.js";
import { snapFolder } from "./snap.js";

export { type BrowserName, findBrowser } from "./find-browser.js";

export interface BrowserSettings {
  /** A path or a command. By default an installed browser is looked for. */
  readonly executable?: string;
  /** Flags for the browser. They come after ours, so they win. */
  readonly args?: readonly string[];
  /** Opens a window instead of running headless. */
  readonly window?: boolean;
  /** Gets each line of the browser's standard error, but for stack traces. */
  readonly onOutput?: (line: string) => void;
}

export interface LaunchedBrowser {
  readonly browser: Browser;
  /** Resolves when the browser has been killed and its profile removed. */
  close(): Promise<void>;
}

const CHROMIUM_OFFLINE = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-quic",
  "--no-proxy-server",
  // Some services ignore the flags above.
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
];

/** On Windows, Chrome in an administrator's shell and Edge may start a copy of themselves, which lacks our pipe. */
const CHROMIUM_NO_RELAUNCH = ["--do-not-de-elevate", "--edge-skip-compat-layer-relaunch"];

const FIREFOX_PREFERENCES = {
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.proxy.type": 0,
  "network.trr.mode": 5,
  // Some services have no switch of their own.
  "network.dns.disabled": true,
  "dom.push.connection.enabled": false,

  // Software drivers are on Firefox's blocklist.
  "webgl.force-enabled": true,
  "webgl.sanitize-unmasked-renderer": false,
  // Cases make errors on purpose, and each warning would be sent to us.
  "webgl.max-warnings-per-context": 0,
  "privacy.reduceTimerPrecision": false,
};

/** The flags that choose what lies under ANGLE: SwiftShader, which needs no GPU, unless the user has chosen. */
export function backEndFlags(userArgs: readonly string[]): string[] {
  const choices = userArgs.filter((argument) => /^--use-(angle|gl)=/.test(argument));
  if (choices.length === 0) return ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
  if (choices.some((choice) => choice.includes("swiftshader"))) return ["--enable-unsafe-swiftshader"];
  // A back end that does not work must be an error. Falling back to SwiftShader would test the wrong driver.
  return ["--enable-gpu", "--ignore-gpu-blocklist", "--disable-software-rasterizer"];
}

function chromiumOptions(args: readonly string[], folder: string): LaunchOptions {
  return {
    browser: "chrome",
    pipe: true,
    args: [
      ...CHROMIUM_OFFLINE,
      ...CHROMIUM_NO_RELAUNCH,
      ...backEndFlags(args),
      // Chromium would otherwise refuse WebGL after a case or two had crashed the driver.
      "--disable-domain-blocking-for-3d-apis",
      "--disable-gpu-process-crash-limit",
      // Chromium does not start as root with its sandbox on.
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ...args,
    ],
    env: { BREAKPAD_DUMP_LOCATION: join(folder, "crashes") },
  };
}

function firefoxOptions(args: readonly string[]): LaunchOptions {
  return {
    browser: "firefox",
    args: ["--no-remote", ...args],
    extraPrefsFirefox: FIREFOX_PREFERENCES,
    env: { MOZ_CRASHREPORTER_DISABLE: "1" },
  };
}

function hasDisplay(): boolean {
  return ["darwin", "win32"].includes(process.platform) || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** Chromium follows a fatal error with its stack and registers, which would push the error out of any excerpt. */
const STACK_TRACE = /^#\d+ 0x|^\s*\w+: [0-9a-f]{16}\b/;
const LAST_WORDS_SECONDS = 1;

/** Passes on what the browser prints. Resolves, when it has ended and all is read, to how it ended. */
function follow(child: ChildProcess, onOutput: BrowserSettings["onOutput"]): Promise<string> {
  createInterface(child.stderr as Readable).on("line", (line) => STACK_TRACE.test(line) || onOutput?.(line));
  return new Promise((resolve) =>
    child.once("close", (code, signal) => resolve(signal ? `killed by ${signal}` : `exited with code ${code}`)),
  );
}

/** Starts an installed browser on a new profile, with WebGL on and background networking off. */
export async function launchBrowser(name: BrowserName, settings: BrowserSettings = {}): Promise<LaunchedBrowser> {
  const executablePath = requireBrowser(name, settings.executable);
  if (settings.window && !hasDisplay()) {
    throw new UserError(
      `${name} needs a display for WebGL, and DISPLAY is not set. ` +
        'Put "xvfb-run -a" before the command (Debian: apt install xvfb xauth).',
    );
  }
  const home = snapFolder(executablePath);
  const folder = createBrowserFolder(home);
  const ended = folder.started.then(
    (child) => follow(child, settings.onOutput),
    ({ code }: NodeJS.ErrnoException) => `the system cannot run it (${code})`,
  );
  const { args = [] } = settings;
  const options = name === "chromium" ? chromiumOptions(args, folder.path) : firefoxOptions(args);
  try {
    const browser = await launch({
      ...options,
      // A snap has a temporary folder of its own.
      env: { ...process.env, ...(!home && { TMPDIR: folder.path }), ...options.env },
      executablePath,
      userDataDir: join(folder.path, "profile"),
      headless: !settings.window,
      defaultViewport: null,
      // How long the start or a batch may take is for the caller to say.
      timeout: 0,
      protocolTimeout: 0,
      // Puppeteer's handlers would keep a signal from ending this process. The folder's janitor covers them all.
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
    });
    return { browser, close: folder.dispose };
  } catch (error) {
    // Puppeteer knows only that its link has closed.
    const reason = (await within(LAST_WORDS_SECONDS, ended)) ?? messageOf(error).trim().split("\n")[0];
    await folder.dispose();
    throw new UserError(`Could not start ${executablePath} as ${name}: ${reason}`);
  }
}
