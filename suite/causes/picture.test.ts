import { PNG } from "pngjs";
import { describe, expect, it } from "vitest";
import { apiNamed } from "../../oracle/gl/apis.js";
import { makeProfile } from "../../oracle/gl/profile.js";
import { MAX_POINTS, type Step } from "../../oracle/steps.js";
import { allCases } from "../cases/index.js";
import { faultNamed } from "../faults/catalogue.js";
import { inject } from "../faults/fault.js";
import { idealCapabilities } from "../lowering/capabilities.js";
import { route } from "../lowering/route.js";
import { referenceObservations } from "../observation.js";
import { pictureOf } from "./picture.js";

/** The reference behind a fault, which keeps the steps that it is given. */
function setUp(apiName: string, id: string, faultId?: string) {
  const api = apiNamed(apiName);
  const profile = makeProfile(api, [], { maxTextureSize: 64 });
  const routed = (steps: readonly Step[]) => route(idealCapabilities(profile), steps) as Step[];
  const steps = routed(
    allCases(api)
      .find((each) => each.id === id)
      ?.steps() ?? [],
  );
  const drawn: Step[][] = [];
  const draw = async (given: readonly Step[]) => {
    drawn.push(routed(given));
    const faulty = faultId && inject(faultNamed(profile, faultId), profile, routed(given));
    if (!faulty) return referenceObservations(profile, routed(given));
    return faulty.select(referenceObservations(profile, faulty.steps));
  };
  return { profile, steps: steps.slice(0, steps.findLastIndex(({ op }) => op === "probe") + 1), draw, drawn };
}

function rowOf(base64: string, y: number): string[] {
  const { data, width } = PNG.sync.read(Buffer.from(base64, "base64"));
  return Array.from({ length: width }, (_, x) => data.subarray(4 * (y * width + x), 4 * (y * width + x + 1)).join());
}

describe("pictureOf", () => {
  it("shows REPEAT as a tile that repeats, beside one that smears its edge, on GL 1.1", async () => {
    const { profile, steps, draw, drawn } = setUp("gl-1.1", "wrap.2d.repeat.nearest", "wrap_s.repeat_as_clamp");
    const picture = await pictureOf(profile, steps, draw, "driver");
    const [right, wrong] = [rowOf(picture?.right ?? "", 28), rowOf(picture?.wrong ?? "", 28)];
    const period = right.length / 4;
    expect(right.slice(period)).toEqual(right.slice(0, -period));
    expect(new Set(right).size).toBeGreaterThan(2);
    expect(new Set(wrong.slice(0, 1.5 * period)).size).toBe(1);
    expect(wrong.slice(1.5 * period, 2.5 * period)).toEqual(right.slice(1.5 * period, 2.5 * period));

    const settings = (some: Step[]) => some.filter(({ op }) => op !== "upload" && op !== "probe");
    expect(settings(drawn[1])).toEqual(settings(steps));
    expect(drawn[1].every((step) => step.op !== "probe" || step.points.length <= MAX_POINTS)).toBe(true);
  });

  it.each([
    ["filter.2d.nearest.linear.implicit", "mag_filter.linear_as_nearest", "A close-up"],
    ["lod.min.implicit", "min_lod.ignored", "A floor"],
    ["wrap.3d.clamp_to_edge.nearest", "wrap_r.ignored", "for each w"],
    ["cube.seamless.cube.repeat.linear", "field.seamless_never_on", "The cube unfolded"],
    ["compare.depth_component16.gequal", "compare_func.gequal_as_greater", "the comparison"],
    ["border.rgb", "field.border_alpha_shows", "Only alpha"],
  ])("chooses a scene for %s under %s", async (id, fault, words) => {
    const { profile, steps, draw } = setUp("gl-4.5-compat", id, fault);
    const picture = await pictureOf(profile, steps, draw, "model");
    expect(picture?.caption).toContain(words);
    expect(picture?.wrong).not.toBe(picture?.right);
  });

  it("gives none when the scenes come out right, or the driver dies in them", async () => {
    const faulty = setUp("gl-1.1", "wrap.2d.repeat.nearest", "wrap_s.repeat_as_clamp");
    const { profile, steps, draw: correct } = setUp("gl-1.1", "wrap.2d.repeat.nearest");
    for (const later of [correct, async () => undefined]) {
      const draw = (given: readonly Step[]) => (given === steps ? faulty.draw(given) : later(given));
      expect(await pictureOf(profile, steps, draw, "driver")).toBeUndefined();
    }
  });
});
