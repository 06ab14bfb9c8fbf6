import { cpSync, existsSync, readdirSync } from "node:fs";
import { expect, it, onTestFinished, vi } from "vitest";
import { launchBrowser } from "../suite/adapters/webgl/launch.js";
import { packageFile } from "../suite/package-files.js";
import { compileC } from "./compile-c.js";
import { describeIfPresent } from "./presence.js";
import { CHROMIUM } from "./web-drivers.js";
import { MINGW, type Wine } from "./wine.js";

const PATIENTLY = { timeout: 60_000, interval: 100 };
const INSTALLED: Record<string, readonly string[]> = {
  chromium: [
    "Program Files/Google/Chrome/Application/chrome.exe",
    "Program Files (x86)/Microsoft/Edge/Application/msedge.exe",
  ],
  firefox: ["Program Files/Mozilla Firefox/firefox.exe"],
};

/** The tests of browsers on Windows, in a prefix that others share. They leave stand-ins installed in it. */
export function itUsesBrowsers(wine: Wine): void {
  let temporary = "";
  const profiles = () => readdirSync(temporary).filter((name) => name.startsWith("texproof-"));

  async function install(target: string): Promise<void> {
    const stub = compileC("browser.exe", [packageFile("test-support", "stub-browser.c")], MINGW);
    for (const place of INSTALLED[target]) cpSync(stub, wine.path("..", place));
    temporary ||= wine.path("..", ...(await wine.node(["-p", "os.tmpdir()"]).ended).output.trim().split("\\").slice(1));
  }

  it.each(Object.keys(INSTALLED))("each %s is found and tried, and its last words are kept", async (target) => {
    await install(target);
    const { code, output } = await wine.texproof(["run", `--target=${target}`]).ended;
    expect(code, output).toBe(2);
    for (const place of INSTALLED[target]) {
      expect(output).toContain(`Could not start C:\\${place.replaceAll("/", "\\")} as ${target}: exited with code 7`);
    }
    expect(output).toContain("No usable sandbox!");
    expect(profiles()).toEqual([]);
  });

  it("a run that is killed leaves no profile", async () => {
    await install("chromium");
    const { child } = wine.texproof(["run", "--target=chromium"], { BROWSER_HANGS: "1" });
    await vi.waitUntil(() => existsSync(wine.path("browser-is-running")), PATIENTLY);
    expect(profiles()).toHaveLength(1);
    child.kill("SIGKILL");
    await expect.poll(profiles, PATIENTLY).toEqual([]);
  });

  describeIfPresent("--target browser", CHROMIUM.absent, () => {
    it("the page is served to a browser outside", async () => {
      const { browser, close } = await launchBrowser("chromium");
      onTestFinished(close);
      const { output, ended } = wine.texproof(["run", "--target=browser", "--filter=wrap.2d.repeat.nearest"]);
      const [, address] = await vi.waitUntil(() => /(http:\S+)\r?\n/.exec(output()) ?? false, PATIENTLY);
      await (await browser.newPage()).goto(address);
      expect((await ended).code, output()).toBe(0);
      expect(wine.results().cases.map(({ status }) => status)).toEqual(["pass"]);
    });
  });
}
