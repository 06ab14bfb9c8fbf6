import { isDefined } from "../../oracle/bounds/allowed.js";
import type { RuleId } from "../../oracle/rules/catalogue.js";
import { locate } from "../../oracle/sampler/coordinates.js";
import { lodOf } from "../../oracle/sampler/lod.js";
import { golden } from "../../oracle/sampler/sample.js";
import type { View } from "../../oracle/state/view.js";
import type { Point } from "../../oracle/steps.js";
import { goldenTaps, isBorder, rulesInPlay } from "../../suite/judge/provenance.js";
import { pointText } from "../../suite/judge/wording.js";
import type { PointDetail, ProbeDetail } from "../../suite/results/results.js";
import { UserError } from "../../suite/user-error.js";

/** A draw and one of its points, both counted from 1. */
export interface Choice {
  readonly draw: number;
  readonly point: number;
}

/** How much of what a case is about shows at one point. */
function interest(view: View, point: Point, rules: readonly RuleId[]): number {
  if (!isDefined(view, point)) return -1;
  const ownRules = rulesInPlay(view, point).filter((rule) => rules.includes(rule)).length;
  const taps = goldenTaps(view, point);
  if (taps.length === 0) return 4 * ownRules;
  const location = locate(view, point);
  const { TEXTURE_MIN_LOD: min, TEXTURE_MAX_LOD: max } = view.parameters;
  const borders = taps.filter((tap) => isBorder(view, tap)).length;
  const traits = [
    location.position.some((along) => along < 0 || along > 1),
    borders > 0 && borders < taps.length,
    taps.some((tap) => tap.index.some((index) => index < 0)),
    taps.some((tap) => tap.level > view.base),
    taps.some((tap) => tap.level !== taps[0].level),
    new Set(taps.map((tap) => tap.index.join())).size > 1,
    [min, max].some((limit) => Math.abs(limit) < 1000 && lodOf(view, point, location) === limit),
  ];
  return 4 * ownRules + traits.filter(Boolean).length;
}

/** Stored colours have four digits. */
const STORED_ERROR = 1e-3;

/** The first lookup that went wrong in a stored draw, which does not say which of a case's draws it is. */
export function failedPoint(
  views: readonly View[],
  { points }: ProbeDetail,
): (Choice & { actual: readonly number[] }) | undefined {
  const wrong = points.find(({ verdict }) => verdict === "fail") ?? points.find(({ verdict }) => verdict === "warn");
  const isSame = (view: View, point: Point, { at, expected }: PointDetail): boolean =>
    pointText(view.probe.lookup, point) === at &&
    !golden(view, point).some(
      (value, channel) => Math.abs(value - expected[channel]) > STORED_ERROR * Math.max(1, Math.abs(value)),
    );
  const draw = views.findIndex(
    (view) =>
      view.probe.points.length === points.length &&
      view.probe.points.every((point, index) => isSame(view, point, points[index])),
  );
  return wrong && draw >= 0 ? { draw: draw + 1, point: points.indexOf(wrong) + 1, actual: wrong.actual } : undefined;
}

function checkNumber(flag: string, wanted: number | undefined, count: number, owner: string): void {
  if (wanted !== undefined && wanted > count)
    throw new UserError(`--${flag} ${wanted} is too high: ${owner} has ${count} ${flag}${count === 1 ? "" : "s"}.`);
}

/** What was asked for, and for the rest the most instructive. Undefined for a case that draws nothing. */
export function choosePoint(
  views: readonly View[],
  rules: readonly RuleId[],
  wanted: Partial<Choice>,
): Choice | undefined {
  if (views.length === 0 && (wanted.draw ?? wanted.point) !== undefined)
    throw new UserError("The case draws nothing, so --draw and --point do not apply.");
  checkNumber("draw", wanted.draw, views.length, "the case");
  const draws = views
    .map((view, index) => ({ view, draw: index + 1 }))
    .filter(({ draw }) => draw === (wanted.draw ?? draw));
  const mostPoints = Math.max(...draws.map(({ view }) => view.probe.points.length));
  checkNumber("point", wanted.point, mostPoints, draws.length === 1 ? `draw ${draws[0].draw}` : "the largest draw");

  let best: (Choice & { score: number }) | undefined;
  for (const { view, draw } of draws) {
    for (const [index, point] of view.probe.points.entries()) {
      if (index + 1 !== (wanted.point ?? index + 1)) continue;
      const score = interest(view, point, rules);
      if (!best || score > best.score) best = { draw, point: index + 1, score };
    }
  }
  return best && { draw: best.draw, point: best.point };
}
