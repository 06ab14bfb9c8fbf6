import { expect, it } from "vitest";
import { DRIVERS, describeDriver } from "../../test-support/drivers.js";
import { CRIPPLED_DRIVER } from "../../test-support/wire-drivers.js";
import { apisToTry, startBest, surveyTargets } from "./discover.js";
import { printableLine } from "./printable.js";

it("tries only the APIs that a target can have", () => {
  expect(apisToTry("module").map((api) => api.name)).toEqual(["webgl-2", "webgl-1"]);
  expect(new Set(apisToTry("osmesa").map((api) => api.family))).toEqual(new Set(["gl"]));
  expect(new Set(apisToTry("tcp").map((api) => api.family))).toEqual(new Set(["gl", "es"]));
});

it("removes what a terminal would obey from a driver's strings", () => {
  expect(printableLine("\u001b[2JSoft\u0007\u009d\u202epipe\r\n™ 1.0")).toBe("Softpipe ™ 1.0");
});

describeDriver(DRIVERS.softpipe, (ready) => {
  it("finds the newest API of each kind, and says what another target lacks", async () => {
    const env = { ...ready.env, DISPLAY: "" };
    const [egl, glx] = await surveyTargets(["egl", "glx"], { timeoutSeconds: 60, env });
    expect(egl.offers.map(({ api }) => api.name)).toEqual(["gl-3.3-compat", "gl-3.3-core", "es-3.1", "es-1.1"]);
    expect(egl.offers[2]).toMatchObject({ renderer: "softpipe", version: expect.stringContaining("ES 3.1") });
    expect(glx).toEqual({ target: "glx", offers: [], problem: expect.stringMatching(/xvfb|Install/) });
  });
});

describeDriver(CRIPPLED_DRIVER, (ready) => {
  it("goes down to the API that a library's hook accepts", async () => {
    const apis = apisToTry("library").filter((api) => api.family === "gl" && api.version <= 15);
    const { api, driver } = await startBest(ready.options, { timeoutSeconds: 60, env: ready.env }, apis);
    await driver.close();
    expect(api.name).toBe("gl-1.1");
  });
});
