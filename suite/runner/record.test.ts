import { expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { makeProfile } from "../../oracle/gl/profile.js";
import { idealCapabilities } from "../lowering/capabilities.js";
import { packageVersion } from "../package-files.js";
import { driverEnvironment, shellOf } from "./invocation.js";
import { capabilitiesOf, contextOf } from "./reported-context.js";

it("records the variables that choose a GL, and none that may be a secret", () => {
  const ofAGl = { GALLIUM_DRIVER: "zink", LD_LIBRARY_PATH: "lib", LIBGL_ES: "2", MY_GL_MODE: "fast" };
  const others = { HOME: "/h", GL_TOKEN: "x", GL_API: "https://a:b@c", MESA_SHADER_CACHE_DIR: "c", "GL_A B": "1" };
  expect(driverEnvironment({ ...ofAGl, ...others }, { GIVEN: "1" })).toEqual(
    Object.entries({ ...ofAGl, GIVEN: "1" })
      .map((pair) => pair.join("="))
      .sort(),
  );
});

it("tells the shells of Windows apart", () => {
  const environments = [{}, { MSYSTEM: "UCRT64" }, { PSModulePath: "C:\\Users\\a\\Documents\\PowerShell\\Modules" }];
  expect(environments.map((env) => shellOf("win32", env))).toEqual(["cmd", "posix", "powershell"]);
});

it("keeps a context's profile and what the self-check found through JSON", () => {
  const profile = makeProfile(apiNamed("gl-1.5"), ["GL_ARB_texture_rectangle"], { maxTextureSize: 256 });
  const capabilities = { ...idealCapabilities(profile), unusable: new Map([["glFlush", "is missing"]]) };
  const stored = JSON.parse(JSON.stringify(contextOf(capabilities)));
  expect(capabilitiesOf(stored, packageVersion())).toMatchObject({
    fixed: capabilities.fixed,
    unusable: capabilities.unusable,
    profile: { features: profile.features, limits: { maxTextureSize: 256 } },
  });
  expect(capabilitiesOf(stored, "0.0.1").unusable.size).toBe(0);
  expect(() => capabilitiesOf({ ...stored, drawing: "{" }, packageVersion())).toThrow("is damaged");
});
