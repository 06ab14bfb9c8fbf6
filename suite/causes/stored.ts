import { errorClue } from "./calls/error-clues.js";
import { type Cause, newCause } from "./cause.js";
import type { Experiment } from "./experiments.js";
import type { Deviation } from "./model/deviation.js";
import type { Draw } from "./model/draw.js";
import type { DriverModel } from "./model/driver-model.js";
import { explainedCount, firstOpen, fitting, isRefuted, type Measurement } from "./sampling/fit.js";
import type { Site } from "./sites.js";
import { type Trait, unusualTraits, viewTraits } from "./traits.js";

const MOST_CANDIDATES = 12;
const MOST_NEEDS = 2;

/** The traits of a draw that keep a deviation away from the draws that refute it. Undefined if a few do not. */
function separating(draw: Draw, refuting: readonly Measurement[]): Trait[] | undefined {
  const needs: Trait[] = [];
  for (let left = refuting; left.length > 0; ) {
    const without = (trait: Trait): Measurement[] => left.filter((each) => viewTraits(each.draw.view).has(trait));
    const [need] = [...unusualTraits(draw.view), ...viewTraits(draw.view)].toSorted(
      (one, other) => without(one).length - without(other).length,
    );
    if (needs.length === MOST_NEEDS || without(need).length === left.length) return undefined;
    needs.push(need);
    left = without(need);
  }
  return needs;
}

/** Where the driver cannot be asked, other stored draws, right and wrong, stand in for experiments. */
export function causeFromStored(
  model: DriverModel,
  site: Site,
  example: Experiment,
  others: readonly Draw[],
): Cause | undefined {
  const { draw } = site;
  const clue = errorClue(site);
  if (clue)
    return newCause({ effect: { kind: "call", clue }, needs: [], example, site, rule: clue.rule, isTested: false });
  if (!draw || draw.view.incomplete) return undefined;
  const witnesses = others.map((other) => ({ draw: other, account: model.account(other, 12) }));
  const supportOf = (deviation: Deviation): number =>
    witnesses.reduce((sum, each) => sum + explainedCount(each, deviation), 0);
  const own = { draw, account: model.account(draw, Number.POSITIVE_INFINITY) };
  const [best] = fitting(own, false)
    .map((deviation) => ({ deviation, support: supportOf(deviation) }))
    .sort((one, other) => other.support - one.support)
    .slice(0, MOST_CANDIDATES)
    .flatMap(({ deviation }) => {
      const needs = separating(
        draw,
        witnesses.filter((each) => isRefuted(each, deviation)),
      );
      return needs ? [{ deviation, needs }] : [];
    })
    .sort((one, other) => one.needs.length - other.needs.length);
  if (!best) return undefined;
  const { deviation, needs } = best;
  return newCause({
    effect: { kind: "deviation", deviation, region: firstOpen(own).region },
    needs,
    example,
    site,
    rule: deviation.rule,
    isTested: false,
  });
}
