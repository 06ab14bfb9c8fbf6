import type { Vec4 } from "../../../oracle/math.js";
import { type Cause, newCause } from "../cause.js";
import type { Experiment } from "../experiments.js";
import type { Deviation } from "../model/deviation.js";
import { evenSample, shareIn } from "../model/driver-model.js";
import { regionsFrom } from "../model/regions.js";
import { factorOf, type Trait, viewTraits } from "../traits.js";
import { explainedCount, firstOpen, fitting, isRefuted, type Measurement, roughlyFitting } from "./fit.js";
import { DETOURS, type Route, type Setup, setupOf } from "./setup.js";
import type { Drawn, SetupRunner } from "./setup-runner.js";
import { plainer, type Variation, wider } from "./variations.js";

/** A cause in the sampler; or a draw that is right when its parameters are set by another route. */
export type Isolated = { readonly cause: Cause } | { readonly detour: Route; readonly example: Experiment };

type Tried = Variation & { readonly drawn: Drawn; readonly isPlainer?: boolean };

const MOST_OWN_POINTS = 24;
const MOST_COUNTED_POINTS = 16;
const MOST_RIVALS = 12;
/** Differs in every channel, and from 0 and 1. */
const FLAT: Vec4 = [0.8, 0.4, 0.2, 0.6];

const isWrong = (drawn: Drawn | undefined): drawn is Drawn => drawn !== undefined && drawn.account.open.length > 0;

/** Of several needs of one factor the last is the narrowest. A need that the draw does not meet would be a mistake of ours. */
function narrowest(needs: readonly Trait[], { draw }: Measurement): Trait[] {
  const kindOf = (need: Trait): string =>
    need.startsWith("WRAP") ? need.replace(/_[STR]=/, "=") : factorOf(need).replace(/^format .*/, "format");
  const met = needs.filter((need) => viewTraits(draw.view).has(need));
  return [...new Map(met.map((need) => [kindOf(need), need])).values()];
}

/** Whether a factor hides a deviation when it is made plain, although the deviation's words do not let one expect that. */
function isUntold({ need, drawn, isPlainer }: Tried, { implies = [] }: Deviation): boolean {
  const factor = need && isPlainer && !isWrong(drawn) ? factorOf(need) : "";
  return (
    /^(target|lookup|stage|npot|format)/.test(factor) &&
    !implies.some((each) => each.split(" ")[0] === factor.split(" ")[0])
  );
}

/** The deviation that needs the fewest conditions, and of those the one that explains the most. */
function bestOf(
  candidates: readonly Deviation[],
  least: Drawn,
  tried: readonly Tried[],
): { deviation: Deviation; needs: Trait[] } {
  const countIn = (drawn: Drawn, deviation: Deviation): number =>
    explainedCount(drawn, deviation, evenSample(drawn.account.open, MOST_COUNTED_POINTS));
  const ranked = candidates
    .map((deviation) => ({
      deviation,
      counts: [least, ...tried.map(({ drawn }) => drawn)].map((drawn) => countIn(drawn, deviation)),
    }))
    .map((each) => ({ ...each, total: each.counts.reduce((sum, count) => sum + count) }))
    .sort((one, other) => other.total - one.total);
  let best: { deviation: Deviation; needs: Trait[]; cost: number } | undefined;
  for (const { deviation, counts } of ranked) {
    const refuting: Tried[] = [];
    const costOf = (): number => new Set(refuting.map(({ need }, at) => need ?? at)).size;
    for (const each of tried)
      if (costOf() < (best?.cost ?? Number.POSITIVE_INFINITY) && isRefuted(each.drawn, deviation)) refuting.push(each);
    if (best && costOf() >= best.cost) continue;
    const isOfFormat = refuting.some(({ need }) => need?.startsWith("format"));
    const needed = tried.filter(
      (each, at) =>
        refuting.includes(each) || (each.isStrict && isOfFormat && counts[at + 1] === 0) || isUntold(each, deviation),
    );
    best = {
      deviation,
      needs: narrowest(
        needed.flatMap(({ need }) => need ?? []),
        least,
      ),
      cost: costOf(),
    };
  }
  return best as NonNullable<typeof best>;
}

function rivalsOf(chosen: Deviation, candidates: readonly Deviation[], tried: readonly Tried[]): Deviation[] {
  const sample = tried.map(({ drawn }) => ({ drawn, points: evenSample(drawn.account.open, 4) }));
  const countsOf = (deviation: Deviation): string =>
    `${sample.map(({ drawn, points }) => explainedCount(drawn, deviation, points))}`;
  const counts = countsOf(chosen);
  return candidates.slice(0, MOST_RIVALS).filter((other) => other !== chosen && countsOf(other) === counts);
}

/** A known deviation of the same stage that bears on every open point is likelier to be modelled roughly than to have a neighbour. */
function roughlyModelled(drawn: Drawn): Cause | undefined {
  const { draw, account } = drawn;
  return account.causes.find(({ effect }) => {
    if (effect.kind !== "deviation" || effect.region !== firstOpen(drawn).region) return false;
    const others = account.deviations.filter((other) => other !== effect.deviation);
    return account.open.every((index) => draw.isChangedBy(effect.deviation, others, [index]));
  });
}

async function vary(runner: SetupRunner, setup: Setup): Promise<Tried[]> {
  const { profile } = runner.lab.terms.capabilities;
  const variations = [
    ...plainer(profile, setup)
      .flat()
      .map((each) => ({ ...each, isPlainer: true })),
    ...wider(profile, setup),
  ];
  const drawn = await runner.draw(variations.map((each) => each.setup));
  return variations.flatMap((variation, at) => (drawn[at] ? [{ ...variation, drawn: drawn[at] }] : []));
}

/**
 * Sets a wrong draw's state up afresh, makes it as plain as it can be, and finds the stage that deviates. Undefined if
 * the state alone does not make it wrong.
 */
export async function isolateDraw(runner: SetupRunner, { draw, account }: Measurement): Promise<Isolated | undefined> {
  const points = evenSample(account.open, MOST_OWN_POINTS).map((index) => draw.points[index]);
  const start = setupOf(draw.view, points);
  if (!isWrong((await runner.draw([start]))[0])) return undefined;
  let setup = await runner.plainest(start, (experiment) => isWrong(runner.measure(experiment)));
  let [least] = await runner.draw([setup]);
  if (!isWrong(least)) return undefined;
  for (const detour of DETOURS.filter((each) => each !== runner.route)) {
    const [other] = await runner.draw([setup], detour);
    if (other && !isWrong(other)) return { detour, example: least.experiment };
  }

  let candidates = fitting(least);
  if (candidates.length === 0 && firstOpen(least).region === "inside") {
    const [flat] = await runner.draw([{ ...setup, color: FLAT }]);
    candidates = isWrong(flat) ? fitting(flat, false) : [];
    if (flat && candidates.length > 0) [setup, least] = [{ ...setup, color: FLAT }, flat];
  }
  if (candidates.length === 0) candidates = roughlyFitting(least);
  const tried = await vary(runner, setup);
  const common = { example: least.experiment, setup };
  if (candidates.length > 0) {
    const { deviation, needs } = bestOf(candidates, least, tried);
    return {
      cause: newCause({
        ...common,
        effect: {
          kind: "deviation",
          deviation,
          rivals: rivalsOf(deviation, candidates, tried),
          region: firstOpen(least).region,
        },
        needs,
        rule: deviation.rule,
      }),
    };
  }
  const regions = regionsFrom(firstOpen(least).region);
  const needs = narrowest(
    tried.flatMap(({ need, drawn }) => (need && !isWrong(drawn) ? need : [])),
    least,
  );
  return {
    cause: newCause({
      ...common,
      effect: { kind: "measured", regions, share: shareIn(least.draw, regions, least.account.open.length) },
      needs,
      parent: roughlyModelled(least),
    }),
  };
}
