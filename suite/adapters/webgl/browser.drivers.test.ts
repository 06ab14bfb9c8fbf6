import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { describeDriver } from "../../../test-support/drivers.js";
import { scratchFolder } from "../../../test-support/scratch-files.js";
import { CHROMIUM, FIREFOX, script } from "../../../test-support/web-drivers.js";
import { runSuite } from "../../runner/run.js";
import { DriverProcess } from "../driver-process.js";
import { openOnPage } from "./browser.js";
import { findBrowser, type LaunchedBrowser, launchBrowser } from "./launch.js";

const api = apiNamed("webgl-2");
const PATIENCE = { timeout: 60_000, interval: 50 };
const READ = [
  ["glClearColor", 1, 0, 1, 0],
  ["glClear", 0x4000],
  ["glReadPixels", 63, 63, 1, 1, 0x1908, 0x1401, 4],
];

afterEach(() => vi.unstubAllEnvs());

function liveProcesses() {
  return execFileSync("ps", ["-A", "-ww", "-o", "pid=,pgid=,stat=,args="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state.startsWith("Z"))
    .map(([pid, group, , ...words]) => ({ pid: Number(pid), group: Number(group), command: words.join(" ") }));
}

async function replay(adapter, list) {
  for await (const reply of adapter.replay([list])) return reply;
}

describeDriver(
  CHROMIUM,
  (driver) => {
    it("is killed with its worker", async () => {
      const folder = scratchFolder();
      const marker = join(folder, "started");
      const browser = script(folder, "stuck", `touch "${marker}"; while :; do sleep 1; done`);
      const controller = new AbortController();
      const settings = { timeoutSeconds: 60, env: { TMPDIR: folder }, signal: controller.signal };
      const starting = DriverProcess.start({ ...driver.options, api, browser }, settings);
      await expect.poll(() => existsSync(marker), PATIENCE).toBe(true);
      controller.abort();
      await expect(starting).rejects.toThrow("aborted");
      await expect.poll(() => liveProcesses().filter(({ command }) => command.includes(folder)), PATIENCE).toEqual([]);
      expect(readdirSync(folder).sort()).toEqual(["started", "stuck"]);
    });

    it("gives way to the next one found, which is then the only one started", async () => {
      const folder = scratchFolder();
      const broken = script(
        folder,
        "chromium",
        `echo tried >> "${folder}/tries"; echo "No usable sandbox!" >&2; exit 1`,
      );
      const working = script(
        folder,
        "second/chromium",
        `echo ran >> "${folder}/tries"; exec "${findBrowser("chromium")}" "$@"`,
      );
      vi.stubEnv("PATH", [folder, dirname(working), process.env.PATH].join(delimiter));
      // The failure has the case tried again in a new process.
      const options = { filter: "wrap.2d.repeat.nearest", inject: "wrap_s.repeat_as_clamp_to_edge", diagnose: 0 };
      const { cases, notes } = await runSuite({ target: "chromium", ...options });
      expect(cases.map(({ status }) => status)).toEqual(["fail"]);
      expect(notes[0]).toMatch(new RegExp(`ran in place of ${broken}.*No usable sandbox!`, "s"));
      expect(readFileSync(join(folder, "tries"), "utf8")).toMatch(/^tried\n(ran\n)+$/);
      expect(notes[0]).toContain(working);
    });
  },
  "a browser that does not come up",
);

for (const row of [CHROMIUM, FIREFOX]) {
  describeDriver(row, (driver) => {
    it("leaves nothing behind when its worker gets SIGKILL", async () => {
      const folder = scratchFolder();
      const controller = new AbortController();
      await driver.start("webgl-2", { env: { TMPDIR: folder }, signal: controller.signal });
      const ours = liveProcesses().filter(({ command }) => command.includes(folder));
      const groups = new Set(ours.map(({ group }) => group));
      expect(ours.some(({ command }) => command.includes("profile"))).toBe(true);
      controller.abort();
      await expect.poll(() => liveProcesses().filter(({ group }) => groups.has(group)), PATIENCE).toEqual([]);
      expect(readdirSync(folder)).toEqual([]);
    });

    describe("a page", () => {
      let launched: LaunchedBrowser;
      beforeAll(async () => {
        for (const [name, value] of Object.entries(driver.env)) vi.stubEnv(name, value);
        launched = await launchBrowser(row.options.target, { window: row.options.target === "firefox" });
      });
      afterAll(() => launched?.close());

      /** The page's contexts are listed in its global `contexts`. */
      async function openPage() {
        const page = await launched.browser.newPage();
        await page.evaluate(`{
          globalThis.contexts = [];
          const { getContext } = HTMLCanvasElement.prototype;
          HTMLCanvasElement.prototype.getContext = function (...args) {
            contexts.push(getContext.apply(this, args));
            return contexts.at(-1);
          };
        }`);
        return { page, adapter: await openOnPage(page, api, () => page.close()) };
      }

      function killOwn(pattern) {
        const group = launched.browser.process().pid;
        const victims = liveProcesses().filter((entry) => entry.group === group && pattern.test(entry.command));
        expect(victims).not.toEqual([]);
        for (const { pid } of victims) process.kill(pid, "SIGKILL");
      }

      it("renews more often than a browser allows contexts, and keeps one alive", async () => {
        const { page, adapter } = await openPage();
        for (let round = 0; round < 20; round++) {
          const { outputs } = await replay(adapter, [["glBindTexture", 0x0de1, 9], ["glGetError"]]);
          expect(outputs).toEqual([0x0502]);
          expect(await adapter.renew()).toBe(true);
        }
        expect(await page.evaluate("contexts.filter((gl) => !gl.isContextLost()).length")).toBe(1);
        expect((await replay(adapter, READ)).outputs).toEqual([Uint8Array.of(255, 0, 255, 0)]);
      });

      it("throws when the context is lost", async () => {
        const { page, adapter } = await openPage();
        await page.evaluate("contexts[0].getExtension('WEBGL_lose_context').loseContext()");
        await expect(replay(adapter, READ)).rejects.toThrow("context was lost");
      });

      // Only Chromium always keeps its driver in a process of its own.
      if (row === CHROMIUM) {
        it("throws, and gives no zeros, when the GPU process dies in a batch", async () => {
          const { page, adapter } = await openPage();
          // The page holds the batch until the process is dead, so that it has no turn in which to hear of that.
          const said = new Promise((resolve) => page.once("console", resolve));
          await page.evaluate(`contexts[0].enable = () => {
          console.log("in the batch");
          const pixel = new Uint8Array(4);
          do contexts[0].readPixels(0, 0, 1, 1, 0x1908, 0x1401, pixel.fill(0)); while (pixel[0] === 255);
        }`);
          const replaying = replay(adapter, [...READ, ["glEnable", 0], ...READ]);
          await said;
          killOwn(/--type=gpu-process/);
          await expect(replaying).rejects.toThrow("context was lost");
        });
      }

      it("throws when the tab dies in a batch, and after it", async () => {
        const { page, adapter } = await openPage();
        const said = new Promise((resolve) => page.once("console", resolve));
        await page.evaluate("contexts[0].enable = () => new Promise(() => console.log('in the batch'))");
        const replaying = replay(adapter, [["glEnable", 0]]);
        await said;
        killOwn(/--type=renderer| tab$/);
        await expect(replaying).rejects.toThrow();
        await expect(replay(adapter, READ)).rejects.toThrow();
      });
    });
  });
}
