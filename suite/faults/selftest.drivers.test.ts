import { expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { makeProfile } from "../../oracle/gl/profile.js";
import { casesAt } from "../cases/index.js";
import { sampleOf } from "../random.js";
import { faultsOf } from "./catalogue.js";
import { legalVariants } from "./legal-variants.js";
import { selftest, selftestStandard } from "./selftest.js";
import { benchFor, simulate } from "./simulate.js";

const APIS = ["gl-4.5-core", "gl-2.1", "es-3.2", "es-2.0"];
const survivors = ({ faults }) => faults.filter(({ caughtBy, fault }) => !caughtBy && !fault.unseen);

it.each(APIS)("catches every visible fault of a seeded sample for %s", (name) => {
  const api = apiNamed(name);
  const catalogue = faultsOf(makeProfile(api));
  expect(new Set(catalogue.map(({ id }) => id)).size).toBe(catalogue.length);
  const results = selftest({ api, level: "default", filter: sampleOf(catalogue, 300, 1).map(({ id }) => id) });
  expect(results.faults).toHaveLength(300);
  expect(survivors(results).map(({ fault }) => fault.id)).toEqual([]);
});

it.each(APIS)("fails no legal variant in a seeded sample of the cases of %s", (name) => {
  const api = apiNamed(name);
  const standard = selftestStandard(api);
  const benches = sampleOf(casesAt(api, "default"), 500, 1).flatMap((each) => benchFor(standard, each) ?? []);
  const verdicts = legalVariants(makeProfile(api)).flatMap((variant) =>
    benches.map((bench) => ({
      variant: variant.id,
      id: bench.testCase.id,
      verdict: simulate(standard, bench, variant),
    })),
  );
  expect(verdicts.filter(({ verdict }) => verdict === "fail")).toEqual([]);
  expect(verdicts.filter(({ verdict }) => verdict === "warn").length).toBeGreaterThan(20);
});

it("reports survivors where the cases are too few", () => {
  const results = selftest({ api: apiNamed("es-3.2"), level: "quick", filter: ["wrap_s.ignored*"] });
  expect(survivors(results).map(({ fault }) => fault.id)).toContain("wrap_s.ignored.on_2d_array");
});
