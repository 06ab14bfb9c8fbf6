import { expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { selftest } from "../faults/selftest.js";

// A pair is covered when the suite notices a GL that ignores the parameter there and nowhere else.
it.each([
  ["gl-4.5-compat", ["wrap_r.ignored.on_3d", "min_lod.ignored.in_vertex", "border_color.from_texture.on_int"]],
  ["gl-2.1", ["depth_texture_mode.ignored.in_fixed", "lod_bias.ignored.via_gltexparameterfv"]],
  ["es-3.2", ["compare_func.ignored.on_cube_array", "swizzle_a.ignored.in_gather"]],
])("%s shows each parameter on each target, format class, lookup, entry point and holder", (name, examples) => {
  const { faults } = selftest({ api: apiNamed(name), level: "default", filter: ["*.ignored*", "*.from_texture*"] });
  const ids = (entries) => entries.map(({ fault }) => fault.id);
  expect(ids(faults.filter(({ caughtBy }) => caughtBy))).toEqual(expect.arrayContaining(examples));
  expect(ids(faults.filter(({ caughtBy, fault }) => !caughtBy && !fault.unseen))).toEqual([]);
});
