import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { scratchFolder } from "../../../test-support/scratch-files.js";
import { script } from "../../../test-support/web-drivers.js";
import { UserError } from "../../user-error.js";
import { ApiRefused } from "../api-refused.js";
import { findBrowsers, requireBrowser } from "./find-browser.js";
import { withFirstBrowser } from "./first-browser.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** A machine whose every folder of programs is inside the one returned. */
function machine(platform) {
  const root = scratchFolder();
  vi.spyOn(process, "platform", "get").mockReturnValue(platform);
  const folders = {
    PATH: "bin",
    HOME: "home",
    USERPROFILE: "home",
    PROGRAMW6432: "Program Files",
    PROGRAMFILES: "Program Files",
    "PROGRAMFILES(X86)": "Program Files (x86)",
    LOCALAPPDATA: "Local",
  };
  for (const [name, folder] of Object.entries(folders)) vi.stubEnv(name, join(root, folder));
  return root;
}

describe("finding a browser", () => {
  it.each([
    ["win32", "chromium", "Program Files/Google/Chrome/Application/chrome.exe"],
    ["win32", "chromium", "Local/Google/Chrome/Application/chrome.exe"],
    ["win32", "chromium", "Local/Google/Chrome SxS/Application/chrome.exe"],
    ["win32", "chromium", "Program Files (x86)/Microsoft/Edge/Application/msedge.exe"],
    ["win32", "chromium", "bin/msedge.exe"],
    ["win32", "firefox", "Program Files/Mozilla Firefox/firefox.exe"],
    ["win32", "firefox", "Local/Mozilla Firefox/firefox.exe"],
    ["darwin", "chromium", "home/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"],
    ["darwin", "chromium", "home/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge"],
    ["darwin", "firefox", "home/Applications/Firefox.app/Contents/MacOS/firefox"],
    ["darwin", "firefox", "home/Applications/Firefox Nightly.app/Contents/MacOS/firefox"],
  ])("on %s, finds %s at %s, once", (platform, name, place) => {
    const root = machine(platform);
    const path = script(root, place);
    expect(findBrowsers(name).filter((found) => found.startsWith(root))).toEqual([path]);
  });

  it("on Windows, passes over a script on PATH, and takes a command with or without .exe", () => {
    const root = machine("win32");
    script(root, "bin/chromium");
    const chrome = script(root, "bin/chrome.exe");
    expect(findBrowsers("chromium")).toEqual([chrome]);
    expect(["chrome", "chrome.exe"].map((name) => requireBrowser("chromium", name))).toEqual([chrome, chrome]);
  });

  it.skipIf(process.platform === "win32")("looks on PATH first, and counts links to one file as one", () => {
    const root = machine("linux");
    const chrome = script(root, "bin/google-chrome");
    symlinkSync(chrome, join(root, "bin/google-chrome-stable"));
    const edge = script(root, "bin/microsoft-edge");
    expect(findBrowsers("chromium").slice(0, 2)).toEqual([chrome, edge]);
  });

  it("says what to install when there is none, and refuses a --browser that is not there", () => {
    const root = machine("win32");
    expect(() => requireBrowser("firefox")).toThrow(/Found no firefox.*apt install firefox-esr.*--browser/);
    expect(() => requireBrowser("firefox", join(root, "absent"))).toThrow("absent is not");
  });
});

describe("the first browser that starts", () => {
  /** Installs one browser for each outcome. */
  function installed(...outcomes) {
    const root = machine("win32");
    const paths = ["chromium", "chrome", "msedge"].map((name) => script(root, `bin/${name}.exe`));
    const start = vi.fn(async ({ browser }) => {
      const outcome = outcomes[paths.indexOf(browser)];
      if (outcome instanceof Error) throw outcome;
      return { browser };
    });
    return { paths, start };
  }

  it("is taken, with a note on each before it", async () => {
    const { paths, start } = installed(new UserError("No usable sandbox!"), "starts", "starts");
    expect(await withFirstBrowser({ target: "chromium" }, start)).toEqual({
      browser: paths[1],
      notes: [`${paths[1]} ran in place of ${paths[0]}. No usable sandbox!`],
    });
  });

  it("gives every reason when there is none", async () => {
    const { start } = installed(...["one", "two", "three"].map((message) => new UserError(message)));
    await expect(withFirstBrowser({ target: "chromium" }, start)).rejects.toThrow("one\ntwo\nthree");
  });

  it("is not passed over for lacking WebGL, and none stands in for the one that the user named", async () => {
    const { paths, start } = installed(new ApiRefused("no WebGL"), new UserError("broken"), "starts");
    await expect(withFirstBrowser({ target: "chromium" }, start)).rejects.toThrow("no WebGL");
    await expect(withFirstBrowser({ target: "chromium", browser: paths[1] }, start)).rejects.toThrow("broken");
    expect(start).toHaveBeenCalledTimes(2);
  });
});
