import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, join, resolve } from "node:path";
import { UserError } from "../../user-error.js";
import { snapOf } from "./snap.js";

export type BrowserName = "chromium" | "firefox";

interface Whereabouts {
  /** Looked for on PATH, best first. */
  readonly commands: readonly string[];
  readonly linux: readonly string[];
  /** Under an Applications folder. */
  readonly macos: readonly string[];
  /** Under a Program Files folder, or the user's own. */
  readonly windows: readonly string[];
  readonly debianPackage: string;
}

function macApps(...names: string[]): string[] {
  return names.map((name) => `${name}.app/Contents/MacOS/${name.startsWith("Firefox") ? "firefox" : name}`);
}

const BROWSERS: Readonly<Record<BrowserName, Whereabouts>> = {
  chromium: {
    commands: [
      ...["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"],
      ...["microsoft-edge", "microsoft-edge-stable", "msedge"],
    ],
    linux: [
      ...["/usr/bin/chromium", "/usr/bin/chromium-browser", "/opt/google/chrome/chrome"],
      ...["/opt/microsoft/msedge/msedge", "/snap/bin/chromium"],
    ],
    macos: macApps(
      ...["Chromium", "Google Chrome", "Microsoft Edge"],
      ...["Google Chrome Beta", "Google Chrome Dev", "Google Chrome Canary"],
      ...["Microsoft Edge Beta", "Microsoft Edge Dev", "Microsoft Edge Canary"],
    ),
    windows: [
      "Chromium/Application/chrome.exe",
      "Google/Chrome/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
      ...["Beta", "Dev", "SxS"].map((channel) => `Google/Chrome ${channel}/Application/chrome.exe`),
      ...["Beta", "Dev", "SxS"].map((channel) => `Microsoft/Edge ${channel}/Application/msedge.exe`),
    ],
    debianPackage: "chromium",
  },
  firefox: {
    commands: ["firefox", "firefox-esr"],
    linux: ["/usr/bin/firefox", "/usr/bin/firefox-esr", "/opt/firefox/firefox", "/snap/bin/firefox"],
    macos: macApps("Firefox", "Firefox Developer Edition", "Firefox Nightly"),
    windows: ["Mozilla Firefox", "Firefox Developer Edition", "Firefox Nightly"].map((name) => `${name}/firefox.exe`),
    debianPackage: "firefox-esr",
  },
};

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function under(folders: readonly (string | undefined)[], files: readonly string[]): string[] {
  return files.flatMap((file) => folders.flatMap((folder) => (folder ? [join(folder, file)] : [])));
}

function onPath(commands: readonly string[]): string[] {
  // Windows cannot start a script, and lets an entry of PATH stand in quotes.
  const isWindows = process.platform === "win32";
  const files = isWindows ? commands.map((name) => name.replace(/(\.exe)?$/i, ".exe")) : commands;
  const path = process.env.PATH ?? "";
  return under((isWindows ? path.replaceAll('"', "") : path).split(delimiter), files);
}

function usualLocations({ linux, macos, windows }: Whereabouts): readonly string[] {
  const { env, platform } = process;
  if (platform === "darwin") return under(["/Applications", join(homedir(), "Applications")], macos);
  if (platform !== "win32") return linux;
  // Only PROGRAMW6432 shows the 64-bit folder to a 32-bit Node.
  return under([env.PROGRAMW6432, env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA], windows);
}

/** The paths of the installed browsers, best first. Of several links to one file, only the first is given. */
export function findBrowsers(name: BrowserName): string[] {
  const found = [...onPath(BROWSERS[name].commands), ...usualLocations(BROWSERS[name])].filter(isExecutable);
  const files = found.map((path) => snapOf(path) ?? realpathSync(path));
  return found.filter((_, index) => files.indexOf(files[index]) === index);
}

export function findBrowser(name: BrowserName): string | undefined {
  return findBrowsers(name)[0];
}

/** The path of `chosen`, which is a path or a command, or else of an installed browser. */
export function requireBrowser(name: BrowserName, chosen?: string): string {
  if (chosen !== undefined) {
    const path = [...(basename(chosen) === chosen ? onPath([chosen]) : []), resolve(chosen)].find(isExecutable);
    if (!path) throw new UserError(`--browser ${chosen} is not an executable file.`);
    return path;
  }
  const path = findBrowser(name);
  if (path) return path;
  throw new UserError(
    `Found no ${name} on PATH or in the usual places. ` +
      `Install it (Debian: apt install ${BROWSERS[name].debianPackage}), or name it with --browser PATH.`,
  );
}
