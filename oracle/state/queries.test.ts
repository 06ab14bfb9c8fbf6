import { expect, it } from "vitest";
import { outcome, setSteps } from "../../test-support/oracle-scenes.js";

const PLANE = { target: "TEXTURE_2D" };

function get(on, pname, form, state = {}) {
  const steps = [{ op: "createSampler", sampler: 1 }, ...setSteps(on, state)];
  return outcome("gl-4.6-compat", ...steps, { op: "get", on, form, pname });
}

const goldens = ({ answers }) => answers.map((answer) => answer.golden);

// GL 4.6 compatibility §8.22, with enums as numbers.
it.each(
  [
    ["TEXTURE_MIN_FILTER", [0x2702], [0x2601]],
    ["TEXTURE_MAG_FILTER", [0x2601]],
    ["TEXTURE_WRAP_S", [0x2901], [0x812f]],
    ["TEXTURE_WRAP_T", [0x2901], [0x812f]],
    ["TEXTURE_WRAP_R", [0x2901], [0x812f]],
    ["TEXTURE_MIN_LOD", [-1000]],
    ["TEXTURE_MAX_LOD", [1000]],
    ["TEXTURE_LOD_BIAS", [0]],
    ["TEXTURE_BASE_LEVEL", [0]],
    ["TEXTURE_MAX_LEVEL", [1000]],
    ["TEXTURE_BORDER_COLOR", [0, 0, 0, 0]],
    ["TEXTURE_COMPARE_MODE", [0]],
    ["TEXTURE_COMPARE_FUNC", [0x0203]],
    ["TEXTURE_SWIZZLE_RGBA", [0x1903, 0x1904, 0x1905, 0x1906]],
    ["DEPTH_STENCIL_TEXTURE_MODE", [0x1902]],
    ["DEPTH_TEXTURE_MODE", [0x1909]],
    ["TEXTURE_PRIORITY", [1]],
    ["GENERATE_MIPMAP", [0]],
    ["TEXTURE_MAX_ANISOTROPY", [1]],
  ].map(([pname, usual, rectangle = usual]) => [pname, usual, rectangle]),
)("%s starts as %j, and on a rectangle as %j", (pname, usual, rectangle) => {
  expect(goldens(get(PLANE, pname, "fv"))).toEqual(usual);
  expect(goldens(get({ target: "TEXTURE_RECTANGLE" }, pname, "fv"))).toEqual(rectangle);
});

it("a sampler has a 2D texture's filter, and no levels", () => {
  expect(goldens(get({ sampler: 1 }, "TEXTURE_MIN_FILTER", "iv"))).toEqual([0x2702]);
  expect(get({ sampler: 1 }, "TEXTURE_MAX_LEVEL", "iv")).toMatchObject({
    errors: { codes: ["INVALID_ENUM"] },
    answers: [],
  });
});

it("rounds a float to the nearest integer, either way at a tie, and saturates", () => {
  const read = (value, form = "iv") => get(PLANE, "TEXTURE_MIN_LOD", form, { MIN_LOD: value }).answers[0];
  expect(read(-2.75).allowed).toEqual([[-3, -3]]);
  expect(read(2.5).allowed).toEqual([[2, 3]]);
  expect(read(1e20).golden).toBe(2 ** 31 - 1);
  expect(read(-2, "Iuiv").allowed).toEqual([[0, 0]]);
});

it("scales a colour to the integers' range, and leaves open a border read as another type", () => {
  const state = { BORDER_COLOR: [1, 0.5, 0, -1] };
  expect(goldens(get(PLANE, "TEXTURE_BORDER_COLOR", "iv", state))).toEqual([2 ** 31 - 1, 2 ** 30, 0, 1 - 2 ** 31]);
  expect(get(PLANE, "TEXTURE_BORDER_COLOR", "Iiv", state).answers[0].allowed).toBeUndefined();
});
