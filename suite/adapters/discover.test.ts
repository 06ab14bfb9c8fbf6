import { expect, it } from "vitest";
import { DRIVERS, describeDriver } from "../../test-support/drivers.js";
import { apisToTry, surveyTargets } from "./discover.js";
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
