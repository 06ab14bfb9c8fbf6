// `--target browser` in the other two engines, on loopback.
import { expect, it, onTestFinished, vi } from "vitest";
import { launchBrowser } from "../suite/adapters/webgl/launch.js";
import { packageFile } from "../suite/package-files.js";
import { describeDriver } from "../test-support/drivers.js";
import { scratchFolder } from "../test-support/scratch-files.js";
import { serve } from "../test-support/served-run.js";
import { FIREFOX, WEBKIT } from "../test-support/web-drivers.js";
import { openInWebKit } from "../test-support/webkit.js";

const RUN = ["run", "--api=webgl-2"];
const QUICK = [...RUN, "--level=quick", "--diagnose=0"];

describeDriver(
  FIREFOX,
  (driver) => {
    it("gives the results of the baseline of --target firefox", async () => {
      for (const [name, value] of Object.entries(driver.env)) vi.stubEnv(name, value);
      const { browser, close } = await launchBrowser("firefox", { window: true }).finally(() => vi.unstubAllEnvs());
      onTestFinished(close);
      const baseline = packageFile("fixtures", "baselines", "firefox-webgl-2.csv");
      const { project, address, ended } = await serve([...QUICK, `--baseline=${baseline}`]);
      const tab = await browser.newPage();
      await tab.goto(address);
      const { code, stdout, stderr } = await ended;
      expect(code, stdout + stderr).toBe(0);
      expect(project.ids("pass").length).toBeGreaterThan(200);
      await expect.poll(() => tab.title(), { timeout: 60_000 }).toContain("Nothing unexpected.");
    });
  },
  "the served page in Firefox",
);

describeDriver(
  WEBKIT,
  (driver) => {
    /** Keeps the page open until the command ends: after each crash of its tab, a user would open it again. */
    async function keepOpen({ address, ended }) {
      const home = scratchFolder();
      for (let crashes = 0; ; crashes++) {
        const window = await openInWebKit(address, home, driver.env);
        const result = await Promise.race([ended, window.crashed]);
        await window.close();
        if (result) return { ...result, crashes };
      }
    }

    it("completes a run", async () => {
      const served = await serve(QUICK);
      const { stdout, stderr, crashes } = await keepOpen(served);
      const { cases, incomplete, notes } = served.project.results();
      expect([incomplete, crashes], stdout + stderr).toEqual([undefined, 0]);
      expect(notes.join()).toContain("AppleWebKit/605");
      expect(served.project.ids("pass").length).toBeGreaterThan(Math.max(200, 0.95 * cases.length));
    });

    // WebKitGTK has the driver in the tab's process, and this case crashes llvmpipe 22.3.
    it("blames the case that kills the tab, and no other, at the cost of few reloads", async () => {
      const served = await serve([...RUN, "--filter=filter.anisotropic_on.2d.*"]);
      const { code, stdout, stderr, crashes } = await keepOpen(served);
      expect([code, served.project.results().incomplete], stdout + stderr).toEqual([1, undefined]);
      // Two each in the run, in the retry and in naming the call. The search for the cause would take dozens.
      expect(crashes, stdout).toBeLessThanOrEqual(6);
      expect(stdout).toContain("too many more restarts");
      expect(served.project.ids("crash")).toEqual(["filter.anisotropic_on.2d.lod"]);
      expect(served.project.ids("pass")).toEqual(["bias", "implicit"].map((how) => `filter.anisotropic_on.2d.${how}`));
    });
  },
  "the served page in WebKit",
);
