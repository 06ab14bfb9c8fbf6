import { afterAll, beforeAll, expect, it } from "vitest";
import type { Step } from "../../oracle/steps.js";
import { bind, setAll } from "../cases/calls.js";
import { route } from "../lowering/route.js";
import { packageFile } from "../package-files.js";
import { openSession } from "../runner/open-session.js";
import { observe, type Session } from "../runner/session.js";

const TARGET = "TEXTURE_2D";
const [RED, GREEN] = [
  [1, 0, 0, 1],
  [0, 1, 0, 1],
];
const PROBE: Step = {
  op: "probe",
  target: TARGET,
  unit: 0,
  sampler: "float",
  lookup: { fn: "implicit" },
  points: [{ coord: [0.25, 0.5] }, { coord: [-0.25, 0.5] }],
};

const upload = (texels: number[]): Step => ({ op: "upload", target: TARGET, format: "RGBA8", size: [2, 1, 1], texels });
const filters = (filter: "NEAREST" | "LINEAR"): Step[] =>
  setAll({ target: TARGET }, { TEXTURE_MIN_FILTER: filter, TEXTURE_MAG_FILTER: filter });
const START = [bind(TARGET, 1), upload([...RED, ...GREEN])];

let session: Session;
beforeAll(async () => {
  session = await openSession({ target: "sampler", module: packageFile("examples", "starters", "sampler.mjs") });
});
afterAll(() => session.close());

it("serves steps that are in no case, with the state that each draw has", async () => {
  const outcome = await observe(session, [...START, ...filters("NEAREST"), PROBE, upload([...GREEN, ...RED]), PROBE]);
  const drawn = outcome.observations.flatMap(({ colors }) => (colors ? [Array.from(colors)] : []));
  expect(drawn).toEqual([
    [...RED, ...GREEN],
    [...GREEN, ...RED],
  ]);
});

it.each([
  ["needs LINEAR", [...START, ...filters("LINEAR"), PROBE]],
  ["incomplete textures", [...START, PROBE]],
  ["is about GL's calls", [...START, ...filters("NEAREST")]],
])("asks nothing of the sampler where the reason is: %s", (reason, steps) => {
  expect(route(session.capabilities, steps).reason).toContain(reason);
});
