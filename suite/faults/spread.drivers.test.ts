import { expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { casesAt } from "../cases/index.js";
import { spreadOf } from "./spread.js";

/** What is left is mostly cases that cannot show their own subject without the stage, as a bias needs λ. */
// biome-ignore format: a table
const MOST_OUTSIDE = {
  "weight between levels": 0, "blending of levels": 30, "level rounding": 0, "λ from derivatives": 90, bias: 0,
  "base level": 10, "linear weights": 40, "linear position": 110, "texel position": 130, "wrap at the edges": 10,
  "wrap below zero": 10, border: 10, comparison: 15, reference: 15, formats: 0, NPOT: 0, completeness: 15,
  "setter forms": 0, setters: 0, queries: 15, "getter forms": 0,
};

it("catches a bug of each stage in its own topics, and fails few cases of others", () => {
  const api = apiNamed("gl-2.1");
  const spreads = spreadOf(api, casesAt(api, "default"));
  expect([...new Set(spreads.map(({ stage }) => stage))]).toEqual(Object.keys(MOST_OUTSIDE));
  for (const { stage, within, outside } of spreads) {
    expect(within.length, stage).toBeGreaterThan(0);
    expect(outside.length, `${stage}: ${outside.join(" ")}`).toBeLessThanOrEqual(MOST_OUTSIDE[stage]);
  }
});

it("keeps a squeezed weight between levels to its topics where λ is explicit", () => {
  const api = apiNamed("gl-3.3-core");
  const [{ within, outside }] = spreadOf(api, casesAt(api, "default"), "weight between levels");
  expect(within).toContain("filter.precision.lod");
  expect(outside).toEqual([]);
});
