import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, it, vi } from "vitest";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { scratchFolder } from "../../../test-support/scratch-files.js";
import { script } from "../../../test-support/web-drivers.js";
import { DriverProcess } from "../driver-process.js";
import { openBrowser } from "./browser.js";
import { backEndFlags, launchBrowser } from "./launch.js";

const api = apiNamed("webgl-2");

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

async function appears(path) {
  while (!existsSync(path)) await sleep(20);
}

describe.skipIf(process.platform === "win32")("a browser that does not start", () => {
  // Firefox is refused without a display, which these stand-ins never open.
  const start = (target, browser, env) =>
    DriverProcess.start({ target, api, browser }, { timeoutSeconds: 1, env: { DISPLAY: "none", ...env } });

  it.each(["chromium", "firefox"])("as %s, keeps its exit code and error, and leaves no folder", async (target) => {
    const folder = scratchFolder();
    const stack = 'for n in $(seq 100); do echo "#$n 0x55d0c0de1234 base::debug::CollectStackTrace()"; done';
    const browser = script(folder, "broken", `{ echo "FATAL: No usable sandbox!"; ${stack}; } >&2; exit 7`);
    await expect(start(target, browser, { TMPDIR: folder })).rejects.toThrow(
      /Could not start \S+broken as \w+: exited with code 7\n.*No usable sandbox!/s,
    );
    expect(readdirSync(folder)).toEqual(["broken"]);
  });

  it.each(["chromium", "firefox"])("as %s, is reported when the system cannot run it", async (target) => {
    const browser = script(scratchFolder(), "broken");
    writeFileSync(browser, "#!/absent/interpreter\n");
    await expect(start(target, browser)).rejects.toThrow(`broken as ${target}: the system cannot run it (ENOENT)`);
  });

  it("is given no time limit by puppeteer", async () => {
    const folder = scratchFolder();
    const executable = script(
      folder,
      "slow",
      `cd "${folder}"; touch started; until [ -e go ]; do sleep 0.05; done; exit 7`,
    );
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const ended = launchBrowser("firefox", { executable }).catch((error) => error.message);
    await appears(join(folder, "started"));
    await vi.advanceTimersByTimeAsync(31_000);
    await vi.advanceTimersByTimeAsync(60_000);
    writeFileSync(join(folder, "go"), "");
    expect(await ended).toContain("exited with code 7");
  });

  it("is ended at our limit, and keeps what it printed", async () => {
    const folder = scratchFolder();
    const browser = script(
      folder,
      "stuck",
      `echo "waiting for snapd" >&2; sleep 0.5; touch "${folder}/started"; sleep 600`,
    );
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
    const ended = start("chromium", browser).catch((error) => error.message);
    await appears(join(folder, "started"));
    vi.advanceTimersByTime(120_000);
    expect(await ended).toMatch(/no answer within 120 s\n.*waiting for snapd/s);
  });
});

describe.skipIf(process.platform === "win32")("a snap", () => {
  it.each(["its command", "a script that passes on to it"])(
    "gets a profile that it can see, through %s",
    async (way) => {
      const home = scratchFolder();
      vi.stubEnv("HOME", home);
      const snap = script(home, "usr/bin/snap", `echo "$@" > "${home}/arguments"; exit 1`);
      const command = join(dirname(script(home, "snap/bin/other")), "chromium");
      symlinkSync(snap, command);
      const executable = way === "its command" ? command : script(home, "chromium-browser", `exec ${command} "$@"`);
      await expect(launchBrowser("chromium", { executable })).rejects.toThrow("exited with code 1");
      const common = join(home, "snap", "chromium", "common");
      expect(readFileSync(join(home, "arguments"), "utf8")).toContain(`--user-data-dir=${common}/texproof-`);
      expect(readdirSync(common)).toEqual([]);
    },
  );
});

it.runIf(process.platform === "linux")("says how to give Firefox a display", async () => {
  vi.stubEnv("DISPLAY", "").stubEnv("WAYLAND_DISPLAY", "");
  await expect(openBrowser({ target: "firefox", api, browser: process.execPath })).rejects.toThrow("xvfb-run -a");
});

it("refuses an API that is not WebGL", async () => {
  await expect(openBrowser({ target: "chromium", api: apiNamed("es-3.0") })).rejects.toThrow("--api webgl-2");
});

it("uses SwiftShader unless the user chooses a back end", () => {
  expect(backEndFlags(["--lang=en"])).toContain("--use-angle=swiftshader");
  expect(backEndFlags(["--use-angle=vulkan"]).join()).not.toContain("swiftshader");
});
