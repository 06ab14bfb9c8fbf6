import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { PRECISIONS } from "../../oracle/bounds/precision.js";
import { apiNamed } from "../../oracle/gl/apis.js";
import { DRIVERS, describeDriver } from "../../test-support/drivers.js";
import { inFours, pngInForm } from "../../test-support/png-forms.js";
import { scratchFile, scratchFolder } from "../../test-support/scratch-files.js";
import { faultNamed } from "../faults/catalogue.js";
import { exitCodeOf } from "../gate/compare.js";
import { readResults } from "../results/read-results.js";
import { jobFor } from "../runner/attempt.js";
import { openSession } from "../runner/open-session.js";
import { judgeSession } from "../runner/run.js";
import { selectCases } from "../runner/select.js";
import { goldensOf } from "./case-goldens.js";
import { diffImages } from "./diff-images.js";
import { NO_IMAGE } from "./image-session.js";
import { frameOf, imageNames, pngOf, samplesOf, valuesText } from "./picture.js";
import { profileText, usualSubject } from "./profile-file.js";

const api = apiNamed("es-3.2");
const { capabilities } = usualSubject(api);
const ID = "wrap.2d.repeat.linear";
const goldensIn = (selection) =>
  selectCases(api, selection).flatMap((each) => goldensOf(capabilities, each).goldens ?? []);
const [golden] = goldensIn({ filter: [ID] });
const statuses = ({ cases }) => Object.fromEntries(cases.map(({ id, status }) => [id, status]));
const inForm = (picture, form, largest = 2 ** form.depth - 1) =>
  pngInForm({ ...picture, colorType: 6, ...form }, inFours(samplesOf(picture, largest)));

function diff(files, options = {}) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return diffImages({ folder, api: api.name, filter: ID, diagnose: 0, ...options });
}

const verdictOn = async (png, more = {}) => (await diff({ [`${ID}.png`]: png, ...more })).cases[0];

describe("diffImages", () => {
  it.each([4, 8, 16])("passes goldens of every format from PNGs of %i bits alone", async (bits) => {
    const filter = ["format.*", "lookup.*"];
    const png = (picture) => {
      const samples = samplesOf(picture, 2 ** bits - 1).map((sample) => (bits === 4 ? 17 * sample : sample));
      const form = { colorType: 6, depth: Math.max(bits, 8), chunks: { sBIT: Array(4).fill(bits) } };
      return pngInForm({ ...picture, ...form }, inFours(samples));
    };
    const files = Object.fromEntries(goldensIn({ filter }).map((each) => [`${each.name}.png`, png(each)]));
    expect(new Set(Object.values(statuses(await diff(files, { filter }))))).toEqual(new Set(["pass"]));
  });

  it("allows for no more rounding than the image has", async () => {
    const [nearest] = goldensIn({ filter: ["wrap.2d.repeat.nearest"] });
    const off = { ...nearest, values: nearest.values.map((value) => value + 1.6 / 255) };
    const status = async (depth) =>
      (await diff({ [`${off.name}.png`]: inForm(off, { depth }) }, { filter: off.name })).cases[0].status;
    expect([await status(8), await status(16)]).toEqual(["pass", "fail"]);
  });

  it("judges the colours of an image without alpha", async () => {
    const rgb = (change) =>
      pngInForm({ ...golden, colorType: 2, depth: 8, interlaced: true }, inFours(samplesOf(golden)).map(change));
    const results = await diff({ [`${ID.toUpperCase()}.PNG`]: rgb(([r, g, b]) => [r, g, b]) });
    expect(statuses(results)).toEqual({ [ID]: "pass" });
    expect(results.notes.join()).toContain("without alpha");
    expect((await verdictOn(rgb(([r, g, b]) => [b, g, r]))).status).toBe("fail");
  });

  it("names an image that is upside down", async () => {
    const pixels = inFours(samplesOf(golden));
    const reversed = pixels.map((_, at) => pixels[(golden.height - 1 - (at >> 3)) * 8 + (at % 8)]);
    const results = await diff({ [`${ID}.png`]: pngInForm({ ...golden, colorType: 6, depth: 8 }, reversed) });
    expect(results.cases[0]).toMatchObject({ status: "fail", message: expect.stringContaining("is upside down") });
    expect(results.findings).toEqual([{ title: "An image is upside down", status: "fail", cases: [ID] }]);
  });

  it("fails a case whose image has the wrong size, in results that can be read again", async () => {
    const results = await diff({ [`${ID}.png`]: pngOf({ ...golden, width: 16 }) });
    expect(results.cases[0].message).toMatch(/has the wrong size: it is 16×\d+ pixels, and its golden is 8×/);
    expect(exitCodeOf(results)).toBe(1);
    expect(readResults(scratchFile("results.json", JSON.stringify(results))).cases).toEqual(results.cases);
  });

  it("takes exact values, unless they contradict the PNG", async () => {
    const values = { [`${ID}.values.json`]: valuesText(golden) };
    const black = pngOf({ ...golden, values: [] });
    expect((await verdictOn(pngOf(golden), values)).detail.probe.points[0].actual[0]).toBeCloseTo(golden.values[0], 3);
    expect((await verdictOn(black, values)).message).toContain("disagrees with the PNG");
    expect((await verdictOn(black, { [`${ID}.values.json`]: "[[0, 0, 0, 0]]" })).message).toContain("it has 1 points");
  });

  it("skips a case without an image, and reports names that it does not know", async () => {
    const files = { [`${ID}.png`]: pngOf(golden), "wrap.2d.repeet.nearest.png": pngOf(golden) };
    const results = await diff(files, { filter: [ID, "api.draw.2d"] });
    expect(results.cases).toMatchObject([{ status: "skip", message: `${NO_IMAGE} for it` }, { status: "pass" }]);
    expect(results.notes.at(-1)).toMatch(/"wrap.2d.repeet.nearest.png".*wrap.2d.repeat.nearest/);
  });

  it("holds images to the folder's profile", async () => {
    const id = "wrap.2d.clamp_to_border.linear";
    const files = { [`${id}.png`]: pngOf(golden), "profile.json": '{ "api": "es-3.0", "extensions": [] }' };
    const { cases } = await diff(files, { api: undefined, filter: id });
    expect(cases).toMatchObject([{ status: "skip", message: expect.stringContaining("border_clamp") }]);
  });

  it.each([
    [{}, {}, "has no PNG files"],
    [{ "photo.png": "" }, {}, 'No golden of es-3.2 is named as "photo.png"'],
    [{ [`${ID}.png`]: "" }, { api: undefined }, "Name the API"],
  ])("gives no verdict on %j with %j", async (files, options, cause) => {
    await expect(diff(files, options)).rejects.toThrow(cause);
  });
});

describeDriver(DRIVERS.llvmpipe, (ready) => {
  const inject = "field.mirror_off_by_one";

  /** Draws the cases and saves what came back, as a user's own harness would. */
  async function render(session, cases, folders) {
    const terms = {
      capabilities: session.capabilities,
      precision: PRECISIONS.default,
      fault: faultNamed(session.capabilities.profile, inject),
    };
    const save = ({ result, trial }) => {
      for (const [step, name] of imageNames(result.id, trial?.steps ?? [])) {
        const frame = frameOf(session.capabilities, trial.expectations[step].view);
        const picture = { ...frame, values: Array.from(trial.observations[step].colors) };
        for (const folder of Object.values(folders)) writeFileSync(join(folder, `${name}.png`), pngOf(picture));
        writeFileSync(join(folders.exact, `${name}.values.json`), valuesText(picture));
      }
    };
    await session.execute({ count: cases.length, job: (index) => jobFor(terms, cases[index], save) });
    for (const folder of Object.values(folders)) writeFileSync(join(folder, "profile.json"), profileText(session));
  }

  it.each([
    // Mesa 22 refuses MIRROR_CLAMP_TO_EDGE in ES, and after a refused set-up nothing is drawn.
    ["es-3.2", ["wrap.2d.*repeat.*", "wrap.2d.clamp*", "format.*", "order.between_draws.wrap_*"]],
    ["gl-1.4", ["wrap.2d.*"]],
  ])("gets the statuses of run from the PNGs of %s", async (name, filter) => {
    const session = await openSession({ ...ready.options, env: ready.env, api: name });
    const folders = { plain: scratchFolder(), exact: scratchFolder() };
    try {
      await render(session, selectCases(session.api, { filter }), folders);
      const run = statuses(await judgeSession(session, { filter, inject, diagnose: 0, jobs: 1 }));
      expect(Object.values(run)).toEqual(expect.arrayContaining(["pass", "fail"]));
      for (const folder of Object.values(folders))
        expect(statuses(await diffImages({ folder, filter, diagnose: 0 }))).toEqual(run);
    } finally {
      await session.close();
    }
  });
});
