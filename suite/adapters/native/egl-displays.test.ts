import { expect, it } from "vitest";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { compileC, SHARED } from "../../../test-support/compile-c.js";
import { describeIfPresent, needsCompiler } from "../../../test-support/presence.js";
import { packageFile } from "../../package-files.js";
import { DriverProcess } from "../driver-process.js";

/** The name of the display that is taken, of those that many-displays-egl.c makes of `letters`. */
async function displayTaken(letters: string, variables = {}) {
  const library = compileC("libdisplays.so", [...SHARED, packageFile("test-support", "many-displays-egl.c")]);
  const env = { DISPLAYS: letters, EGL_PLATFORM: "", TEXPROOF_EGL_DEVICE: "", DISPLAY: "", ...variables };
  const options = { target: "egl", api: apiNamed("gl-2.1"), library } as const;
  const driver = await DriverProcess.start(options, { timeoutSeconds: 60, env });
  const { replies } = await driver.replay([[["glGetString", 0x1f01]]]);
  await driver.close();
  return replies[0].outputs[0];
}

describeIfPresent("an EGL with several displays", needsCompiler, () => {
  it.each([
    ["+++", {}, "surfaceless"],
    ["i+cx+", {}, "device 2"],
    ["c+pi", {}, "default"],
    ["+++", { EGL_PLATFORM: "x11" }, "default"],
    ["++c+", { EGL_PLATFORM: "device" }, "device 1"],
    ["++++", { TEXPROOF_EGL_DEVICE: "1" }, "device 1"],
  ])("takes of %s with %j: %s", async (letters, variables, taken) => {
    expect(await displayTaken(letters, variables)).toBe(taken);
  });

  it.each([
    ["keeps to a driver that lacks only this API", "e++", {}, /no pbuffer configuration for this API/],
    ["keeps to EGL_PLATFORM", "+i+", { EGL_PLATFORM: "wayland" }, /Only the display of EGL_PLATFORM=wayland/],
    ["names a device that is not there", "+++", { TEXPROOF_EGL_DEVICE: "1" }, /is "1", but EGL lists 1/],
    ["gives the first reason when none works", "ixc", {}, /no pbuffer configuration/],
  ])("%s", async (_, letters, variables, message) => {
    await expect(displayTaken(letters, variables)).rejects.toThrow(message);
  });
});
