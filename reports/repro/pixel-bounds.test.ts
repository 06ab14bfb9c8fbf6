import { expect, it } from "vitest";
import { pointJudge } from "../../oracle/bounds/allowed.js";
import { EXACT_READOUT, PRECISIONS } from "../../oracle/bounds/precision.js";
import { apiNamed } from "../../oracle/gl/apis.js";
import { widestProfile } from "../../oracle/gl/profile.js";
import { expectationsOf } from "../../oracle/state/machine.js";
import { WINDOW_READOUT } from "../../suite/lowering/capabilities.js";
import { caseNamed } from "../../suite/runner/select.js";
import { isInside, pixelBounds } from "./pixel-bounds.js";

const api = apiNamed("gl-4.5-core");
const precision = PRECISIONS.default;

it.each([
  ["wrap.2d.repeat.nearest", EXACT_READOUT],
  ["wrap.2d.repeat.nearest", WINDOW_READOUT],
  ["wrap.2d.clamp_to_border.linear", EXACT_READOUT],
  ["wrap.2d.clamp_to_border.linear", WINDOW_READOUT],
])("refuses the failing colour and no allowed one: %s, %#", (id, readout) => {
  const { view } =
    expectationsOf(widestProfile(api), caseNamed(api, id).steps()).find((each) => each.kind === "probe") ?? {};
  if (!view) throw new Error(`${id} draws nothing`);
  const judge = pointJudge(view, precision, readout);
  const asRead = (value: number) => (readout.encoding === "unorm" ? Math.round(255 * value) / 255 : value);
  let [holes, allowed] = [0, 0];
  for (const point of view.probe.points.filter((_, at) => at % 6 === 0)) {
    const { low, high } = pixelBounds(view, point, { precision, readout }).hull;
    // Four values of each channel, one of them just outside the hull.
    const shares = [-0.01, 0.1, 0.5, 0.9];
    const colors = Array.from({ length: 4 ** 4 }, (_, code) =>
      low.map((least, at) => {
        const value = least + (high[at] - least) * shares[Math.floor(code / 4 ** at) % 4];
        return asRead(Math.min(1, Math.max(0, value)));
      }),
    );
    const fails = colors.map((color) => judge(point, color) === "fail");
    const wrong = colors.find((color, at) => fails[at] && isInside({ low, high }, color));
    const { hull, hole } = pixelBounds(view, point, { precision, readout }, wrong);
    const accepts = (color: number[]) => isInside(hull, color) && !(hole && isInside(hole, color));
    expect(colors.filter((color, at) => !fails[at] && !accepts(color))).toEqual([]);
    if (wrong) expect(accepts(wrong)).toBe(false);
    holes += Number(hole !== undefined);
    allowed += fails.filter((each) => !each).length;
  }
  expect(holes).toBeGreaterThan(0);
  expect(allowed).toBeGreaterThan(8);
});
