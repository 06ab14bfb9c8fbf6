import { expect, it } from "vitest";
import { allows } from "../../oracle/bounds/allowed.js";
import { EXACT_READOUT, PRECISIONS } from "../../oracle/bounds/precision.js";
import { apiNamed } from "../../oracle/gl/apis.js";
import { makeProfile } from "../../oracle/gl/profile.js";
import { golden } from "../../oracle/sampler/sample.js";
import { viewOfScene } from "../../test-support/oracle-scenes.js";
import { allCases } from "../cases/index.js";
import { idealCapabilities } from "../lowering/capabilities.js";
import { faultNamed } from "./catalogue.js";
import { benchFor, simulate } from "./simulate.js";

const profileOf = (text) => makeProfile(apiNamed(text.split(" ")[0]), text.split(" ").slice(1));

/** The verdict on a context that reports `reported`, for behaviour that is a variant or fault of `known`. */
function verdict(reported, faultId, caseId, known = reported) {
  const profile = profileOf(reported);
  const standard = { capabilities: idealCapabilities(profile), precision: PRECISIONS.default };
  const testCase = allCases(profile.api).find(({ id }) => id === caseId);
  return simulate(standard, benchFor(standard, testCase), faultNamed(profileOf(known), faultId));
}

const ANISOTROPIC = "EXT_texture_filter_anisotropic";

it.each([
  ["gl-4.5-compat", "ungrouped_not_popped", "order.after.pop_attrib.depth_stencil_texture_mode", "pass"],
  ["gl-4.5-compat ARB_texture_filter_minmax", "ungrouped_not_popped", "order.after.pop_attrib.reduction_mode", "pass"],
  ...["es-1.1", "es-2.0", "webgl-1", "gl-1.1", "gl-2.1"].map((api) => [
    api,
    "switch_over_zero",
    "filter.switch_over.nearest_mipmap_linear",
    "pass",
  ]),
  ["es-2.0", "seamless_early", "cube.separate.cube.repeat.linear", "pass"],
  ["webgl-1", "seamless_early", "initial.draw.cube", "pass"],
  ["es-3.2", "border_unclamped", "border.range.rgba8i", "warn"],
  ["es-3.2", "border_unclamped", "border.range.rgba8ui", "warn"],
  ["gl-3.3-core", "border_unclamped", "border.range.rgba", "warn"],
  ["es-3.1", "multisample_no_sampler_state", "initial.2d_ms.min_filter", "warn"],
  ["es-3.0", "immutable_levels_clamped", "query.immutable.max_level", "warn"],
  ["webgl-2", "immutable_levels_clamped", "query.immutable.base_level", "warn"],
  [`es-1.1 ${ANISOTROPIC}`, "anisotropy_no_fixed_point", "set.max_anisotropy.2d.legal", "pass"],
  [`es-1.1 ${ANISOTROPIC}`, "anisotropy_no_fixed_point", "error.max_anisotropy.2d.negative", "pass"],
  ["gl-2.1 ATI_texture_mirror_once", "mirror_once_border", "wrap.2d.mirror_clamp.linear", "pass"],
  ...["es-1.1", "es-2.0", "webgl-2"].map((api) => [api, "scale_ellipse_bound", "lod.scale.2d.implicit", "pass"]),
])("%s with %s gives %s a %s", (api, variant, caseId, wanted) => {
  expect(verdict(api, `legal.${variant}`, caseId)).toBe(wanted);
});

it.each([
  ["gl-2.1", "legal.seamless_early", "cube.separate.cube.repeat.linear", "es-2.0"],
  ["gl-2.1", "legal.scale_ellipse_bound", "lod.scale.2d.implicit", "es-2.0"],
  [
    "gl-2.1 EXT_texture_mirror_clamp",
    "legal.mirror_once_border",
    "wrap.2d.mirror_clamp.linear",
    "gl-2.1 ATI_texture_mirror_once",
  ],
  ["es-3.2", "border_color.ignored", "border.range.rgba", "es-3.2"],
  ["es-3.1", "base_level.query_refused", "initial.2d_ms.base_level", "es-3.1"],
  ["es-3.0", "max_level.query_gives_initial", "query.immutable.max_level", "es-3.0"],
  ["webgl-2", "field.fetch_clamped", "lookup.fetch_outside", "webgl-2"],
])("%s with %s still fails %s", (api, fault, caseId, known) => {
  expect(verdict(api, fault, caseId, known)).toBe("fail");
});

it("lets ρ be the major axis of the footprint in any version, and no more before GL 4.5", () => {
  const state = { MIN_FILTER: "NEAREST_MIPMAP_LINEAR" };
  const scene = { api: "gl-3.3-core", uploads: [{ size: [16, 16, 1], levels: 5 }], state };
  const [byGradient, byLod] = ["grad", "lod"].map((fn) => viewOfScene({ ...scene, lookup: { fn } }));
  // Both derivatives are 2 texels along s, so that the major axis is 2√2.
  const point = { coord: [0.3, 0.6], dx: [1 / 8, 0], dy: [1 / 8, 0] };
  const allowance = { ...PRECISIONS.default.pass, readout: EXACT_READOUT, lenient: false };
  const takes = (lod) => allows(byGradient, point, golden(byLod, { ...point, lod }), allowance);
  expect([1, 1.5, 1.8].map(takes)).toEqual([true, true, false]);
});

it("defines a fetch out of range only in WebGL, and only for x and y", () => {
  const fetch = (api, point) => golden(viewOfScene({ api, format: "RGBA8", lookup: { fn: "fetch" } }), point);
  expect(fetch("webgl-2", { coord: [4, 0] })).toEqual([0, 0, 0, 0]);
  expect(fetch("webgl-2", { coord: [0, 0], lod: 1 }).every(Number.isNaN)).toBe(true);
  expect(fetch("es-3.0", { coord: [4, 0] }).every(Number.isNaN)).toBe(true);
});
