import { expect, it } from "vitest";
import { runSuite } from "../suite/runner/run.js";
import { DRIVERS, describeDriver } from "../test-support/drivers.js";
import { WIRE_DRIVERS } from "../test-support/wire-drivers.js";

async function statusesOn({ options, env }, api, level) {
  const { cases, incomplete } = await runSuite({ ...options, env, api, level, jobs: 1, diagnose: 0 });
  expect(incomplete).toBeUndefined();
  return Object.fromEntries(cases.map(({ id, status }) => [id, status]));
}

const throughEgl = new Map();
const level = process.env.TEXPROOF_TEST_LEVEL ?? "quick";

for (const driver of WIRE_DRIVERS) {
  describeDriver(driver, (ready) => {
    it.each([
      ["gl-4.5-compat", level],
      ["es-2.0", "default"],
    ])("gives the statuses that egl gives for %s at the %s level", async (api, at) => {
      if (!throughEgl.has(api)) throughEgl.set(api, await statusesOn(DRIVERS.llvmpipe, api, at));
      expect(Object.values(throughEgl.get(api))).toEqual(expect.arrayContaining(["pass", "fail"]));
      expect(await statusesOn(ready, api, at)).toEqual(throughEgl.get(api));
    });
  });
}
