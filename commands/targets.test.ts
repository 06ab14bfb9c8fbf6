import { expect, it } from "vitest";
import { apiNamed } from "../oracle/gl/apis.js";
import { DRIVER_TARGETS } from "../suite/adapters/adapter.js";
import { AUTO_TARGETS } from "../suite/adapters/discover.js";
import { targetsText } from "./targets.js";

it("lists each renderer once, and a command for the best offer", () => {
  const offers = ["gl-3.3-core", "es-3.1"].map((name) => ({ api: apiNamed(name), renderer: "Toy", version: "3.x" }));
  const text = targetsText([
    { target: "egl", offers: [], problem: "Install EGL." },
    { target: "glx", offers },
  ]);
  expect(text).toMatch(/glx +Toy\n +gl-3.3-core +3.x\n +es-3.1 +3.x\n/);
  expect(text).toMatch(/Not available:\n +egl +Install EGL\./);
  expect(text).toContain("texproof run --target glx --api gl-3.3-core");
});

it("names every target on a machine that has none", () => {
  const text = targetsText(AUTO_TARGETS.map((target) => ({ target, offers: [], problem: "Absent." })));
  for (const target of DRIVER_TARGETS) expect(text).toContain(`  ${target} `);
  expect(text).not.toContain("texproof run");
});
