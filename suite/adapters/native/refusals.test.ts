import { expect, it } from "vitest";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { DRIVERS, describeDriver } from "../../../test-support/drivers.js";
import { SHIMS } from "../../../test-support/shims.js";
import { ApiRefused } from "../api-refused.js";
import { DriverProcess } from "../driver-process.js";

function refusal(message: RegExp, name = "UserError") {
  return { name, message: expect.stringMatching(message) };
}

it.each([
  ["egl", "webgl-2", undefined, /--target chromium/],
  ["egl", "es-2.0", "no/such/libEGL.so", /cannot load no\/such\/libEGL.so.*--library/],
  ["glx", "gl-2.1", "no/such/libGL.so", /cannot load no\/such\/libGL.so.*--library/],
  ["osmesa", "es-2.0", undefined, /only desktop GL/],
] as const)("%s says why there is no %s with the library %s", async (target, api, library, message) => {
  await expect(DriverProcess.start({ target, api: apiNamed(api), library }, { timeoutSeconds: 60 })).rejects.toThrow(
    message,
  );
});

describeDriver(DRIVERS.softpipe, (ready) => {
  it("refuses a version that the driver lacks", async () => {
    await expect(ready.start("gl-4.6-core")).rejects.toMatchObject(refusal(/EGL_BAD_MATCH.*--api/, "ApiRefused"));
  });

  it.each([
    ["osmesa", /does not export OSMesaMakeCurrent/],
    ["glx", /exports neither glXChooseVisual/],
  ] as const)("tells %s that libEGL is the wrong library", async (target, message) => {
    const options = { target, api: apiNamed("gl-2.1"), library: "libEGL.so.1" };
    await expect(DriverProcess.start(options, { timeoutSeconds: 60 })).rejects.toMatchObject(refusal(message));
  });
});

describeDriver(SHIMS.glx12, (ready) => {
  it("points to Xvfb when there is no display", async () => {
    await expect(ready.start("gl-2.1", { env: { DISPLAY: "" } })).rejects.toMatchObject(refusal(/xvfb-run/));
  });

  it("does not pass off a plain context as a core one", async () => {
    await expect(ready.start("gl-3.3-core")).rejects.toMatchObject(refusal(/GLX_ARB_create_context/, "ApiRefused"));
  });

  it("does not pass off an older context as the version asked for", async () => {
    const starting = ready.start("gl-2.1", { env: { MESA_GL_VERSION_OVERRIDE: "1.4" } });
    await expect(starting).rejects.toMatchObject(refusal(/"1\.4 .*below 2\.1/, "ApiRefused"));
  });
});

describeDriver(DRIVERS.glx, (ready) => {
  it("survives the X error that refuses a version", async () => {
    const starting = ready.start("gl-4.5-core", { env: { GALLIUM_DRIVER: "softpipe" } });
    await expect(starting).rejects.toBeInstanceOf(ApiRefused);
  });
});
