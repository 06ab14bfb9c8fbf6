import { expect, it } from "vitest";
import { diagnosisTrials } from "../../bench/diagnosis-trial.js";
import { apiNamed } from "../../oracle/gl/apis.js";
import { makeProfile } from "../../oracle/gl/profile.js";
import { faultNamed, faultsOf } from "../faults/catalogue.js";
import { drawFault } from "../faults/conditions.js";
import { movePoints, override } from "../faults/draw-edits.js";
import { sampleOf } from "../random.js";

const api = apiNamed("es-2.0");
const profile = makeProfile(api);
const trial = diagnosisTrials(api, "default");
// More than it takes, so that no result depends on the machine's speed.
const SECONDS = 120;

it("names the injected fault, or one that behaves the same, for nine in ten", async () => {
  const visible = faultsOf(profile).filter(({ unseen }) => !unseen);
  const wrong = [];
  for (const fault of sampleOf(visible, 30, 1)) if (!(await trial(fault, SECONDS)).isRight) wrong.push(fault.id);
  expect(wrong.length, wrong.join()).toBeLessThanOrEqual(3);
});

it("reads one bug as one finding", async () => {
  const { findings } = await trial(faultNamed(profile, "wrap_t.as_wrap_s"), SECONDS);
  expect(findings).toMatchObject([{ title: "Behaves as if WRAP_T were WRAP_S", status: "fail" }]);
  expect(findings[0].diagnosis).toContain(`Explains ${findings[0].cases.length} of ${findings[0].cases.length}`);
});

it.each([
  [
    "s is scaled",
    (draw) => movePoints(draw, (point) => ({ ...point, coord: point.coord.with(0, 0.8 * point.coord[0]) })),
  ],
  [
    "CLAMP_TO_EDGE mirrors, on the second texture only",
    (draw) =>
      draw.texture.name === 2 && draw.view.parameters.TEXTURE_WRAP_S === "CLAMP_TO_EDGE"
        ? override(draw, { TEXTURE_WRAP_S: "MIRRORED_REPEAT" })
        : undefined,
  ],
])("names no fault for one that the catalogue lacks: %s", async (text, edit) => {
  const { findings } = await trial(drawFault({ id: "unknown", text, rule: "wrap.axes", edit }), SECONDS);
  expect(findings.length).toBeGreaterThan(0);
  expect(findings.flatMap(({ fault }) => fault ?? [])).toEqual([]);
  expect(findings[0].diagnosis).toMatch(/^No known fault fits/);
});

it("says so when it was given no time", async () => {
  const { findings } = await trial(faultNamed(profile, "wrap_t.as_wrap_s"), 0);
  expect(findings[0]).toMatchObject({ diagnosis: expect.stringContaining("not looked for") });
});
