import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, join, resolve } from "node:path";
import { UserError } from "../../user-error.js";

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

const BROWSERS: Readonly<Record<BrowserName, Whereabouts>> = {
  chromium: {
    commands: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome", "microsoft-edge"],
    linux: ["/usr/bin/chromium", "/usr/bin/chromium-browser", "/opt/google/chrome/chrome", "/snap/bin/chromium"],
    macos: [
      "Chromium.app/Contents/MacOS/Chromium",
      "Google Chrome.app/Contents/MacOS/Google Chrome",
      "Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    ],
    windows: [
      "Chromium/Application/chrome.exe",
      "Google/Chrome/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
    ],
    debianPackage: "chromium",
  },
  firefox: {
    commands: ["firefox", "firefox-esr"],
    linux: ["/usr/bin/firefox", "/usr/bin/firefox-esr", "/opt/firefox/firefox", "/snap/bin/firefox"],
    macos: ["Firefox.app/Contents/MacOS/firefox"],
    windows: ["Mozilla Firefox/firefox.exe"],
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
  const files = process.platform === "win32" ? commands.flatMap((name) => [`${name}.exe`, name]) : commands;
  return under((process.env.PATH ?? "").split(delimiter), files);
}

function usualLocations({ linux, macos, windows }: Whereabouts): readonly string[] {
  const { env, platform } = process;
  if (platform === "darwin") return under(["/Applications", join(homedir(), "Applications")], macos);
  if (platform === "win32") return under([env.PROGRAMFILES, env["PROGRAMFILES(X86)"], env.LOCALAPPDATA], windows);
  return linux;
}

/** The path of an installed browser, or undefined. */
export function findBrowser(name: BrowserName): string | undefined {
  return [...onPath(BROWSERS[name].commands), ...usualLocations(BROWSERS[name])].find(isExecutable);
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
