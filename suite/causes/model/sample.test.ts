import { expect, it } from "vitest";
import { isDefined } from "../../../oracle/bounds/allowed.js";
import { apiNamed } from "../../../oracle/gl/apis.js";
import { widestProfile } from "../../../oracle/gl/profile.js";
import { golden } from "../../../oracle/sampler/sample.js";
import { expectationsOf } from "../../../oracle/state/machine.js";
import { allCases } from "../../cases/index.js";
import { sampleOf } from "../../random.js";
import { stagesOf } from "./deviation.js";
import { samplerOf } from "./sample.js";
import { SPECIFIED } from "./stages.js";
import { deviationsFor } from "./vocabulary.js";

const api = apiNamed("gl-4.5-compat");
const views = sampleOf(allCases(api), 400, 1).flatMap(({ id, steps }) => {
  const view = expectationsOf(widestProfile(api), steps()).find(({ kind }) => kind === "probe")?.view;
  return view ? [{ id, view, points: view.probe.points.slice(0, 12).filter((point) => isDefined(view, point)) }] : [];
});

it("draws the oracle's goldens when no stage is replaced", () => {
  const differs = ({ view, points }) =>
    points.some((point) => {
      const color = samplerOf(SPECIFIED, view)(point);
      return golden(view, point).some(
        (value, channel) => Math.abs(value - color[channel]) > 1e-6 * (1 + Math.abs(value)),
      );
    });
  expect(views.length).toBeGreaterThan(100);
  expect(views.filter(differs).map(({ id }) => id)).toEqual([]);
});

it("gives a colour under every deviation, on every kind of view", () => {
  const kinds = new Map(views.map((each) => [`${each.view.probe.target} ${each.view.probe.lookup.fn}`, each]));
  for (const { view, points } of sampleOf(
    [...kinds.values()].filter((each) => each.points.length > 0),
    12,
    1,
  ))
    for (const deviation of deviationsFor(view))
      if (samplerOf(stagesOf([deviation]), view)(points[0]).length !== 4) expect.fail(deviation.text);
});
