import { readdirSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { isDefined } from "../../oracle/bounds/allowed.js";
import { apiNamed } from "../../oracle/gl/apis.js";
import { range } from "../../oracle/math.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import { isRefused } from "../../oracle/state/outcome.js";
import { DRIVERS, describeDriver } from "../../test-support/drivers.js";
import { scratchFolder } from "../../test-support/scratch-files.js";
import { illegalStep } from "../case-files/legality.js";
import { readCaseFile } from "../case-files/read.js";
import { faultNamed } from "../faults/catalogue.js";
import { openSession } from "../runner/open-session.js";
import { resolvePrecision } from "../runner/precision-option.js";
import { referenceSession } from "../runner/session.js";
import { fuzz, fuzzExitCode } from "./fuzz.js";
import { sequenceOf } from "./sequence.js";

const reference = referenceSession(apiNamed("es-3.0"));

function termsFor({ capabilities }, ...ids) {
  const faults = ids.map((id) => faultNamed(capabilities.profile, id));
  const edits = (trace) => faults.flatMap((fault) => fault.edits(trace)).sort((a, b) => a.index - b.index);
  return { capabilities, precision: resolvePrecision(), fault: faults[0] && { ...faults[0], edits } };
}

const run = (faults, plan) => fuzz(reference, termsFor(reference, ...faults), { seed: 1, count: 24, ...plan });
const sets = ({ path }, pname) =>
  readCaseFile(path)
    .steps()
    .some((step) => step.pname === pname);

describe("sequences", () => {
  it("follow from the seed and the index", () => {
    const made = (seed, index) => sequenceOf(reference.capabilities, seed, index);
    expect(made(7, 3)).toEqual(made(7, 3));
    expect(made(7, 3)).not.toEqual(made(7, 4));
    expect(made(7, 3)).not.toEqual(made(8, 3));
  });

  it.each(["gl-4.5-compat", "gl-1.1", "es-1.1", "webgl-1", "webgl-2"])("are legal and varied in %s", (api) => {
    const { capabilities } = referenceSession(apiNamed(api));
    const sequences = range(0, 19).map((index) => sequenceOf(capabilities, 1, index));
    expect(sequences.flatMap((steps) => illegalStep(capabilities.profile, steps) ?? [])).toEqual([]);
    const expectations = sequences.flatMap((steps) => expectationsOf(capabilities.profile, steps));
    const share = (items, test) => items.filter(test).length / items.length;
    const views = expectations.flatMap(({ view }) => view ?? []);
    const defined = views.flatMap((view) => view.probe.points.map((point) => isDefined(view, point)));
    const setters = expectations.filter(({ kind }) => kind === "set");
    expect(share(defined, Boolean)).toBeGreaterThan(0.85);
    for (const part of [share(views, (view) => view.incomplete), share(setters, ({ errors }) => isRefused(errors))]) {
      expect(part).toBeGreaterThan(0.01);
      expect(part).toBeLessThan(0.5);
    }
  });
});

describe("fuzz", () => {
  it("finds nothing in the reference", async () => {
    const folder = scratchFolder();
    const outcome = await run([], { folder });
    expect(outcome).toMatchObject({ sequences: 24, skipped: 0, findings: [] });
    expect([fuzzExitCode(outcome), readdirSync(folder)]).toEqual([0, []]);
  });

  it("reports a fault once, knows it the next time, still finds another, and notices a fix", async () => {
    const folder = scratchFolder();
    const [first, second] = ["wrap_t.mirrored_repeat_as_repeat", "mag_filter.ignored"];
    const found = await run([first], { folder });
    expect(fuzzExitCode(found)).toBe(1);
    expect(found.findings).toMatchObject([{ title: "WRAP_T MIRRORED_REPEAT acts as REPEAT" }]);
    expect(found.findings.every((finding) => sets(finding, "TEXTURE_WRAP_T"))).toBe(true);
    expect(readdirSync(folder)).toHaveLength(found.findings.length);

    const again = await run([first], { folder });
    expect([fuzzExitCode(again), again.findings.length]).toEqual([0, found.findings.length]);

    const both = await run([first, second], { folder, count: 8 });
    const news = both.findings.filter(({ sequence }) => sequence !== undefined);
    expect(news.some((finding) => sets(finding, "TEXTURE_MAG_FILTER"))).toBe(true);

    const fixed = await run([], { folder, count: 1 });
    expect([fixed.findings, fixed.gone.length]).toEqual([[], readdirSync(folder).length]);
  });

  it("stops when interrupted, and keeps what it has found", async () => {
    const controller = new AbortController();
    const plan = { folder: scratchFolder(), count: undefined, signal: controller.signal };
    const outcome = await run(["mag_filter.ignored"], { ...plan, onFinding: () => controller.abort() });
    expect(outcome.incomplete).toBe("it was interrupted");
    expect(readdirSync(plan.folder)).toHaveLength(1);
  });
});

describeDriver(DRIVERS.softpipe, (driver) => {
  it("shrinks an injected fault to a few steps", async () => {
    const session = await openSession({ ...driver.options, env: driver.env, api: "es-3.1" });
    onTestFinished(() => session.close());
    const plan = { seed: 1, count: 3, folder: scratchFolder() };
    const { findings } = await fuzz(session, termsFor(session, "mag_filter.ignored"), plan);
    const finding = findings.find((each) => sets(each, "TEXTURE_MAG_FILTER"));
    expect(readCaseFile(finding.path).steps().length).toBeLessThanOrEqual(6);
  });
});
