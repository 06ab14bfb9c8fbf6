import { range } from "../../../oracle/math.js";
import type { View } from "../../../oracle/state/view.js";
import type { Cause } from "../cause.js";
import { holds, viewTraits } from "../traits.js";
import type { Deviation } from "./deviation.js";
import type { Draw } from "./draw.js";
import type { Region } from "./regions.js";

/** What the known causes make of a draw. */
export interface Account {
  readonly causes: readonly Cause[];
  readonly deviations: readonly Deviation[];
  /** The wrong points that they do not explain. */
  readonly open: readonly number[];
}

/** Of more wrong points than this, an even sample is held against the model. */
export const MOST_POINTS = 32;

export function evenSample<Item>(items: readonly Item[], most: number): readonly Item[] {
  return items.length <= most
    ? items
    : Array.from({ length: most }, (_, at) => items[Math.floor((at * items.length) / most)]);
}

const deviationOf = ({ effect }: Cause): Deviation[] => (effect.kind === "deviation" ? [effect.deviation] : []);

/** A model has less freedom than the judge gives, so it may miss a few of the points that its deviation spoils. */
const STRAY_SHARE = 0.2;

/** Whether these points all lie where a deviation acts that leaves much else alone. A second bug would show there too. */
function isWithin(draw: Draw, points: readonly number[], { effect }: Cause): boolean {
  if (effect.kind !== "deviation" || effect.region === "inside") return false;
  return points.every((index) => draw.isChangedBy(effect.deviation, [], [index]));
}

/** A number of points, as a share of all that a draw has in some regions. */
export function shareIn(draw: Draw, regions: readonly Region[], count: number): number {
  return count / Math.max(1, draw.points.filter((_, index) => regions.includes(draw.regionAt(index))).length);
}

/** The sampler as the driver has been found to work so far. */
export class DriverModel {
  readonly #causes: readonly Cause[];

  /** The list is read anew each time, so causes that are added to it count. */
  constructor(causes: readonly Cause[]) {
    this.#causes = causes;
  }

  #met(view: View, kind: "deviation" | "measured"): Cause[] {
    const traits = viewTraits(view);
    const met = this.#causes.filter(({ effect, needs }) => effect.kind === kind && holds(needs, traits));
    if (kind === "measured") return met;
    // One deviation may have been found under two conditions, and must not apply twice.
    return met.filter(
      (cause, at) => met.findIndex((other) => deviationOf(other)[0].text === deviationOf(cause)[0].text) === at,
    );
  }

  /** Puts a rival in the place of a known deviation, if the draw is then explained. */
  revise(draw: Draw): boolean {
    for (const { effect } of this.#met(draw.view, "deviation")) {
      if (effect.kind !== "deviation") continue;
      const { deviation, rivals = [] } = effect;
      const acts = draw.isChangedBy(deviation, []);
      // What looked like one value acting as another may be an exchange.
      for (const rival of rivals.filter(
        (each) => acts || (each.text.endsWith("exchanged") && draw.isChangedBy(each, [])),
      )) {
        effect.deviation = rival;
        const { open, deviations } = this.account(draw);
        const right = evenSample(range(0, draw.points.length - 1), MOST_POINTS).filter(
          (index) => !draw.wrong.includes(index),
        );
        if (open.length > 0 || !right.every(draw.fitter(deviations))) continue;
        effect.rivals = rivals.filter((other) => other !== rival);
        return true;
      }
      effect.deviation = deviation;
    }
    return false;
  }

  account(draw: Draw, most: number = MOST_POINTS): Account {
    const wrong = evenSample(draw.wrong, most);
    const met = wrong.length > 0 ? this.#met(draw.view, "deviation") : [];
    const openUnder = (some: readonly Cause[]): number[] => {
      const deviations = some.flatMap(deviationOf);
      const fits = draw.fitter(deviations);
      return wrong.filter((index) => !fits(index) && !draw.isOpenEnded(deviations, index));
    };
    const isNeeded = (cause: Cause, among: readonly Cause[]): boolean =>
      draw.isChangedBy(deviationOf(cause)[0], among.filter((other) => other !== cause).flatMap(deviationOf), wrong);
    // Most draws are spoilt by one cause, or by a few that each show at the first points.
    const first = evenSample(wrong, 4);
    const active = met.filter((cause) => draw.isChangedBy(deviationOf(cause)[0], [], first));
    // A cause may reach less far than its experiments showed, or act before one that was found earlier.
    const fewer =
      active.length > 1 ? [active.toReversed(), ...active.map((one) => active.filter((cause) => cause !== one))] : [];
    let [best, open] = [met, wrong];
    for (const some of [
      active,
      ...(met.length > active.length ? [met] : []),
      ...fewer,
      ...(active.length > 2 ? active.map((cause) => [cause]) : []),
    ]) {
      const left = open.length > 0 ? openUnder(some) : open;
      if (left.length < open.length) [best, open] = [some, left];
    }
    const needed =
      open.length === wrong.length ? [] : best.length === 1 ? [...best] : best.filter((cause) => isNeeded(cause, best));
    const causes = needed.length > 0 || open.length === wrong.length ? needed : [...active];
    // What is right under all of them must not count against the next deviation.
    const model = open.length > 0 && best.length < met.length && openUnder(met).length <= open.length ? met : best;
    if (
      open.length > 0 &&
      STRAY_SHARE * wrong.length >= open.length &&
      causes.some((cause) => isWithin(draw, open, cause))
    )
      open = [];
    for (const cause of open.length > 0 ? this.#met(draw.view, "measured") : []) {
      const { effect } = cause;
      if (effect.kind !== "measured") continue;
      const within = open.filter((index) => effect.regions.includes(draw.regionAt(index)));
      // A bug that spoils few points does not account for a draw in which many are wrong.
      const share = shareIn(draw, effect.regions, (within.length * draw.wrong.length) / wrong.length);
      if (within.length === 0 || share > 2 * effect.share + STRAY_SHARE) continue;
      causes.push(cause);
      open = open.filter((index) => !within.includes(index));
    }
    return { causes, deviations: model.flatMap(deviationOf), open };
  }
}
