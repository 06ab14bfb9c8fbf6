import { expect, it } from "vitest";
import { casesAt } from "../suite/cases/index.js";
import { fieldFaults } from "../suite/faults/field-faults.js";
import { benchFor, simulate } from "../suite/faults/simulate.js";
import { jobFor } from "../suite/runner/attempt.js";
import { openSession } from "../suite/runner/open-session.js";
import { resolvePrecision } from "../suite/runner/precision-option.js";
import { DRIVERS, describeDriver } from "../test-support/drivers.js";

describeDriver(DRIVERS.llvmpipe, (driver) => {
  it.each(["gl-4.5-compat", "es-3.2"])("each bug from the field turns a case of %s from green to red", async (api) => {
    const session = await openSession({ ...driver.options, api, env: driver.env });
    const terms = { capabilities: session.capabilities, precision: resolvePrecision() };
    const statusOf = async (testCase, fault) => {
      let status = "lost";
      const report = ({ result }) => {
        status = result.status;
      };
      await session.execute({ count: 1, job: () => jobFor({ ...terms, fault }, testCase, report) });
      return status;
    };
    const unnoticed = new Set(fieldFaults(terms.capabilities.profile));
    expect(unnoticed.size).toBeGreaterThan(30);
    try {
      for (const testCase of casesAt(session.api, "default")) {
        const bench = unnoticed.size > 0 && benchFor(terms, testCase);
        for (const fault of bench ? unnoticed : []) {
          // Comparing after blending goes against a recommendation only.
          const wanted = fault.id === "field.blend_then_compare" ? "warn" : "fail";
          if (simulate(terms, bench, fault) !== wanted) continue;
          if ((await statusOf(testCase)) === "pass" && (await statusOf(testCase, fault)) === wanted)
            unnoticed.delete(fault);
        }
      }
    } finally {
      await session.close();
    }
    expect([...unnoticed].map(({ id }) => id)).toEqual([]);
  });
});
