import fc from "fast-check";
import { expect, it } from "vitest";
import { outcome } from "../../test-support/oracle-scenes.js";
import { APIS } from "../gl/apis.js";
import { PARAMETER_NAMES, PARAMETERS } from "../gl/parameters.js";
import { widestProfile } from "../gl/profile.js";
import { TARGETS } from "../gl/targets.js";
import { SET_FORMS } from "../steps.js";
import { runStep } from "./machine.js";
import { newContext } from "./objects.js";

const RECTANGLE = "TEXTURE_RECTANGLE";
const MULTISAMPLE = "TEXTURE_2D_MULTISAMPLE";

/** `on` is a holder, or a target to which texture 1 is then bound. */
function set(api, on, name, values, form = "i") {
  const holder = typeof on === "string" ? { target: on } : on;
  return outcome(
    api,
    { op: "createTexture", target: MULTISAMPLE, texture: 2 },
    ...(TARGETS.includes(on) ? [{ op: "bindTexture", target: on, texture: 1 }] : []),
    { op: "createSampler", sampler: 1 },
    { op: "set", on: holder, form, pname: `TEXTURE_${name}`, values: [values].flat() },
  );
}

// biome-ignore format: a table
it.each([
  ["gl-1.1", "TEXTURE_3D", "MIN_FILTER", "LINEAR", "INVALID_ENUM"],
  ["gl-1.2", "TEXTURE_3D", "MIN_FILTER", "LINEAR", "NO_ERROR"],
  ["gl-1.1", "TEXTURE_2D", "WRAP_S", "CLAMP_TO_EDGE", "INVALID_ENUM"],
  ["gl-4.5-compat", "TEXTURE_2D", "WRAP_S", "CLAMP", "NO_ERROR"],
  ["gl-4.5-core", "TEXTURE_2D", "WRAP_S", "CLAMP", "INVALID_ENUM"],
  ["gl-4.3-core", "TEXTURE_2D", "WRAP_S", "MIRROR_CLAMP_TO_EDGE", "INVALID_ENUM"],
  ["gl-4.4-core", "TEXTURE_2D", "WRAP_S", "MIRROR_CLAMP_TO_EDGE", "NO_ERROR"],
  ["es-3.1", "TEXTURE_2D", "WRAP_S", "CLAMP_TO_BORDER", "INVALID_ENUM"],
  ["es-3.1 OES_texture_border_clamp", "TEXTURE_2D", "WRAP_S", "CLAMP_TO_BORDER", "NO_ERROR"],
  ["es-3.2", "TEXTURE_2D", "LOD_BIAS", 1, "INVALID_ENUM"],
  ["webgl-2", "TEXTURE_2D", "SWIZZLE_R", "RED", "INVALID_ENUM"],
  ["webgl-1", { target: "TEXTURE_2D" }, "MIN_FILTER", "LINEAR", "INVALID_OPERATION"],
  ["gl-4.5-core", "TEXTURE_BUFFER", "MIN_FILTER", "LINEAR", "INVALID_ENUM"],
  ["gl-4.5-core", "TEXTURE_2D", "MAG_FILTER", "LINEAR_MIPMAP_LINEAR", "INVALID_ENUM"],
  ["gl-4.5-core", "TEXTURE_2D", "MAX_LEVEL", -1, "INVALID_VALUE"],
  ["gl-4.5-core", "TEXTURE_2D", "BORDER_COLOR", 0, "INVALID_ENUM"],
  ["gl-4.6-core", "TEXTURE_2D", "MAX_ANISOTROPY", 0, "INVALID_VALUE"],
  ["gl-3.3-core", "TEXTURE_2D", "SWIZZLE_R", "LINEAR", "INVALID_ENUM"],
  ["gl-2.1 ARB_texture_swizzle", "TEXTURE_2D", "SWIZZLE_R", "LINEAR", "INVALID_OPERATION"],
  ["gl-4.5-core", RECTANGLE, "WRAP_T", "REPEAT", "INVALID_ENUM"],
  ["gl-3.3-core", RECTANGLE, "WRAP_R", "REPEAT", "INVALID_ENUM"],
  ["gl-4.5-core", RECTANGLE, "WRAP_R", "REPEAT", "NO_ERROR"],
  ["gl-4.5-core", RECTANGLE, "MIN_FILTER", "NEAREST_MIPMAP_NEAREST", "INVALID_ENUM"],
  ["gl-2.1 ARB_texture_rectangle", RECTANGLE, "BASE_LEVEL", 1, "INVALID_ENUM"],
  ["gl-3.3-core", RECTANGLE, "BASE_LEVEL", 1, "INVALID_VALUE"],
  ["gl-4.5-core", RECTANGLE, "BASE_LEVEL", 1, "INVALID_OPERATION"],
  ["es-3.1", MULTISAMPLE, "BASE_LEVEL", 1, "INVALID_OPERATION"],
  ["es-3.1", MULTISAMPLE, "MIN_FILTER", "NEAREST", "INVALID_ENUM"],
  ["gl-4.5-core", { texture: 2 }, "MIN_FILTER", "NEAREST", "INVALID_ENUM"],
  ["gl-4.6-core", { texture: 2 }, "MIN_FILTER", "NEAREST", "INVALID_OPERATION"],
  ["gl-4.5-core", { texture: 9 }, "MIN_FILTER", "NEAREST", "INVALID_OPERATION"],
  ["gl-3.3-core", { sampler: 9 }, "MIN_FILTER", "NEAREST", "INVALID_VALUE"],
  ["es-3.0", { sampler: 9 }, "MIN_FILTER", "NEAREST", "INVALID_OPERATION"],
  ["es-3.0", { sampler: 1 }, "BASE_LEVEL", 0, "INVALID_ENUM"],
])("%s, %j: %s = %s gives %s", (api, on, name, value, code) => {
  expect(set(api, on, name, value).errors.codes).toEqual([code]);
});

it("allows either error when two apply", () => {
  const { codes } = set("gl-4.5-core", RECTANGLE, "BASE_LEVEL", -1).errors;
  expect(codes.toSorted()).toEqual(["INVALID_OPERATION", "INVALID_VALUE"]);
});

const stored = (api, name, values, form) =>
  set(api, "TEXTURE_2D", name, values, form).holder.parameters[`TEXTURE_${name}`];

it("rounds a float before it validates a level", () => {
  expect(stored("gl-4.5-core", "BASE_LEVEL", 2.6, "f")).toBe(3);
  expect(set("gl-4.5-core", "TEXTURE_2D", "BASE_LEVEL", -0.4, "f").errors.codes).toEqual(["NO_ERROR"]);
  expect(set("gl-4.5-core", "TEXTURE_2D", "BASE_LEVEL", -0.6, "f").errors.codes).toEqual(["INVALID_VALUE"]);
});

it("converts the border colour by form and version", () => {
  const ends = [2 ** 31 - 1, -(2 ** 31), 0, 0];
  const zero = 1 / (2 ** 32 - 1);
  expect(stored("gl-4.5-core", "BORDER_COLOR", ends, "iv").values).toEqual([1, -1, 0, 0]);
  expect(stored("gl-3.3-core", "BORDER_COLOR", ends, "iv").values).toEqual([1, -1, zero, zero]);
  expect(stored("gl-3.3-core", "BORDER_COLOR", ends, "Iiv")).toEqual({ type: "int", values: ends });
  expect(stored("gl-3.3-core", "BORDER_COLOR", [2, -1, 0.5, 0], "fv").values).toEqual([2, -1, 0.5, 0]);
  expect(stored("gl-2.1", "BORDER_COLOR", [2, -1, 0.5, 0], "fv").values).toEqual([1, 0, 0.5, 0]);
});

it("normalises and clamps the priority, and leaves fixed-point enums unscaled", () => {
  expect(stored("gl-2.1", "PRIORITY", 2 ** 30, "i")).toBeCloseTo(0.5);
  expect(stored("gl-2.1", "PRIORITY", -3, "f")).toBe(0);
  expect(stored("es-1.1", "MAG_FILTER", "NEAREST", "x")).toBe("NEAREST");
});

it("a refused call changes no state", () => {
  const enums = PARAMETER_NAMES.flatMap((name) => PARAMETERS[name].values ?? []);
  const call = fc.record({
    op: fc.constant("set"),
    on: fc.constantFrom(...TARGETS.map((target) => ({ target })), { sampler: 1 }, { sampler: 2 }, { texture: 1 }),
    form: fc.constantFrom(...SET_FORMS),
    pname: fc.constantFrom(...PARAMETER_NAMES),
    values: fc.array(fc.constantFrom(...enums, -1, 0, 0.5, 2), { minLength: 4, maxLength: 4 }),
  });
  let refused = 0;
  const property = fc.property(fc.constantFrom(...APIS.map(widestProfile)), fc.array(call), (profile, calls) => {
    const context = newContext(profile);
    runStep(context, { op: "createSampler", sampler: 1 });
    runStep(context, { op: "createTexture", target: "TEXTURE_2D", texture: 1 });
    // Default textures come into being on first use.
    for (const target of TARGETS) runStep(context, { op: "snapshot", on: { target } });
    const state = () => JSON.stringify([context.defaults, context.textures, context.samplers].map((map) => [...map]));
    for (const step of calls) {
      const before = state();
      if (runStep(context, step).errors.codes.includes("NO_ERROR")) continue;
      expect(state()).toBe(before);
      refused++;
    }
  });
  fc.assert(property, { seed: 46, numRuns: 200 });
  expect(refused).toBeGreaterThan(300);
});

it("SWIZZLE_RGBA sets nothing when its last value is wrong", () => {
  const { holder } = set("gl-3.3-core", "TEXTURE_2D", "SWIZZLE_RGBA", ["ONE", "ONE", "ONE", "LINEAR"], "iv");
  expect(holder.parameters.TEXTURE_SWIZZLE_R).toBe("RED");
});
