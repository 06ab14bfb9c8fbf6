// The manual pages were written apart from the specifications that the tables follow. Their lists are restated here.
import { describe, expect, it } from "vitest";
import { apiNamed } from "../gl/apis.js";
import { initialParameters, PARAMETER_NAMES, PARAMETERS } from "../gl/parameters.js";
import { makeProfile } from "../gl/profile.js";
import { TARGETS } from "../gl/targets.js";
import { expectationsOf } from "./machine.js";
import { VERSIONS } from "./versions.js";

const words = (text) => text.split(" ").filter(Boolean);
const short = (name) => name.replace(/^TEXTURE_/, "");
const full = (name) => PARAMETER_NAMES.find((each) => short(each) === name);

const EVERYWHERE = "MIN_FILTER MAG_FILTER MIN_LOD MAX_LOD WRAP_S WRAP_T WRAP_R";
const ES_31 = `${EVERYWHERE} BASE_LEVEL MAX_LEVEL COMPARE_MODE COMPARE_FUNC SWIZZLE_R SWIZZLE_G SWIZZLE_B SWIZZLE_A`;
const GL_33 = `${ES_31} LOD_BIAS BORDER_COLOR SWIZZLE_RGBA`;
const ES_WRAPS = "REPEAT CLAMP_TO_EDGE MIRRORED_REPEAT";

/** `omitted` is what the version has and its page forgets, as docs/reference-pages.md says. */
const PAGES = [
  {
    api: "gl-1.2",
    targets: "1D 2D 3D",
    names: `${EVERYWHERE} BASE_LEVEL MAX_LEVEL PRIORITY BORDER_COLOR`,
    wraps: "REPEAT CLAMP CLAMP_TO_EDGE",
  },
  {
    api: "gl-3.3-core",
    targets: "1D 2D 3D 1D_ARRAY 2D_ARRAY RECTANGLE CUBE_MAP",
    names: GL_33,
    wraps: `${ES_WRAPS} CLAMP_TO_BORDER`,
  },
  {
    api: "gl-4.5-core",
    targets: "1D 2D 3D 1D_ARRAY 2D_ARRAY RECTANGLE CUBE_MAP CUBE_MAP_ARRAY 2D_MULTISAMPLE 2D_MULTISAMPLE_ARRAY",
    names: `${GL_33} DEPTH_STENCIL_TEXTURE_MODE`,
    wraps: `${ES_WRAPS} CLAMP_TO_BORDER MIRROR_CLAMP_TO_EDGE`,
  },
  {
    api: "es-3.1",
    targets: "2D 3D 2D_ARRAY CUBE_MAP",
    names: ES_31,
    wraps: ES_WRAPS,
    omitted: { targets: "2D_MULTISAMPLE", names: "DEPTH_STENCIL_TEXTURE_MODE" },
  },
  { api: "es-3.0", on: { sampler: 1 }, names: `${EVERYWHERE} COMPARE_MODE COMPARE_FUNC`, wraps: ES_WRAPS },
];

const TEXTURE = { target: "TEXTURE_2D" };
const RECTANGLE = { target: "TEXTURE_RECTANGLE" };
const MULTISAMPLES = [{ target: "TEXTURE_2D_MULTISAMPLE" }, { target: "TEXTURE_2D_MULTISAMPLE_ARRAY" }];

function errorsOf(api, on, name, value, more = {}) {
  const set = { op: "set", on, form: "iv", pname: full(name), values: Array(4).fill(value), ...more };
  return expectationsOf(makeProfile(apiNamed(api)), [{ op: "createSampler", sampler: 1 }, set]).at(-1).errors;
}

const accepts = (...call) => errorsOf(...call).codes.includes("NO_ERROR");
const legalValue = (name) => PARAMETERS[full(name)].values?.[0] ?? 1;

it.each(PAGES.filter(({ targets }) => targets))(
  "accepts the targets of the page of $api",
  ({ api, targets, omitted }) => {
    const accepted = TARGETS.filter((target) => accepts(api, { target }, "MAX_LEVEL", 0));
    expect(accepted.map(short).sort()).toEqual(words(`${targets} ${omitted?.targets ?? ""}`).sort());
  },
);

describe.each(PAGES)("the page of $api", ({ api, on = TEXTURE, names, wraps, omitted = {} }) => {
  it("lists the parameters that are accepted", () => {
    const accepted = PARAMETER_NAMES.map(short).filter((name) => accepts(api, on, name, legalValue(name)));
    expect(accepted.sort()).toEqual(words(`${names} ${omitted.names ?? ""}`).sort());
  });

  it("lists the wrap modes that are accepted", () => {
    const accepted = PARAMETERS.TEXTURE_WRAP_S.values.filter((mode) => accepts(api, on, "WRAP_S", mode));
    expect(accepted.sort()).toEqual(words(wraps).sort());
  });

  it("has INVALID_ENUM for a constant that is not one of the parameter's", () => {
    for (const name of words(names).filter((each) => PARAMETERS[full(each)].values))
      expect(errorsOf(api, on, name, "RGBA").codes, name).toEqual(["INVALID_ENUM"]);
  });
});

// biome-ignore format: a table
it.each([
  ["INVALID_ENUM", [TEXTURE], "BORDER_COLOR SWIZZLE_RGBA", ["ZERO"], { form: "i" }],
  ["INVALID_ENUM", MULTISAMPLES, "MIN_LOD MAX_LOD LOD_BIAS BORDER_COLOR COMPARE_MODE", [0]],
  ["INVALID_ENUM", [RECTANGLE], "WRAP_S WRAP_T", words("MIRROR_CLAMP_TO_EDGE MIRRORED_REPEAT REPEAT")],
  ["INVALID_ENUM", [RECTANGLE], "MIN_FILTER", words("NEAREST_MIPMAP_NEAREST LINEAR_MIPMAP_LINEAR")],
  ["INVALID_OPERATION", [...MULTISAMPLES, RECTANGLE], "BASE_LEVEL", [1]],
  ["INVALID_OPERATION", [{ texture: 9 }], "MAX_LEVEL", [1]],
  ["INVALID_VALUE", [TEXTURE], "BASE_LEVEL MAX_LEVEL", [-1]],
  // The page names neither of these among a rectangle's errors.
  ["NO_ERROR", [RECTANGLE], "WRAP_R", ["REPEAT"]],
  ["NO_ERROR", [RECTANGLE], "MAX_LEVEL", [1]],
].map(([code, holders, names, values, more]) => ({ code, holders, names, values, more })))(
  "has the $code of the GL 4.5 page for $names",
  ({ code, holders, names, values, more }) => {
    const calls = holders.flatMap((on) => words(names).flatMap((name) => values.map((value) => [on, name, value])));
    for (const call of calls) expect(errorsOf("gl-4.5-core", ...call, more).codes, JSON.stringify(call)).toEqual([code]);
  },
);

it("has the GL 1.2 page's error between glBegin and glEnd", () => {
  expect(errorsOf("gl-1.2", TEXTURE, "MAX_LEVEL", 1, { insideBegin: true }).codes).toEqual(["INVALID_OPERATION"]);
});

it("only warns of the ES 3.0 page's code for a bad sampler, which the specification does not have", () => {
  const { codes, elsewhere } = errorsOf("es-3.0", { sampler: 9 }, "MAX_LOD", 1);
  expect([codes, Object.keys(elsewhere)]).toEqual([["INVALID_OPERATION"], ["INVALID_VALUE"]]);
});

it("has the initial values that the pages give", () => {
  // biome-ignore format: a table
  const given = {
    MIN_FILTER: "NEAREST_MIPMAP_LINEAR", MAG_FILTER: "LINEAR", MIN_LOD: -1000, MAX_LOD: 1000, LOD_BIAS: 0, BASE_LEVEL: 0,
    MAX_LEVEL: 1000, WRAP_S: "REPEAT", WRAP_T: "REPEAT", WRAP_R: "REPEAT", SWIZZLE_R: "RED", SWIZZLE_G: "GREEN",
    SWIZZLE_B: "BLUE", SWIZZLE_A: "ALPHA", DEPTH_STENCIL_TEXTURE_MODE: "DEPTH_COMPONENT", BORDER_COLOR: { values: [0, 0, 0, 0] },
  };
  const ours = Object.entries(initialParameters("TEXTURE_2D")).map(([name, value]) => [short(name), value]);
  expect(Object.fromEntries(ours)).toMatchObject(given);
});

it("keeps the rows of each difference in order, from the first version on", () => {
  for (const [name, { gl, es }] of Object.entries(VERSIONS)) {
    for (const versions of [gl, es].map((rows) => rows.map(([from]) => from)))
      expect(versions, name).toEqual([...new Set([11, ...versions])].sort());
  }
});
