import { describe, expect, it } from "vitest";
import { allowedRange, isDefined } from "../../oracle/bounds/allowed.js";
import { EXACT_READOUT, PRECISIONS } from "../../oracle/bounds/precision.js";
import { apiNamed } from "../../oracle/gl/apis.js";
import { widestProfile } from "../../oracle/gl/profile.js";
import { displayRange } from "../judge/describe.js";
import { idealCapabilities } from "../lowering/capabilities.js";
import { sampleOf } from "../random.js";
import { planCase } from "../runner/attempt.js";
import { MAIN_APIS, ruleCoverage } from "./coverage.js";
import { allCases, casesAt } from "./index.js";

const standardOf = (api) => ({ capabilities: idealCapabilities(widestProfile(api)), precision: PRECISIONS.default });

describe.each(MAIN_APIS.map((api) => [api.name, api]))("%s", (_, api) => {
  it("has ids that are unique, dotted and lower case", () => {
    const ids = allCases(api).map(({ id }) => id);
    expect(ids.filter((id) => !/^[a-z]+(\.[a-z0-9_]+)+$/.test(id))).toEqual([]);
    expect(new Set(ids).size).toBe(ids.length);
  });

  it("has a default case for every rule that applies", () => {
    const coverage = [...ruleCoverage(api)];
    expect(coverage.length).toBeGreaterThan(20);
    expect(coverage.filter(([, count]) => count === 0)).toEqual([]);
  });
});

describe.each(["gl-1.1", "gl-2.1", "gl-4.5-compat", "es-1.1", "es-2.0", "es-3.2", "webgl-2"])("%s", (name) => {
  const api = apiNamed(name);
  const standard = standardOf(api);

  it("can run every case, given every extension", () => {
    const cases = [...casesAt(api, "quick"), ...sampleOf(allCases(api), 600, 1)];
    const plans = cases.map((each) => planCase(standard, each));
    expect(plans.flatMap((plan) => (plan.status ? [`${plan.id}: ${plan.message}`] : []))).toEqual([]);
  });

  it("has no drawing case whose probes accept nearly anything", () => {
    const allowance = { ...PRECISIONS.default.warn, readout: EXACT_READOUT, lenient: false };
    const isTight = (view, point) => {
      if (!isDefined(view, point)) return false;
      const [black, white] = displayRange(view);
      const { low, high } = allowedRange(view, point, allowance);
      return low.every((least, channel) => high[channel] - least <= 0.6 * (white - black));
    };
    const blunt = casesAt(api, "default").filter((each) => {
      if (/^(set|error|initial|query)\./.test(each.id)) return false;
      const views = planCase(standard, each).expectations.flatMap(({ view }) => view ?? []);
      return views.length > 0 && !views.some((view) => view.probe.points.some((point) => isTight(view, point)));
    });
    expect(blunt.map(({ id }) => id)).toEqual([]);
  });
});
