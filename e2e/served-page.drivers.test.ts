// `--target browser` in a Chromium that the test starts and handles as a user would. All of it is on loopback.
import { afterAll, beforeAll, expect, it, onTestFinished } from "vitest";
import { run } from "../index.js";
import { type LaunchedBrowser, launchBrowser } from "../suite/adapters/webgl/launch.js";
import { Project } from "../test-support/cli.js";
import { describeDriver } from "../test-support/drivers.js";
import { serve, statusesOf } from "../test-support/served-run.js";
import { CHROMIUM } from "../test-support/web-drivers.js";

const PATIENCE = { timeout: 60_000, interval: 50 };
const QUICK = ["run", "--api=webgl-2", "--level=quick", "--diagnose=0"];
/** More than a batch of cases that SwiftShader passes, so that one which is lost or disturbed shows. */
const FEW = [...QUICK, ...["wrap", "order", "object", "sampler"].map((topic) => `--filter=${topic}.*`)];
/** A name for loopback that Chromium trusts no more than a phone trusts our address. */
const PLAIN_HOST = "desk.test";

const WAIT = "return new Promise((resolve) => (globalThis.goOn = () => resolve(readPixels.apply(this, args))));";
const LOSE_CONTEXT = 'this.getExtension("WEBGL_lose_context").loseContext();';

/** A script for the page, which counts its `reads`. The one of this number does `action` instead, once in a tab. */
function atRead(number, action) {
  return `{
    const { readPixels } = WebGL2RenderingContext.prototype;
    globalThis.reads = 0;
    WebGL2RenderingContext.prototype.readPixels = function (...args) {
      if (++reads !== ${number} || sessionStorage.stopped) return readPixels.apply(this, args);
      sessionStorage.stopped = true;
      ${action}
    };
  }`;
}

describeDriver(
  CHROMIUM,
  () => {
    let launched: LaunchedBrowser;
    beforeAll(async () => {
      const rules = `MAP ${PLAIN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1`;
      launched = await launchBrowser("chromium", { args: [`--host-resolver-rules=${rules}`] });
    });
    afterAll(() => launched?.close());

    /** A tab as narrow as a phone. */
    async function open(address, script = "") {
      const tab = await launched.browser.newPage();
      onTestFinished(() => (tab.isClosed() ? undefined : tab.close()));
      await tab.setViewport({ width: 320, height: 600, isMobile: true });
      await tab.evaluateOnNewDocument(script);
      await tab.goto(address);
      return tab;
    }

    const textOf = (tab, id) => tab.$eval(id, (element) => element.textContent);
    const shows = (tab, text) => expect.poll(() => textOf(tab, "#status"), PATIENCE).toMatch(text);

    let undisturbed: { reads: number; statuses: object } | undefined;

    /** A run whose page does `action` in one of its last cases. */
    async function disturbedRun(action, flags = []) {
      if (!undisturbed) {
        const { project, address, ended } = await serve(FEW);
        const tab = await open(address, atRead(0, ""));
        expect((await ended).code).toBe(0);
        undisturbed = { reads: await tab.evaluate("reads"), statuses: statusesOf(project) };
      }
      const tab = await open("about:blank", atRead(undisturbed.reads - 5, action));
      const served = await serve([...FEW, ...flags]);
      await tab.goto(served.address);
      return { ...served, tab };
    }

    /** A run that stands still in the middle of a case, until the page's `goOn` is called. */
    async function inMidRun(flags = []) {
      const served = await disturbedRun(WAIT, flags);
      await expect.poll(() => served.tab.evaluate("'goOn' in globalThis"), PATIENCE).toBe(true);
      await shows(served.tab, /^[1-9]\d*\/\d+ cases, 0 failed$/);
      return served;
    }

    async function expectNothingLost({ project, ended }, interruption) {
      const { code, stdout, stderr } = await ended;
      expect(code, stdout + stderr).toBe(0);
      const { notes, gate } = project.results();
      expect([statusesOf(project), gate.flaky]).toEqual([undisturbed.statuses, []]);
      const noted = notes.filter((note) => note.includes("interrupted"));
      expect(noted).toEqual(interruption ? [`The page was interrupted: ${interruption}.`] : []);
    }

    it("gives the statuses of --target chromium, with no secure context", async () => {
      const own = new Project();
      const expected = await own.texproof([...QUICK, "--target=chromium"]);
      const { project, address, ended } = await serve([...QUICK, "--listen=127.0.0.1"]);
      const tab = await open(address.replace("127.0.0.1", PLAIN_HOST));
      expect(await tab.evaluate("isSecureContext")).toBe(false);
      const { code, stdout } = await ended;
      expect([code, statusesOf(project)]).toEqual([expected.code, statusesOf(own)]);
      expect(project.ids("pass").length).toBeGreaterThan(200);
      expect(stdout).toContain("█ ▄▄▄▄▄ █");

      await shows(tab, code === 0 ? "Nothing unexpected" : /^\d+ unexpected result/);
      expect(await textOf(tab, "#details")).toContain(project.results().driver.renderer);
      expect(await tab.evaluate("document.documentElement.scrollWidth")).toBe(320);
    });

    it("looks for the cause of a failure on the page", async () => {
      const { project, address, ended } = await serve([
        "run",
        "--level=quick",
        "--filter=wrap.*",
        "--inject=wrap_s.repeat_as_clamp_to_edge",
      ]);
      const tab = await open(address);
      expect((await ended).code).toBe(1);
      const [{ title }] = project.results().findings;
      expect(title).toContain("WRAP_S");
      await shows(tab, "unexpected result");
      expect(await textOf(tab, "#details")).toContain(title);
    });

    it("gives nothing for a wrong token, and keeps a second page out", async () => {
      const served = await inMidRun();
      const second = await open("about:blank");
      for (const wrong of [`${served.address.slice(0, -1)}x`, new URL(served.address).origin]) {
        await second.goto(wrong).catch((error) => expect(error.message).toContain("ERR_HTTP_RESPONSE_CODE_FAILURE"));
        await expect.poll(() => second.evaluate("document.body.innerText"), PATIENCE).toContain("404");
      }
      await second.goto(served.address);
      await shows(second, "Another page is running the tests");
      await served.tab.evaluate("goOn()");
      await expectNothingLost(served);
      await shows(served.tab, "Nothing unexpected.");
      expect((await served.ended).stdout).not.toContain("█");
    });

    it("goes on after a reload", async () => {
      const served = await inMidRun();
      await served.tab.reload();
      await expectNothingLost(served, "the page was closed or reloaded");
      await shows(served.tab, "Nothing unexpected.");
    });

    it("goes on in a new tab when the first is closed", async () => {
      const served = await inMidRun();
      await served.tab.close({ runBeforeUnload: true });
      await open(served.address);
      await expectNothingLost(served, "the page was closed or reloaded");
    });

    it("goes on after the context is lost", async () => {
      await expectNothingLost(await disturbedRun(LOSE_CONTEXT), "the WebGL context was lost");
    });

    it("goes on after a sleep that outlasts --timeout", async () => {
      const served = await inMidRun(["--timeout=5"]);
      const session = await served.tab.createCDPSession();
      await session.send("Page.setWebLifecycleState", { state: "frozen" });
      await new Promise((resolve) => served.child.stderr.on("data", (text) => text.includes("Waiting") && resolve()));
      await session.send("Page.setWebLifecycleState", { state: "active" });
      await served.tab.evaluate("goOn()");
      await expectNothingLost(served, "no answer within 5 s");
    });

    it("ends as incomplete, with the results so far, when the page stays away", async () => {
      const { project, tab, ended, address } = await inMidRun(["--wait=5"]);
      await tab.close();
      const { code, stderr } = await ended;
      expect([code, stderr]).toEqual([2, expect.stringContaining(`reload it or open ${address}`)]);
      expect(project.results().incomplete).toContain("the page did not come back within 5 s");
      expect(new Set(Object.values(statusesOf(project)))).toEqual(new Set(["pass"]));
    });

    it("keeps the results so far on Ctrl-C, and tells the page", async () => {
      const { project, tab, child, ended } = await inMidRun();
      child.kill("SIGINT");
      expect((await ended).code).toBe(130);
      expect(project.ids("pass")).not.toEqual([]);
      await shows(tab, "No verdict: the run is incomplete.");
    });

    it("keeps the driver's strings as text, and hands the library's caller the address", async () => {
      const renderer = '<img src="data:," id="made"></div><b>GPU';
      const script = `{
        const { getParameter } = WebGL2RenderingContext.prototype;
        WebGL2RenderingContext.prototype.getParameter = function (name) {
          return name === 0x9246 ? ${JSON.stringify(renderer)} : getParameter.call(this, name);
        };
      }`;
      const tab = await open("about:blank", script);
      const onAddress = (address) => tab.goto(address);
      const { exitCode, results } = await run({ target: "browser", filter: "wrap.2d.repeat.nearest", onAddress });
      expect([exitCode, results.driver.renderer]).toEqual([0, renderer]);
      await shows(tab, "Nothing unexpected.");
      expect([await textOf(tab, "#details"), await tab.$("img, b")]).toEqual([expect.stringContaining(renderer), null]);
    });

    it("takes WebGL 1 from a browser that has no more, and says so when there is none", async () => {
      const without = (pattern) => `{
        const { getContext } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.getContext = function (type, attributes) {
          return ${pattern}.test(type) ? null : getContext.call(this, type, attributes);
        };
      }`;
      const older = await serve(["run", "--filter=wrap.2d.repeat.nearest"]);
      await open(older.address, without(/webgl2/));
      expect([(await older.ended).code, older.project.results().api]).toEqual([0, "webgl-1"]);

      const { address, ended } = await serve(["run"]);
      const tab = await open(address, without(/webgl/));
      expect(await ended).toMatchObject({ code: 2, stderr: expect.stringContaining("gives no webgl-1 context") });
      await shows(tab, "No verdict");
    });

    it("serves repro and fuzz too", async () => {
      const repro = await serve([
        "repro",
        "wrap.2d.repeat.nearest",
        "--inject=wrap_s.repeat_as_clamp_to_edge",
        "--shrink=1",
      ]);
      await shows(await open(repro.address), "The repro is written");
      expect([(await repro.ended).code, repro.project.read("repro.html")]).toEqual([
        0,
        expect.stringMatching(/webgl2/),
      ]);

      const fuzz = await serve(["fuzz", "--api=webgl-1", "--seed=1", "--count=5"]);
      const tab = await open(fuzz.address);
      const { stdout } = await fuzz.ended;
      await expect.poll(() => textOf(tab, "#advice"), PATIENCE).toContain("texproof has finished");
      expect(stdout).toContain((await textOf(tab, "#details")).split("\n")[0]);
    });
  },
  "the served page in Chromium",
);
