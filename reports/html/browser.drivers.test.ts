import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Page } from "puppeteer-core";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { findBrowser, type LaunchedBrowser, launchBrowser } from "../../suite/adapters/webgl/launch.js";
import { describeIfPresent } from "../../test-support/presence.js";
import { explainedRun } from "../../test-support/sample-findings.js";
import { faultyRun, HOSTILE_TEXT, sampleCase, sampleProbe, sampleRun } from "../../test-support/sample-results.js";
import { renderHtml } from "./render.js";

const PROBED = "wrap.2d.mirrored_repeat.linear";

const needsChromium = () => (findBrowser("chromium") ? undefined : "chromium");

describeIfPresent("the report in Chromium", needsChromium, () => {
  let chromium: LaunchedBrowser;
  let page: Page;
  let folder: string;
  let reports = 0;
  const problems = [];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "texproof-report-"));
    chromium = await launchBrowser("chromium", { args: ["--disable-gpu"] });
    page = await chromium.browser.newPage();
    await page.setViewport({ width: 1280, height: 900 });
    page.on("pageerror", (error) => problems.push(error.message));
    // Breaches of the content security policy arrive here.
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("request", (request) => {
      if (!request.isNavigationRequest() && !request.url().startsWith("data:"))
        problems.push(`request for ${request.url()}`);
    });
  });
  afterEach(() => expect(problems.splice(0)).toEqual([]));
  afterAll(async () => {
    await chromium?.close();
    rmSync(folder, { recursive: true });
  });

  async function open(runs, fragment = "") {
    const file = join(folder, `${reports++}.html`);
    writeFileSync(file, renderHtml(runs));
    await page.goto(`${pathToFileURL(file)}#${fragment}`);
    await page.waitForSelector("h1");
  }

  async function navigate(action) {
    const heading = await page.$("h1");
    await action();
    await page.waitForFunction((old) => !old.isConnected, { polling: "mutation" }, heading);
  }

  const follow = (selector) => navigate(() => page.click(selector));
  const visit = (fragment) => navigate(() => page.evaluate((hash) => location.assign(`#${hash}`), fragment));
  const texts = (selector) => page.$$eval(selector, (elements) => elements.map((element) => element.textContent));
  const text = async (selector) => (await texts(selector)).join("\n");
  const pixel = (label, x, y) =>
    page.$eval(
      `canvas[aria-label="${label}"]`,
      (canvas, x, y) => [...canvas.getContext("2d").getImageData(x, y, 1, 1).data],
      x,
      y,
    );

  test("the first screen has the driver, the verdict, the changes and the first finding", async () => {
    await open([faultyRun()]);
    expect(await text("h1, .subtitle")).toMatch(/Example rasterizer\nes-3.2/);
    expect(await text(".verdict h2")).toContain("7 unexpected results");
    expect(await text("main")).toContain("New failure: 6Unexpected pass: 1");
    expect(await text(".finding:first-of-type")).toMatch(/does not mirror.*6 unexpected.*mirror-ignores-sign/);
    expect(await (await page.$(".finding h3")).isIntersectingViewport({ threshold: 1 })).toBe(true);
    expect(await texts(".topics tbody tr:last-child a")).toEqual(["wrap", "✓12 pass", "✕6 fail"]);
    expect(await text("footer")).toContain("not Khronos's conformance process");
  });

  test("a finding has its picture, plot, fewest calls, variations, rule and text, at any width", async () => {
    await open([{ ...explainedRun(), storedAt: "out" }]);
    const shown = () =>
      page.$$eval(".finding h3", (all) => all.filter((each) => each.checkVisibility()).map((each) => each.textContent));
    expect((await shown()).join()).toMatch(/^The driver crashed,MIRRORED[^,]*,Filter weights are coarse$/);
    await follow(".finding:nth-of-type(2) h3 a");
    expect(await page.$$eval(".pair img", (images) => images.map((image) => image.naturalWidth))).toEqual([1, 1]);
    expect(await page.$$(".plot circle")).toHaveLength(5);
    expect(await text("main")).toMatch(/from a model.*no such value.*GL_MIRRORED_REPEAT.*the size.*§8\.17\.2/s);
    expect(await text(".copyable pre")).toContain("repro --finding 2 --results out");
    await page.setViewport({ width: 360, height: 800 });
    const widthOfPage = await page.evaluate(() => document.documentElement.scrollWidth);
    await page.setViewport({ width: 1280, height: 900 });
    expect(widthOfPage).toBe(360);
    await follow("a[rel=next]");
    expect(await texts(".truth .fail")).toEqual(["✕NO_ERROR"]);
    await visit("view=finding&finding=9");
    expect(await text(".absent")).toContain("no such finding");
  });

  test("filters combine, and survive opening a case and going back", async () => {
    await open([faultyRun()], "view=cases");
    await page.select("[name=status]", "failing");
    expect(await texts(".cases .id")).toHaveLength(8);
    await page.select("[name=topic]", "wrap");
    await page.type("[name=q]", "LINEAR 3d");
    expect(await texts(".cases .id")).toEqual(["wrap.3d.mirrored_repeat.linear"]);
    await follow(".cases .id");
    expect(page.url()).toMatch(/#case=wrap.3d.mirrored_repeat.linear$/);
    expect(await text(".absent")).toMatch(
      /Rerun this one by its id.*wrap.2d.mirrored_repeat.linear has the same cause/,
    );
    await navigate(() => page.goBack());
    expect(await texts(".cases .id")).toEqual(["wrap.3d.mirrored_repeat.linear"]);
  });

  test("a case shows its pictures with alpha apart, its rule, calls and commands", async () => {
    await open([faultyRun({ targetFlags: ["--library", "my gl.so"] })], `case=${PROBED}`);
    expect(await pixel("Golden colour", 4, 0)).toEqual([225, 40, 110, 255]);
    expect(await pixel("Actual colour", 4, 0)).toEqual([30, 40, 200, 255]);
    expect(await pixel("Golden alpha", 4, 0)).toEqual([195, 195, 195, 255]);
    expect((await pixel("Difference in colour", 4, 0))[3]).toBe(255);
    expect((await pixel("Difference in colour", 8, 0))[3]).toBe(0);
    expect(await page.$eval(".mask .fail .cell", (path) => ["x", "width"].map((key) => path.getBBox()[key]))).toEqual([
      4, 4,
    ]);
    expect(await text("blockquote")).toContain("ES 3.2 §8.17.2");
    expect(await text(".calls")).toContain("GL_MIRRORED_REPEAT");
    expect(await texts(".command code")).toEqual([
      `npx texproof run --library 'my gl.so' --filter ${PROBED}`,
      `npx texproof explain ${PROBED} --api es-3.2`,
      `npx texproof repro ${PROBED} --library 'my gl.so'`,
    ]);
  });

  test("pointing at a lookup shows its numbers", async () => {
    await open([faultyRun()], `case=${PROBED}`);
    const box = await (await page.$(".mask")).boundingBox();
    await page.mouse.move(box.x + (box.width * 7.5) / 16, box.y + (box.height * 2.5) / 8);
    expect(await text(".readout p")).toContain("fail s = -0.125, t = 0.625");
    expect(await texts(".readout tbody tr:first-child td")).toEqual(["R", "0.1176", "0.1156 to 0.1196", "0.8824 ↑"]);
    await page.mouse.move(0, 0);
  });

  test("the keyboard alone finds a case and walks its probe", async () => {
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const tabTo = async (selector) => {
      for (let tabs = 0; tabs < 20 && !(await page.$(`${selector}:focus`)); tabs++) await press("Tab");
    };
    await open([faultyRun()], "view=cases");
    await page.keyboard.type(`/${PROBED}`);
    await tabTo(".cases .id");
    await navigate(() => press("Enter"));
    await tabTo(".pictures");
    await press("ArrowUp", "ArrowDown", "ArrowLeft");
    expect(await text(".readout p")).toContain("pass s = -1.125, t = 0.375");
    await press("n");
    expect(await text(".readout p")).toContain("fail s = -0.875, t = 0.375");
  });

  test("values that are not finite, undefined lookups and gaps in the allowed set are told apart", async () => {
    const [point] = sampleProbe().points;
    const points = [
      { ...point, actual: [Number.NaN, 0, 0, 1], verdict: "fail" },
      { ...point, low: undefined, high: undefined, verdict: "undefined" },
      { ...point, verdict: "fail" },
    ];
    const detail = { calls: [], probe: { width: 2, range: [0, 1], points } };
    await open([sampleRun({ cases: [sampleCase("wrap.odd", "fail", { detail })] })], "case=wrap.odd");
    expect(await text(".readout strong")).toContain("not finite");
    expect(await pixel("Actual colour", 0, 0)).toEqual([255, 0, 255, 255]);
    await page.focus(".pictures");
    await page.keyboard.press("ArrowRight");
    expect(await text(".readout")).toContain("leaves this lookup undefined");
    await page.keyboard.press("n");
    expect(await text(".readout")).toContain("the allowed set has gaps");
  });

  test("error cases, crashes, skips, precision and unknown ids each have a page", async () => {
    await open([faultyRun()], "case=errors.2d.repeat.linear");
    expect((await texts(".checks tbody tr:first-child td")).slice(2)).toEqual(["GL_INVALID_VALUE", "GL_NO_ERROR"]);
    await visit("case=lod.cube.repeat.linear");
    expect(await text("pre")).toContain("level < count");
    await visit("view=skips");
    expect(await texts("summary")).toEqual(["needs GL_EXT_texture_border_clamp 6 cases in border"]);
    await page.click("summary");
    await page.waitForSelector(".ids");
    expect(await texts(".ids a")).toHaveLength(6);
    await visit("view=precision");
    expect(await text("main")).toMatch(/8 bits.*outside the allowed band at 0 of 65 samples.*0\.0858/);
    expect(await page.$eval(".plot .measured", (line) => line.points.length)).toBe(65);
    await visit("case=no.such");
    expect(await text(".absent")).toContain("no such case");
  });

  test("the matrix holds a failure against the rule that it cites only", async () => {
    const rules = ["filter.value", "wrap.value"];
    await open(
      [sampleRun({ cases: [sampleCase("wrap.a", "fail", { rules }), sampleCase("wrap.b", "pass", { rules })] })],
      "view=rules",
    );
    expect(await page.$$eval(".matrix td a", (links) => links.map((link) => link.ariaLabel))).toEqual([
      "wrap.value in wrap: 1 of 2 cases fail",
      "filter.value in wrap: 1 of 2 cases pass",
    ]);
    await follow(".matrix td a");
    expect(await texts(".cases .id")).toEqual(["wrap.a"]);
  });

  test("hostile text stays text in every view", async () => {
    const bad = HOSTILE_TEXT;
    const checks = [{ call: bad, expected: bad, actual: bad, verdict: "fail" }];
    const cases = [
      sampleCase(`wrap.${bad}`, "fail", { detail: { calls: [bad], checks, driverOutput: bad } }),
      sampleCase("wrap.skipped", "skip", { message: bad }),
    ];
    const driver = { vendor: bad, renderer: bad, version: bad };
    const plot = { kind: "table", caption: bad, heading: bad, rows: [{ given: bad, expected: bad, actual: bad }] };
    const parts = { plot, ruledOut: [bad], example: { caseFile: bad, calls: [bad], message: bad } };
    const findings = [{ title: bad, status: "fail", diagnosis: bad, cases: [cases[0].id], ...parts }];
    const run = sampleRun({ driver, cases, findings, notes: [bad], targetFlags: [bad], precision: bad });
    await open([run, run]);
    const views = ["overview", "finding&finding=1", "cases", "skips", "precision", "compare"].map(
      (view) => `view=${view}`,
    );
    for (const fragment of [...views, `case=${encodeURIComponent(cases[0].id)}`]) {
      await visit(fragment);
      const shown = await text("header, main");
      expect(shown).toContain(`</script><img src=x onerror="document.title='owned'">`);
      expect(shown).toContain("\\u{2028}\\u{202E}evil\\u{1B}");
      expect(shown).not.toMatch(/[\u2028\u202e]/);
      expect(await page.$("img")).toBeNull();
    }
    expect(await texts(".checks tbody tr")).toHaveLength(1);
  });

  test("the content security policy forbids the page any request", async () => {
    await open([sampleRun()]);
    const fetched = await page.evaluate(() =>
      fetch("data:,text").then(
        () => "allowed",
        () => "refused",
      ),
    );
    expect(fetched).toBe("refused");
    await expect.poll(() => problems.join()).toContain("Content Security Policy");
    await open([sampleRun()]);
    problems.length = 0;
  });

  test("10,000 failures keep the document small, and each can be reached", async () => {
    const ids = Array.from({ length: 10_000 }, (_, index) => `wrap.case_${String(index).padStart(4, "0")}`);
    const findings = ids.map((id) => ({ title: id, status: "fail", cases: [id] }));
    const run = sampleRun({ cases: ids.map((id) => sampleCase(id, "fail")), findings });
    await open([{ ...run, gate: { ...run.gate, baseline: "baseline.csv" } }, sampleRun()]);
    for (const view of ["compare", "overview", "rules", "cases&page=99"]) {
      await visit(`view=${view}`);
      expect(await page.$$eval("*", (elements) => elements.length)).toBeLessThan(2000);
    }
    await page.click(".pager button:nth-child(2)");
    expect(await text(".pager span")).toBe("9,901–10,000 of 10,000");
    await page.$eval(".pager", (pager) => pager.scrollIntoView());
    const position = await page.evaluate(() => scrollY);
    await follow(".cases tr:last-child .id");
    expect(await text("h1")).toBe("wrap.case_9999");
    await navigate(() => page.goBack());
    expect(await page.evaluate(() => scrollY)).toBe(position);
  });

  test("a comparison puts differences first, and a cell opens that run's case", async () => {
    const clean = sampleRun();
    await open([{ ...clean, cases: clean.cases.slice(1) }, faultyRun()]);
    expect(await text(".subtitle")).toContain("differs in 12 of 144 cases");
    expect((await texts(".comparison td:nth-child(2)")).lastIndexOf("differ")).toBe(11);
    expect(await text(".comparison")).toContain(`${clean.cases[0].id}differnot run`);
    await page.type("[name=q]", PROBED);
    await follow(".comparison td:last-child a");
    expect(await text(".message")).toContain("fail 32 of 128");
    await navigate(() => page.select("header select", "Run 1: Example rasterizer, es-3.2"));
    expect(await text("h1, .message")).toBe(`${PROBED}\n✓pass `);
  });

  test("the theme follows the system until it is switched", async () => {
    const red = () => page.$eval("body", (body) => Number(getComputedStyle(body).backgroundColor.match(/\d+/)[0]));
    await page.emulateMediaFeatures([{ name: "prefers-color-scheme", value: "dark" }]);
    await open([sampleRun()]);
    expect(await red()).toBeLessThan(50);
    await page.click("header button");
    expect(await red()).toBeGreaterThan(200);
  });
});
